//! The desktop portal of Linux, which knows whether the user likes it dark.

use std::sync::{Arc, Mutex, OnceLock};

use egui::{Context, Theme};
use zbus::blocking::{Connection, Proxy};
use zbus::zvariant::{OwnedValue, Value};

use crate::app::jobs::lock;

const SCHEME: (&str, &str) = ("org.freedesktop.appearance", "color-scheme");

/// Follows the desktop's theme, on a thread that lasts as long as the process.
#[derive(Clone, Default)]
pub struct SystemTheme {
    theme: Arc<Mutex<Option<Theme>>>,
    context: Arc<OnceLock<Context>>,
}

impl SystemTheme {
    /// Started before the window is made, it mostly knows by the first frame.
    pub fn follow() -> Self {
        let own = Self::default();
        let follower = own.clone();
        // With no portal the theme stays light.
        let _ = std::thread::Builder::new().name("theme".into()).spawn(move || follower.listen());
        own
    }

    fn listen(&self) -> zbus::Result<()> {
        let settings = interface("org.freedesktop.portal.Settings")?;
        let changes = settings.receive_signal_with_args("SettingChanged", &[(0, SCHEME.0), (1, SCHEME.1)])?;
        let scheme: OwnedValue = settings.call("Read", &SCHEME)?;
        self.take(&scheme);
        for change in changes {
            self.take(&change.body().deserialize::<(String, String, OwnedValue)>()?.2);
        }
        Ok(())
    }

    fn take(&self, scheme: &Value<'_>) {
        if let Value::Value(inner) = scheme {
            return self.take(inner);
        }
        *lock(&self.theme) = Some(if *scheme == Value::U32(1) { Theme::Dark } else { Theme::Light });
        if let Some(context) = self.context.get() {
            context.request_repaint();
        }
    }
}

impl egui::Plugin for SystemTheme {
    fn debug_name(&self) -> &'static str {
        "system theme"
    }

    fn input_hook(&mut self, context: &Context, input: &mut egui::RawInput) {
        self.context.get_or_init(|| context.clone());
        input.system_theme = lock(&self.theme).or(input.system_theme);
    }
}

/// It may wait for the portal to start, so it is for a worker.
pub fn has_file_dialog() -> bool {
    interface("org.freedesktop.portal.FileChooser").and_then(|it| it.get_property::<u32>("version")).is_ok()
}

fn interface(name: &'static str) -> zbus::Result<Proxy<'static>> {
    Proxy::new(&Connection::session()?, "org.freedesktop.portal.Desktop", "/org/freedesktop/portal/desktop", name)
}

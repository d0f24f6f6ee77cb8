//! The window's place on the screen: its size, its zoom, and coming to the front.

use egui::{Vec2, ViewportCommand, vec2};

use super::Window;
use crate::app::storage::settings::AppSettings;

/// The least size of the window, in points.
pub const LEAST_SIZE: Vec2 = vec2(720.0, 420.0);

/// The interface zooms no further than leaves it this much room, in its own points.
const LEAST_ROOM: Vec2 = vec2(640.0, 360.0);

/// What a title bar and a task bar take from a screen's height, at most.
const BARS_HEIGHT: f32 = 96.0;

/// Shrinks a window that has not been shown yet to its screen. No system tells the room that its bars leave.
pub fn fit_on_screen(creation: &eframe::CreationContext<'_>) {
    let Some(window) = creation.winit_window() else { return };
    let Some(monitor) = window.current_monitor().or_else(|| window.available_monitors().next()) else { return };
    let (screen, bars) = (monitor.size(), (f64::from(BARS_HEIGHT) * monitor.scale_factor()) as u32);
    let mut size = window.inner_size();
    (size.width, size.height) = (size.width.min(screen.width), size.height.min(screen.height.saturating_sub(bars)));
    // Windows puts each new window lower than the last, even past the foot of the screen.
    if (size != window.inner_size() || cfg!(windows)) && size.width > 0 && size.height > 0 {
        let _ = window.request_inner_size(size);
        let mut corner = monitor.position();
        corner.x += ((screen.width - size.width) / 2) as i32;
        corner.y += ((screen.height - size.height - bars) / 2 + bars / 8) as i32;
        window.set_outer_position(corner);
    }
}

impl Window {
    pub(super) fn come_to_front(&self) {
        self.context.send_viewport_cmd(ViewportCommand::Minimized(false));
        self.context.send_viewport_cmd(ViewportCommand::Focus);
        // Wayland ignores both commands, and only lets a window ask for the user's attention.
        if !self.context.input(|input| input.viewport().focused.unwrap_or(true)) {
            self.context
                .send_viewport_cmd(ViewportCommand::RequestUserAttention(egui::UserAttentionType::Informational));
        }
    }

    pub(super) fn shows_canvas_alone(&self) -> bool {
        self.wants_canvas_alone && self.running_tab().canvas().is_some()
    }

    pub(super) fn is_full_screen(&self) -> bool {
        self.context.input(|input| input.viewport().fullscreen.unwrap_or(false))
    }

    /// In points of the screen, whatever the zoom.
    fn size(&self) -> Vec2 {
        self.context.viewport_rect().size() * self.context.zoom_factor()
    }

    /// The zoom that was chosen, as far as the window has room for it.
    fn zoom(&self) -> f32 {
        let most = ((self.size() / LEAST_ROOM).min_elem() + 0.001).max(1.0);
        AppSettings::ZOOMS.into_iter().rfind(|&zoom| zoom <= self.settings.zoom.min(most)).unwrap_or(1.0)
    }

    pub(super) fn zoom_by(&mut self, steps: isize) {
        let step = AppSettings::ZOOMS.iter().position(|&zoom| zoom == self.zoom()).unwrap_or_default();
        self.settings.zoom = AppSettings::ZOOMS[step.saturating_add_signed(steps).min(AppSettings::ZOOMS.len() - 1)];
        self.settings.zoom = self.zoom();
    }

    /// Applies the zoom, and notes the size for the next launch.
    pub(super) fn follow_screen(&mut self) {
        let (size, zoom) = (self.size(), self.zoom());
        if zoom != self.context.zoom_factor() {
            self.context.set_zoom_factor(zoom);
        }
        if !self.is_full_screen() {
            let layout = &mut self.settings.layout;
            layout.maximized = self.context.input(|input| input.viewport().maximized.unwrap_or(layout.maximized));
            if !layout.maximized {
                layout.window_size = size.round().into();
            }
        }
    }
}

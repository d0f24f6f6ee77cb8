//! Colours, fonts and spacing, in a light and a dark form.

use std::sync::Arc;

use egui::{Color32, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin, Shadow, Stroke, TextStyle};
use egui::{Theme, Visuals, vec2};

use crate::drawing::Rgb;
use crate::runtime::{Role, TextColor};
use crate::source::Severity;

pub struct Palette {
    /// Behind the bars and side panels.
    pub chrome: Color32,
    /// Behind text that is edited or read.
    pub page: Color32,
    pub border: Color32,
    /// A control at rest.
    pub control: Color32,
    pub control_hovered: Color32,
    pub text: Color32,
    pub weak: Color32,
    pub accent: Color32,
    pub on_accent: Color32,
    pub selection: Color32,
    pub current_line: Color32,
    /// Behind the command that is running, and behind search matches.
    pub marker: Color32,
    pub red: Color32,
    pub orange: Color32,
    pub green: Color32,
    pub blue: Color32,
    pub purple: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

const LIGHT: Palette = Palette {
    chrome: hex(0xf3f5f4),
    page: hex(0xffffff),
    border: hex(0xd9dedc),
    control: hex(0xe4e9e7),
    control_hovered: hex(0xd6dedb),
    text: hex(0x1f2a28),
    weak: hex(0x66736f),
    accent: hex(0x0b7d6e),
    on_accent: hex(0xffffff),
    selection: hex(0xc2e8df),
    current_line: hex(0xf4f8f7),
    marker: hex(0xffe7a3),
    red: hex(0xc9302c),
    orange: hex(0xb45a09),
    green: hex(0x2b7d32),
    blue: hex(0x1d62c4),
    purple: hex(0x8a3fb8),
};

const DARK: Palette = Palette {
    chrome: hex(0x22282b),
    page: hex(0x181d1f),
    border: hex(0x363f43),
    control: hex(0x333c40),
    control_hovered: hex(0x414c51),
    text: hex(0xdde4e2),
    weak: hex(0x8e9b99),
    accent: hex(0x3cc9ae),
    on_accent: hex(0x0b211d),
    selection: hex(0x1f514b),
    current_line: hex(0x1f2628),
    marker: hex(0x5a4a17),
    red: hex(0xff7b72),
    orange: hex(0xf2a85c),
    green: hex(0x93d37f),
    blue: hex(0x79b8ff),
    purple: hex(0xd2a3f7),
};

impl Palette {
    pub fn of(ui: &egui::Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }

    pub fn token(&self, role: Role) -> Color32 {
        match role {
            Role::Comment => self.weak,
            Role::Keyword => self.purple,
            Role::BuiltIn => self.accent,
            Role::Constant | Role::Number => self.orange,
            Role::Text => self.green,
            Role::Function => self.blue,
            Role::Name | Role::Operator | Role::Bracket => self.text,
            Role::Invalid => self.red,
        }
    }

    pub fn output(&self, color: TextColor) -> Color32 {
        match color {
            TextColor::Default => self.text,
            TextColor::Red => self.red,
            TextColor::Green => self.green,
            TextColor::Blue => self.blue,
            TextColor::Purple => self.purple,
            TextColor::Orange => self.orange,
            TextColor::Grey => self.weak,
        }
    }

    pub fn severity(&self, severity: Severity) -> Color32 {
        match severity {
            Severity::Error => self.red,
            Severity::Warning => self.orange,
        }
    }
}

pub fn color(Rgb([red, green, blue]): Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

/// Takes effect from the next frame on.
pub fn install(context: &egui::Context) {
    context.set_fonts(fonts());
    for (theme, palette) in [(Theme::Light, &LIGHT), (Theme::Dark, &DARK)] {
        context.style_mut_of(theme, |style| {
            style.text_styles = [
                (TextStyle::Small, FontId::proportional(11.5)),
                (TextStyle::Body, FontId::proportional(13.0)),
                (TextStyle::Button, FontId::proportional(13.0)),
                (TextStyle::Monospace, FontId::monospace(12.5)),
                (TextStyle::Heading, bold(17.0)),
            ]
            .into();
            let spacing = &mut style.spacing;
            (spacing.item_spacing, spacing.button_padding) = (vec2(8.0, 6.0), vec2(9.0, 4.0));
            (spacing.interact_size.y, spacing.slider_rail_height) = (24.0, 4.0);
            (spacing.menu_margin, spacing.window_margin) = (Margin::same(7), Margin::same(18));
            (spacing.icon_width, spacing.icon_spacing, spacing.tooltip_width) = (15.0, 7.0, 420.0);
            spacing.scroll.dormant_handle_opacity = 0.25;
            style.interaction.selectable_labels = false;
            paint_with(&mut style.visuals, palette);
        });
    }
}

fn paint_with(visuals: &mut Visuals, palette: &Palette) {
    let border = Stroke::new(1.0, palette.border);
    let shadow = Color32::from_black_alpha(if visuals.dark_mode { 90 } else { 32 });
    (visuals.panel_fill, visuals.window_fill, visuals.window_stroke) = (palette.chrome, palette.chrome, border);
    (visuals.extreme_bg_color, visuals.code_bg_color) = (palette.page, palette.control);
    (visuals.weak_text_color, visuals.hyperlink_color) = (Some(palette.weak), palette.accent);
    (visuals.error_fg_color, visuals.warn_fg_color) = (palette.red, palette.orange);
    (visuals.selection.bg_fill, visuals.selection.stroke) = (palette.selection, Stroke::new(1.0, palette.accent));
    (visuals.window_corner_radius, visuals.menu_corner_radius) = (CornerRadius::same(10), CornerRadius::same(7));
    visuals.popup_shadow = Shadow { offset: [0, 3], blur: 12, spread: 0, color: shadow };
    visuals.window_shadow = Shadow { offset: [0, 8], blur: 28, spread: 0, color: shadow };
    visuals.handle_shape = egui::style::HandleShape::Circle;
    // A blinking caret would keep an idle window drawing frames.
    (visuals.text_cursor.blink, visuals.text_cursor.stroke) = (false, Stroke::new(2.0, palette.accent));

    let widgets = &mut visuals.widgets;
    for (state, fill, outline) in [
        (&mut widgets.noninteractive, palette.chrome, border),
        (&mut widgets.inactive, palette.control, Stroke::NONE),
        (&mut widgets.hovered, palette.control_hovered, Stroke::NONE),
        (&mut widgets.active, palette.control_hovered, Stroke::new(1.0, palette.accent)),
        (&mut widgets.open, palette.control_hovered, Stroke::NONE),
    ] {
        (state.bg_fill, state.weak_bg_fill, state.bg_stroke) = (fill, fill, outline);
        (state.fg_stroke.color, state.corner_radius, state.expansion) = (palette.text, CornerRadius::same(5), 0.0);
    }
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let files: [(&str, &[u8]); 4] = [
        ("text", crate::drawing::font::FILE),
        ("bold", include_bytes!("../../assets/fonts/Inter-SemiBold.otf")),
        ("icons", include_bytes!("../../assets/fonts/Phosphor.ttf")),
        ("solid icons", include_bytes!("../../assets/fonts/Phosphor-Fill.ttf")),
    ];
    for (name, bytes) in files {
        fonts.font_data.insert(name.to_owned(), Arc::new(FontData::from_static(bytes)));
    }
    let fallbacks = fonts.families.get(&FontFamily::Proportional).cloned().unwrap_or_default();
    for (family, first) in [(FontFamily::Proportional, "text"), (bold(0.0).family, "bold")] {
        let ours = [first, "icons", "solid icons"].map(str::to_owned);
        fonts.families.insert(family, ours.into_iter().chain(fallbacks.iter().cloned()).collect());
    }
    fonts
}

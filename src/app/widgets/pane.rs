//! The parts that the window's room is cut into, and the dividers that resize them.

use egui::{Align, CursorIcon, Id, Layout, Rect, Role, Sense, Ui, UiBuilder, WidgetInfo};

use crate::app::theme::Palette;
use crate::app::widgets;

/// How wide a divider is to the pointer, in points.
const GRIP: f32 = 6.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
    Bottom,
}

/// A part cut from one side of the free room.
pub struct Pane {
    pub rect: Rect,
    side: Side,
    limits: egui::Rangef,
}

impl Pane {
    /// Takes `size` if it can, while it keeps `least` for itself and leaves `spared` of the free room.
    pub fn cut(free: &mut Rect, side: Side, size: f32, [least, spared]: [f32; 2]) -> Self {
        let room = if side == Side::Bottom { free.height() } else { free.width() };
        let limits = egui::Rangef::new(least.min(room / 2.0), (room - spared).max(least.min(room / 2.0)));
        let size = limits.clamp(size).round();
        let rect;
        match side {
            Side::Left => (rect, *free) = free.split_left_right_at_x(free.left() + size),
            Side::Right => (*free, rect) = free.split_left_right_at_x(free.right() - size),
            Side::Bottom => (*free, rect) = free.split_top_bottom_at_y(free.bottom() - size),
        }
        Self { rect, side, limits }
    }

    /// Shows the divider. Call it after what lies on both sides, so that it gets the pointer first.
    pub fn divide(&self, ui: &Ui, label: String, chosen_size: &mut Option<f32>) {
        let (rect, axis) = (self.rect, usize::from(self.side == Side::Bottom));
        let (edge, growth) = if self.side == Side::Left { (rect.max[axis], 1.0) } else { (rect.min[axis], -1.0) };
        let strip = |width: f32| {
            let mut strip = rect;
            (strip.min[axis], strip.max[axis]) = (edge, edge + width);
            strip
        };
        let response = ui.interact(strip(GRIP), Id::unique(("divider", &label)), Sense::click_and_drag());
        let size = rect.size()[axis];
        response.widget_info(|| WidgetInfo {
            value: Some(f64::from(size)),
            ..WidgetInfo::labeled(Role::Splitter, true, &label)
        });
        let moved = match response.interact_pointer_pos().filter(|_| response.dragged()) {
            Some(pointer) => pointer[axis] - edge,
            None => 20.0 * widgets::slider_steps(ui, &response) as f32,
        };
        if response.double_clicked() {
            *chosen_size = None;
        } else if moved != 0.0 {
            *chosen_size = Some(self.limits.clamp(size + growth * moved).round());
            ui.request_repaint();
        }
        let is_live = response.hovered() || response.dragged();
        if is_live {
            ui.set_cursor_icon([CursorIcon::ResizeHorizontal, CursorIcon::ResizeVertical][axis]);
        }
        let palette = Palette::of(ui);
        let (width, color) =
            if is_live || response.has_focus() { (2.0, palette.accent) } else { (1.0, palette.border) };
        ui.painter().rect_filled(strip(width), 0.0, color);
    }
}

/// A `Ui` for a part of the window. Nothing in it can spill out or move its neighbours.
pub fn within(ui: &mut Ui, name: &str, rect: Rect) -> Ui {
    let mut inner = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect).layout(Layout::top_down(Align::Min)));
    inner.shrink_clip_rect(rect);
    inner
}

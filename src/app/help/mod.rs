//! The manual, in a panel beside the program.

pub mod markdown;
pub mod page;
pub mod typeset;

use std::path::PathBuf;

use egui::{ComboBox, Frame, Margin, Panel, Popup, Rect, ScrollArea, Ui};
use pulldown_cmark::HeadingLevel;

use self::markdown::MarkdownBlock;
pub use self::page::Page;
use self::typeset::Click;
use super::course::Course;
use super::tab::Tab;
use super::theme::Palette;
use super::widgets;
use super::widgets::icons;
use super::widgets::pane::within;

pub struct Help {
    pub course: Course,
    /// `None` while it is closed.
    page: Option<Page>,
    /// The text that `blocks` were read from.
    text: &'static str,
    blocks: Vec<MarkdownBlock>,
    /// The block to scroll to.
    target: Option<usize>,
    /// The control that was last brought into view for having the focus.
    focused: Option<egui::Id>,
    /// Whether one of its controls had the focus in the last frame, since Escape takes the focus away.
    has_focus: bool,
}

/// The tab that the reader should now see.
pub enum TabToShow {
    New(Box<Tab>),
    /// The one at this index.
    Open(usize),
}

impl Help {
    pub fn new(progress_file: PathBuf) -> Self {
        let (page, text, blocks, target, focused, has_focus) = Default::default();
        Self { course: Course::new(progress_file), page, text, blocks, target, focused, has_focus }
    }

    pub fn is_open(&self) -> bool {
        self.page.is_some()
    }

    pub fn open(&mut self, page: Page) {
        self.page = Some(page);
    }

    pub fn toggle(&mut self, page: Page) {
        self.page = Some(page).filter(|_| self.page != Some(page));
    }

    /// Gives the tab of the example or the exercise that the reader wants to try. `front` is the tab in sight.
    pub fn show(&mut self, ui: &mut Ui, rect: Rect, tabs: &mut [Tab], front: usize) -> Option<TabToShow> {
        let page = self.page?;
        if self.text != page.text() {
            (self.text, self.blocks) = (page.text(), markdown::read(page.text()));
        }
        let (is_focused, had_popup) = (self.has_focus, Popup::is_any_open(ui));
        let mut ui = within(ui, "help", rect);
        ui.painter().rect_filled(rect, 0.0, Palette::of(&ui).page);
        let frame = widgets::bar_frame(&ui).inner_margin(Margin { left: 13, right: 6, top: 4, bottom: 4 });
        Panel::top("heading")
            .resizable(false)
            .frame(frame)
            .show(&mut ui, |ui| ui.horizontal(|ui| self.heading(ui, page)));
        let lesson = (page == Page::Lessons).then(|| self.course.lesson_name());
        let scroll = ScrollArea::vertical().id_salt((page.title(), lesson)).auto_shrink(false).animated(false);
        let click = scroll.show(&mut ui, |ui| {
            Frame::new().inner_margin(Margin::same(18)).show(ui, |ui| self.show_page(ui, rect, tabs, front)).inner
        });
        widgets::mark_focus(&ui, Self::focus_id(), rect);
        if is_focused && !had_popup && ui.input(|input| input.key_pressed(egui::Key::Escape)) {
            self.page = None;
        }
        self.has_focus = focused_rect(&ui).is_some_and(|focused| rect.contains(focused.center()));
        if self.page != Some(page)
            || click.inner.is_some()
            || lesson.is_some_and(|name| name != self.course.lesson_name())
        {
            ui.request_repaint();
        }
        match click.inner? {
            Click::Link(page) => self.open(page),
            Click::Tab(destination) => return Some(destination),
        }
        None
    }

    fn show_page(&mut self, ui: &mut Ui, rect: Rect, tabs: &mut [Tab], front: usize) -> Option<Click> {
        ui.set_width(rect.width() - 36.0);
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (8.0, 18.0);
        if ui.memory(|memory| memory.has_focus(Self::focus_id())) {
            scroll_by_keys(ui, rect);
        }
        let focused = ui.memory(|memory| memory.focused());
        let click =
            if self.page == Some(Page::Lessons) { self.course.show(ui, tabs, front) } else { self.show_blocks(ui) };
        if std::mem::replace(&mut self.focused, focused) != focused
            && let Some(control) = focused_rect(ui).filter(|control| ui.min_rect().contains_rect(*control))
        {
            ui.scroll_to_rect(control.expand(12.0), None);
        }
        click
    }

    fn show_blocks(&mut self, ui: &mut Ui) -> Option<Click> {
        let (target, mut click) = (self.target.take(), None);
        for (index, block) in self.blocks.iter().enumerate() {
            let shown = ui.push_id(index, |ui| typeset::show(ui, block));
            if target == Some(index) {
                shown.response.scroll_to_me(Some(egui::Align::TOP));
            }
            click = shown.inner.or(click);
        }
        click
    }

    /// What takes the focus when the keyboard comes to the manual.
    pub fn focus_id() -> egui::Id {
        egui::Id::unique("manual")
    }

    fn heading(&mut self, ui: &mut Ui, page: Page) {
        let title = ui.interact(ui.max_rect(), Self::focus_id(), egui::Sense::focusable_noninteractive());
        title.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Document, true, tr!("Manual")));
        if title.has_focus() {
            let filter = egui::EventFilter { vertical_arrows: true, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(title.id, filter));
        }
        let pages =
            ComboBox::from_id_salt("page").selected_text(page.title()).width(150.0).height(400.0).show_ui(ui, |ui| {
                for page in Page::all() {
                    if ui.selectable_value(&mut self.page, Some(page), page.title()).clicked() {
                        ui.close();
                    }
                }
            });
        pages.response.accessible_name(tr!("Page of the manual"));
        Popup::menu(&widgets::plain_button(ui, &tr!("Contents"))).style(widgets::menu_style).show(|ui| {
            ScrollArea::vertical().max_height(ui.content_rect().height() - 140.0).show(ui, |ui| {
                if page == Page::Lessons {
                    return self.course.show_contents(ui);
                }
                for (index, block) in self.blocks.iter().enumerate() {
                    if let MarkdownBlock::Heading(HeadingLevel::H2, text) = block
                        && ui.button(markdown::plain(text)).clicked()
                    {
                        self.target = Some(index);
                        ui.close();
                    }
                }
            });
        });
        if widgets::from_the_right(ui, |ui| widgets::icon_button(ui, icons::CLOSE, &tr!("Close the manual")).clicked())
        {
            self.page = None;
        }
    }
}

/// Where the control with the focus is, unless it is in a menu or a dialog.
fn focused_rect(ui: &Ui) -> Option<Rect> {
    let control = widgets::focused_control(ui)?;
    (control.layer_id == ui.layer_id()).then_some(control.rect)
}

fn scroll_by_keys(ui: &Ui, rect: Rect) {
    use egui::Key;
    let count = |key| ui.input(|input| input.num_presses(key)) as f32;
    let (lines, pages) = (count(Key::ArrowUp) - count(Key::ArrowDown), count(Key::PageUp) - count(Key::PageDown));
    ui.scroll_with_delta(egui::vec2(0.0, 40.0 * lines + (rect.height() - 90.0) * pages));
}

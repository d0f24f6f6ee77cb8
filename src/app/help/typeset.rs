//! The blocks of a page, as widgets.

use egui::text::{LayoutJob, TextFormat};
use egui::{Align, FontId, Frame, Label, Layout, Margin, RichText, Ui, vec2};
use pulldown_cmark::HeadingLevel;

use super::markdown::{MarkdownBlock, Prose, ProseSpan, ProseStyle, plain};
use super::{Page, TabToShow};
use crate::app::tab::Tab;
use crate::app::theme::{self, Palette};
use crate::app::widgets;
use crate::app::widgets::icons;
use crate::lang;
use crate::runtime::Language;

const TEXT_SIZE: f32 = 13.5;

/// What the reader clicked.
pub enum Click {
    Tab(TabToShow),
    Link(Page),
}

pub fn show(ui: &mut Ui, block: &MarkdownBlock) -> Option<Click> {
    match block {
        MarkdownBlock::Heading(level, text) => {
            let (space, size) = match level {
                HeadingLevel::H1 => (0.0, 22.0),
                HeadingLevel::H2 => (14.0, 17.0),
                _ => (8.0, 14.5),
            };
            ui.add_space(space);
            ui.label(RichText::new(plain(text)).font(theme::bold(size)));
            None
        }
        MarkdownBlock::Paragraph(text) => show_prose(ui, text),
        MarkdownBlock::Item { mark, depth, text } => {
            let row = ui.horizontal_top(|ui| {
                ui.add_space((*depth - 1) as f32 * 18.0);
                ui.add_sized([14.0, 19.0], Label::new(RichText::new(mark).weak()).extend());
                ui.vertical(|ui| show_prose(ui, text)).inner
            });
            row.inner
        }
        MarkdownBlock::Code { tag, text } => show_code(ui, tag, text),
        MarkdownBlock::Table(rows) => show_table(ui, rows),
    }
}

/// Links to other pages follow the text as buttons, which the keyboard can reach.
pub fn show_prose(ui: &mut Ui, prose: &Prose) -> Option<Click> {
    let mut job = LayoutJob::default();
    for piece in prose {
        job.append(&piece.text, 0.0, format(Palette::of(ui), &piece.look));
    }
    ui.add(Label::new(job).wrap().selectable(true));
    let linked = |piece: &ProseSpan| if let ProseStyle::Link(file) = &piece.look { Page::linked(file) } else { None };
    let is_clicked = |page: &Page| ui.link(format!("{} {}", icons::NEXT, page.title())).clicked();
    prose.iter().filter_map(linked).filter(is_clicked).last().map(Click::Link)
}

fn format(palette: &Palette, look: &ProseStyle) -> TextFormat {
    let font_id = match look {
        ProseStyle::Strong => theme::bold(TEXT_SIZE),
        ProseStyle::Code => FontId::monospace(TEXT_SIZE - 1.0),
        _ => FontId::proportional(TEXT_SIZE),
    };
    let color = if *look == ProseStyle::Code { palette.accent } else { palette.text };
    let extra = TextFormat { italics: *look == ProseStyle::Emphasis, line_height: Some(19.0), ..TextFormat::default() };
    TextFormat { font_id, color, valign: Align::Center, ..extra }
}

fn show_code(ui: &mut Ui, tag: &str, text: &str) -> Option<Click> {
    let (palette, language) = (Palette::of(ui), lang::by_id(tag));
    let frame = Frame::new().corner_radius(6).inner_margin(Margin::symmetric(10, 8)).stroke((1.0, palette.border));
    let card = frame.fill(if language.is_some() { palette.current_line } else { palette.page }).show(ui, |ui| {
        ui.set_width(ui.available_width());
        match tag {
            "input" => widgets::section(ui, &tr!("Typed in")),
            "output" => widgets::section(ui, &tr!("Output")),
            _ => {}
        }
        show_listing(ui, language, text);
        language.filter(|_| {
            let label = tr!("Open in a tab");
            let button = egui::Button::new(RichText::new(format!("{}  {label}", icons::EDIT)).size(12.0));
            widgets::from_the_right(ui, |ui| ui.add(button).accessible_name(label).clicked())
        })
    });
    let language = card.inner?;
    let name = format!("{}.{}", tr!("example"), language.syntax().extension);
    Some(Click::Tab(TabToShow::New(Box::new(Tab::copy_of(name, text, language)))))
}

/// Lines of code, in the colours of their language. A long one wraps.
pub fn show_listing(ui: &mut Ui, language: Option<&dyn Language>, text: &str) {
    let (palette, shown) = (Palette::of(ui), text.trim_end());
    let (mut job, mut done) = (LayoutJob::default(), 0);
    let mut paint_up_to = |end: usize, color| {
        let format = TextFormat { line_height: Some(17.0), ..TextFormat::simple(FontId::monospace(12.5), color) };
        job.append(&shown[std::mem::replace(&mut done, end)..end], 0.0, format);
    };
    for token in language.into_iter().flat_map(|language| language.highlight(shown)) {
        paint_up_to(token.range.start, palette.text);
        paint_up_to(token.range.end, palette.token(token.role));
    }
    paint_up_to(shown.len(), palette.text);
    ui.add(Label::new(job).wrap().selectable(true));
}

fn show_table(ui: &mut Ui, rows: &[Vec<Prose>]) -> Option<Click> {
    const GAP: f32 = 12.0;
    let columns = rows.first()?.len();
    // The square root gives long cells more room without starving the short ones.
    let weight = |column: usize| {
        let lengths = rows.iter().filter_map(|row| row.get(column)).map(|cell| plain(cell).chars().count());
        (lengths.max().unwrap_or(0) as f32 + 2.0).sqrt()
    };
    let weights: Vec<f32> = (0..columns).map(weight).collect();
    let unit = (ui.available_width() - GAP * (columns - 1) as f32) / weights.iter().sum::<f32>();
    let mut click = None;
    ui.spacing_mut().item_spacing = vec2(GAP, 3.0);
    for (index, row) in rows.iter().enumerate() {
        ui.horizontal_top(|ui| {
            for (cell, weight) in row.iter().zip(&weights) {
                ui.allocate_ui_with_layout(vec2(weight * unit, 0.0), Layout::top_down(Align::Min), |ui| {
                    ui.set_width(weight * unit);
                    let head = vec![ProseSpan { text: plain(cell), look: ProseStyle::Strong }];
                    click = show_prose(ui, if index == 0 { &head } else { cell }).or(click.take());
                });
            }
        });
        ui.add(egui::Separator::default().spacing(1.0));
    }
    ui.add_space(5.0);
    click
}

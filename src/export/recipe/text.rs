//! A recipe before it is compressed: lines of `NAME VALUE`, an empty line, and the program in UTF-8.
//!
//! Names that are not known are skipped, so a setting can be added without a new version. Version 2 adds the language,
//! the imports and the answers. Their texts stand before the program, in the order of the lines that give their lengths.

use std::fmt::{Display, Write};
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::Recipe;
use crate::drawing::{Bounds, PenWidth, Point};
use crate::export::{PictureFrame, Settings};
use crate::runtime::{Import, ImportedFile, Imports};
use crate::source::unify_line_ends;

/// The only one that version 1 knows.
const FIRST_LANGUAGE: &str = "turtle";

impl Recipe {
    /// The lowest that can hold it, so that earlier releases open what they can.
    pub(super) fn version(&self) -> u32 {
        let is_plain = self.language == FIRST_LANGUAGE && self.imports == Imports::default() && self.answers.is_empty();
        if is_plain { 1 } else { 2 }
    }

    pub fn to_text(&self) -> String {
        let (mut head, mut texts) = (format!("seed {}\n", self.seed), String::new());
        let mut line = |name: &str, value: &dyn Display| _ = writeln!(head, "{name} {value}");
        write_settings(&self.settings, &mut line);
        if self.version() > 1 {
            line("language", &self.language);
        }
        let mut length = |text: &str| {
            texts.push_str(text);
            text.len()
        };
        for file in &self.imports.files {
            line("file", &format!("{} {}", length(&file.name), length(&file.text)));
        }
        for Import { beside, name, found } in &self.imports.requests {
            let [beside, found] = [beside, found].map(|file| file.map_or("-".to_owned(), |file| file.to_string()));
            line("import", &format!("{} {beside} {found}", length(name)));
        }
        for answer in &self.answers {
            line("answer", &length(answer));
        }
        format!("{head}\n{texts}{}", self.program)
    }

    pub fn from_text(text: &str) -> Option<Self> {
        let (head, mut rest) = text.split_once("\n\n")?;
        let mut take = |length: &str| {
            let (taken, after) = rest.split_at_checked(length.parse().ok()?)?;
            rest = after;
            Some(taken.to_owned())
        };
        let file = |number: &str| if number == "-" { Some(None) } else { number.parse().ok().map(Some) };
        let (mut imports, mut answers) = (Imports::default(), Vec::new());
        for line in head.lines() {
            match line.split(' ').collect::<Vec<_>>()[..] {
                ["file", name, text] => {
                    let (name, text) = (take(name)?, unify_line_ends(&take(text)?).into_owned());
                    imports.files.push(ImportedFile { name, text });
                }
                ["import", name, beside, found] => {
                    imports.requests.push(Import { name: take(name)?, beside: file(beside)?, found: file(found)? });
                }
                ["answer", answer] => answers.push(take(answer)?),
                _ => {}
            }
        }
        let head = RecipeHeader(head);
        Some(Self {
            language: head.field("language").unwrap_or(FIRST_LANGUAGE).to_owned(),
            program: unify_line_ends(rest).into_owned(),
            seed: head.parsed("seed")?,
            imports,
            answers,
            settings: head.settings(),
        })
    }
}

fn write_settings(settings: &Settings, line: &mut dyn FnMut(&str, &dyn Display)) {
    line("size", &settings.size);
    line("duration", &settings.duration);
    match settings.frame {
        PictureFrame::View(Bounds { min, max }) => {
            line("frame", &format!("view {:e} {:e} {:e} {:e}", min.x, min.y, max.x, max.y));
        }
        named => line("frame", &named.id()),
    }
    line("background", &settings.background.map_or("transparent".to_owned(), |color| color.to_string()));
    let pen_width = if let PenWidth::Units(width) = settings.pen_width { Some(width) } else { None };
    let chosen = [
        ("pen-width", pen_width.map(|width| format!("{width:e}"))),
        ("paper", settings.paper.map(|paper| paper.to_string())),
        ("replaces-background", settings.replaces_background.then(|| "true".to_owned())),
        ("margin", (settings.margin != Settings::default().margin).then(|| settings.margin.to_string())),
        ("scale", settings.scale.map(|scale| format!("{scale:e}"))),
        ("dpi", settings.dpi.map(|dpi| dpi.to_string())),
        ("hatch", settings.hatch.map(|hatch| hatch.to_string())),
        ("pens", settings.pens.map(|pens| pens.to_string())),
    ];
    for (name, value) in chosen {
        if let Some(value) = value {
            line(name, &value);
        }
    }
}

struct RecipeHeader<'a>(&'a str);

impl RecipeHeader<'_> {
    /// A setting that makes no sense keeps its default: the program matters more.
    fn settings(&self) -> Settings {
        let (default, positive) = (Settings::default(), f64::MIN_POSITIVE..=f64::MAX);
        let background = self.field("background").and_then(|color| Settings::parse_background(color).ok());
        Settings {
            size: self.parsed("size").unwrap_or(default.size),
            frame: self.field("frame").and_then(parse_frame).unwrap_or(default.frame),
            pen_width: self.within("pen-width", &positive).map_or(default.pen_width, PenWidth::Units),
            background: background.unwrap_or(default.background),
            replaces_background: self.parsed("replaces-background").unwrap_or(false),
            paper: self.parsed("paper"),
            margin: self.within("margin", &Settings::MARGINS).unwrap_or(default.margin),
            scale: self.within("scale", &positive),
            dpi: self.within("dpi", &Settings::DPIS),
            hatch: self.within("hatch", &Settings::HATCHES),
            pens: self.within("pens", &Settings::PENS),
            duration: self.within("duration", &Settings::DURATIONS).unwrap_or(default.duration),
        }
    }

    fn field(&self, name: &str) -> Option<&str> {
        self.0.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(' '))
    }

    fn parsed<T: FromStr>(&self, name: &str) -> Option<T> {
        self.field(name)?.parse().ok()
    }

    fn within<T: FromStr + PartialOrd>(&self, name: &str, range: &RangeInclusive<T>) -> Option<T> {
        self.parsed(name).filter(|value| range.contains(value))
    }
}

fn parse_frame(text: &str) -> Option<PictureFrame> {
    let Some(numbers) = text.strip_prefix("view ") else {
        return PictureFrame::NAMED.into_iter().find(|frame| frame.id() == text);
    };
    let finite = |text: &str| text.parse().ok().filter(|number: &f64| number.is_finite());
    let [left, top, right, bottom] = numbers.split(' ').map(finite).collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some(PictureFrame::View(Bounds::EMPTY.with(Point::new(left, top)).with(Point::new(right, bottom))))
}

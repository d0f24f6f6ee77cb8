//! The options of `plastron export`, and the settings that they make.

use std::ffi::OsStr;
use std::fmt::Display;
use std::ops::RangeInclusive;
use std::str::FromStr;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgMatches, Command};

use crate::cli::grammar::{self, HelpTexts, one_of};
use crate::cli::outcome::Failure;
use crate::cli::sliders::SweptSlider;
use crate::drawing::{PenWidth, Rgb};
use crate::export::{Format, Paper, PictureFrame, Settings, Size};

pub fn command(help: HelpTexts) -> Command {
    let about = msg!("Draw a program to a PNG, SVG, PDF or GIF picture");
    let number = |name, value, text| help.option(name, value, text).allow_negative_numbers(true);
    let format = msg!("png, svg, pdf or gif, when OUT is a folder (default: png)");
    let frame = msg!("fit: the whole drawing (default); classic: from -500 to 500");
    let background =
        msg!("A CSS colour such as ivory or #102030, or transparent (default: the program's own, or white)");
    let general = [
        help.file().num_args(1..),
        help.output(msg!("The picture, whose extension picks the format; with several files, a folder")),
        help.option("format", "FORMAT", format).ignore_case(true).value_parser(one_of(&Format::ALL, Format::extension)),
        number("size", "N|WxH", msg!("The longer side in pixels, or WIDTHxHEIGHT (default: 2048)"))
            .value_parser(str::parse::<Size>),
        help.option("frame", "FRAME", frame)
            .ignore_case(true)
            .value_parser(one_of(&PictureFrame::NAMED, PictureFrame::id)),
        number("pen-width", "W", msg!("In turtle units (default: one that suits the drawing)"))
            .value_parser(grammar::positive),
        help.option("background", "COLOR", background).value_parser(Settings::parse_background),
        help.flag("no-source", msg!("Leave the program out of a PNG or an SVG")),
        help.flag("watch", msg!("Export again at each save, until Ctrl-C")),
        help.language(),
        help.seed(),
        help.time_limit(),
        help.strict(),
        help.set(),
    ];
    let animate = msg!("Sweep a slider, as a looping GIF or, when OUT is a folder, as numbered frames");
    let moving = [
        help.option("animate", "NAME[=FROM..TO]", animate).value_parser(SweptSlider::parse),
        help.flag("back-and-forth", msg!("Sweep there and back")).requires("animate"),
        number("duration", "SECONDS", msg!("How long a GIF or a sweep lasts (default: 5)"))
            .value_parser(within(Settings::DURATIONS)),
    ];
    let paper = msg!(
        "a0 to a6, letter, legal or a size such as 190x270mm: a PDF or a PNG to print, or an SVG for a pen plotter"
    );
    let on_paper = [
        help.option("paper", "PAPER", paper).conflicts_with("size").value_parser(PaperParser),
        number("margin", "MM", msg!("Left free along each edge (default: 15)")).value_parser(within(Settings::MARGINS)),
        number("scale", "MM", msg!("True size, in millimetres a turtle unit")).value_parser(grammar::positive),
        number("dpi", "N", msg!("The density of a PNG, in pixels an inch (default on paper: 300)"))
            .value_parser(within(Settings::DPIS)),
        number("hatch", "MM", msg!("Fill areas, dots and text with pen lines this far apart"))
            .value_parser(within(Settings::HATCHES)),
        number("pens", "N", msg!("Reduce the colours to this many pens")).value_parser(within(Settings::PENS)),
    ];
    help.command("export", about, "plastron export [OPTIONS] FILE... -o OUT")
        .args(general)
        .args(moving.map(|option| option.help_heading(help.text(msg!("Animation")))))
        .args(on_paper.map(|option| option.help_heading(help.text(msg!("Paper and plotters")))))
}

/// It takes any size, and offers the named ones to a shell's completion.
#[derive(Clone)]
struct PaperParser;

impl TypedValueParser for PaperParser {
    type Value = Paper;

    fn parse_ref(&self, command: &Command, argument: Option<&Arg>, value: &OsStr) -> Result<Paper, clap::Error> {
        str::parse::<Paper>.parse_ref(command, argument, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Paper::NAMED.into_iter().map(|paper| PossibleValue::new(paper.to_string()))))
    }
}

fn within<T>(range: RangeInclusive<T>) -> impl Fn(&str) -> Result<T, String> + Clone
where
    T: FromStr + PartialOrd + Display + Clone,
{
    move |text| {
        let number = text.replacen(',', ".", 1).parse().ok().filter(|number| range.contains(number));
        number.ok_or_else(|| tr!("give a number from {low} to {high}", low = range.start(), high = range.end()))
    }
}

/// Refuses the options that `format` has no use for.
pub fn check(matches: &ArgMatches, format: Format) -> Result<(), Failure> {
    let given = |names: &[&'static str]| names.iter().copied().find(|name| matches.contains_id(name));
    let problem = if let Some(name) = given(&["paper", "margin", "scale"]).filter(|_| format == Format::Gif) {
        tr!("`--{name}` is for PNG, PDF and SVG", name = name)
    } else if let Some(name) = given(&["hatch", "pens"]).filter(|_| format != Format::Svg) {
        tr!("`--{name}` is for a plotter's SVG", name = name)
    } else if matches.contains_id("dpi") && format != Format::Png {
        tr!("`--dpi` is for PNG")
    } else if matches.contains_id("duration") && format != Format::Gif && !matches.contains_id("animate") {
        tr!("`--duration` is for GIF and `--animate`")
    } else {
        return Ok(());
    };
    Err(Failure::Call(problem))
}

/// The options that were given, over the settings that a picture brought.
pub fn settings(matches: &ArgMatches, format: Format, base: Settings) -> Result<Settings, Failure> {
    let size = matches.get_one::<Size>("size").copied();
    let base = if size.is_some() { Settings { paper: None, dpi: None, ..base } } else { base };
    let background = matches.get_one::<Option<Rgb>>("background").copied();
    let default_dpi = (format == Format::Png && matches.contains_id("paper")).then_some(Settings::DEFAULT_DPI);
    let settings = Settings {
        size: size.unwrap_or(base.size),
        frame: matches.get_one("frame").copied().unwrap_or(base.frame),
        pen_width: matches.get_one("pen-width").copied().map_or(base.pen_width, PenWidth::Units),
        background: background.unwrap_or(base.background),
        replaces_background: background.is_some() || base.replaces_background,
        paper: matches.get_one("paper").copied().or(base.paper),
        margin: matches.get_one("margin").copied().unwrap_or(base.margin),
        scale: matches.get_one("scale").copied().or(base.scale),
        dpi: matches.get_one("dpi").copied().or(base.dpi).or(default_dpi),
        hatch: matches.get_one("hatch").copied().or(base.hatch),
        pens: matches.get_one("pens").copied().or(base.pens),
        duration: matches.get_one("duration").copied().unwrap_or(base.duration),
    };
    match ["margin", "scale", "hatch", "pens"].into_iter().find(|name| matches.contains_id(name)) {
        Some(name) if settings.paper_for(format).is_none() => {
            Err(Failure::Call(tr!("`--{name}` needs `--paper`, such as `--paper a4`", name = name)))
        }
        _ => Ok(settings),
    }
}

//! Values that the turtle refuses as the program runs, and that seem to be on another scale or in another order.

use super::{Report, excerpt, write};
use crate::lang::turtle::syntax::lexer::{self, Kind, Token};
use crate::pen::{PenFault, Quantity, show_number};
use crate::source::Span;

/// The command, or the part of an expression, that failed.
#[derive(Clone, Copy)]
pub struct Culprit<'a> {
    pub span: Span,
    pub text: &'a str,
    /// The rest of the file.
    pub after: &'a str,
}

impl Culprit<'_> {
    /// The place of the name in `call NAME`.
    pub fn second_token(self) -> Span {
        let (start, name) = (self.span.start, self.tokens().nth(1));
        name.map_or(self.span, |name| Span { start: start + name.start, end: start + name.end, ..self.span })
    }

    /// For a name that starts `MY-SIZE`, the place of that and the name `MY_SIZE`.
    pub fn hyphenated(self) -> Option<(Span, String)> {
        let second = self.after.strip_prefix('-')?.split(|c| !lexer::is_in_name(c)).next()?;
        Some((Span { end: self.span.end + 1 + second.len() as u32, ..self.span }, format!("{}_{second}", self.text)))
    }

    pub fn advise(self, report: Report, fault: PenFault) -> Report {
        let Some((keyword, arguments)) = self.parts() else { return report };
        let rewrite = |report: Report, code: String, say: fn(&str) -> String| {
            report.hint(say(&excerpt(&code))).fix(self.span, code)
        };
        let from_percent = |code: &str| tr!("divide by 100: write `{code}`", code = code);
        match (fault, &arguments[..]) {
            (PenFault::Channels(_), _) => {
                let Some(rescaled) = fault.rescaled_channels() else { return report };
                let are_plain = self.tokens().skip(1).all(|token| matches!(token.kind, Kind::Number | Kind::Comma));
                let channels = match arguments.len() {
                    _ if are_plain => rescaled,
                    3 => arguments.iter().map(|channel| divided(channel, 255.0)).collect::<Vec<_>>().join(", "),
                    _ => return report.hint(tr!("divide each by 255")),
                };
                rewrite(report, format!("{keyword} {channels}"), |code| {
                    tr!("divide by 255: write `{code}`", code = code)
                })
            }
            (PenFault::OutOfRange(Quantity::Opacity, 2.0..=100.0), [opacity]) => {
                rewrite(report, format!("{keyword} {}", divided(opacity, 100.0)), from_percent)
            }
            (
                PenFault::OutOfRange(quantity @ (Quantity::Saturation | Quantity::Brightness), 2.0..=100.0),
                [hue, saturation, brightness],
            ) => {
                let is_percent = |text: &str| text.parse().is_ok_and(|value: f64| value > 1.0);
                let [saturation, brightness] =
                    [(saturation, Quantity::Saturation), (brightness, Quantity::Brightness)].map(|(&text, own)| {
                        if own == quantity || is_percent(text) { divided(text, 100.0) } else { text.to_owned() }
                    });
                rewrite(report, format!("hsv({hue}, {saturation}, {brightness})"), from_percent)
            }
            (PenFault::OutOfRange(Quantity::Radius, _), _) if keyword == "arc" => {
                report.hint(tr!("to turn left, make the angle negative, as in `arc 100, -90`"))
            }
            (PenFault::EmptyInterval(..), [first, second]) => {
                rewrite(report, format!("random({second}, {first})"), write)
            }
            (PenFault::FillInsideFill, _) => report.hint(tr!("end the first block before this one starts")),
            _ => report,
        }
    }

    fn tokens(self) -> impl Iterator<Item = Token> {
        lexer::tokens(self.text).filter(|token| token.kind != Kind::Comment)
    }

    /// The first word, and what stands between the commas of its arguments.
    fn parts(&self) -> Option<(&str, Vec<&str>)> {
        let tokens: Vec<_> = self.tokens().collect();
        let (keyword, mut arguments) = tokens.split_first()?;
        if !keyword.kind.starts_command() {
            arguments = arguments.get(1..arguments.len().checked_sub(1)?)?;
        }
        let mut depth = 0;
        let is_separator = |token: &Token| {
            depth += token.kind.depth_change();
            depth == 0 && token.kind == Kind::Comma
        };
        let text = |part: &[Token]| Some(&self.text[part.first()?.start as usize..part.last()?.end as usize]);
        Some((&self.text[keyword.range()], arguments.split(is_separator).filter_map(text).collect()))
    }
}

fn divided(value: &str, divisor: f64) -> String {
    match value.parse::<f64>() {
        Ok(number) => show_number((number / divisor * 1000.0).round() / 1000.0),
        Err(_) if lexer::tokens(value).count() == 1 => format!("{value} / {divisor}"),
        Err(_) => format!("({value}) / {divisor}"),
    }
}

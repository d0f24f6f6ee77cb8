//! What the course's own language lacks, and how to do without it.

use super::{Report, shortened, syntax, write};
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::{Kind, Token};
use crate::lang::turtle::syntax::tree::{Function, Operator};
use crate::lang::turtle::vocabulary::{self, Keyword};
use crate::pen::{color, show_number};

/// A name without its accents and its `_`.
pub fn plain_name(name: &str) -> String {
    let unaccented = |letter: char| {
        let plain = "ÀÂÄÇÉÈÊËÎÏÔÖÙÛÜ".chars().zip("AAACEEEEIIOOUUU".chars()).find(|(accented, _)| *accented == letter);
        plain.map_or(letter, |(_, plain)| plain)
    };
    name.chars().map(unaccented).filter(char::is_ascii_alphanumeric).collect()
}

impl Parser<'_> {
    pub fn is_in_course(&self, token: Token) -> bool {
        use Operator::{Add, Divide, Multiply, Power, Subtract};
        match token.kind {
            Kind::Keyword(_) => vocabulary::is_in_course(self.text(token)),
            Kind::Name => self.text(token).bytes().all(|byte| byte.is_ascii_alphanumeric()),
            Kind::Sign(operator) => matches!(operator, Add | Subtract | Multiply | Divide | Power),
            kind => kind != Kind::Text,
        }
    }

    pub fn not_in_course(mut self, token: Token) -> Report {
        let (text, index) = (self.text(token), self.index_at(token.start as usize));
        self.command_at = self.tokens[..index].iter().rposition(|before| before.kind.starts_command()).unwrap_or(index);
        let what = match token.kind {
            Kind::OpenParen => tr!("parameters and arguments are not in the course's language"),
            Kind::Comma => tr!("a `print` of several items is not in the course's language"),
            Kind::Keyword(Keyword::Call) => tr!("a `call` used as a value is not in the course's language"),
            _ => tr!("`{text}` is not in the course's language", text = shortened(text)),
        };
        let report = syntax(self.span(token), what);
        let is_color =
            matches!(token.kind, Kind::Text | Kind::Keyword(Keyword::ColorName | Keyword::Function(Function::Tan)));
        match (token.kind, color::from_text(text.trim_matches('"')).filter(|_| is_color)) {
            (_, Some(channels)) => {
                let channels = channels.map(|channel| show_number((channel * 100.0).round() / 100.0));
                self.mend(report, token.range(), &channels.join(", "), write)
            }
            (Kind::Name, _) => self.mend(report, token.range(), &self.as_name(text), write),
            (Kind::OpenParen, _) => {
                report.hint(tr!("`set` a variable before the `call`, and read it in the procedure"))
            }
            (Kind::Keyword(Keyword::If | Keyword::While | Keyword::For), _) => report
                .hint(tr!("use `repeat`, which skips its block when the count is below 1: `repeat 4 {{ fw 100 }}`")),
            _ => report,
        }
    }
}

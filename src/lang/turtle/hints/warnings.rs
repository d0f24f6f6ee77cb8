//! Programs that run, but probably not as their author meant.

use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::shortened;
use crate::lang::turtle::syntax::Parser;
use crate::lang::turtle::syntax::lexer::Kind;
use crate::lang::turtle::syntax::tree::{Action, Command, Motion, Output, PenCommand, Term, Tree};
use crate::source::{Diagnostic, Span};

/// More would bury a program's own output.
const MAX_WARNINGS: usize = 20;

impl Parser<'_> {
    /// After the call of `sin`, `cos` or `tan` that starts at token `function`.
    pub fn warn_of_radians(&mut self, function: usize) {
        if self.warnings.len() == MAX_WARNINGS {
            return;
        }
        let Some(&pi) =
            self.tokens[function..self.at].iter().find(|&&token| token.kind == Kind::Name && self.text(token) == "PI")
        else {
            return;
        };
        if self.warnings.iter().all(|warning| warning.span != self.span(pi)) {
            let message =
                tr!("`{name}` takes degrees, and `PI` suggests radians", name = self.text(self.token(function)));
            let say = |code: &str| tr!("a half turn is 180: write `{code}`", code = code);
            let warning = self.mend(Diagnostic::warning(self.span(pi), message), pi.range(), "180", say);
            self.warnings.push(*warning);
        }
    }

    /// After a body with no braces, which starts at token `body` and belongs to the command at token `first`.
    pub fn warn_of_indentation(&mut self, first: usize, body: usize) {
        let is_followed = self.peek().kind.starts_command() && self.starts_line(body);
        if !is_followed || self.warnings.len() == MAX_WARNINGS {
            return;
        }
        let [own, inside, next] = [first, body, self.at].map(|index| self.indent(self.token(index)));
        if let Some((range, block)) =
            (own < inside && inside <= next).then(|| self.indented_block(first, body)).flatten()
        {
            let keyword = self.text(self.token(first));
            let message = tr!("only the first of the indented commands belongs to this `{keyword}`", keyword = keyword);
            let header = super::excerpt(self.between(first, body - 1));
            let warning = Diagnostic::warning(self.source.span(self.range_of(first, body - 1)), message)
                .hint(tr!("put them all in braces: write `{header} {{ ... }}`", header = header));
            self.warnings.push(*warning.fix(self.source.span(range), block));
        }
    }
}

/// A procedure that nothing calls. It earns its warning if the program draws nothing.
pub struct Uncalled {
    pub warning: Diagnostic,
    /// Whether only a run can tell that.
    pub may_draw: bool,
}

/// What the top level, or a procedure, does in its own text.
#[derive(Default)]
struct Summary<'a> {
    definition: Option<&'a Command<'a>>,
    draws: bool,
    calls: FxHashSet<&'a str>,
}

/// The top level has the empty name.
type Summaries<'a> = IndexMap<&'a str, Summary<'a>>;

pub fn uncalled_procedure(tree: &Tree<'_>) -> Option<Uncalled> {
    let mut summaries = Summaries::default();
    summarise(tree, &tree.commands, "", &mut summaries);
    let (mut reached, mut waiting, mut may_draw) = (FxHashSet::default(), vec![""], false);
    while let Some(name) = waiting.pop() {
        if let Some(summary) = summaries.get(name).filter(|_| reached.insert(name)) {
            may_draw |= summary.draws;
            waiting.extend(&summary.calls);
        }
    }
    let helpers: FxHashSet<_> = summaries
        .iter()
        .flat_map(|(caller, summary)| summary.calls.iter().filter(move |&callee| callee != caller))
        .collect();
    // The last one that no other calls is likely the main one.
    let unreached = summaries.iter().filter(|(name, _)| !reached.contains(*name));
    let (name, summary) = unreached.max_by_key(|(name, _)| !helpers.contains(name))?;
    let definition = summary.definition?;
    let Action::Proc(_, parameters) = &definition.action else { return None };
    let message = tr!("nothing is drawn, and `{name}` is never called", name = shortened(name));
    let warning = Diagnostic::warning(definition.span, message);
    let warning = if parameters.is_empty() {
        let end = tree.text.trim_end().len();
        let hint = tr!("a procedure runs only when it is called: add `call {name}`", name = shortened(name));
        warning.hint(hint).fix(Span::new(definition.span.file, end..end), format!("\ncall {name}"))
    } else {
        let call = super::excerpt(&format!("call {name}({})", parameters.join(", ")));
        warning
            .hint(tr!("a procedure runs only when it is called: add `{call}`, with a value for each name", call = call))
    };
    Some(Uncalled { warning: *warning, may_draw })
}

fn summarise<'a>(tree: &Tree<'a>, commands: &'a [Command<'a>], owner: &'a str, summaries: &mut Summaries<'a>) {
    use PenCommand::{Arc, Circle, Dot, Position};
    let entry = summaries.entry(owner);
    let own = entry.index();
    entry.or_default();
    for command in commands {
        summaries[own].draws |= matches!(
            command.action,
            Action::Motion(Motion::Forward | Motion::Backward)
                | Action::Pen(Position | Arc | Circle | Dot)
                | Action::Say(Output::Write, _)
        );
        for (term, _) in tree.arguments(command) {
            if let Term::Call { name, .. } = term {
                summaries[own].calls.insert(tree.name(*name));
            }
        }
        match command.action {
            Action::Proc(name, _) => {
                summaries.entry(name).or_default().definition = Some(command);
                summarise(tree, &command.body, name, summaries);
            }
            _ if !command.body.is_empty() => summarise(tree, &command.body, owner, summaries),
            _ => {}
        }
    }
}

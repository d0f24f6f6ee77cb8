//! Tokens to commands. Expressions are read in `expression`, and mistakes are explained in `hints`.

use super::expression::Spacing;
use super::lexer::{self, Kind, Token};
use super::tree::{Action, Command, Expression, Term};
use super::vocabulary::{COLORS, Keyword};
use crate::limits::MAX_NESTING;
use crate::source::{Diagnostic, Source, SourceResult, Span};

/// A program's commands, and the warnings that it earns.
pub fn parse(source: &Source) -> SourceResult<(Vec<Command<'_>>, Vec<Diagnostic>)> {
    let end = source.text.trim_end().len() as u32;
    let tokens = lexer::tokens(&source.text).filter(|token| token.kind != Kind::Comment);
    let tokens = tokens.chain([Token { kind: Kind::End, start: end, end }]).collect();
    let mut parser =
        Parser { source, tokens, at: 0, command_at: 0, depth: 0, in_procedure: false, warnings: Vec::new() };
    let mut commands = Vec::new();
    while parser.peek().kind != Kind::End {
        parser.command(&mut commands)?;
    }
    Ok((commands, parser.warnings))
}

pub struct Parser<'text> {
    pub source: &'text Source,
    /// Without comments, and ending in [`Kind::End`].
    pub tokens: Vec<Token>,
    pub at: usize,
    /// The first token of the command being read or, between commands, of the last one.
    pub command_at: usize,
    depth: usize,
    in_procedure: bool,
    pub warnings: Vec<Diagnostic>,
}

impl<'text> Parser<'text> {
    fn command(&mut self, commands: &mut Vec<Command<'text>>) -> SourceResult<()> {
        let first = self.peek();
        let keyword = match first.kind {
            Kind::OpenBrace => return self.nested(|parser| parser.block(commands)),
            Kind::Keyword(keyword) if keyword.starts_command() => keyword,
            _ => return Err(self.not_a_command()),
        };
        self.command_at = self.at;
        self.advance();
        let action = self.header(keyword)?;
        let mut command = Command { action, span: self.span_from(first) };
        match &mut command.action {
            Action::Repeat(_, body) => self.body(body)?,
            Action::Proc(_, body) => {
                self.in_procedure = true;
                self.body(body)?;
                self.in_procedure = false;
            }
            _ => {}
        }
        commands.push(command);
        Ok(())
    }

    /// A command after its keyword, with its body left empty.
    fn header(&mut self, keyword: Keyword) -> SourceResult<Action<'text>> {
        Ok(match keyword {
            Keyword::Motion(motion) => Action::Motion(motion, self.expression(Spacing::Ignored)?),
            Keyword::Position => Action::Position(self.arguments()?),
            Keyword::Up => Action::Up,
            Keyword::Down => Action::Down,
            Keyword::Color => Action::Color(self.color()?),
            Keyword::Home => Action::Home,
            Keyword::Print => Action::Print(self.expression(Spacing::Ignored)?),
            Keyword::Set => Action::Set(self.name()?, self.expression(Spacing::Ignored)?),
            Keyword::Repeat => Action::Repeat(self.expression(Spacing::Ignored)?, Vec::new()),
            Keyword::Proc if self.in_procedure => return Err(self.nested_procedure()),
            Keyword::Proc => Action::Proc(self.name()?, Vec::new()),
            Keyword::Call => Action::Call(self.name()?),
            Keyword::Function(_) | Keyword::Random | Keyword::ColorName(_) => return Err(self.not_a_command()),
        })
    }

    fn block(&mut self, commands: &mut Vec<Command<'text>>) -> SourceResult<()> {
        let brace = self.advance();
        while !self.accept(Kind::CloseBrace) {
            if self.peek().kind == Kind::End {
                return Err(self.unclosed(brace));
            }
            self.command(commands)?;
        }
        Ok(())
    }

    fn body(&mut self, body: &mut Vec<Command<'text>>) -> SourceResult<()> {
        match self.peek().kind {
            Kind::OpenBrace => self.command(body),
            Kind::End | Kind::CloseBrace => Err(self.incomplete(tr!("a command or a block"))),
            _ => self.nested(|parser| parser.command(body)),
        }
    }

    fn name(&mut self) -> SourceResult<&'text str> {
        let is_whole = |parser: &Self| !parser.source.text[parser.peek().end as usize..].starts_with('_');
        if self.peek().kind != Kind::Name || !is_whole(self) {
            return Err(self.not_a_name());
        }
        let name = self.advance();
        Ok(self.text(name))
    }

    fn color(&mut self) -> SourceResult<[Expression<'text>; 3]> {
        let Kind::Keyword(Keyword::ColorName(index)) = self.peek().kind else {
            return self.unknown_color().map_or_else(|| self.arguments(), Err);
        };
        let name = self.advance();
        Ok(COLORS[usize::from(index)].1.map(|channel| vec![(Term::Number(channel), self.span(name))]))
    }

    /// Arguments set apart by commas or, if no comma follows the first, by spaces.
    fn arguments<const COUNT: usize>(&mut self) -> SourceResult<[Expression<'text>; COUNT]> {
        let (start, warnings) = (self.at, self.warnings.len());
        self.expression(Spacing::Ignored)?;
        let spacing = if self.peek().kind == Kind::Comma { Spacing::Ignored } else { Spacing::Separates };
        self.at = start;
        self.warnings.truncate(warnings);

        let mut arguments = [const { Vec::new() }; COUNT];
        for (index, argument) in arguments.iter_mut().enumerate() {
            if index > 0 && self.accept(Kind::Comma) != (spacing == Spacing::Ignored) {
                return Err(self.wrong_arguments(COUNT));
            }
            *argument = self.expression(spacing)?;
        }
        Ok(arguments)
    }

    /// Runs `read` one level deeper.
    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> SourceResult<T>) -> SourceResult<T> {
        if self.depth == MAX_NESTING {
            let message = tr!("brackets and blocks are nested past the limit of {limit}", limit = MAX_NESTING);
            return Err(Diagnostic::error("SyntaxError", self.span(self.peek()), message));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub fn peek(&self) -> Token {
        self.tokens[self.at]
    }

    pub fn previous(&self) -> Token {
        self.tokens[self.at.saturating_sub(1)]
    }

    /// The token after the next one.
    pub fn following(&self) -> Token {
        self.tokens[(self.at + 1).min(self.tokens.len() - 1)]
    }

    pub fn advance(&mut self) -> Token {
        let token = self.peek();
        self.at += usize::from(token.kind != Kind::End);
        token
    }

    pub fn accept(&mut self, kind: Kind) -> bool {
        let is_next = self.peek().kind == kind;
        self.at += usize::from(is_next);
        is_next
    }

    pub fn text(&self, token: Token) -> &'text str {
        &self.source.text[token.range()]
    }

    pub fn span(&self, token: Token) -> Span {
        self.source.span(token.range())
    }

    /// From `first` to the last token read.
    pub fn span_from(&self, first: Token) -> Span {
        self.span(first).to(self.span(self.previous()))
    }
}

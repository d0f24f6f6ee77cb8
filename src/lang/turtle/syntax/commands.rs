//! Reads commands and their bodies.

use super::Parser;
use super::lexer::{Kind, Token};
use super::tree::{Action, Command, PenCommand, Term};
use crate::lang::turtle::vocabulary::Keyword;
use crate::source::SourceResult;

impl<'text> Parser<'text> {
    pub(super) fn program(&mut self) -> SourceResult<Vec<Command<'text>>> {
        let mut commands = Vec::new();
        while self.peek().kind != Kind::End {
            commands.push(self.command()?);
        }
        Ok(commands)
    }

    fn command(&mut self) -> SourceResult<Command<'text>> {
        let (first, first_at) = (self.peek(), self.at);
        let mut command = match first.kind {
            Kind::OpenBrace => self.without_body(Action::Block, first, self.terms.len()),
            Kind::Keyword(Keyword::If) => return self.choice(),
            _ => self.header()?,
        };
        let around = (self.is_in_procedure, self.is_in_loop);
        match command.action {
            Action::Repeat | Action::While | Action::For(_) => self.is_in_loop = true,
            Action::Proc(..) => (self.is_in_procedure, self.is_in_loop) = (true, false),
            Action::Fill if self.peek().kind != Kind::OpenBrace => return Err(self.unbraced_fill()),
            Action::Block | Action::Fill | Action::Branch => {}
            _ => return Ok(command),
        }
        self.body(&mut command, first_at)?;
        (self.is_in_procedure, self.is_in_loop) = around;
        Ok(command)
    }

    /// An `if` with every `else` that belongs to it, in a flat list.
    fn choice(&mut self) -> SourceResult<Command<'text>> {
        let (mut choice, mut arms) = (self.without_body(Action::Choice, self.peek(), self.terms.len()), Vec::new());
        loop {
            let first_at = self.at;
            let mut arm = if self.peek().kind == Kind::Keyword(Keyword::If) {
                self.header()?
            } else {
                self.command_at = self.at - 1;
                self.without_body(Action::Else, self.previous(), self.terms.len())
            };
            let is_last = matches!(arm.action, Action::Else);
            self.body(&mut arm, first_at - usize::from(is_last))?;
            arms.push(arm);
            if is_last || !self.accept(Kind::Keyword(Keyword::Else)) {
                choice.body = arms.into();
                return Ok(choice);
            }
        }
    }

    /// Reads the body of a command that starts at token `first_at`.
    fn body(&mut self, command: &mut Command<'text>, first_at: usize) -> SourceResult<()> {
        let body_at = self.at;
        command.body = match self.peek().kind {
            Kind::OpenBrace => self.nested(Self::block)?.into(),
            Kind::End | Kind::CloseBrace => return Err(self.incomplete(tr!("a command or a block"))),
            _ => {
                let only = self.nested(Self::command)?;
                self.warn_of_indentation(first_at, body_at);
                [only].into()
            }
        };
        command.end = self.previous().end;
        Ok(())
    }

    fn block(&mut self) -> SourceResult<Vec<Command<'text>>> {
        let (brace, mut commands) = (self.advance(), Vec::new());
        while !self.accept(Kind::CloseBrace) {
            if self.peek().kind == Kind::End {
                return Err(self.unclosed_brace(brace));
            }
            commands.push(self.command()?);
        }
        Ok(commands)
    }

    /// A command's keyword and arguments.
    fn header(&mut self) -> SourceResult<Command<'text>> {
        let (first, first_term) = (self.peek(), self.terms.len());
        let keyword = match first.kind {
            Kind::Keyword(keyword) if keyword.starts_command() => keyword,
            _ => return Err(self.not_a_command()),
        };
        (self.command_at, self.is_in_arguments) = (self.at, true);
        self.advance();
        let action = self.action(keyword)?;
        self.is_in_arguments = false;
        Ok(self.without_body(action, first, first_term))
    }

    fn without_body(&self, action: Action<'text>, first: Token, first_term: usize) -> Command<'text> {
        let span = self.source.span(first.start as usize..first.end.max(self.previous().end) as usize);
        let arguments = first_term as u32..self.terms.len() as u32;
        Command { action, arguments, body: Box::default(), span, end: span.end }
    }

    fn action(&mut self, keyword: Keyword) -> SourceResult<Action<'text>> {
        let with_value = match keyword {
            Keyword::Motion(motion) => Action::Motion(motion),
            Keyword::Set => Action::Set(self.name()?),
            Keyword::Local => Action::Local(self.name()?),
            Keyword::If => Action::If,
            Keyword::Repeat => Action::Repeat,
            Keyword::While => Action::While,
            Keyword::Return if self.is_in_procedure => Action::Return,
            Keyword::Return => return Err(self.misplaced_return()),

            Keyword::Pen(command) => return self.pen_arguments(command).map(|()| Action::Pen(command)),
            Keyword::TextAlign => return Ok(Action::Pen(PenCommand::TextAlign(self.alignment()?))),
            Keyword::Say(output) => return Ok(Action::Say(output, self.items()?)),
            Keyword::For => return self.range().map(Action::For),
            Keyword::Break if self.is_in_loop => return Ok(Action::Break),
            Keyword::Break => return Err(self.misplaced_break()),
            Keyword::Proc if self.is_in_procedure => return Err(self.nested_procedure()),
            Keyword::Proc => return Ok(Action::Proc(self.name()?, self.parameters()?)),
            Keyword::Call => return self.call().map(|()| Action::Call),
            Keyword::Stop => return Ok(if self.is_in_procedure { Action::Return } else { Action::Finish }),
            Keyword::Fill if self.is_at_fill_color() => return self.color().map(|()| Action::Fill),
            Keyword::Fill => return Ok(Action::Fill),
            Keyword::Branch => return Ok(Action::Branch),
            _ => return Err(self.not_a_command()),
        };
        self.value()?;
        Ok(with_value)
    }

    fn is_at_fill_color(&self) -> bool {
        match self.peek().kind {
            Kind::Keyword(keyword) => keyword == Keyword::Call || !keyword.starts_command(),
            kind => !matches!(kind, Kind::OpenBrace | Kind::CloseBrace | Kind::End),
        }
    }

    /// The fault of a `fill` with no block, which needs to know where the next command ends.
    fn unbraced_fill(&mut self) -> Box<crate::source::Diagnostic> {
        let (fill_at, body_at) = (self.command_at, self.at);
        let end = self.nested(Self::command).ok().map(|_| self.previous().end as usize);
        (self.command_at, self.at, self.is_in_arguments) = (fill_at, body_at, true);
        self.fill_without_block(end)
    }

    /// `I from A to B`, perhaps with a `step`.
    fn range(&mut self) -> SourceResult<&'text str> {
        let name = self.name()?;
        for (keyword, word) in [(Keyword::From, "`from`"), (Keyword::To, "`to`")] {
            if !self.accept(Kind::Keyword(keyword)) {
                return Err(self.lacks(word.to_owned()));
            }
            self.value()?;
        }
        if self.accept(Kind::Keyword(Keyword::Step)) {
            self.value()?;
        } else {
            self.terms.push((Term::Number(1.0), self.span(self.previous())));
        }
        Ok(name)
    }
}

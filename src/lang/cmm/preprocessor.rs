//! Follows `#include` and `#define`, and gives the tokens of a whole program as one list.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::defines::{Defines, Written};
use super::vocabulary::LEXICON;
use crate::runtime::{Host, Search};
use crate::source::{Diagnostic, FileId, Source, SourceResult, Span};
use crate::vm::front::{Spliced, Token, TokenKind, syntax_error};
use crate::vm::turtle;

/// The text that all uses of defines may bring together. Defines that use one another can double it at each line.
const MAX_EXPANSION_BYTES: usize = 4 << 20;

/// It lasts from one console entry to the next.
#[derive(Clone, Default)]
pub struct Preprocessor {
    pub defines: Defines,
    pub has_turtle: bool,
    included: FxHashSet<FileId>,
}

/// A file that is being read.
struct OpenFile {
    source: Arc<Source>,
    /// Without the comments.
    tokens: Vec<Token>,
    next: usize,
}

impl Preprocessor {
    pub fn splice(&mut self, source: &Arc<Source>, host: &mut dyn Host) -> SourceResult<Spliced> {
        self.included.insert(source.id);
        let (mut spliced, mut files, mut expanded) = (Spliced::new(source.id), vec![OpenFile::new(source)], 0usize);
        while let Some(file) = files.last_mut() {
            let Some(&token) = file.tokens.get(file.next) else {
                files.pop();
                continue;
            };
            let (source, starts_line) = (Arc::clone(&file.source), file.is_at_line_start());
            let written = |token: Token| Written {
                kind: token.kind,
                text: &source.text[token.range()],
                span: source.span(token.range()),
            };
            let Written { kind, text, span } = written(token);
            file.next += 1;
            if !matches!(text, "#define" | "#include") {
                let Some(define) = self.defines.find(kind, text) else {
                    spliced.push(kind, text, span);
                    continue;
                };
                expanded = expanded.saturating_add(self.defines.bytes(define));
                if expanded > MAX_EXPANSION_BYTES {
                    let size = MAX_EXPANSION_BYTES >> 20;
                    return Err(syntax_error(
                        span,
                        tr!("the defines expand past the limit of {size} MiB", size = size),
                    ));
                }
                self.defines.expand(define, |kind, text| spliced.push(kind, text, span));
                continue;
            }
            if !starts_line {
                return Err(syntax_error(span, tr!("`{word}` must have a line to itself", word = text)));
            }
            let line: Vec<Written<'_>> = file.rest_of_line().iter().copied().map(written).collect();
            match (text, &line[..]) {
                ("#define", [name, body @ ..]) if name.kind == TokenKind::Name => {
                    if let Some(warning) = self.defines.add(*name, body)? {
                        host.warn(warning);
                    }
                }
                ("#define", _) => {
                    let span = line.first().map_or(span, |first| first.span);
                    return Err(syntax_error(span, tr!("a `#define` takes a name, then one expression or one type")));
                }
                (_, [name]) if name.kind == TokenKind::Text && name.text.starts_with('"') => {
                    match find(host, &name.text[1..name.text.len() - 1], name.span)? {
                        Some(included) => {
                            files.extend(self.included.insert(included.id).then(|| OpenFile::new(&included)));
                        }
                        None => self.has_turtle = true,
                    }
                }
                _ => {
                    let is_of_c = line.first().is_some_and(|first| first.text == "<");
                    let span = line.last().map_or(span, |last| span.to(last.span));
                    let fault = syntax_error(span, tr!("an `#include` takes one file name between `\"` quotes"));
                    return Err(match &line[..] {
                        [_, name, _] if is_of_c && name.text == turtle::NAME => {
                            let code = "#include \"turtle\"";
                            fault.hint(tr!("write `{code}`", code = code)).fix(span, code)
                        }
                        _ if is_of_c => fault
                            .hint(tr!("C-- has no standard headers: `print` and `getline` are built in"))
                            .fix(span, ""),
                        _ => fault,
                    });
                }
            }
        }
        Ok(spliced)
    }
}

/// `None` stands for the turtle.
fn find(host: &mut dyn Host, name: &str, span: Span) -> SourceResult<Option<Arc<Source>>> {
    let found = match host.import(span.file, name, Search::BesideImporter) {
        Err(first) if first.is_not_found() => host
            .import(span.file, name, Search::WorkingFolder)
            .map_err(|second| if second.is_not_found() { first } else { second }),
        found => found,
    };
    match found {
        Err(error) if error.is_not_found() && name == turtle::NAME => Ok(None),
        found => found.map(Some).map_err(|error| Diagnostic::error("IncludeError", span, error.to_string())),
    }
}

impl OpenFile {
    fn new(source: &Arc<Source>) -> Self {
        let tokens = LEXICON.tokens(&source.text).filter(|token| token.kind != TokenKind::Comment).collect();
        Self { source: Arc::clone(source), tokens, next: 0 }
    }

    fn is_at_line_start(&self) -> bool {
        let gap =
            |before: usize| &self.source.text[self.tokens[before].end as usize..self.tokens[self.next].start as usize];
        self.next.checked_sub(1).is_none_or(|before| gap(before).contains('\n'))
    }

    fn rest_of_line(&mut self) -> &[Token] {
        let start = self.next;
        while self.next < self.tokens.len() && !self.is_at_line_start() {
            self.next += 1;
        }
        &self.tokens[start..self.next]
    }
}

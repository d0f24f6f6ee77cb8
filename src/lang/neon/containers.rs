//! Neon's containers: their literals, and the variables that overload operations for them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::parser::Parser;
use crate::source::{Diagnostic, SourceResult, Span};
use crate::vm::front::{Atom, Expression, TokenKind, syntax_error};
use crate::vm::{EQUALITY_HOOK, Machine, Name, RecordShape, ShapeId, Value};

/// What a variable `Type~name` can overload.
#[derive(Clone, Copy)]
pub enum Hook {
    /// The machine itself looks for `equal`, which comes before.
    Add = EQUALITY_HOOK as isize + 1,
    Sub,
    Mul,
    Div,
    Mod,
    Eucl,
    Pow,
    In,
    Minus,
    Comp,
    Str,
    Repr,
    Call,
}

const HOOK_NAMES: [&str; 14] =
    ["equal", "add", "sub", "mul", "div", "mod", "eucl", "pow", "in", "minus", "comp", "str", "repr", "call"];

impl Hook {
    pub fn name(self) -> &'static str {
        HOOK_NAMES[self as usize]
    }

    /// The function of the first operand that has one.
    pub fn find(self, machine: &Machine, operands: &[Value]) -> Option<Value> {
        operands.iter().find_map(|&operand| machine.overload(operand, self as usize))
    }
}

impl Parser<'_> {
    /// `Name(field: value, ...)`
    pub fn container(&mut self) -> SourceResult<Expression> {
        let (title, start) = (self.cursor.word(), self.cursor.advance());
        let shape = self.shape(title, start)?;
        let opening = self.cursor.open("(")?;
        let given = self.separated(")", |parser| {
            let field = parser.machine.unmentioned_name(parser.cursor.expect_name()?.0);
            parser.cursor.expect(":")?;
            Ok((field, parser.expression()?))
        })?;
        let span = start.to(self.close(")", opening)?);
        Ok(Expression::new(Atom::Record(shape, self.in_order(shape, given, span)?), span))
    }

    /// A type's first literal fixes its fields. They are looked for ahead, since it may hold others of its type.
    #[inline(never)]
    fn shape(&mut self, title: &str, span: Span) -> SourceResult<ShapeId> {
        if !title.starts_with(char::is_uppercase) {
            let error = syntax_error(span, tr!("the name of a container starts with a capital letter"));
            return Err(error.hint(tr!("an argument is named with `:=`")));
        }
        let name = self.machine.unmentioned_name(title);
        if let Some(known) = self.machine.shapes.find(name) {
            return Ok(known);
        }
        let (mut fields, mut depth) = (Vec::new(), 0);
        for ahead in 0.. {
            match self.cursor.word_at(ahead) {
                "(" | "[" => depth += 1,
                ")" | "]" if depth > 1 => depth -= 1,
                ")" | "]" | "" => break,
                field
                    if depth == 1
                        && self.cursor.peek(ahead).kind == TokenKind::Name
                        && self.cursor.word_at(ahead + 1) == ":" =>
                {
                    fields.push(self.machine.unmentioned_name(field));
                }
                _ => {}
            }
        }
        let hooks = HOOK_NAMES.iter().map(|hook| self.machine.unmentioned_name(&format!("{title}~{hook}"))).collect();
        let title = self.machine.heap.intern(title);
        Ok(self.machine.shapes.add(RecordShape { name, title, fields: fields.into(), hooks }))
    }

    #[inline(never)]
    fn in_order(&self, shape: ShapeId, given: Vec<(Name, Expression)>, span: Span) -> SourceResult<Vec<Expression>> {
        let (shape, text) = (&self.machine.shapes[shape], |name| self.machine.globals.text(name));
        let mut seen = FxHashSet::default();
        if let Some(&(repeated, _)) = given.iter().find(|(field, _)| !seen.insert(*field)) {
            return Err(Diagnostic::error(
                "DefinitionError",
                span,
                tr!("`{name}` is given twice", name = text(repeated)),
            ));
        }
        let mut given: FxHashMap<Name, Expression> = given.into_iter().collect();
        let values: Option<Vec<_>> = shape.fields.iter().map(|field| given.remove(field)).collect();
        values.filter(|_| given.is_empty()).ok_or_else(|| {
            let fields: Vec<_> = shape.fields.iter().map(|&field| text(field)).collect();
            let message =
                tr!("the fields of a `{name}` are {fields}", name = text(shape.name), fields = fields.join(", "));
            Diagnostic::error("DefinitionError", span, message)
                .hint(tr!("the first one in the text fixes them for all"))
        })
    }
}

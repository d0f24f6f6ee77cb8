//! An expression with its type, and the rules by which types convert and combine.

use super::built_ins::{CHAR_OF_INT, SKIP, STRING_OF_CHAR};
use super::scopes::Variable;
use super::types::{Type, type_error};
use crate::source::{Diagnostic, SourceResult, Span};
use crate::vm::front::{Action, Conversion, Effects, Expression, Logic, Numbers};
use crate::vm::{Kind, Machine, Operator, Value};

pub struct Operand {
    /// Boxed to keep the parser's frames small, since they pile up with the brackets.
    pub form: Box<Form>,
    pub of: Type,
    pub span: Span,
}

pub enum Form {
    Computed(Expression),
    Variable(Variable),
    /// A char of a string variable.
    Character {
        string: Variable,
        index: Expression,
        holding: Holding,
    },
    /// An assignment, with a quicker way to do it if its value is not wanted.
    Assignment {
        value: Expression,
        effect: Option<Expression>,
    },
}

/// How a string is held while its index is worked out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Holding {
    InPlace,
    /// As a whole value, because the index may replace its chars.
    Whole,
}

impl Operand {
    pub fn new(form: Form, of: Type, span: Span) -> Self {
        Self { form: Box::new(form), of, span }
    }

    pub fn computed(expression: Expression, of: Type, span: Span) -> Self {
        Self::new(Form::Computed(expression), of, span)
    }

    pub fn constant(value: Value, of: Type, span: Span) -> Self {
        Self::computed(Expression::constant(value, span), of, span)
    }

    pub fn variable(variable: Variable, span: Span) -> Self {
        Self::new(Form::Variable(variable), variable.of, span)
    }

    pub fn spanning(self, span: Span) -> Self {
        Self { span, ..self }
    }

    pub fn is_variable(&self) -> bool {
        matches!(*self.form, Form::Variable(_))
    }

    pub fn is_global(&self) -> bool {
        matches!(*self.form, Form::Variable(Variable { is_global: true, .. }))
    }

    /// Whether working it out may change a variable.
    pub fn has_effects(&self) -> bool {
        match &*self.form {
            Form::Variable(_) => false,
            Form::Computed(value) | Form::Character { index: value, .. } | Form::Assignment { value, .. } => {
                value.effects() > Effects::None
            }
        }
    }

    /// Whether the console shows its value.
    pub fn is_worth_showing(&self) -> bool {
        self.of != Type::Void && !matches!(*self.form, Form::Assignment { .. })
    }

    pub fn checked_as_value(self) -> SourceResult<Self> {
        if self.of == Type::Void {
            return Err(type_error(self.span, tr!("this function is `void`, so its call has no value")));
        }
        Ok(self)
    }

    /// The same value, as something that cannot be assigned to.
    pub fn read(self) -> SourceResult<Self> {
        let (of, span) = (self.of, self.span);
        Ok(Self::computed(self.into_value()?, of, span))
    }

    pub fn into_value(self) -> SourceResult<Expression> {
        self.checked_as_value().map(Self::into_expression)
    }

    pub fn into_effect(self) -> Expression {
        match *self.form {
            Form::Assignment { value, effect } => effect.unwrap_or(value),
            _ => self.into_expression(),
        }
    }

    fn into_expression(self) -> Expression {
        let span = self.span;
        match *self.form {
            Form::Assignment { value, .. } if self.of == Type::String => {
                value.then(span, Action::Convert(Conversion::Share))
            }
            Form::Computed(value) | Form::Assignment { value, .. } => value,
            // `s[i] = c` works in place only until the string is seen whole.
            Form::Variable(Variable { name, of: Type::String, .. }) => {
                Expression::variable(name, span).then(span, Action::Convert(Conversion::Share))
            }
            Form::Variable(Variable { name, .. }) => Expression::variable(name, span),
            Form::Character { string, index, holding } => {
                let string = match holding {
                    Holding::InPlace => Expression::variable(string.name, span),
                    Holding::Whole => Self::variable(string, span).into_expression(),
                };
                string.then(span, Action::Index(Numbers::Int32, index))
            }
        }
    }

    /// The value as it is assigned, passed or returned.
    pub fn into_type(self, wanted: Type, machine: &mut Machine) -> SourceResult<Expression> {
        let (of, span) = (self.of, self.span);
        let value = self.into_value()?;
        let constant = |value| Expression::constant(value, span);
        let apply = |native| Action::Apply(native, Vec::new());
        Ok(match (of, wanted, value.as_constant().map(Value::kind)) {
            _ if of == wanted => value,
            (_, Type::Float, Some(Kind::Int(int))) => constant(Value::single(int as f32)),
            (_, Type::Int, Some(Kind::Char(character))) => constant(Value::int(u32::from(character).into())),
            (_, Type::String, Some(Kind::Char(character))) => {
                constant(machine.heap.intern(character.encode_utf8(&mut [0; 4])))
            }
            (Type::Int | Type::Char, Type::Float, _) => value.then(span, Action::Convert(Conversion::IntToSingle)),
            (Type::Float, Type::Int, _) => value.then(span, Action::Convert(Conversion::SingleToInt)),
            (Type::Char, Type::Int, _) => tagged_as_int(value, span),
            (Type::Int, Type::Char, _) => value.then(span, apply(&CHAR_OF_INT)),
            (Type::Float, Type::Char, _) => {
                value.then(span, Action::Convert(Conversion::SingleToInt)).then(span, apply(&CHAR_OF_INT))
            }
            (Type::Char, Type::String, _) => value.then(span, apply(&STRING_OF_CHAR)),
            _ => return Err(mismatch(span, of, wanted)),
        })
    }

    pub fn into_condition(self) -> SourceResult<Expression> {
        let (of, span) = (self.of, self.span);
        let value = self.into_value()?;
        match of {
            Type::String => Err(type_error(span, tr!("a string cannot be a condition"))
                .hint(tr!("write `{code}`", code = "s != \"\""))
                .fix(span.after(), " != \"\"")),
            Type::Float => {
                let is_zero =
                    Action::Binary(Numbers::Single, Operator::Equal, Expression::constant(Value::single(0.0), span));
                Ok(value.then(span, is_zero).then(span, Action::Not(Logic::Int)))
            }
            _ => Ok(value),
        }
    }

    pub fn into_exit_status(self, machine: &mut Machine) -> SourceResult<Expression> {
        let span = self.span;
        if self.of.is_number() {
            return Ok(tagged_as_int(self.into_type(Type::Int, machine)?, span));
        }
        Ok(self.into_effect().then(span, Action::Then(Expression::constant(Value::int(0), span))))
    }

    pub fn negated(self, minus: Span) -> SourceResult<Self> {
        let span = minus.to(self.span);
        let (numbers, of) = match self.of {
            Type::String => return Err(self.unsuited_to("-", minus)),
            Type::Float => (Numbers::Single, Type::Float),
            _ => (Numbers::Int32, Type::Int),
        };
        Ok(Self::computed(self.into_value()?.then(span, Action::Negate(numbers)), of, span))
    }

    pub fn opposite(self, mark: Span) -> SourceResult<Self> {
        let span = mark.to(self.span);
        // `!s != ""` would mend nothing.
        let condition = self.into_condition().map_err(|fault| Box::new(Diagnostic { fix: None, ..*fault }))?;
        Ok(Self::computed(condition.then(span, Action::Not(Logic::Int)), Type::Int, span))
    }

    #[cold]
    pub fn unsuited_to(&self, symbol: &str, span: Span) -> Box<Diagnostic> {
        type_error(
            span,
            tr!("`{operator}` does not apply to {value}", operator = symbol, value = format!("`{}`", self.of)),
        )
    }

    pub fn indexed(self, index: Self, holding: Holding, span: Span) -> SourceResult<Self> {
        if self.of != Type::String {
            return Err(self.unsuited_to("[ ]", span));
        }
        if matches!(index.of, Type::Float | Type::String) {
            return Err(mismatch(index.span, index.of, Type::Int));
        }
        let index = index.into_value()?;
        Ok(match *self.form {
            Form::Variable(string) => Self::new(Form::Character { string, index, holding }, Type::Char, span),
            _ => Self::computed(self.into_value()?.then(span, Action::Index(Numbers::Int32, index)), Type::Char, span),
        })
    }

    /// The result of a binary operator, which is at `place`.
    pub fn combined(self, symbol: &str, place: Span, right: Self, machine: &mut Machine) -> SourceResult<Self> {
        let (left, right) = (self.checked_as_value()?, right.checked_as_value()?);
        let (span, types) = (left.span.to(right.span), [left.of, right.of]);
        let Some(operator) = operator(symbol) else {
            let (left, right) = (left.into_condition()?, right.into_condition()?);
            let action = if symbol == "&&" { Action::And(Logic::Int, right) } else { Action::Or(Logic::Int, right) };
            return Ok(Self::computed(left.then(place, action), Type::Int, span));
        };
        if operator == Operator::Add && left.is_variable() && types == [Type::String, Type::Int] {
            let skip = Action::Apply(&SKIP, vec![right.into_value()?]);
            return Ok(Self::computed(left.into_value()?.then(place, skip), Type::String, span));
        }
        let compares = operator.is_ordering() || operator == Operator::Equal;
        let is_bitwise = matches!(symbol, "&" | "^" | "|");
        let (numbers, common) = match types {
            _ if types.into_iter().all(Type::is_whole) => (Numbers::Int32, Type::Int),
            _ if types.into_iter().all(Type::is_number) && !is_bitwise => (Numbers::Single, Type::Float),
            _ if types.into_iter().all(Type::is_text) && (compares || symbol == "+") => (Numbers::Exact, Type::String),
            _ => return Err(cannot_combine(symbol, place, types)),
        };
        // The int instructions take a char as it is.
        let mut convert =
            |operand: Self| if common == Type::Int { operand.into_value() } else { operand.into_type(common, machine) };
        let mut value = convert(left)?.then(place, Action::Binary(numbers, operator, convert(right)?));
        if symbol == "!=" {
            value.push(place, Action::Not(Logic::Int));
        }
        Ok(Self::computed(value, if compares { Type::Int } else { common }, span))
    }
}

/// `None` for the two lazy operators.
fn operator(symbol: &str) -> Option<Operator> {
    Some(match symbol {
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
        "/" => Operator::Divide,
        "%" => Operator::Remainder,
        "&" => Operator::BitAnd,
        "^" => Operator::BitXor,
        "|" => Operator::BitOr,
        "==" | "!=" => Operator::Equal,
        "<" => Operator::Less,
        "<=" => Operator::AtMost,
        ">" => Operator::Greater,
        ">=" => Operator::AtLeast,
        _ => return None,
    })
}

/// A char, or the truth value that comparing strings gives, has an int's bits. Adding 0 gives it an int's tag.
fn tagged_as_int(value: Expression, span: Span) -> Expression {
    value.then(span, Action::Binary(Numbers::Int32, Operator::Add, Expression::constant(Value::int(0), span)))
}

#[cold]
fn mismatch(span: Span, of: Type, wanted: Type) -> Box<Diagnostic> {
    let hint = (of == Type::String && wanted == Type::Char)
        .then(|| tr!("a char goes between `'` quotes, and `s[0]` is a string's first"));
    type_error(span, tr!("this is of type `{found}`, where `{wanted}` is needed", found = of, wanted = wanted))
        .hint(hint)
}

#[cold]
fn cannot_combine(symbol: &str, span: Span, types: [Type; 2]) -> Box<Diagnostic> {
    let [left, right] = types.map(|of| format!("`{of}`"));
    let hint = (symbol == "+").then(|| tr!("a number does not become a string: give each its own `print`"));
    type_error(
        span,
        tr!("`{operator}` does not apply to {left} and {right}", operator = symbol, left = left, right = right),
    )
    .hint(hint)
}

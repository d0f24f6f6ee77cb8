//! The expressions of the tree that every scripting language is parsed into.
//!
//! An expression is an atom and a list of links, each of which acts on the value so far. A chain such as
//! `1 + 1 + ...` is therefore flat, and only brackets make the tree deep.

use super::{Definition, push_sparingly};
use crate::source::Span;
use crate::vm::{Name, Native, Operator, ShapeId, Value};

pub struct Expression {
    pub atom: Atom,
    /// The atom's.
    pub span: Span,
    links: Vec<Link>,
    effects: Effects,
}

/// The most that evaluating something may do to variables. An operand that was read earlier is copied
/// only if this could change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effects {
    None,
    /// It may run the program's functions, which can change globals.
    Calls,
    /// It may change any variable.
    Assigns,
}

pub enum Atom {
    Constant(Value),
    /// A local of the function, one that it captures, or else the global.
    Variable(Name),
    Held(Held),
    List(Vec<Expression>),
    Record(ShapeId, Vec<Expression>),
    Function(Box<Definition>),
    /// Calls a native that runs none of the program's code.
    Intrinsic(&'static Native, Vec<Expression>),
    /// Evaluates each value once, in order, for `body` to use. They stay as they are through effects up to `across`.
    With {
        values: Vec<(Held, Expression)>,
        across: Effects,
        body: Box<Expression>,
    },
    /// Unsets a variable, and gives nothing.
    Forget(Name),
}

/// Stands for a value of an [`Atom::With`]. Any number will do that no other one in the function has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Held(pub u32);

pub struct Link {
    /// Where a fault in it is reported.
    pub span: Span,
    pub action: Action,
}

/// What is done to the value so far.
pub enum Action {
    /// Comparisons give truth values, or 1 and 0 with the typed numbers.
    Binary(Numbers, Operator, Expression),
    /// As `Binary`, where the value so far is the right operand.
    Reversed(Numbers, Operator, Held),
    /// As `Binary` on exact numbers, where the language's rules may make any value of a comparison.
    Overloaded(Operator, Expression),
    /// Adds an item to a list, and gives nothing. Any other value goes to the language's rules, with this operator.
    Append(Operator, Expression),
    Negate(Numbers),
    Convert(Conversion),
    Not(Logic),
    And(Logic, Expression),
    Or(Logic, Expression),
    /// With `Int32`, it gives a character of a string.
    Index(Numbers, Expression),
    Field(Name),
    Call(Box<Call>),
    /// Calls a native with the value so far, then these. It runs none of the program's code.
    Apply(&'static Native, Vec<Expression>),
    /// Stores the value, which stays the value so far.
    Store(Place),
    /// Drops the value for another.
    Then(Expression),
}

/// The numbers that an operation is fast for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numbers {
    /// Integers of any size and finite floats. Other operands go to the language's rules.
    Exact,
    /// IEEE doubles. Other operands go to the language's rules.
    Real,
    /// The operands are known to be 32-bit integers or characters.
    Int32,
    /// The operands are known to be IEEE singles.
    Single,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    IntToSingle,
    SingleToInt,
    /// See `Heap::share`.
    Share,
}

/// What `and`, `or` and `not` give.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Logic {
    Bool,
    /// 1 or 0.
    Int,
    /// The operand that decided.
    Operand,
}

pub enum Place {
    Variable(Name),
    /// With `Int32`, a character of a string. The subject must then be a variable, and the index have no effects.
    Item(Numbers, Box<[Expression; 2]>),
    Field(Box<Expression>, Name),
}

pub struct Call {
    /// If there is one, the value so far is the first argument instead of the callee.
    pub callee: Option<Expression>,
    pub arguments: Vec<Argument>,
    /// It runs as a new process.
    pub spawns: bool,
}

pub struct Argument {
    pub name: Option<Name>,
    pub value: Expression,
}

fn most<'a>(expressions: impl IntoIterator<Item = &'a Expression>) -> Effects {
    expressions.into_iter().map(Expression::effects).max().unwrap_or(Effects::None)
}

impl Expression {
    pub fn new(atom: Atom, span: Span) -> Self {
        let effects = match &atom {
            Atom::Constant(_) | Atom::Variable(_) | Atom::Held(_) => Effects::None,
            Atom::List(parts) | Atom::Record(_, parts) | Atom::Intrinsic(_, parts) => most(parts),
            Atom::Function(definition) => most(&definition.defaults),
            Atom::With { values, body, .. } => most(values.iter().map(|(_, value)| value)).max(body.effects),
            Atom::Forget(_) => Effects::Assigns,
        };
        Self { atom, span, links: Vec::new(), effects }
    }

    pub fn constant(value: Value, span: Span) -> Self {
        Self::new(Atom::Constant(value), span)
    }

    pub fn variable(name: Name, span: Span) -> Self {
        Self::new(Atom::Variable(name), span)
    }

    pub fn held(held: Held, span: Span) -> Self {
        Self::new(Atom::Held(held), span)
    }

    #[must_use]
    pub fn then(mut self, span: Span, action: Action) -> Self {
        self.push(span, action);
        self
    }

    pub fn push(&mut self, span: Span, action: Action) {
        if let (Atom::Constant(value), [], Action::Negate(numbers)) = (&mut self.atom, &self.links[..], &action)
            && let Some(negated) = match (numbers, value.as_int(), value.as_float()) {
                (Numbers::Exact, Some(int), _) => int.checked_neg().map(Value::int),
                (_, _, float) => float.map(|float| Value::float(-float)),
            }
        {
            *value = negated;
            return;
        }
        if let ([.., Link { action: Action::Not(_), .. }, Link { action: Action::Not(_), .. }], Action::Not(_)) =
            (&self.links[..], &action)
        {
            // Three are worth one, and each would take four instructions.
            self.links.pop();
            return;
        }
        self.effects = self.effects.max(action.effects());
        push_sparingly(&mut self.links, Link { span, action });
    }

    /// The same work, without a last link that only gives a constant.
    #[must_use]
    pub fn without_result(mut self) -> Self {
        if self.pop_if(|action| matches!(action, Action::Then(result) if result.as_constant().is_some())).is_some() {
            self.links.shrink_to_fit();
        }
        self
    }

    /// Takes back the last link, to make a place of it or to change it.
    pub fn pop_if(&mut self, is_wanted: impl FnOnce(&Action) -> bool) -> Option<Link> {
        self.links.pop_if(|link| is_wanted(&link.action))
    }

    pub fn links(&self) -> &[Link] {
        &self.links
    }

    pub fn effects(&self) -> Effects {
        self.effects
    }

    /// Notes effects that the tree does not show, such as those of an overload or of an intrinsic.
    pub fn add_effects(&mut self, effects: Effects) {
        self.effects = self.effects.max(effects);
    }

    pub fn as_variable(&self) -> Option<Name> {
        if let (Atom::Variable(name), []) = (&self.atom, &self.links[..]) { Some(*name) } else { None }
    }

    pub fn as_constant(&self) -> Option<Value> {
        if let (Atom::Constant(value), []) = (&self.atom, &self.links[..]) { Some(*value) } else { None }
    }

    /// The variable, the item or the field that it reads, with the span to blame. Or else itself, unchanged.
    pub fn into_place(mut self) -> Result<(Place, Span), Box<Self>> {
        if let Some(name) = self.as_variable() {
            return Ok((Place::Variable(name), self.span));
        }
        match self.pop_if(|action| matches!(action, Action::Index(..) | Action::Field(_))) {
            Some(Link { span, action: Action::Index(numbers, index) }) => {
                Ok((Place::Item(numbers, Box::new([self, index])), span))
            }
            Some(Link { span, action: Action::Field(name) }) => Ok((Place::Field(Box::new(self), name), span)),
            _ => Err(Box::new(self)),
        }
    }
}

impl Action {
    fn effects(&self) -> Effects {
        match self {
            Self::Reversed(..) | Self::Negate(_) | Self::Convert(_) | Self::Not(_) | Self::Field(_) => Effects::None,
            Self::Binary(_, _, operand)
            | Self::Overloaded(_, operand)
            | Self::Append(_, operand)
            | Self::And(_, operand)
            | Self::Or(_, operand)
            | Self::Index(_, operand)
            | Self::Then(operand) => operand.effects,
            Self::Apply(_, operands) => most(operands),
            Self::Call(call) => call.operand_effects().max(Effects::Calls),
            Self::Store(_) => Effects::Assigns,
        }
    }

    /// A call of the value so far, with arguments by position.
    pub fn call(arguments: Vec<Expression>) -> Self {
        let arguments = arguments.into_iter().map(|value| Argument { name: None, value }).collect();
        Self::Call(Box::new(Call { callee: None, arguments, spawns: false }))
    }
}

impl Call {
    pub(super) fn operand_effects(&self) -> Effects {
        most(self.callee.iter().chain(self.arguments.iter().map(|argument| &argument.value)))
    }
}

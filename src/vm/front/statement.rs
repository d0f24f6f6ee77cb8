//! The statements and the functions of the tree that every scripting language is parsed into.

use std::rc::Rc;

use super::Expression;
use crate::source::Span;
use crate::vm::{FunctionRole, Name, Parameter, Value};

pub struct Definition {
    pub name: Rc<str>,
    pub role: FunctionRole,
    pub parameters: Vec<Parameter>,
    /// For the optional parameters. They are evaluated where the function is defined.
    pub defaults: Vec<Expression>,
    pub variables: Variables,
    pub body: Block,
    /// What reaching the end returns.
    pub result: Value,
    pub span: Span,
}

/// A lexically scoped function's variables: see [`Scopes`](super::Scopes).
#[derive(Default)]
pub struct Variables {
    /// Its own, apart from the parameters.
    pub locals: Vec<Name>,
    /// The parameters and locals that inner functions read.
    pub shared: Vec<Name>,
    /// The names that it takes from the functions around it, if they have them.
    pub free: Vec<Name>,
}

pub type Block = Vec<Statement>;

pub struct Statement {
    /// What the debugger marks.
    pub span: Span,
    pub kind: StatementKind,
}

pub enum StatementKind {
    Expression(Expression),
    /// Statements that the debugger does not stop before as a whole.
    Block(Block),
    /// The rest of a statement that the debugger has stopped before already.
    Continued(Box<StatementKind>),
    /// Each condition comes with what the debugger marks for it.
    If {
        arms: Vec<(Span, Expression, Block)>,
        otherwise: Block,
    },
    /// `step` is evaluated after each turn, also on `Continue`.
    While {
        condition: Expression,
        body: Block,
        step: Option<Box<Expression>>,
    },
    /// The subject must be an integer, a string or a list.
    Each {
        variable: Option<Name>,
        subject: Expression,
        body: Block,
    },
    /// The start, the bound and the step must be doubles.
    Count {
        variable: Name,
        range: Box<[Expression; 3]>,
        body: Block,
    },
    /// Outside a loop, these two return nothing from the function.
    Break,
    Continue,
    Return(Expression),
    /// Binds the names until the end of the nearest call, branch or `Each` or `Count` loop.
    /// With no names, it says that the next statement may bind some.
    Local(Vec<Name>),
    Try {
        body: Block,
        clauses: Vec<Clause>,
    },
    /// Gives a variable a value for the time of a block.
    Setting {
        variable: Name,
        value: Value,
        body: Block,
    },
    Atomic(Block),
    Await(Expression),
}

pub struct Clause {
    /// The variables that hold the exceptions that it takes. With none, it takes all.
    pub exceptions: Vec<(Name, Span)>,
    pub body: Block,
}

impl Statement {
    pub fn new(span: Span, kind: StatementKind) -> Self {
        Self { span, kind }
    }
}

impl Definition {
    /// One with no parameters and no variables, which returns nothing when it reaches its end.
    pub fn new(name: &str, role: FunctionRole, body: Block, span: Span) -> Self {
        let (parameters, defaults, variables) = Default::default();
        Self { name: name.into(), role, parameters, defaults, variables, body, result: Value::NOTHING, span }
    }
}

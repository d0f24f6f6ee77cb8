//! Random programs and their text. Globals, parameters, counters and locals share four names, so they hide each other.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// A fifth variable counts down at each call and each turn of a `while`, so that every program ends.
pub const FUEL: usize = 4;

/// Those of procedures `P0`, `P1` and `P2`.
pub const PARAMETERS: [&[usize]; 3] = [&[], &[0], &[3, 1]];

#[derive(Clone, Debug)]
pub enum Expression {
    Number(u8),
    Variable(usize),
    Reading(&'static str),
    Prefix(&'static str, Box<Expression>),
    Function(&'static str, Box<Expression>),
    Binary(Box<Expression>, &'static str, Box<Expression>),
    Call(usize, Vec<Expression>),
}

#[derive(Clone, Debug)]
pub enum Command {
    Plain(&'static str, Vec<Expression>),
    Assign(&'static str, usize, Expression),
    Call(Expression),
    /// A block, a `fill` or a `branch`.
    Around(&'static str, Vec<Command>),
    If(Vec<(Expression, Vec<Command>)>, Option<Vec<Command>>),
    Repeat(u8, Vec<Command>),
    While(Expression, Vec<Command>),
    For(usize, [Expression; 3], Vec<Command>),
}

#[derive(Clone, Debug)]
pub struct Program {
    pub procedures: [Vec<Command>; 3],
    pub main: Vec<Command>,
}

impl Program {
    pub fn text(&self) -> String {
        self.definitions() + &self.main()
    }

    pub fn definitions(&self) -> String {
        let definition = |index: usize| {
            let parameters: Vec<_> = PARAMETERS[index].iter().map(|name| format!("V{name}")).collect();
            format!("proc P{index}({}) {}", parameters.join(", "), block(&self.procedures[index]))
        };
        (0..3).map(definition).collect()
    }

    pub fn main(&self) -> String {
        self.main.iter().map(Command::text).collect()
    }
}

impl Expression {
    /// With only the brackets that precedence needs, so that the parser's is tested too.
    fn text(&self, tightest_around: u8) -> String {
        let (level, text) = match self {
            Self::Number(number) => (9, number.to_string()),
            Self::Variable(index) => (9, format!("V{index}")),
            Self::Reading(name) => (9, (*name).to_owned()),
            Self::Prefix("not", inner) => (3, format!("not {}", inner.text(3))),
            Self::Prefix(sign, inner) => (8, format!("{sign}{}", inner.text(8))),
            Self::Function(name, inner) => (9, format!("{name}({})", inner.text(0))),
            Self::Call(index, arguments) => (9, format!("call P{index}({})", list(arguments))),
            Self::Binary(left, operator, right) => {
                let (level, on_left, on_right) = match *operator {
                    "or" => (1, 1, 2),
                    "and" => (2, 2, 3),
                    "+" | "-" => (5, 5, 6),
                    "*" | "/" | "%" => (6, 6, 7),
                    "^" => (7, 8, 7),
                    _ => (4, 5, 5),
                };
                (level, format!("{} {operator} {}", left.text(on_left), right.text(on_right)))
            }
        };
        if level < tightest_around { format!("({text})") } else { text }
    }
}

impl Command {
    fn text(&self) -> String {
        match self {
            Self::Plain(keyword, arguments) => format!("{keyword} {}\n", list(arguments)),
            Self::Assign(keyword, index, value) => format!("{keyword} V{index} {}\n", value.text(0)),
            Self::Call(call) => call.text(0) + " ",
            Self::Around(keyword, body) => format!("{keyword} {}", block(body)),
            Self::If(arms, otherwise) => {
                let arms = arms.iter().map(|(condition, body)| format!("if {} {}", condition.text(0), block(body)));
                arms.chain(otherwise.as_deref().map(block)).collect::<Vec<_>>().join("else ")
            }
            Self::Repeat(count, body) => format!("repeat {count} {}", block(body)),
            Self::While(condition, body) => format!("while {} {}", condition.text(0), block(body)),
            Self::For(index, range, body) => {
                let [first, last, step] = range.each_ref().map(|value| value.text(0));
                format!("for V{index} from {first} to {last} step {step} {}", block(body))
            }
        }
    }
}

fn list(values: &[Expression]) -> String {
    values.iter().map(|value| value.text(0)).collect::<Vec<_>>().join(", ")
}

fn block(commands: &[Command]) -> String {
    format!("{{ {} }}\n", commands.iter().map(Command::text).collect::<String>())
}

fn binary(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Expression::Binary(left.into(), operator, right.into())
}

fn call(argument: impl Strategy<Value = Expression>) -> impl Strategy<Value = Expression> {
    vec(argument, 0..3).prop_map(|arguments| Expression::Call(arguments.len(), arguments))
}

fn expression() -> BoxedStrategy<Expression> {
    let leaf = prop_oneof![
        60 => (1..100u8).prop_map(Expression::Number),
        80 => (0..3usize).prop_map(Expression::Variable),
        10 => select(&["xcor", "ycor"][..]).prop_map(Expression::Reading),
        2 => Just(Expression::Number(0)),
        1 => Just(Expression::Variable(3)),
    ];
    let nested = leaf.prop_recursive(3, 8, 2, |inner| {
        let operators: Vec<_> = "+ + + - - - * * / % ^ < <= > >= == != and and or or".split(' ').collect();
        let functions = &["abs", "floor", "round", "ceil", "sqrt"][..];
        prop_oneof![
            2 => (select(&["-", "not"][..]), inner.clone()).prop_map(|(sign, inner)| Expression::Prefix(sign, inner.into())),
            1 => (select(functions), inner.clone()).prop_map(|(name, inner)| Expression::Function(name, inner.into())),
            3 => call(inner.clone()),
            9 => (inner.clone(), select(operators), inner).prop_map(|(left, operator, right)| binary(left, operator, right)),
        ]
    });
    nested.boxed()
}

fn commands() -> impl Strategy<Value = Vec<Command>> {
    let (value, number) = (expression(), |range: std::ops::Range<u8>| range.prop_map(Expression::Number));
    let size = value.clone().prop_map(|inner| Expression::Function("abs", inner.into()));
    let share =
        value.clone().prop_map(|inner| binary(binary(inner, "%", Expression::Number(5)), "/", Expression::Number(5)));
    let plain = |keywords: &'static [&'static str], arguments: BoxedStrategy<Expression>, count: usize| {
        (select(keywords), vec(arguments, count)).prop_map(|(keyword, arguments)| Command::Plain(keyword, arguments))
    };
    let simple = prop_oneof![
        7 => plain(&["fw", "fw", "right", "return"], value.clone(), 1),
        1 => plain(&["pos"], value.clone(), 2),
        3 => plain(&["up", "down", "home", "break", "break", "stop"], value.clone(), 0),
        2 => plain(&["width", "circle", "dot"], size.boxed(), 1),
        1 => plain(&["opacity"], share.clone().boxed(), 1),
        1 => plain(&["color", "background"], share.boxed(), 3),
        1 => plain(&["write"], number(0..9).boxed(), 2),
        // In a branch, its rounding does not reach the commands after it.
        1 => (number(0..50), value.clone()).prop_map(|(radius, turn)| {
            Command::Around("branch", vec![Command::Plain("arc", vec![radius, turn])])
        }),
        5 => (select(&["set", "local"][..]), 0..4usize, value.clone())
            .prop_map(|(keyword, index, value)| Command::Assign(keyword, index, value)),
        2 => call(value.clone()).prop_map(Command::Call),
    ];
    let command =
        simple.prop_recursive(3, 16, 4, move |inner| {
            let body = vec(inner, 0..4);
            let bound = value.clone().prop_map(|inner| binary(inner, "%", Expression::Number(4)));
            let step = number(0..4)
                .prop_map(|step| binary(binary(step, "-", Expression::Number(1)), "or", Expression::Number(1)));
            let step =
                (step, select(&["*", "-", "/"][..])).prop_map(|(one, sign)| binary(one, sign, Expression::Number(2)));
            prop_oneof![
                (select(&["", "fill", "branch", "branch"][..]), body.clone())
                    .prop_map(|(keyword, body)| Command::Around(keyword, body)),
                (vec((value.clone(), body.clone()), 1..3), prop::option::of(body.clone()))
                    .prop_map(|(arms, otherwise)| Command::If(arms, otherwise)),
                (0..4u8, body.clone()).prop_map(|(count, body)| Command::Repeat(count, body)),
                (value.clone(), body.clone())
                    .prop_map(|(condition, body)| Command::While(condition, fuelled("break", body))),
                (0..4usize, bound.clone(), bound, step, body)
                    .prop_map(|(index, first, last, step, body)| Command::For(index, [first, last, step], body)),
            ]
        });
    vec(command, 0..6)
}

/// A body that starts by spending fuel, and leaves if there is none.
fn fuelled(exit: &'static str, body: Vec<Command>) -> Vec<Command> {
    let (fuel, one) = (Expression::Variable(FUEL), Expression::Number(1));
    let leave = Command::Plain(exit, if exit == "return" { vec![one.clone()] } else { Vec::new() });
    let check = Command::If(vec![(binary(fuel.clone(), "<", one.clone()), vec![leave])], None);
    [vec![Command::Assign("set", FUEL, binary(fuel, "-", one)), check], body].concat()
}

/// Drops each `break` outside a loop and each `return` outside a procedure.
fn make_legal(commands: &mut Vec<Command>, is_in_loop: bool, is_in_procedure: bool) {
    commands.retain(|command| match command {
        Command::Plain("break", _) => is_in_loop,
        Command::Plain("return", _) => is_in_procedure,
        _ => true,
    });
    for command in commands {
        match command {
            Command::Around(_, body) => make_legal(body, is_in_loop, is_in_procedure),
            Command::Repeat(_, body) | Command::While(_, body) | Command::For(_, _, body) => {
                make_legal(body, true, is_in_procedure);
            }
            Command::If(arms, otherwise) => {
                for body in arms.iter_mut().map(|(_, body)| body).chain(otherwise) {
                    make_legal(body, is_in_loop, is_in_procedure);
                }
            }
            _ => {}
        }
    }
}

pub fn program() -> impl Strategy<Value = Program> {
    let procedure = || {
        (commands(), expression()).prop_map(|(mut body, result)| {
            // Every call changes a global, which tells the order in which operands are read.
            body.insert(0, Command::Assign("set", 2, binary(Expression::Variable(2), "+", Expression::Number(1))));
            body.push(Command::Plain("return", vec![result]));
            make_legal(&mut body, false, true);
            fuelled("return", body)
        })
    };
    ([procedure(), procedure(), procedure()], [commands(), commands(), commands()]).prop_map(|(procedures, parts)| {
        let mut main = parts.concat();
        make_legal(&mut main, false, false);
        let start = [(0, 1), (1, 3), (2, 90), (FUEL, 60)];
        main.splice(0..0, start.map(|(index, value)| Command::Assign("set", index, Expression::Number(value))));
        Program { procedures, main }
    })
}

//! Generated programs, run by the machine and by a plain tree-walking evaluator that shares no code with it.

use proptest::prelude::*;

use crate::drawing::{Point, Primitive};
use crate::lang::turtle::Turtle;
use crate::runtime::testing::{run, seeded};
use crate::runtime::{Language, MemoryHost, Run, Status, Unit};
use crate::source::{FileId, Span};

#[derive(Clone, Debug)]
enum Expression {
    Number(u8),
    Variable(usize),
    Negated(Box<Expression>),
    Root(Box<Expression>),
    Binary(Box<Expression>, char, Box<Expression>),
}

#[derive(Clone, Debug)]
enum Command {
    Forward(Expression),
    Right(Expression),
    Position(Expression, Expression),
    Pen(bool),
    Home,
    Set(usize, Expression),
    Repeat(u8, Vec<Command>),
    CallFirst,
}

impl Expression {
    /// With only the brackets that precedence needs, so that the parser's is tested too.
    fn text(&self, tightest_around: u8) -> String {
        let (level, text) = match self {
            Self::Number(number) => (9, number.to_string()),
            Self::Variable(index) => (9, format!("V{index}")),
            Self::Negated(inner) => (4, format!("-{}", inner.text(4))),
            Self::Root(inner) => (9, format!("sqrt({})", inner.text(0))),
            Self::Binary(left, '^', right) => (3, format!("{} ^ {}", left.text(4), right.text(3))),
            Self::Binary(left, operator, right) => {
                let level = if matches!(operator, '+' | '-') { 1 } else { 2 };
                (level, format!("{} {operator} {}", left.text(level), right.text(level + 1)))
            }
        };
        if level < tightest_around { format!("({text})") } else { text }
    }

    fn value(&self, variables: &[Option<f64>]) -> Option<f64> {
        match self {
            Self::Number(number) => Some(f64::from(*number)),
            Self::Variable(index) => variables[*index],
            Self::Negated(inner) => Some(-inner.value(variables)?),
            Self::Root(inner) => inner.value(variables).filter(|value| value.is_nan() || *value >= 0.0).map(f64::sqrt),
            Self::Binary(left, operator, right) => match (left.value(variables)?, operator, right.value(variables)?) {
                (left, '+', right) => Some(left + right),
                (left, '-', right) => Some(left - right),
                (left, '*', right) => Some(left * right),
                (left, '/', right) => (right != 0.0).then_some(left / right),
                (left, _, 2.0) => Some(left * left).filter(|power| power.is_finite()),
                (left, _, right) => Some(left.powf(right)).filter(|power| power.is_finite()),
            },
        }
    }
}

fn text_of(commands: &[Command]) -> String {
    let text = |command: &Command| match command {
        Command::Forward(distance) => format!("fw {}\n", distance.text(0)),
        Command::Right(angle) => format!("right {} ", angle.text(0)),
        Command::Position(x, y) => format!("pos {}, {}\n", x.text(0), y.text(0)),
        Command::Pen(is_down) => if *is_down { "down " } else { "up " }.to_owned(),
        Command::Home => "home ".to_owned(),
        Command::Set(index, value) => format!("set V{index} {}\n", value.text(0)),
        Command::Repeat(count, body) => format!("repeat {count} {{ {} }}\n", text_of(body)),
        Command::CallFirst => "call FIRST ".to_owned(),
    };
    commands.iter().map(text).collect()
}

#[derive(Default)]
struct Evaluator {
    variables: [Option<f64>; 4],
    position: Point,
    heading: f64,
    is_pen_up: bool,
    primitives: Vec<Primitive>,
}

impl Evaluator {
    /// `None` at a fault.
    fn run(&mut self, commands: &[Command], first: &[Command]) -> Option<()> {
        for command in commands {
            let finite = |expression: &Expression| expression.value(&self.variables).filter(|value| value.is_finite());
            match command {
                Command::Forward(distance) => {
                    let (sine, cosine) = (self.heading * std::f64::consts::PI / 180.0).sin_cos();
                    let (sine, cosine) =
                        if self.heading % 90.0 == 0.0 { (sine.round(), cosine.round()) } else { (sine, cosine) };
                    let distance = finite(distance)?;
                    self.go(self.position.x + distance * sine, self.position.y - distance * cosine)?;
                }
                Command::Right(angle) => self.heading = (self.heading + finite(angle)? % 360.0) % 360.0,
                Command::Position(x, y) => self.go(finite(x)?, finite(y)?)?,
                Command::Pen(is_down) => self.is_pen_up = !is_down,
                Command::Home => {
                    (self.position, self.heading, self.is_pen_up) = (Point::default(), 0.0, false);
                    self.primitives.extend([Primitive::MoveTo(self.position), Primitive::Color([0.0; 3])]);
                }
                Command::Set(index, value) => self.variables[*index] = Some(finite(value)?),
                Command::Repeat(count, body) => (0..*count).try_for_each(|_| self.run(body, first))?,
                Command::CallFirst => self.run(first, first)?,
            }
        }
        Some(())
    }

    fn go(&mut self, x: f64, y: f64) -> Option<()> {
        self.position = (x.is_finite() && y.is_finite()).then_some(Point::new(x, y))?;
        self.primitives.push(if self.is_pen_up { Primitive::MoveTo } else { Primitive::LineTo }(self.position));
        Some(())
    }
}

fn expression() -> impl Strategy<Value = Expression> {
    let leaf = prop_oneof![
        30 => (1..100u8).prop_map(Expression::Number),
        20 => (0..3usize).prop_map(Expression::Variable),
        1 => Just(Expression::Variable(3)),
    ];
    leaf.prop_recursive(3, 8, 2, |inner| {
        let operator = prop::sample::select(vec!['+', '+', '-', '-', '*', '*', '/', '/', '^']);
        prop_oneof![
            2 => inner.clone().prop_map(|inner| Expression::Negated(inner.into())),
            1 => inner.clone().prop_map(|inner| Expression::Root(inner.into())),
            9 => (inner.clone(), operator, inner).prop_map(|(left, operator, right)| Expression::Binary(left.into(), operator, right.into())),
        ]
    })
}

/// `special` is one more command to draw from.
fn commands(special: Command) -> impl Strategy<Value = Vec<Command>> {
    let simple = prop_oneof![
        4 => expression().prop_map(Command::Forward),
        3 => expression().prop_map(Command::Right),
        1 => (expression(), expression()).prop_map(|(x, y)| Command::Position(x, y)),
        1 => any::<bool>().prop_map(Command::Pen),
        2 => (0..4usize, expression()).prop_map(|(index, value)| Command::Set(index, value)),
        1 => Just(special),
    ];
    let command = simple.prop_recursive(3, 12, 4, |inner| {
        (0..4u8, prop::collection::vec(inner, 0..4)).prop_map(|(count, body)| Command::Repeat(count, body))
    });
    prop::collection::vec(command, 0..8)
}

fn record(text: &str) -> (Box<dyn Run>, MemoryHost) {
    let (mut host, mut recording) = (MemoryHost { seed: 7, ..MemoryHost::default() }, Turtle.start());
    recording.keep_moments();
    let source = host.disk.sources.add("test", None, text);
    recording.load(&source, Unit::Program, &mut host).unwrap();
    (recording, host)
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_machine_agrees_with_a_tree_walker(first in commands(Command::Home), main in commands(Command::CallFirst)) {
        let text = format!("set V0 1 set V1 2.5 set V2 90 proc FIRST {{ {} }}\n{}", text_of(&first), text_of(&main));
        let mut evaluator = Evaluator { variables: [Some(1.0), Some(2.5), Some(90.0), None], ..Evaluator::default() };
        let has_finished = evaluator.run(&main, &first).is_some();
        let (host, status) = run(&Turtle, &text, &[]);
        prop_assert_eq!(status == Status::Finished(None), has_finished, "{}\n{:?}", text, status);
        prop_assert_eq!(host.primitives, evaluator.primitives, "{}", text);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn replay_to_any_moment_agrees_with_a_straight_run(body in commands(Command::Home), fraction in 0.0..1.0) {
        let text = format!(
            "set V3 3 proc P {{ set V0 1 set V1 2 set V2 3 {} }} repeat 3000 {{ rt random(0, 9) down fw 1 call P }}",
            text_of(&body)
        );
        let (mut whole, mut host) = record(&text);
        whole.resume(200_000, &mut host);
        let whole = whole.replay().unwrap();
        let step = 1 + (fraction * (whole.steps() - 1) as f64) as u64;
        let (mut straight, mut host) = record(&text);
        while straight.replay().unwrap().steps() < step {
            straight.resume(step - straight.replay().unwrap().steps(), &mut host);
        }
        let (replayed, expected) = (whole.moment(step, &|| false).unwrap(), straight.replay().unwrap().latest());
        if let Some(mark) = replayed.turtles[0].mark {
            prop_assert_eq!(whole.step_of_mark(mark, &|| false), Some(step));
        }
        prop_assert_eq!(
            (replayed.step, replayed.drawn, replayed.turtles[0].after, replayed.variables, replayed.levels),
            (step, expected.drawn, expected.turtles[0].after, expected.variables, expected.levels)
        );
    }
}

#[test]
fn a_procedure_owns_the_strokes_of_its_own_calls_only() {
    let text = "proc SIDE fw 1\nproc TWO { call SIDE call SIDE }\ncall SIDE call TWO fw 1";
    let (mut run, mut host) = record(text);
    run.resume(1000, &mut host);
    let (replay, origins) = (run.replay().unwrap(), &host.origins);
    let lit = |word: &str| {
        let code = Span::new(FileId::default(), replay.command_at(text.find(word).unwrap()).unwrap());
        let chosen = origins.choose(|span| code.holds(span));
        (0..4).filter(|&index| chosen[host.drawn_by[index] as usize]).collect::<Vec<_>>()
    };
    assert_eq!([lit("SIDE"), lit("TWO"), lit("call SIDE }")], [vec![0, 1, 2], vec![1, 2], vec![2]]);
}

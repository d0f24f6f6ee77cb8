//! The manual, followed as plainly as can be.

use super::programs::{Command, Expression, PARAMETERS, Program};
use crate::drawing::{Align, ArcTo, PenWidth, Point, Primitive, Text};

#[derive(Clone, Copy, Default)]
struct Pen {
    position: Point,
    heading: f64,
    is_up: bool,
    color: [f64; 3],
    width: PenWidth,
    /// `None` stands for 1.
    opacity: Option<f64>,
}

enum Exit {
    Fault,
    Break,
    Return(Option<f64>),
}

pub struct Evaluator<'a> {
    program: &'a Program,
    globals: [Option<f64>; 5],
    locals: Vec<(usize, f64)>,
    pen: Pen,
    is_filling: bool,
    primitives: Vec<Primitive>,
}

fn require(value: f64, holds: bool) -> Result<f64, Exit> {
    if holds { Ok(value) } else { Err(Exit::Fault) }
}

fn sine_and_cosine(degrees: f64) -> (f64, f64) {
    let (sine, cosine) = (degrees * std::f64::consts::PI / 180.0).sin_cos();
    if degrees % 90.0 == 0.0 { (sine.round(), cosine.round()) } else { (sine, cosine) }
}

impl<'a> Evaluator<'a> {
    /// What a program draws, and whether it ends with no fault.
    pub fn run(program: &'a Program) -> (Vec<Primitive>, bool) {
        let (globals, locals, pen, is_filling, primitives) = Default::default();
        let mut evaluator = Self { program, globals, locals, pen, is_filling, primitives };
        let has_failed = matches!(evaluator.block(&program.main), Err(Exit::Fault));
        (evaluator.primitives, !has_failed)
    }

    fn value(&mut self, expression: &Expression) -> Result<f64, Exit> {
        Ok(match expression {
            Expression::Number(number) => f64::from(*number),
            Expression::Variable(name) => {
                let local = self.locals.iter().rfind(|(own, _)| own == name).map(|&(_, value)| value);
                local.or(self.globals[*name]).ok_or(Exit::Fault)?
            }
            Expression::Reading("xcor") => self.pen.position.x,
            Expression::Reading(_) => self.pen.position.y,
            Expression::Prefix(name, inner) | Expression::Function(name, inner) => match (*name, self.value(inner)?) {
                ("-", value) => -value,
                ("not", value) => f64::from(value == 0.0),
                ("abs", value) => value.abs(),
                ("floor", value) => value.floor(),
                ("ceil", value) => value.ceil(),
                ("round", value) => value.round(),
                (_, value) if value < 0.0 => require(0.0, value > -1e-9)?,
                (_, value) => value.sqrt(),
            },
            Expression::Call(index, arguments) => self.call(*index, arguments)?.ok_or(Exit::Fault)?,
            Expression::Binary(left, "and", right) => f64::from(self.value(left)? != 0.0 && self.value(right)? != 0.0),
            Expression::Binary(left, "or", right) => f64::from(self.value(left)? != 0.0 || self.value(right)? != 0.0),
            Expression::Binary(left, operator, right) => match (self.value(left)?, *operator, self.value(right)?) {
                (_, "/" | "%", 0.0) => return Err(Exit::Fault),
                (left, "+", right) => left + right,
                (left, "-", right) => left - right,
                (left, "*", right) => left * right,
                (left, "/", right) => left / right,
                (left, "%", right) => left % right + if left % right * right.signum() < 0.0 { right } else { 0.0 },
                (left, "^", 2.0) => require(left * left, (left * left).is_finite())?,
                (left, "^", right) => {
                    let whole = if left <= 0.0 && (right - right.round()).abs() < 1e-9 { right.round() } else { right };
                    let powers = [
                        left.powf(right),
                        left.powf(whole),
                        if left.abs() < 1e-9 && whole == right { left.max(0.0).powf(right) } else { f64::NAN },
                    ];
                    powers.into_iter().find(|power| power.is_finite()).ok_or(Exit::Fault)?
                }
                (left, "<", right) => f64::from(left < right),
                (left, "<=", right) => f64::from(left <= right),
                (left, ">", right) => f64::from(left > right),
                (left, ">=", right) => f64::from(left >= right),
                (left, "==", right) => f64::from(left == right),
                (left, _, right) => f64::from(left != right),
            },
        })
    }

    /// All are evaluated before any is refused.
    fn arguments(&mut self, expressions: &[Expression]) -> Result<Vec<f64>, Exit> {
        let values = expressions.iter().map(|expression| self.value(expression)).collect::<Result<Vec<_>, _>>()?;
        values.into_iter().map(|value| require(value, value.is_finite())).collect()
    }

    fn argument(&mut self, expression: &Expression) -> Result<f64, Exit> {
        Ok(self.arguments(std::slice::from_ref(expression))?[0])
    }

    fn call(&mut self, index: usize, arguments: &[Expression]) -> Result<Option<f64>, Exit> {
        let parameters = PARAMETERS[index].iter().copied().zip(self.arguments(arguments)?).collect();
        let callers = std::mem::replace(&mut self.locals, parameters);
        let outcome = self.block(&self.program.procedures[index]);
        self.locals = callers;
        match outcome {
            Err(Exit::Return(value)) => Ok(value),
            other => other.map(|()| None),
        }
    }

    fn block(&mut self, commands: &[Command]) -> Result<(), Exit> {
        let known = self.locals.len();
        let outcome = commands.iter().try_for_each(|command| self.command(command));
        self.locals.truncate(known);
        outcome
    }

    fn command(&mut self, command: &Command) -> Result<(), Exit> {
        match command {
            Command::Plain(keyword, arguments) => {
                let values = self.arguments(arguments)?;
                self.plain(keyword, &values)?;
            }
            Command::Assign(keyword, name, value) => {
                let value = self.argument(value)?;
                match self.locals.iter_mut().rfind(|(own, _)| own == name) {
                    _ if *keyword == "local" => self.locals.push((*name, value)),
                    Some((_, local)) => *local = value,
                    None => self.globals[*name] = Some(value),
                }
            }
            Command::Call(Expression::Call(index, arguments)) => drop(self.call(*index, arguments)?),
            Command::Around(keyword, body) => self.around(keyword, body)?,
            Command::If(arms, otherwise) => {
                for (condition, body) in arms {
                    if self.argument(condition)? != 0.0 {
                        return self.block(body);
                    }
                }
                self.block(otherwise.as_deref().unwrap_or_default())?;
            }
            _ => match self.repetition(command) {
                Err(Exit::Break) => {}
                outcome => outcome?,
            },
        }
        Ok(())
    }

    fn repetition(&mut self, command: &Command) -> Result<(), Exit> {
        match command {
            Command::Repeat(count, body) => (0..*count).try_for_each(|_| self.block(body))?,
            Command::While(condition, body) => {
                while self.argument(condition)? != 0.0 {
                    self.block(body)?;
                }
            }
            Command::For(name, range, body) => {
                let [first, last, step] = self.arguments(range)?[..] else { unreachable!() };
                for turn in 0..((last - first) / step + 1e-9).floor() as i32 + 1 {
                    self.locals.push((*name, first + f64::from(turn) * step));
                    let outcome = self.block(body);
                    self.locals.pop();
                    outcome?;
                }
            }
            _ => unreachable!(),
        }
        Ok(())
    }

    fn around(&mut self, keyword: &str, body: &[Command]) -> Result<(), Exit> {
        let before = self.pen;
        if keyword == "fill" {
            require(0.0, !std::mem::replace(&mut self.is_filling, true))?;
            self.primitives.push(Primitive::BeginFill(before.color));
        }
        let outcome = self.block(body);
        match keyword {
            _ if matches!(outcome, Err(Exit::Fault)) => {}
            "fill" => {
                self.is_filling = false;
                self.primitives.push(Primitive::EndFill);
            }
            "branch" => self.become_again(before, before.color != self.pen.color),
            _ => {}
        }
        outcome
    }

    fn become_again(&mut self, pen: Pen, gives_color: bool) {
        let [opacity, old_opacity] = [pen, self.pen].map(|pen| pen.opacity.unwrap_or(1.0));
        self.primitives.push(Primitive::MoveTo(pen.position));
        self.primitives.extend(gives_color.then_some(Primitive::Color(pen.color)));
        self.primitives.extend((pen.width != self.pen.width).then_some(Primitive::Width(pen.width)));
        self.primitives.extend((opacity != old_opacity).then_some(Primitive::Opacity(opacity)));
        self.pen = pen;
    }

    fn plain(&mut self, keyword: &str, values: &[f64]) -> Result<(), Exit> {
        let (Pen { position: at, heading, is_up, .. }, mut given) = (self.pen, Vec::new());
        let ((sine, cosine), arc) =
            (sine_and_cosine(heading), if is_up { Primitive::MoveArc } else { Primitive::LineArc });
        match (keyword, values) {
            ("break", _) => return Err(Exit::Break),
            ("return" | "stop", _) => return Err(Exit::Return(values.first().copied())),
            ("fw", &[distance]) => return self.plain("pos", &[at.x + distance * sine, at.y - distance * cosine]),
            ("pos", &[x, y]) => {
                self.pen.position = Point::new(require(x, x.is_finite())?, require(y, y.is_finite())?);
                given.push(if is_up { Primitive::MoveTo } else { Primitive::LineTo }(self.pen.position));
            }
            ("right", &[angle]) => self.pen.heading = (heading + angle % 360.0) % 360.0,
            ("up" | "down", _) => self.pen.is_up = keyword == "up",
            ("home", _) => self.become_again(Pen::default(), true),
            ("width", &[width]) => {
                self.pen.width = PenWidth::Units(width);
                given.push(Primitive::Width(self.pen.width));
            }
            ("opacity", &[opacity]) => given.push(Primitive::Opacity(*self.pen.opacity.insert(opacity))),
            ("color", &[red, green, blue]) => {
                self.pen.color = [red, green, blue];
                given.push(Primitive::Color(self.pen.color));
            }
            ("background", &[red, green, blue]) => given.push(Primitive::Background([red, green, blue])),
            ("dot", &[radius]) => given.push(Primitive::Dot(radius)),
            ("circle", &[radius]) => {
                let top = Point::new(at.x, at.y - radius);
                given = vec![
                    Primitive::MoveTo(top),
                    arc(ArcTo { to: top, center: at, turn: 360.0 }),
                    Primitive::MoveTo(at),
                ];
            }
            ("arc", &[radius, turn]) => {
                let (side, last) = (if turn < 0.0 { -radius } else { radius }, sine_and_cosine(heading + turn % 360.0));
                let center = Point::new(at.x + side * cosine, at.y + side * sine);
                given.push(arc(ArcTo {
                    to: Point::new(center.x - side * last.1, center.y - side * last.0),
                    center,
                    turn,
                }));
            }
            (_, &[first, second]) => {
                let text = Text { size: 20.0, angle: 0.0, align: Align::Center, text: format!("{first} {second}") };
                given.push(Primitive::Text(text.into()));
            }
            _ => unreachable!(),
        }
        self.primitives.append(&mut given);
        Ok(())
    }
}

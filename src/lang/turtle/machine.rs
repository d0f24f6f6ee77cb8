//! Runs compiled Turtle. Its whole state is one value, so a copy of it is a checkpoint.

use rand_pcg::Pcg64;
use rand_pcg::rand_core::Rng;

use super::calculation::calculate;
use super::faults::Fault;
use super::program::{Address, Instruction, Program, Register};
use super::tree::Motion;
use crate::drawing::{Extent, Point, Primitive};
use crate::limits::MAX_CALL_DEPTH;
use crate::pen::{Pose, sine_and_cosine, tangent, within_a_turn};

/// Recursion inside deeply nested loops would otherwise take gigabytes before the call limit stops it.
const MAX_OPEN_LOOPS: usize = 20 * MAX_CALL_DEPTH;

#[derive(Clone, Debug)]
pub struct Machine {
    pub pose: Pose,
    pub registers: Vec<f64>,
    /// Where each procedure starts, once it is defined.
    pub entries: Vec<Option<Address>>,
    pub calls: Vec<Call>,
    pub loops: Vec<Loop>,
    /// How many commands have run.
    pub steps: u64,
    pub drawn: Extent,
    /// The instruction that completed the last step, when the run stopped for want of steps.
    pub last: Address,
    next: Address,
    /// PCG XSL RR 128/64, whose stream is fixed by its definition.
    generator: Pcg64,
}

#[derive(Clone, Copy, Debug)]
pub struct Call {
    pub address: Address,
    /// How many loops were open when it was made.
    pub loops: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Loop {
    pub address: Address,
    /// Counted from 1.
    pub turn: u64,
    pub count: u64,
}

/// Hears what a run does. Each address is that of the instruction responsible.
pub trait Observer {
    fn draw(&mut self, _primitive: Primitive, _address: Address, _calls: &[Call]) {}
    fn print(&mut self, _value: f64) {}
    fn return_to(&mut self, _depth: usize) {}
}

/// For a replay that only wants the state.
impl Observer for () {}

#[derive(Debug)]
pub enum Stop {
    OutOfSteps,
    Finished,
    Failed(Fault, Address),
}

impl Machine {
    pub fn new(seed: u64) -> Self {
        /// The default stream of the reference implementation.
        const STREAM: u128 = 0x0a02_bdbf_7bb3_c0a7_ac28_fa16_a64a_bf96;
        Self {
            pose: Pose::default(),
            registers: Vec::new(),
            entries: Vec::new(),
            calls: Vec::new(),
            loops: Vec::new(),
            steps: 0,
            drawn: Extent::default(),
            last: 0,
            next: 0,
            generator: Pcg64::new(seed.into(), STREAM),
        }
    }

    /// Abandons what was running, and gets ready for code newly added to `program`.
    pub fn start_at(&mut self, program: &Program, address: Address) {
        self.registers.extend_from_slice(&program.registers[self.registers.len()..]);
        self.entries.resize(program.procedures.len(), None);
        self.calls.clear();
        self.loops.clear();
        self.next = address;
    }

    pub fn memory_bytes(&self) -> usize {
        let stacks = size_of_val(&*self.calls) + size_of_val(&*self.loops);
        size_of::<Self>() + size_of_val(&*self.registers) + size_of_val(&*self.entries) + stacks
    }

    /// Runs `steps` commands, unless the program ends first.
    pub fn run(&mut self, program: &Program, steps: u64, observer: &mut impl Observer) -> Stop {
        // Held apart from `self`, the registers' address and the counters stay in the processor.
        let mut registers = std::mem::take(&mut self.registers);
        let (mut next, mut steps_left) = (self.next, steps);
        let outcome = self.execute(&program.code, &mut registers, &mut next, &mut steps_left, observer);
        (self.registers, self.next) = (registers, next);
        self.steps += steps - steps_left;
        outcome.unwrap_or_else(|fault| {
            self.next -= 1;
            Stop::Failed(fault, self.next)
        })
    }

    #[inline(always)]
    fn execute(
        &mut self,
        code: &[Instruction],
        registers: &mut [f64],
        next: &mut Address,
        steps_left: &mut u64,
        observer: &mut impl Observer,
    ) -> Result<Stop, Fault> {
        if *steps_left == 0 {
            return Ok(Stop::OutOfSteps);
        }
        loop {
            let address = *next;
            *next += 1;
            let read = |register: Register| registers[register as usize];
            let checked = |value: f64| if value.is_finite() { Ok(value) } else { Err(Fault::NotFinite) };
            let finite = |register: Register| checked(read(register));
            macro_rules! store {
                ($result:expr, $value:expr) => {{
                    registers[$result as usize] = $value;
                    continue;
                }};
            }
            match code[address as usize] {
                Instruction::Add(..) | Instruction::Subtract(..) | Instruction::Multiply(..) => {
                    (*next, *steps_left) = calculate(code, registers, &mut self.loops, address, *steps_left);
                    continue;
                }
                Instruction::Divide(_, _, right) if read(right) == 0.0 => return Err(Fault::DivisionByZero),
                Instruction::Divide(result, left, right) => store!(result, read(left) / read(right)),
                Instruction::Power(result, base, exponent) => store!(result, power(read(base), read(exponent))?),
                Instruction::Random(result, low, high) => store!(result, self.random(read(low), read(high))?),
                Instruction::Square(result, base) => store!(result, power(read(base), 2.0)?),
                Instruction::Negate(result, value) => store!(result, -read(value)),
                Instruction::Sin(result, angle) => store!(result, sine_and_cosine(read(angle)).0),
                Instruction::Cos(result, angle) => store!(result, sine_and_cosine(read(angle)).1),
                Instruction::Tan(result, angle) => {
                    store!(result, tangent(read(angle)).map_err(|_| Fault::Tangent(read(angle)))?)
                }
                Instruction::Sqrt(_, value) if read(value) < 0.0 => return Err(Fault::NegativeRoot(read(value))),
                Instruction::Sqrt(result, value) => store!(result, read(value).sqrt()),
                Instruction::Require(variable) if read(variable).is_nan() => return Err(Fault::Unset(variable)),
                Instruction::Require(_) => continue,
                Instruction::Return => {
                    if let Some(call) = self.calls.pop() {
                        observer.return_to(self.calls.len());
                        *next = call.address + 1;
                    }
                    continue;
                }
                Instruction::Finish => {
                    *next = address;
                    return Ok(Stop::Finished);
                }

                Instruction::Set(variable, value) => registers[variable as usize] = finite(value)?,
                Instruction::SetSum(to, left, right) => registers[to as usize] = checked(read(left) + read(right))?,
                Instruction::SetDifference(to, left, right) => {
                    registers[to as usize] = checked(read(left) - read(right))?
                }
                Instruction::SetProduct(to, left, right) => registers[to as usize] = checked(read(left) * read(right))?,
                Instruction::Motion(motion, amount) => self.perform(motion, finite(amount)?, address, observer)?,
                Instruction::Position(x, y) => self.go_to(Point::new(read(x), read(y)), address, observer)?,
                Instruction::Up => self.pose.is_pen_down = false,
                Instruction::Down => self.pose.is_pen_down = true,
                Instruction::Color(red, green, blue) => {
                    let color = [finite(red)?, finite(green)?, finite(blue)?];
                    if color.iter().any(|channel| !(0.0..=1.0).contains(channel)) {
                        return Err(Fault::Channel(color));
                    }
                    self.pose.color = color;
                    observer.draw(Primitive::Color(color), address, &self.calls);
                }
                Instruction::Home => {
                    self.pose = Pose::default();
                    observer.draw(Primitive::MoveTo(self.pose.position), address, &self.calls);
                    observer.draw(Primitive::Color(self.pose.color), address, &self.calls);
                }
                Instruction::Print(value) => observer.print(finite(value)?),
                Instruction::Repeat { count, exit } => match finite(count)? {
                    ..1.0 => *next = exit,
                    count => self.loops.push(Loop { address, turn: 1, count: count as u64 }),
                },
                Instruction::Again { body } => match self.loops.last_mut() {
                    Some(innermost) if innermost.turn < innermost.count => {
                        innermost.turn += 1;
                        *next = body;
                    }
                    _ => {
                        self.loops.pop();
                        continue;
                    }
                },
                Instruction::Define { procedure, after } => match &mut self.entries[procedure as usize] {
                    Some(_) => return Err(Fault::Redefined),
                    entry => (*entry, *next) = (Some(address + 1), after),
                },
                Instruction::Call { procedure } => {
                    let entry = self.entries[procedure as usize].ok_or(Fault::Undefined)?;
                    if self.calls.len() == MAX_CALL_DEPTH || self.loops.len() > MAX_OPEN_LOOPS {
                        return Err(Fault::TooDeep);
                    }
                    self.calls.push(Call { address, loops: self.loops.len() as u32 });
                    *next = entry;
                }
            }
            *steps_left -= 1;
            if *steps_left == 0 {
                self.last = address;
                return Ok(Stop::OutOfSteps);
            }
        }
    }

    #[inline]
    fn perform(
        &mut self,
        motion: Motion,
        amount: f64,
        address: Address,
        observer: &mut impl Observer,
    ) -> Result<(), Fault> {
        self.pose.heading = within_a_turn(match motion {
            Motion::Forward => return self.go_to(self.pose.ahead(amount), address, observer),
            Motion::Backward => return self.go_to(self.pose.ahead(-amount), address, observer),
            Motion::Right => self.pose.heading + within_a_turn(amount),
            Motion::Left => self.pose.heading - within_a_turn(amount),
            Motion::Heading => amount,
        });
        Ok(())
    }

    #[inline]
    fn go_to(&mut self, point: Point, address: Address, observer: &mut impl Observer) -> Result<(), Fault> {
        if !(point.x.is_finite() && point.y.is_finite()) {
            return Err(Fault::NotFinite);
        }
        self.pose.position = point;
        self.drawn.marks += usize::from(self.pose.is_pen_down);
        observer.draw(
            if self.pose.is_pen_down { Primitive::LineTo(point) } else { Primitive::MoveTo(point) },
            address,
            &self.calls,
        );
        Ok(())
    }

    fn random(&mut self, low: f64, high: f64) -> Result<f64, Fault> {
        if low > high {
            return Err(Fault::EmptyInterval(low, high));
        }
        let fraction = (self.generator.next_u64() >> 11) as f64 / (1u64 << 53) as f64;
        let width = high - low;
        Ok(if width.is_finite() {
            (low + width * fraction).min(high)
        } else {
            low * (1.0 - fraction) + high * fraction
        })
    }
}

#[inline]
fn power(base: f64, exponent: f64) -> Result<f64, Fault> {
    // One multiplication is the correctly rounded square, which is what `powf` aims at.
    let result = if exponent == 2.0 { base * base } else { base.powf(exponent) };
    if result.is_finite() { Ok(result) } else { Err(Fault::Power(base, exponent)) }
}

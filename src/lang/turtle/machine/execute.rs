//! The loop that carries out instructions.

use super::calls::{Call, CallSite, Definition};
use super::faults::Fault;
use super::functions::{power, turns_of_range};
use super::{Block, Loop, Machine, Observer, Stop};
use crate::lang::turtle::program::{Address, Instruction, Program, Register};
use crate::limits::{MAX_CALL_DEPTH, MAX_NESTING};
use crate::pen::{color, finite, square_root};

/// Recursion inside deeply nested loops or branches would otherwise take gigabytes before the call limit stops it.
const MAX_OPEN_LOOPS: usize = 20 * MAX_CALL_DEPTH + 2 * MAX_NESTING;
const MAX_OPEN_BLOCKS: usize = 5 * MAX_CALL_DEPTH;

/// The bytes of text after which a run stops early, so that its owner looks at the clock.
const TEXT_BUDGET: usize = 1 << 18;

/// Held apart from the machine, these stay in the processor's registers.
#[derive(Clone, Copy)]
struct Counters {
    next: Address,
    steps_left: u64,
}

impl Machine {
    /// Runs at most `steps` commands.
    pub fn run(&mut self, program: &Program, steps: u64, observer: &mut impl Observer) -> Stop {
        if steps == 0 {
            return Stop::Tired;
        }
        let mut registers = std::mem::take(&mut self.registers);
        let mut counters = Counters { next: self.next, steps_left: steps };
        let outcome = self.execute::<false>(program, &mut registers, &mut counters, observer);
        (self.registers, self.next) = (registers, counters.next - Address::from(outcome.is_err()));
        self.steps += steps - counters.steps_left;
        outcome.map_or_else(Stop::Failed, |stop| stop.unwrap_or(Stop::Tired))
    }

    /// The inner loop: arithmetic and control alone. It calls nothing, so none of its state is moved to memory.
    /// It gives `None` at an instruction that is not its own.
    #[inline(never)]
    fn calculate(
        &mut self,
        program: &Program,
        registers: &mut [f64],
        shared: &mut Counters,
    ) -> Result<Option<Stop>, Fault> {
        let mut counters = *shared;
        let outcome = self.execute::<true>(program, registers, &mut counters, &mut ());
        *shared = counters;
        outcome
    }

    #[inline(always)]
    fn execute<const IS_INNER: bool>(
        &mut self,
        program: &Program,
        registers: &mut [f64],
        counters: &mut Counters,
        observer: &mut impl Observer,
    ) -> Result<Option<Stop>, Fault> {
        let (code, mut written) = (&program.code[..], 0);
        loop {
            let address = counters.next;
            counters.next += 1;
            let read = |register: Register| registers[register as usize];
            // These two are no step.
            macro_rules! store {
                ($result:expr, $value:expr) => {{
                    registers[$result as usize] = $value;
                    continue;
                }};
            }
            macro_rules! jump {
                ($to:expr) => {{
                    counters.next = $to;
                    continue;
                }};
            }
            macro_rules! test {
                ($holds:expr, $otherwise:expr) => {{
                    let holds: bool = $holds;
                    if !holds {
                        // It keeps this a branch, which the processor predicts, and not a conditional move.
                        std::hint::cold_path();
                        counters.next = $otherwise;
                    }
                }};
            }
            match code[address as usize] {
                Instruction::Add(..) | Instruction::Subtract(..) | Instruction::Multiply(..) if !IS_INNER => {
                    let mut shared = Counters { next: address, ..*counters };
                    let outcome = self.calculate(program, registers, &mut shared);
                    *counters = shared;
                    if matches!(outcome, Ok(None)) {
                        continue;
                    }
                    return outcome;
                }
                Instruction::Add(result, left, right) => store!(result, read(left) + read(right)),
                Instruction::Subtract(result, left, right) => store!(result, read(left) - read(right)),
                Instruction::Multiply(result, left, right) => store!(result, read(left) * read(right)),
                Instruction::Divide(_, _, right) if read(right) == 0.0 => return Err(Fault::DivisionByZero),
                Instruction::Divide(result, left, right) => store!(result, read(left) / read(right)),
                Instruction::AddProduct(total, left, right) => store!(total, read(total) + read(left) * read(right)),
                Instruction::SubtractProduct(total, left, right) => {
                    store!(total, read(total) - read(left) * read(right))
                }
                Instruction::Square(result, base) => store!(result, power(read(base), 2.0)?),
                Instruction::Sqrt(result, value) => store!(result, square_root(read(value))?),
                Instruction::Negate(result, value) => store!(result, -read(value)),
                Instruction::Copy(result, value) => store!(result, read(value)),
                Instruction::SkipIf { truth, result, value, to } if (read(value) != 0.0) == truth => {
                    registers[result as usize] = f64::from(truth);
                    jump!(to)
                }
                Instruction::Truth(result, value) => store!(result, f64::from(read(value) != 0.0)),
                Instruction::Require(global) if read(global).is_nan() => return Err(Fault::Unset),
                Instruction::Require(_) | Instruction::SkipIf { .. } => continue,
                Instruction::Jump(to) => jump!(to),

                Instruction::Set(to, value) => registers[to as usize] = finite(read(value))?,
                Instruction::SetSum(to, left, right) => registers[to as usize] = finite(read(left) + read(right))?,
                Instruction::SetDifference(to, left, right) => {
                    registers[to as usize] = finite(read(left) - read(right))?;
                }
                Instruction::SetProduct(to, left, right) => registers[to as usize] = finite(read(left) * read(right))?,
                Instruction::Test(value, otherwise) => test!(finite(read(value))? != 0.0, otherwise),
                Instruction::TestLess(left, right, otherwise) => test!(read(left) < read(right), otherwise),
                Instruction::TestAtMost(left, right, otherwise) => test!(read(left) <= read(right), otherwise),
                Instruction::TestEqual(left, right, otherwise) => test!(read(left) == read(right), otherwise),
                Instruction::TestDifferent(left, right, otherwise) => test!(read(left) != read(right), otherwise),

                Instruction::Repeat { count, exit } => match finite(read(count))? {
                    ..1.0 => counters.next = exit,
                    count => self.open_loop(address, count as u64)?,
                },
                Instruction::Again { body } => match self.next_turn() {
                    Some(_) => counters.next = body,
                    None => continue,
                },
                Instruction::For { range, exit } => match turns_of_range([0, 1, 2].map(|slot| read(range + slot)))? {
                    0 => counters.next = exit,
                    count => {
                        self.open_loop(address, count)?;
                        registers[range as usize + 1] = read(range);
                    }
                },
                Instruction::ForAgain { range, body } => {
                    let Some(done) = self.next_turn() else { continue };
                    registers[range as usize + 1] = finite(read(range) + done as i64 as f64 * read(range + 2))?;
                    counters.next = body;
                }
                Instruction::While => {
                    self.open_loop(address, u64::MAX)?;
                    continue;
                }
                Instruction::Retest(condition) => {
                    self.next_turn();
                    jump!(condition)
                }
                Instruction::EndWhile => {
                    self.loops.pop();
                    continue;
                }
                Instruction::Break { exit } => {
                    self.loops.pop();
                    counters.next = exit;
                }

                Instruction::Call { procedure, kept, arguments, needs_value } => {
                    let definition = self.definitions[procedure as usize].ok_or(Fault::Undefined)?;
                    if arguments != definition.parameters {
                        return Err(Fault::Arguments { given: arguments, definition });
                    }
                    if !self.calls.has_room(kept) {
                        if IS_INNER {
                            counters.next = address;
                            return Ok(None);
                        }
                        self.calls.make_room(kept)?;
                    }
                    let site = CallSite { address, kept, needs_value };
                    self.calls.enter(site, self.loops.len() as u32, definition, registers)?;
                    counters.next = definition.address;
                }
                Instruction::Return(value) => self.return_value(finite(read(value))?, registers, counters),
                Instruction::ReturnSum(left, right) => {
                    self.return_value(finite(read(left) + read(right))?, registers, counters);
                }
                Instruction::EndProcedure => match self.return_to_caller(registers, counters) {
                    Call { needs_value: true, .. } => return Err(Fault::NoValue),
                    _ => continue,
                },

                _ if IS_INNER => {
                    counters.next = address;
                    return Ok(None);
                }

                Instruction::Unary(function, result, value) => store!(result, function.apply(read(value))?),
                Instruction::Binary(operator, result, left, right) => {
                    store!(result, self.operate(operator, read(left), read(right))?)
                }
                Instruction::Read(reading, result) => store!(result, self.reading(reading)),
                Instruction::Hsv(first) => {
                    let channels = color::from_hsv([0, 1, 2].map(|slot| read(first + slot)))?;
                    registers[first as usize..][..3].copy_from_slice(&channels);
                    continue;
                }
                Instruction::Define { procedure, parameters, after } => match &mut self.definitions[procedure as usize]
                {
                    Some(_) => return Err(Fault::Redefined),
                    definition => {
                        *definition =
                            Some(Definition { address: counters.next, parameters, frame: program.frame_at(address) });
                        counters.next = after;
                    }
                },
                Instruction::Finish { is_early } => {
                    self.loops.clear();
                    counters.next = address;
                    return Ok(Some(Stop::Finished { is_early }));
                }

                Instruction::Motion(motion, amount) => self.perform(motion, read(amount), address, observer)?,
                Instruction::Pen(command, [first, second, third]) => {
                    self.command(command, [read(first), read(second), read(third)], address, observer)?;
                }
                Instruction::Say(output, first, end) => {
                    let items = &program.items[first as usize..end as usize];
                    written += self.say(output, items, registers, address, observer)?;
                    if written > TEXT_BUDGET {
                        (self.last, counters.steps_left) = (address, counters.steps_left - 1);
                        return Ok(Some(Stop::Tired));
                    }
                }
                Instruction::Fill => self.begin_fill(None, address, observer)?,
                Instruction::FillWith(channels) => self.begin_fill(Some(channels.map(read)), address, observer)?,
                Instruction::Branch if self.blocks.len() >= MAX_OPEN_BLOCKS => return Err(Fault::TooDeep),
                Instruction::Branch => self.blocks.push(Block::Branch(self.turtle)),
                Instruction::Close(count) => self.close(count, address, observer)?,
            }
            counters.steps_left -= 1;
            if counters.steps_left == 0 {
                self.last = address;
                return Ok(Some(Stop::Tired));
            }
        }
    }

    #[inline(always)]
    fn open_loop(&mut self, address: Address, count: u64) -> Result<(), Fault> {
        if self.loops.len() == MAX_OPEN_LOOPS {
            return Err(Fault::TooDeep);
        }
        self.loops.push(Loop { address, turn: 1, count });
        Ok(())
    }

    /// How many turns of the innermost loop are done. After its last, the loop is closed instead.
    #[inline(always)]
    fn next_turn(&mut self) -> Option<u64> {
        let innermost = self.loops.last_mut()?;
        if innermost.turn == innermost.count {
            self.loops.pop();
            return None;
        }
        innermost.turn += 1;
        Some(innermost.turn - 1)
    }

    #[inline(always)]
    fn return_value(&mut self, value: f64, registers: &mut [f64], counters: &mut Counters) {
        let call = self.return_to_caller(registers, counters);
        registers[call.result()] = value;
    }

    #[inline(always)]
    fn return_to_caller(&mut self, registers: &mut [f64], counters: &mut Counters) -> Call {
        let call = self.calls.leave(registers);
        if self.loops.len() > call.loops as usize {
            std::hint::cold_path();
            self.loops.truncate(call.loops as usize);
        }
        counters.next = call.address + 1;
        call
    }
}

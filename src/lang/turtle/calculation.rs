//! The inner loop for arithmetic. It calls nothing, so its state stays in the processor's registers.

use super::machine::Loop;
use super::program::{Address, Instruction, Register};

/// Runs sums, assignments and turns of a loop from `start`, and gives the next address with the steps left.
///
/// It stops before any other instruction, before a fault and before the last step, all of which are the machine's.
#[inline(never)]
pub fn calculate(
    code: &[Instruction],
    registers: &mut [f64],
    loops: &mut [Loop],
    start: Address,
    mut steps_left: u64,
) -> (Address, u64) {
    let (mut next, mut innermost) = (start as usize, loops.last_mut());
    while let Some(instruction) = code.get(next) {
        let read = |register: Register| registers[register as usize];
        macro_rules! store {
            ($result:expr, $value:expr) => {{
                registers[$result as usize] = $value;
                next += 1;
            }};
        }
        macro_rules! set {
            ($variable:expr, $value:expr) => {{
                let value: f64 = $value;
                if steps_left == 1 || !value.is_finite() {
                    break;
                }
                steps_left -= 1;
                store!($variable, value);
            }};
        }
        match *instruction {
            Instruction::Add(result, left, right) => store!(result, read(left) + read(right)),
            Instruction::Subtract(result, left, right) => store!(result, read(left) - read(right)),
            Instruction::Multiply(result, left, right) => store!(result, read(left) * read(right)),
            Instruction::Divide(result, left, right) if read(right) != 0.0 => store!(result, read(left) / read(right)),
            Instruction::Square(result, base) if read(base).abs() < 1e150 => store!(result, read(base) * read(base)),
            Instruction::Sqrt(result, value) if read(value) >= 0.0 => store!(result, read(value).sqrt()),
            Instruction::Negate(result, value) => store!(result, -read(value)),
            Instruction::Require(variable) if !read(variable).is_nan() => next += 1,
            Instruction::Set(variable, value) => set!(variable, read(value)),
            Instruction::SetSum(variable, left, right) => set!(variable, read(left) + read(right)),
            Instruction::SetDifference(variable, left, right) => set!(variable, read(left) - read(right)),
            Instruction::SetProduct(variable, left, right) => set!(variable, read(left) * read(right)),
            Instruction::Again { body } => match &mut innermost {
                Some(open) if open.turn < open.count && steps_left > 1 => {
                    (open.turn, steps_left, next) = (open.turn + 1, steps_left - 1, body as usize);
                }
                _ => break,
            },
            _ => break,
        }
    }
    (next as Address, steps_left)
}

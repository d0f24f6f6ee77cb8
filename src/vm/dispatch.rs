//! The dispatch loop: the common case of each instruction, and nothing that can fail.
//!
//! Any other case leaves the loop before it has changed anything, and `execute` takes it from the start.

use super::function::Function;
use super::instruction::{Instruction, Op};
use super::process::Ending;
use super::value::{Id, Tag, Value};
use super::{Machine, shortcuts};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Exit {
    OutOfFuel,
    /// The current instruction needs more than its fast path.
    Slow,
}

/// Integers up to this size are floats exactly.
const EXACT_IN_FLOAT: u64 = 1 << 53;

#[inline(always)]
fn int32(value: Value) -> i32 {
    value.bits as i32
}

#[inline(always)]
fn single(value: Value) -> f32 {
    f32::from_bits(value.bits as u32)
}

/// A float, or an integer that a float holds exactly.
#[inline(always)]
fn widened(value: Value) -> Option<f64> {
    value.as_float().or_else(|| value.as_int().filter(|int| int.unsigned_abs() <= EXACT_IN_FLOAT).map(|int| int as f64))
}

/// A double that is a whole number, and not negative.
#[inline(always)]
fn natural(value: Value) -> Option<u64> {
    // Adding 2^52 leaves a smaller whole number in the low bits, which is quicker than a saturating conversion.
    const SHIFT: f64 = (1u64 << 52) as f64;
    let float = value.as_float()?;
    let whole = (float + SHIFT).to_bits().wrapping_sub(SHIFT.to_bits());
    (whole < 1 << 52 && float + SHIFT - SHIFT == float).then_some(whole)
}

impl Machine {
    /// With `COUNTED`, each instruction takes one step of fuel, so that a turn can end anywhere.
    /// Without it only backward jumps and calls take fuel, for all the code that they cover.
    #[allow(unsafe_code)]
    #[inline(never)]
    pub(super) fn dispatch<const COUNTED: bool>(&mut self) -> Exit {
        let Self { slots, heap, functions, natives, shapes, process, dialect, .. } = self;
        let registers = slots.registers();
        let mut fuel = self.fuel;
        let mut function: &Function = &functions[process.function.0 as usize];
        assert!((process.address as usize) < function.code.len());
        let mut next: *const Instruction = function.code.as_ptr().wrapping_add(process.address as usize);

        macro_rules! address {
            () => {
                ((next.addr() - function.code.as_ptr().addr()) / size_of::<Instruction>()) as u32
            };
        }

        let exit = 'run: loop {
            if COUNTED {
                if fuel <= 0 {
                    break Exit::OutOfFuel;
                }
                fuel -= 1;
            }
            // SAFETY: `next` starts inside `function`'s code. `Function::verify` has checked that the code ends
            // with a return and that its jumps stay inside it; a call goes to the start of verified code; and a
            // return goes to the instruction after a call, which is not the last.
            let instruction = unsafe { &*next };

            macro_rules! get {
                (c) => {
                    registers.get(instruction.third())
                };
                ($operand:ident) => {
                    registers.get(instruction.$operand)
                };
            }
            /// The value in an `Option`, or else the slow path.
            macro_rules! fast {
                ($attempt:expr) => {
                    match $attempt {
                        Some(value) => value,
                        None => {
                            std::hint::cold_path();
                            break 'run Exit::Slow;
                        }
                    }
                };
            }
            macro_rules! require {
                ($condition:expr) => {
                    fast!(($condition).then_some(()))
                };
            }
            macro_rules! put {
                ($value:expr) => {
                    registers.set(instruction.a, $value)
                };
            }
            macro_rules! set_operand {
                ($operand:ident) => {
                    fast!(Some(get!($operand)).filter(|value| !value.is_unset()))
                };
            }
            macro_rules! jump_if {
                ($condition:expr) => {
                    if $condition {
                        let offset = instruction.c as i32 as isize;
                        next = next.wrapping_byte_offset(offset);
                        if !COUNTED && offset <= 0 {
                            fuel += (offset as i64 >> 4) - 1;
                            if fuel <= 0 {
                                std::hint::cold_path();
                                break 'run Exit::OutOfFuel;
                            }
                        }
                        continue 'run;
                    }
                };
            }
            macro_rules! exact {
                ($on_ints:path, $operator:tt $(, $otherwise:expr)?) => {{
                    let (left, right) = (get!(b), get!(c));
                    if let (Some(left), Some(right)) = (left.as_int(), right.as_int()) {
                        put!(Value::int(fast!($on_ints(left, right))));
                    } else if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
                        put!(finite!(left $operator right));
                    } else if let (Some(left), Some(right)) = (widened(left), widened(right)) {
                        put!(finite!(left $operator right));
                    } else {
                        put!(fast!(None $(.or_else(|| $otherwise(heap, left, right)))?));
                    }
                }};
            }
            macro_rules! finite {
                ($float:expr) => {
                    Value::float(fast!(Some($float).filter(|float: &f64| float.is_finite())))
                };
            }
            macro_rules! real {
                ($operator:tt) => {
                    put!(Value::float(fast!(get!(b).as_float()) $operator fast!(get!(c).as_float())))
                };
            }
            macro_rules! int {
                ($operation:expr) => {
                    put!(Value::int(i64::from($operation(int32(get!(b)), int32(get!(c))))))
                };
            }
            macro_rules! single {
                ($operator:tt) => {
                    put!(Value::single(single(get!(b)) $operator single(get!(c))))
                };
            }
            macro_rules! ordering {
                ($operator:tt, $sense:literal) => {{
                    let (left, right) = (get!(a), get!(b));
                    if let (Some(left), Some(right)) = (left.as_int(), right.as_int()) {
                        jump_if!((left $operator right) == $sense);
                    } else if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
                        jump_if!((left $operator right) == $sense);
                    } else if let (Some(left), Some(right)) = (widened(left), widened(right)) {
                        jump_if!((left $operator right) == $sense);
                    } else {
                        jump_if!((fast!(shortcuts::order(heap, left, right)) $operator std::cmp::Ordering::Equal) == $sense);
                    }
                }};
            }
            macro_rules! equality {
                ($sense:literal) => {{
                    let (left, right) = (get!(a), get!(b));
                    if let (Some(left), Some(right)) = (left.as_int(), right.as_int()) {
                        jump_if!((left == right) == $sense);
                    } else if let (Some(left), Some(right)) = (left.as_float(), right.as_float()) {
                        jump_if!((left == right) == $sense);
                    } else if let (Some(left), Some(right)) = (widened(left), widened(right)) {
                        jump_if!((left == right) == $sense);
                    } else {
                        jump_if!(fast!(shortcuts::equal(heap, shapes, registers, left, right)) == $sense);
                    }
                }};
            }
            macro_rules! truth {
                () => {{
                    let value = get!(a);
                    if matches!(value.tag, Tag::Bool | Tag::Int | Tag::Char) {
                        value.bits != 0
                    } else {
                        fast!(value.as_float()) != 0.0
                    }
                }};
            }
            /// Spends the steps of a call, or leaves with the call made.
            macro_rules! spend {
                ($steps:expr) => {
                    if !COUNTED {
                        fuel -= $steps as i64;
                        if fuel <= 0 {
                            std::hint::cold_path();
                            break 'run Exit::OutOfFuel;
                        }
                    }
                };
            }

            match instruction.op {
                Op::Move => put!(set_operand!(b)),
                Op::Keep => put!(get!(b)),
                Op::Forget => put!(Value::UNSET),
                Op::Negate => put!(match get!(b).as_int() {
                    Some(int) => Value::int(fast!(int.checked_neg())),
                    None => Value::float(-fast!(get!(b).as_float())),
                }),

                Op::Add => exact!(i64::checked_add, +, shortcuts::join),
                Op::Subtract => exact!(i64::checked_sub, -),
                Op::Multiply => exact!(i64::checked_mul, *),
                Op::Divide => put!(finite!(fast!(widened(get!(b))) / fast!(widened(get!(c))))),
                Op::Quotient => {
                    let divisor = fast!(get!(c).as_int().filter(|&divisor| divisor > 0));
                    put!(Value::int(fast!(get!(b).as_int()).div_euclid(divisor)));
                }
                Op::Remainder => {
                    let divisor = fast!(get!(c).as_int().filter(|&divisor| divisor > 0));
                    put!(Value::int(fast!(get!(b).as_int()).rem_euclid(divisor)));
                }

                Op::RealAdd => put!(match (get!(b).as_float(), get!(c).as_float()) {
                    (Some(left), Some(right)) => Value::float(left + right),
                    _ => fast!(shortcuts::join(heap, get!(b), get!(c))),
                }),
                Op::RealSubtract => real!(-),
                Op::RealMultiply => real!(*),
                Op::RealDivide => real!(/),
                Op::RealQuotient => {
                    put!(Value::float(
                        fast!(fast!(natural(get!(b))).checked_div(fast!(natural(get!(c))))) as i64 as f64
                    ));
                }
                Op::RealRemainder => {
                    put!(Value::float(
                        fast!(fast!(natural(get!(b))).checked_rem(fast!(natural(get!(c))))) as i64 as f64
                    ));
                }
                Op::RealPower => {
                    put!(Value::float(shortcuts::power(fast!(get!(b).as_float()), fast!(get!(c).as_float()))))
                }

                Op::IntAdd => int!(i32::wrapping_add),
                Op::IntSubtract => int!(i32::wrapping_sub),
                Op::IntMultiply => int!(i32::wrapping_mul),
                Op::IntDivide => {
                    require!(int32(get!(c)) != 0);
                    int!(i32::wrapping_div);
                }
                Op::IntRemainder => {
                    require!(int32(get!(c)) != 0);
                    int!(i32::wrapping_rem);
                }
                Op::IntAnd => int!(std::ops::BitAnd::bitand),
                Op::IntOr => int!(std::ops::BitOr::bitor),
                Op::IntXor => int!(std::ops::BitXor::bitxor),
                Op::SingleAdd => single!(+),
                Op::SingleSubtract => single!(-),
                Op::SingleMultiply => single!(*),
                Op::SingleDivide => single!(/),
                Op::SingleRemainder => single!(%),
                Op::IntNegate => put!(Value::int(int32(get!(b)).wrapping_neg().into())),
                Op::SingleNegate => put!(Value::single(-single(get!(b)))),
                Op::IntToSingle => put!(Value::single(int32(get!(b)) as f32)),
                Op::SingleToInt => put!(Value::int((single(get!(b)) as i32).into())),
                Op::Share => {
                    get!(b).as_text().into_iter().for_each(|text| heap.share(text));
                    put!(get!(b));
                }

                Op::Jump => jump_if!(true),
                Op::IfTrue => jump_if!(truth!()),
                Op::IfFalse => jump_if!(!truth!()),
                Op::IfEqual => equality!(true),
                Op::UnlessEqual => equality!(false),
                Op::IfLess => ordering!(<, true),
                Op::UnlessLess => ordering!(<, false),
                Op::IfAtMost => ordering!(<=, true),
                Op::UnlessAtMost => ordering!(<=, false),
                Op::IfIntEqual => jump_if!(int32(get!(a)) == int32(get!(b))),
                Op::UnlessIntEqual => jump_if!(int32(get!(a)) != int32(get!(b))),
                Op::IfIntLess => jump_if!(int32(get!(a)) < int32(get!(b))),
                Op::UnlessIntLess => jump_if!(int32(get!(a)) >= int32(get!(b))),
                Op::IfIntAtMost => jump_if!(int32(get!(a)) <= int32(get!(b))),
                Op::UnlessIntAtMost => jump_if!(int32(get!(a)) > int32(get!(b))),
                Op::IfSingleEqual => jump_if!(single(get!(a)) == single(get!(b))),
                Op::UnlessSingleEqual => jump_if!(single(get!(a)) != single(get!(b))),
                Op::IfSingleLess => jump_if!(single(get!(a)).lt(&single(get!(b)))),
                Op::UnlessSingleLess => jump_if!(!single(get!(a)).lt(&single(get!(b)))),
                Op::IfSingleAtMost => jump_if!(single(get!(a)).le(&single(get!(b)))),
                Op::UnlessSingleAtMost => jump_if!(!single(get!(a)).le(&single(get!(b)))),
                Op::Next => {
                    let (subject, position) = (get!(b), registers.get(instruction.b.plus(1)).bits as i64);
                    let step = match subject.as_int() {
                        Some(count) => (position < count).then_some((Value::int(position), 1)),
                        None => match subject.as_list().and_then(|list| heap.items(list).get(position as usize)) {
                            Some(&item) => Some((item, 1)),
                            None => {
                                require!(!heap.wants_collection());
                                shortcuts::element(heap, subject, position as usize)
                            }
                        },
                    };
                    if let Some((element, width)) = step {
                        put!(element);
                        registers.set(instruction.b.plus(1), Value::int(position + width));
                        jump_if!(true);
                    }
                }
                Op::Count => {
                    let [counter, bound, step] =
                        [0, 1, 2].map(|n| f64::from_bits(registers.get(instruction.b.plus(n)).bits));
                    if if step < 0.0 { counter > bound } else { counter < bound } {
                        put!(Value::float(counter));
                        registers.set(instruction.b, Value::float(counter + step));
                        jump_if!(true);
                    }
                }

                Op::GetIndex => put!(match (get!(b).as_list(), get!(c).as_int()) {
                    (Some(list), Some(index)) => {
                        let items = heap.items(list);
                        *fast!(
                            items.get(index as usize).or_else(|| items.get(items.len().wrapping_add(index as usize)))
                        )
                    }
                    _ => fast!(shortcuts::index(heap, get!(b), get!(c))),
                }),
                Op::SetIndex => match (get!(a).as_list(), get!(b).as_int(), set_operand!(c)) {
                    (Some(list), Some(index), value) => *fast!(heap.items_mut(list).get_mut(index as usize)) = value,
                    (.., value) => fast!(shortcuts::replace(heap, get!(a), get!(b), value)),
                },
                Op::GetRealIndex => put!(match (get!(b).as_list(), fast!(natural(get!(c)))) {
                    (Some(list), index) => *fast!(heap.items(list).get(index as usize)),
                    (None, index) => fast!(shortcuts::index(heap, get!(b), Value::int(index as i64))),
                }),
                Op::SetRealIndex => {
                    let (list, index, value) = (fast!(get!(a).as_list()), fast!(natural(get!(b))), set_operand!(c));
                    *fast!(heap.items_mut(list).get_mut(index as usize)) = value;
                }
                Op::GetChar => put!(Value::char(fast!(shortcuts::character(heap, get!(b), int32(get!(c)))))),
                Op::SetChar => {
                    require!(heap.replace_ascii(fast!(get!(a).as_text()), int32(get!(b)) as usize, get!(c).low()))
                }
                Op::GetField => {
                    let (record, cache) = (get!(b), get!(c));
                    require!(record.tag == Tag::Record && record.high() == cache.high());
                    put!(*fast!(heap.items(Id(record.low())).get(cache.low() as usize)));
                }
                Op::SetField => {
                    let (record, value, cache) = (get!(a), set_operand!(b), get!(c));
                    require!(record.tag == Tag::Record && record.high() == cache.high());
                    *fast!(heap.items_mut(Id(record.low())).get_mut(cache.low() as usize)) = value;
                }
                Op::Append => require!(heap.push_in_place(fast!(get!(a).as_list()), set_operand!(b))),
                Op::NewList | Op::NewRecord => {
                    let id =
                        fast!(shortcuts::gather(heap, registers, &function.sites[instruction.c as usize].operands));
                    let is_list = instruction.op == Op::NewList;
                    put!(if is_list { Value::list(id) } else { Value::pack(Tag::Record, id.0, get!(b).low()) });
                }
                Op::GetCell => {
                    put!(*fast!(heap.items(fast!(get!(b).as_list())).first().filter(|item| !item.is_unset())))
                }
                Op::SetCell => {
                    let (cell, value) = (fast!(get!(a).as_list()), set_operand!(b));
                    *fast!(heap.items_mut(cell).first_mut()) = value;
                }

                Op::Call => {
                    let (callee, site) = (get!(b), &function.sites[instruction.c as usize]);
                    if callee.tag == Tag::Function {
                        let target = &functions[callee.high() as usize];
                        require!(site.operands.len() == target.plain_arity && process.has_room_for(target));
                        require!(site.operands.iter().all(|&operand| !registers.get(operand).is_unset()));
                        registers.set(function.window, Value::int(site.live.into()));
                        process.open(registers, target, (process.function, address!()), Ending::Plain);
                        let arguments = site.operands.iter().map(|&operand| registers.get(operand));
                        process.receive(registers, target, arguments, heap, callee, dialect.blank);
                        (function, next) = (target, target.code.as_ptr());
                        spend!(function.code.len());
                        continue;
                    }
                    require!(callee.tag == Tag::Native);
                    put!(fast!(shortcuts::call(heap, registers, natives[callee.low() as usize], &site.operands)));
                }
                Op::Return => {
                    let result = set_operand!(a);
                    let frame = *fast!(process.frames.last().filter(|frame| frame.ending == Ending::Plain));
                    process.frames.pop();
                    process.unbind_to(registers, frame.bindings as usize);
                    process.close(registers, function, frame);
                    process.function = frame.caller;
                    function = &functions[frame.caller.0 as usize];
                    registers.set(function.code[frame.address as usize].a, result);
                    next = function.code.as_ptr().wrapping_add(frame.address as usize);
                }

                Op::Mark => put!(Value::int(process.bindings.len() as i64)),
                Op::Bind => {
                    require!(process.bindings.len() < process.bindings.capacity());
                    process.bind(registers, instruction.a, Value::UNSET);
                }
                Op::Rebind => {
                    let call = fast!(process.frames.last()).bindings as usize;
                    let recent = fast!(process.bindings.get(get!(b).as_int().map_or(call, |mark| mark as usize)..));
                    require!(recent.iter().any(|binding| binding.slot == instruction.a));
                    put!(Value::UNSET);
                }
                Op::Unbind => process.unbind_to(registers, get!(a).bits as usize),
                Op::Restore => {
                    require!(!COUNTED);
                    put!(get!(b));
                }
                Op::Proceed => process.is_waiting = false,

                Op::Binary | Op::NewFunction | Op::NewCell | Op::CallNamed | Op::Spawn | Op::Wait | Op::Trap => {
                    break Exit::Slow;
                }
            }
            next = next.wrapping_add(1);
        };
        process.address = address!();
        self.fuel = fuel;
        exit
    }
}

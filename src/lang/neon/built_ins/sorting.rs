//! Sorting a list: at once for numbers and strings, and as a task when a container's `comp` has to be called.

use crate::lang::neon::containers::Hook;
use crate::lang::neon::exceptions::{incorrect_type, promise_hint};
use crate::lang::neon::operators::{comparison_result, overload_hint};
use crate::vm::{Answer, Context, Fault, Id, Machine, Task, Value};

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Ascending,
    Descending,
}

pub fn sort(context: &mut Context, list: Id, direction: Direction) -> Answer {
    let heap = &context.heap;
    let mut items = heap.vector(heap.items(list).len())?;
    items.extend(heap.items(list).iter().map(|&item| heap.settled(item)));
    if items.iter().all(|item| item.as_float().is_some()) {
        // NaN goes after every number, whatever its sign.
        let key = |item: &Value| item.as_float().filter(|number| !number.is_nan()).unwrap_or(f64::NAN);
        items.sort_unstable_by(|left, right| key(left).total_cmp(&key(right)));
    } else if items.iter().all(|item| item.as_text().is_some()) {
        items.sort_unstable_by_key(|item| item.as_text().map(|text| heap.str(text)));
    } else if Hook::Comp.find(context, &items).is_some() {
        let merged = heap.vector(items.len())?;
        return context.start(MergeSort { list, direction, items, merged, width: 1, left: 0..0, right: 0..0 });
    } else {
        return Err(unsortable(context, list, &items));
    }
    if direction == Direction::Descending {
        items.reverse();
    }
    context.heap.items_mut(list).copy_from_slice(&items);
    context.charge(items.len() * 16);
    Value::NOTHING.into()
}

fn unsortable(machine: &Machine, list: Id, items: &[Value]) -> Box<Fault> {
    let message = tr!(
        "{value} cannot be sorted: its items must all be numbers, or all strings",
        value = machine.brief(Value::list(list))
    );
    incorrect_type(message).hint(overload_hint(machine, Hook::Comp, items)).hint(promise_hint(items))
}

/// Merges runs of one item, then of two, and so on. It works on a copy, so `comp` may do anything to the list.
struct MergeSort {
    list: Id,
    direction: Direction,
    items: Vec<Value>,
    merged: Vec<Value>,
    width: usize,
    /// What is left of the two runs being merged.
    left: std::ops::Range<usize>,
    right: std::ops::Range<usize>,
}

impl Task for MergeSort {
    fn resume(&mut self, context: &mut Context, result: Option<Value>) -> Answer {
        if let Some(result) = result {
            let order = comparison_result(context, result)?;
            let is_swapped = if self.direction == Direction::Ascending { order > 0.0 } else { order < 0.0 };
            let taken = if is_swapped { self.right.next() } else { self.left.next() };
            self.merged.extend(taken.map(|position| self.items[position]));
        }
        while self.left.is_empty() || self.right.is_empty() {
            self.merged.extend(self.left.by_ref().chain(self.right.by_ref()).map(|position| self.items[position]));
            if self.merged.len() == self.items.len() {
                std::mem::swap(&mut self.items, &mut self.merged);
                self.merged.clear();
                self.width *= 2;
            }
            if self.width >= self.items.len() {
                let more = self.items.len().saturating_sub(context.heap.items(self.list).len());
                self.items.clone_into(context.heap.resizable(self.list, more)?);
                return Value::NOTHING.into();
            }
            let [start, middle, end] =
                [0, 1, 2].map(|runs| (self.merged.len() + runs * self.width).min(self.items.len()));
            (self.left, self.right) = (start..middle, middle..end);
        }
        let operands = [self.items[self.left.start], self.items[self.right.start]];
        let function = Hook::Comp.find(context, &operands).ok_or_else(|| unsortable(context, self.list, &operands))?;
        Ok(context.request(function, &operands))
    }

    fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        mark(&[Value::list(self.list)]);
        mark(&self.items);
    }
}

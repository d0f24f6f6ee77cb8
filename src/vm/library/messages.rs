//! The sentences that several languages' faults share. Each names the value at fault.

use crate::vm::front::Hint;
use crate::vm::{Cause, Fault, Id, Machine, Value};

impl Machine {
    pub fn not_callable(&self, callee: Value) -> Box<Fault> {
        Fault::caused(Cause::Call, tr!("{value} is not a function, so it cannot be called", value = self.brief(callee)))
    }

    pub fn missing_key(&self, collection: Id, key: Value) -> Box<Fault> {
        let known = self.heap.pairs(collection).iter().take(1000).filter_map(|pair| pair.key.as_text());
        let hint = key.as_text().and_then(|key| Hint::closest(self.heap.str(key), known.map(|key| self.heap.str(key))));
        Fault::caused(Cause::MissingKey, tr!("there is no key {key}", key = self.brief(key))).advise(hint)
    }

    pub fn operands_message(&self, left: Value, symbol: &str, right: Value) -> String {
        tr!(
            "`{operator}` does not apply to {left} and {right}",
            operator = symbol,
            left = self.brief(left),
            right = self.brief(right)
        )
    }

    /// For a prefix operator, or for a built-in and its argument.
    pub fn operand_message(&self, symbol: &str, operand: Value) -> String {
        tr!("`{operator}` does not apply to {value}", operator = symbol, value = self.brief(operand))
    }

    pub fn not_indexable_message(&self, subject: Value) -> String {
        tr!("{value} has no items to index", value = self.brief(subject))
    }

    pub fn not_whole_message(&self, value: Value) -> String {
        tr!("an integer is needed here, not {value}", value = self.brief(value))
    }

    pub fn out_of_range_message(&self, index: Value, length: usize) -> String {
        tr!("the index {index} is out of range for a length of {length}", index = self.brief(index), length = length)
    }

    pub fn immutable_message(&self, text: Value) -> String {
        tr!("the characters of the string {value} cannot be changed", value = self.brief(text))
    }
}

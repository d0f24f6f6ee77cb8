//! The common cases of reading, changing and making strings and collections.

use super::shortcuts::short;
use super::{Next, Operand, Operands};
use crate::vm::heap::value::{Id, Tag};
use crate::vm::{Heap, Machine, Operator, Value};

/// The heap, unless it is due for a collection, which only the slow path can start.
#[inline(always)]
pub(super) fn roomy(heap: &mut Heap) -> Option<&mut Heap> {
    Some(heap).filter(|heap| !heap.wants_collection())
}

#[inline(always)]
pub(super) fn join(o: Operands, machine: &mut Machine) -> Next {
    // Copying a long left side allocates, which soon brings a collection, and that is counted.
    let (left, right) = (o.b().get().as_text()?, short(o.c().get())?);
    o.put(roomy(&mut machine.heap)?.join_texts(left, right).ok()?)
}

#[inline(always)]
pub(super) fn share(o: Operands, machine: &mut Machine) -> Next {
    machine.heap.share(o.b().get().as_text()?);
    o.put(o.b().get())
}

#[inline(always)]
pub(super) fn item(o: Operands, machine: &mut Machine, index: usize) -> Next {
    o.put(*machine.heap.try_items(o.b().get().as_list()?)?.get(index)?)
}

#[inline(always)]
pub(super) fn set_item(o: Operands, machine: &mut Machine, index: usize) -> Next {
    *machine.heap.try_items_mut(o.a().get().as_list()?)?.get_mut(index)? = o.c().value()?;
    o.next()
}

/// A collection that may have pairs.
#[inline(always)]
fn keyed(subject: Operand) -> Option<Id> {
    subject.only(|tag| matches!(tag, Tag::List | Tag::Dictionary)).map(|subject| Id(subject.get().low()))
}

/// A key of the program's text, among the few pairs of a table that serves as a record.
#[inline(always)]
pub(super) fn field_by_key(o: Operands, machine: &mut Machine) -> Next {
    o.put(machine.heap.identical_key(keyed(o.b())?, o.c().get().as_text()?)?.value)
}

#[inline(always)]
pub(super) fn set_field_by_key(o: Operands, machine: &mut Machine) -> Next {
    machine.heap.was_changed = true;
    machine.heap.identical_key(keyed(o.a())?, o.b().get().as_text()?)?.value = o.c().value()?;
    o.next()
}

/// `in`, on a dictionary.
#[inline(always)]
pub(super) fn has_key(o: Operands, machine: &mut Machine) -> Next {
    let dictionary = o.c().only(|tag| tag == Tag::Dictionary && o.address.instruction().operator == Operator::In)?;
    let key = Some(o.b().get()).filter(|&key| key.tag == Tag::Int || short(key).is_some())?;
    o.put(Value::bool(machine.heap.find_key_again(Id(dictionary.get().low()), key).is_some()))
}

/// Where a string, or a dictionary's integer, is a key.
#[inline(always)]
fn find_key(heap: &mut Heap, subject: Operand, key: Value) -> Option<(Id, usize)> {
    let id = keyed(subject)
        .filter(|_| short(key).is_some() || key.tag == Tag::Int && subject.get().tag == Tag::Dictionary)?;
    Some((id, heap.find_key_again(id, key)?))
}

#[inline(always)]
pub(super) fn ascii_character(o: Operands, machine: &mut Machine) -> Next {
    o.put(machine.heap.ascii_at(o.b().get().as_text()?, o.c().int()? as usize)?.into())
}

#[inline(always)]
pub(super) fn element(o: Operands, machine: &mut Machine) -> Next {
    let (heap, subject) = (&mut machine.heap, o.b().get());
    match (subject.as_text(), subject.as_list(), o.c().int()) {
        (Some(text), _, index) => o.put(roomy(heap)?.char_text_at(text, index?.try_into().ok()?)?),
        (_, Some(list), Some(index @ ..0)) => o.put(*heap.items(list).iter().nth_back(!index as usize)?),
        _ => find_key(heap, o.b(), o.c().get()).and_then(|(id, position)| o.put(heap.pairs(id)[position].value)),
    }
}

/// Changes the value of a key that is there already.
#[inline(always)]
pub(super) fn set_key(o: Operands, machine: &mut Machine) -> Next {
    let (id, position) = find_key(&mut machine.heap, o.a(), o.b().get())?;
    *machine.heap.pair_value_mut(id, position) = o.c().value()?;
    o.next()
}

#[inline(always)]
pub(super) fn real_character(o: Operands, machine: &mut Machine) -> Next {
    o.put(roomy(&mut machine.heap)?.char_text_at(o.b().get().as_text()?, o.c().natural()? as usize)?)
}

#[inline(always)]
pub(super) fn character(o: Operands, machine: &mut Machine) -> Next {
    o.put(Value::char(machine.heap.char_at(o.b().get().as_text()?, o.c().int32().try_into().ok()?)?))
}

#[inline(always)]
pub(super) fn set_character(o: Operands, machine: &mut Machine) -> Next {
    machine.heap.replace_ascii(o.a().get().as_text()?, o.b().int32() as usize, o.c().get().low()).then(|| o.next())?
}

/// The record and the position of the field, if the cache in `c` is for its shape.
#[inline(always)]
fn cached(o: Operands, record: Operand) -> Option<(Id, usize)> {
    let (record, cache) = (record.only(|tag| tag == Tag::Record)?.get(), o.c().get());
    (record.high() == cache.high()).then_some((Id(record.low()), cache.low() as usize))
}

#[inline(always)]
pub(super) fn field(o: Operands, machine: &mut Machine) -> Next {
    let (record, position) = cached(o, o.b())?;
    o.put(*machine.heap.try_items(record)?.get(position)?)
}

#[inline(always)]
pub(super) fn set_field(o: Operands, machine: &mut Machine) -> Next {
    let (record, position) = cached(o, o.a())?;
    *machine.heap.try_items_mut(record)?.get_mut(position)? = o.b().value()?;
    o.next()
}

#[inline(always)]
pub(super) fn append(o: Operands, machine: &mut Machine) -> Next {
    machine.heap.push_in_place(o.a().get().as_list()?, o.b().value()?).then(|| o.next())?
}

/// A new collection of the site's operands.
#[inline(never)]
fn gather(o: Operands, machine: &mut Machine) -> Option<Id> {
    let values = o.site().operands.iter().map(|&slot| o.registers.get(slot));
    if values.clone().any(Value::is_unset) { None } else { Some(roomy(&mut machine.heap)?.gather(values)) }
}

#[inline(always)]
pub(super) fn new_list(o: Operands, machine: &mut Machine) -> Next {
    o.put(Value::list(gather(o, machine)?))
}

#[inline(always)]
pub(super) fn new_record(o: Operands, machine: &mut Machine) -> Next {
    o.put(Value::pack(Tag::Record, gather(o, machine)?.0, o.b().get().low()))
}

#[inline(always)]
pub(super) fn new_function(o: Operands, machine: &mut Machine) -> Next {
    o.put(Value::pack(Tag::Function, gather(o, machine)?.0, o.b().get().low()))
}

#[inline(always)]
pub(super) fn new_cell(o: Operands, machine: &mut Machine) -> Next {
    o.put(Value::list(roomy(&mut machine.heap)?.gather([o.a().get()].into_iter())))
}

#[inline(always)]
pub(super) fn cell(o: Operands, machine: &mut Machine) -> Next {
    o.put(*machine.heap.try_items(o.b().get().as_list()?)?.first().filter(|content| !content.is_unset())?)
}

#[inline(always)]
pub(super) fn set_cell(o: Operands, machine: &mut Machine) -> Next {
    *machine.heap.try_items_mut(o.a().get().as_list()?)?.first_mut()? = o.b().value()?;
    o.next()
}

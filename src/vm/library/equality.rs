//! Equality by content, for values of any depth, cyclic ones too, and the searches that rest on it.

use rustc_hash::FxHashMap;

use crate::vm::heap::value::{Id, Kind, Value};
use crate::vm::{Answer, Context, Fault, Heap, Machine, Reply, Task, numbers};

/// The position of equality among a shape's hooks.
pub const EQUALITY_HOOK: usize = 0;

/// The collections compared before cycles are looked for. Most comparisons end sooner.
const UNRECORDED: usize = 64;

/// The elements compared between two looks at the budget.
const PIECE: usize = 20_000;

/// What a search of a list gives.
#[derive(Clone, Copy)]
pub enum Goal {
    /// A truth value.
    Presence,
    /// The first position, as a double. If there is none, the fault is made from the value looked for.
    Position(fn(&Machine, Value) -> Box<Fault>),
    /// A double.
    Count,
}

impl Context<'_> {
    pub fn equal(&mut self, left: Value, right: Value) -> Answer {
        self.start(Scan::new(right, Among::One(left), Goal::Presence))
    }

    pub fn search(&mut self, list: Id, wanted: Value, goal: Goal) -> Answer {
        self.start(Scan::new(wanted, Among::Items(list), goal))
    }
}

#[derive(Clone, Copy)]
enum Among {
    One(Value),
    Items(Id),
}

struct Scan {
    wanted: Value,
    among: Among,
    goal: Goal,
    /// The candidates taken so far.
    taken: usize,
    found: usize,
    /// Pairs of collections being compared, each with the position of its next elements.
    open: Vec<(Value, Value, usize)>,
    opened: usize,
    /// Collections taken to be equal, as a union-find forest. That ends cycles, and visits shared parts once.
    classes: FxHashMap<Id, Id>,
}

enum Likeness {
    /// No difference so far.
    Alike,
    Different,
    Ask(Value, [Value; 2]),
}

/// Whether two values are equal, if they are numbers of one form or strings that take no time to tell.
#[inline(always)]
fn quickly(heap: &Heap, left: Value, right: Value) -> Option<bool> {
    match (left.kind(), right.kind()) {
        (Kind::Int(left), Kind::Int(right)) => Some(left == right),
        (Kind::Float(left), Kind::Float(right)) => Some(left == right),
        (Kind::Text(left), Kind::Text(right)) if left.byte_length() <= 64 => Some(heap.same_text(left, right)),
        _ => None,
    }
}

/// Goes past the items that are quickly found equal. Gives where it stopped, and what it knows of the items there.
fn first_unlike(heap: &Heap, ids: [Id; 2], start: usize) -> (usize, Option<bool>) {
    let [one, other] = ids.map(|id| heap.items(id).get(start..).unwrap_or_default());
    let verdicts = one.iter().zip(other).take(PIECE).map(|(&left, &right)| quickly(heap, left, right));
    let mut last = None;
    let passed = verdicts.inspect(|verdict| last = *verdict).take_while(|verdict| *verdict == Some(true)).count();
    (start + passed, last)
}

impl Scan {
    fn new(wanted: Value, among: Among, goal: Goal) -> Self {
        Self { wanted, among, goal, taken: 0, found: 0, open: Vec::new(), opened: 0, classes: FxHashMap::default() }
    }

    #[inline]
    fn compare(&mut self, machine: &mut Machine, left: Value, right: Value) -> Likeness {
        let (left, right) = (machine.heap.settled(left), machine.heap.settled(right));
        if let Some(function) = machine.overload(left, EQUALITY_HOOK).or_else(|| machine.overload(right, EQUALITY_HOOK))
        {
            return Likeness::Ask(function, [left, right]);
        }
        let is_alike = match (left.kind(), right.kind()) {
            _ if let Some(is_equal) = quickly(&machine.heap, left, right) => is_equal,
            (Kind::Text(left), Kind::Text(right)) => {
                machine.charge(left.byte_length().min(right.byte_length()) / 64);
                machine.heap.same_text(left, right)
            }
            (Kind::Int(_) | Kind::Float(_) | Kind::BigInt(_), _) => {
                numbers::compare(&machine.heap, left, right).is_some_and(|order| order.is_eq())
            }
            // Where functions capture nothing, the definition is all there is to one.
            (Kind::Function(_, one), Kind::Function(_, other)) if machine.function(one).binds_parameters => {
                one == other
            }
            _ => match left.as_collection().zip(right.as_collection()) {
                Some((one, other)) if left.with_collection(other) == right => {
                    self.open(machine, [left, right], [one, other])
                }
                _ => left == right,
            },
        };
        if is_alike { Likeness::Alike } else { Likeness::Different }
    }

    /// False if their sizes or their first items differ.
    fn open(&mut self, machine: &mut Machine, [left, right]: [Value; 2], ids: [Id; 2]) -> bool {
        let [one, other] = ids.map(|id| (machine.heap.item_count(id), machine.heap.pairs(id).len()));
        if one != other {
            return false;
        }
        let (bytes, (position, verdict)) = (machine.heap.bytes(), first_unlike(&machine.heap, ids, 0));
        // Reading a list that was joined from may have copied it.
        machine.charge(position / 2 + (machine.heap.bytes() - bytes) / 32);
        if verdict == Some(false) {
            return false;
        }
        self.opened += 1;
        if position < one.0 + one.1 && (self.opened <= UNRECORDED || self.unite(ids)) {
            self.open.push((left, right, position));
        }
        true
    }

    /// False if they were already taken to be equal.
    fn unite(&mut self, ids: [Id; 2]) -> bool {
        // A collection that holds NaN differs from itself, so each is gone through at least once.
        let is_new = ids.iter().any(|id| !self.classes.contains_key(id));
        let [one, other] = ids.map(|mut id| {
            while let parent = *self.classes.entry(id).or_insert(id)
                && parent != id
            {
                let grandparent = self.classes[&parent];
                self.classes.insert(id, grandparent);
                id = grandparent;
            }
            id
        });
        self.classes.insert(one, other);
        is_new || one != other
    }

    /// Compares the next elements of the innermost open pair.
    fn step(&mut self, machine: &mut Machine) -> Likeness {
        let Some((left, right, position)) = self.open.pop() else { return Likeness::Alike };
        let Some((one, other)) = left.as_collection().zip(right.as_collection()) else { return Likeness::Alike };
        let (start, (position, _)) = (position, first_unlike(&machine.heap, [one, other], position));
        machine.charge((position - start) / 2);
        let (items, pairs) = (machine.heap.items(one), machine.heap.pairs(one));
        if position + 1 < items.len() + pairs.len() {
            self.open.push((left, right, position + 1));
        }
        let elements = match items.get(position) {
            Some(&item) => (item, machine.heap.items(other).get(position).copied()),
            None => match pairs.get(position - items.len()) {
                Some(pair) => (pair.value, machine.heap.lookup(other, pair.key)),
                None => return Likeness::Alike,
            },
        };
        elements.1.map_or(Likeness::Different, |right| self.compare(machine, elements.0, right))
    }

    fn result(&self, machine: &Machine) -> Answer {
        match self.goal {
            Goal::Presence => Value::bool(self.found > 0).into(),
            Goal::Count => Value::float(self.found as f64).into(),
            Goal::Position(_) if self.found > 0 => Value::float((self.taken - 1) as f64).into(),
            Goal::Position(absent) => Err(absent(machine, self.wanted)),
        }
    }
}

impl Task for Scan {
    fn resume(&mut self, context: &mut Context, result: Option<Value>) -> Answer {
        let machine = &mut *context.machine;
        let mut answered = result.map(|result| machine.rules.truth(machine, result)).transpose()?;
        let last_fuel = machine.fuel() - PIECE as i64;
        while machine.fuel() > last_fuel {
            machine.charge(1);
            let verdict = match answered.take() {
                Some(true) => Likeness::Alike,
                Some(false) => Likeness::Different,
                None if !self.open.is_empty() => self.step(machine),
                None => {
                    let candidate = match self.among {
                        Among::One(value) => (self.taken == 0).then_some(value),
                        Among::Items(list) => {
                            let rest = machine.heap.items(list).get(self.taken..).unwrap_or_default();
                            let differs = |&&item: &&Value| quickly(&machine.heap, self.wanted, item) == Some(false);
                            let passed = rest.iter().take(PIECE).take_while(differs).count();
                            let candidate = rest.get(passed).copied();
                            self.taken += passed;
                            machine.charge(passed / 2);
                            candidate
                        }
                    };
                    let Some(candidate) = candidate else { return self.result(machine) };
                    if self.opened > UNRECORDED {
                        self.classes = FxHashMap::default();
                    }
                    (self.taken, self.opened) = (self.taken + 1, 0);
                    self.compare(machine, candidate, self.wanted)
                }
            };
            match verdict {
                Likeness::Ask(function, operands) => return Ok(machine.request(function, &operands)),
                Likeness::Different => self.open.clear(),
                Likeness::Alike if !self.open.is_empty() => {}
                Likeness::Alike => {
                    self.found += 1;
                    if !matches!(self.goal, Goal::Count) {
                        return self.result(machine);
                    }
                }
            }
        }
        Ok(Reply::Unfinished)
    }

    fn trace(&self, mark: &mut dyn FnMut(&[Value])) {
        let among = match self.among {
            Among::One(value) => value,
            Among::Items(list) => Value::list(list),
        };
        mark(&[self.wanted, among]);
        for &(left, right, _) in &self.open {
            mark(&[left, right]);
        }
    }

    /// Searches that nest through overloads are as interruptible as the overloads are.
    fn is_atomic(&self) -> bool {
        !matches!(self.goal, Goal::Presence)
    }
}

//! The generator uses variables in place and writes results straight to them. None of that may show: random
//! expressions that change their own operands must agree with a model that goes from left to right.

use proptest::prelude::*;

use super::*;
use crate::runtime::testing::seeded;

#[derive(Clone, Debug)]
enum Term {
    Number(u8),
    Read(Assignable),
    Subtract(Box<[Term; 2]>),
    Store(Box<Term>, Assignable),
    /// `place += term`, and then the first variable.
    Update(Assignable, Box<Term>),
    Swap(Assignable, Assignable),
    /// A function that adds 1 to each variable, and gives the first argument less the second.
    Call(Box<[Term; 2]>),
    /// `(a < b or c < d) * 1`
    Either(Box<[Term; 4]>),
}

#[derive(Clone, Debug)]
enum Assignable {
    Variable(usize),
    /// In a list of two, by a term's parity.
    Item(Box<Term>),
}

fn term() -> impl Strategy<Value = Term> {
    let variable = || (0..2usize).prop_map(Assignable::Variable);
    prop_oneof![(0..5u8).prop_map(Term::Number), variable().prop_map(Term::Read)].prop_recursive(
        4,
        24,
        3,
        move |inner| {
            let place =
                prop_oneof![variable(), inner.clone().prop_map(|index| Assignable::Item(Box::new(index)))].boxed();
            prop_oneof![
                place.clone().prop_map(Term::Read),
                prop::array::uniform(inner.clone()).prop_map(|terms| Term::Subtract(Box::new(terms))),
                (inner.clone(), place.clone()).prop_map(|(value, place)| Term::Store(Box::new(value), place)),
                (place.clone(), inner.clone()).prop_map(|(place, value)| Term::Update(place, Box::new(value))),
                (place.clone(), place).prop_map(|(one, other)| Term::Swap(one, other)),
                prop::array::uniform(inner.clone()).prop_map(|terms| Term::Call(Box::new(terms))),
                prop::array::uniform(inner).prop_map(|terms| Term::Either(Box::new(terms))),
            ]
        },
    )
}

impl Assignable {
    fn text(&self) -> String {
        match self {
            Self::Variable(index) => ["x", "y"][*index].to_owned(),
            Self::Item(index) => format!("l[{} % 2]", index.text()),
        }
    }

    /// The state is `x`, `y` and the two items.
    fn locate(&self, state: &mut [i64; 4]) -> usize {
        match self {
            Self::Variable(index) => *index,
            Self::Item(index) => 2 + index.value(state).rem_euclid(2) as usize,
        }
    }
}

impl Term {
    fn text(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Read(place) => place.text(),
            Self::Subtract(terms) => format!("({} - {})", terms[0].text(), terms[1].text()),
            Self::Store(value, place) => format!("({} -> {})", value.text(), place.text()),
            Self::Update(place, value) => format!("[{} += {}, x][1]", place.text(), value.text()),
            Self::Swap(one, other) => format!("[{} <-> {}, x][1]", one.text(), other.text()),
            Self::Call(terms) => format!("f({}, {})", terms[0].text(), terms[1].text()),
            Self::Either(terms) => {
                let [a, b, c, d] = terms.each_ref().map(Self::text);
                format!("(({a} < {b} or {c} < {d}) * 1)")
            }
        }
    }

    fn value(&self, state: &mut [i64; 4]) -> i64 {
        match self {
            Self::Number(number) => (*number).into(),
            Self::Read(place) => {
                let at = place.locate(state);
                state[at]
            }
            Self::Subtract(terms) => terms[0].value(state) - terms[1].value(state),
            Self::Store(value, place) => {
                let (value, at) = (value.value(state), place.locate(state));
                state[at] = value;
                value
            }
            Self::Update(place, value) => {
                let at = place.locate(state);
                let before = state[at];
                state[at] = before + value.value(state);
                state[0]
            }
            Self::Swap(one, other) => {
                let (one, other) = (one.locate(state), other.locate(state));
                state.swap(one, other);
                state[0]
            }
            Self::Call(terms) => {
                let difference = terms[0].value(state) - terms[1].value(state);
                for variable in &mut state[..2] {
                    *variable += 1;
                }
                difference
            }
            Self::Either(terms) => {
                (terms[0].value(state) < terms[1].value(state) || terms[2].value(state) < terms[3].value(state)).into()
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn operands_are_evaluated_from_left_to_right(term in term()) {
        let start = "x = 1; y = 2; l = [3, 4]; function f(a, b) do x++; y++; return (a - b) end";
        let mut state = [1, 2, 3, 4];
        state[1] = term.value(&mut state);
        let [x, y, first, second] = state;
        let printed = run(&Neon, &format!("{start}; y = {}; print(x, y, l)", term.text()));
        prop_assert_eq!(printed, format!("{x} {y} [{first}, {second}]"), "{}", term.text());
    }
}

#[test]
fn an_overload_does_not_change_an_operand_that_came_before() {
    check(&Neon, "function T~mul(a, b) do r = 100; return (b) end; r = 1; t = T(x: 0); print(r + t * 2)", "3");
}

#[test]
fn a_recursive_call_may_pass_its_parameters_in_any_order() {
    check(
        &Tourte,
        "func f(a, b, n) { if n == 0 { return [a, b]; } return f(b, a, n - 1) + [a]; } print(f(1, 2, 1));",
        "[2, 1, 1]",
    );
}

#[test]
fn an_unset_variable_fails_before_what_comes_after_it() {
    check_fault(&Minilang, "def f()\n  x + print('late')\n  x = 1\nf()", "NameError:2", "`x`");
    check_fault(&Minilang, &format!("x = 1\n[ghost{}]", ", x".repeat(1000)), "NameError:2", "`ghost`");
    check_fault(&Minilang, "ghost + 1 / 0", "NameError:1", "`ghost`");
    check_fault(&Minilang, "(0 and ghost) + 1 / 0", "ZeroDivisionError:1", "");
}

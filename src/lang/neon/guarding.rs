//! Whether operands need guarding against overloads.
//!
//! An operator that meets a container calls a function, which may change a variable that was read earlier in the
//! expression. So such a variable is copied. The copies are left out only where no result can tell.

use super::vocabulary::LEXICON;
use crate::vm::front::Effects;

/// Every container comes from a literal, which has a `:`. Only `import`, `eval` and `listComp` read other text, and
/// only `@` reaches a built-in without naming it. Another process could change a variable too.
const REASONS: [&str; 6] = [":", "import", "eval", "listComp", "@", "parallel"];

/// What an operator may do in a program, for as long as nothing else is compiled beside it.
pub fn operator_effects(text: &str) -> Effects {
    if LEXICON.tokens(text).any(|token| REASONS.contains(&&text[token.range()])) {
        Effects::Calls
    } else {
        Effects::None
    }
}

//! What the scripting languages' front ends share: a lexer driven by a table, a token cursor, one tree,
//! and the generator that turns the tree into instructions.
//!
//! A language describes its tokens in a [`Lexicon`], parses them with a [`Cursor`] into [`Statement`]s,
//! and hands those to [`generate`].

mod cursor;
mod expression;
mod generator;
mod hint;
mod lexer;
mod literals;
mod outline;
mod scopes;
mod spliced;
mod statement;
mod token_view;

pub use cursor::{Cursor, syntax_error};
pub use expression::{
    Action, Argument, Atom, Call, Conversion, Effects, Expression, Held, Link, Logic, Numbers, Place,
};
pub use generator::generate;
pub use hint::Hint;
pub use lexer::{Lexicon, Token, TokenKind, decimal_length, is_name_part, is_name_start, name_length};
pub use literals::{COMMON_ESCAPES, exact_number, unescape};
pub use outline::{Asking, Outliner};
pub use scopes::Scopes;
pub use spliced::Spliced;
pub use statement::{Block, Clause, Definition, Statement, StatementKind, Variables};
pub use token_view::TokenView;

/// The tree and the code of a long text take a hundred times its size, so their vectors cannot afford to double.
fn push_sparingly<T>(vector: &mut Vec<T>, element: T) {
    if vector.len() == vector.capacity() {
        vector.reserve_exact(vector.len() / 8 + 1);
    }
    vector.push(element);
}

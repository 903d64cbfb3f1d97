//! The grammar of parameters.
//!
//! It is applied to a line when it is compiled, with variables as operands, and again to the text
//! that substitution gives whenever a variable turns out to hold something other than one integer.

mod condition;
mod fault;
mod lexer;
mod operand;
mod parser;
mod reserved;
mod text;

pub use fault::{Fault, missing_feed};
pub use lexer::{Kind, Lexer, Token, integer};
pub use parser::{Form, MOST_NESTING, MOST_TOKENS, Parser};
pub use reserved::{GameVariable, Reserved};
pub use text::{LONGEST_TEXT, first_word, fold, literal, with_lower_case, without_comment};

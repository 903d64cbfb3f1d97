//! The grammar of parameters.
//!
//! It is applied to a line when it is compiled, with variables as operands, and again to the text
//! that substitution gives whenever a variable turns out to hold something other than one integer.

mod comments;
mod condition;
mod expression;
mod fault;
mod form;
mod lexer;
mod lists;
mod parser;
mod reserved;
mod text;
mod time;

pub use comments::{BlockComments, is_remark, without_comment};
pub use fault::{Fault, missing_feed};
pub use form::{Form, Options, Wording};
pub use lexer::{Kind, Lexer, Token, integer};
pub use parser::{MOST_NESTING, MOST_TOKENS, Parser};
pub use reserved::{GameVariable, Reserved};
pub use text::{LONGEST_TEXT, bracketed, first_word, fold, literal, with_lower_case};
pub use time::unit;

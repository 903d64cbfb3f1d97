//! Recognises clicklang.

use clickhost_sdk::{Likeness, OWN_EXTENSION_SCORE, score_lines};

use crate::compile::{MOD_EXTENSION, Symbols, has_extension, parse_line};

pub fn score(name: &str, text: &str) -> u32 {
    let for_name = if has_extension(name, MOD_EXTENSION) { OWN_EXTENSION_SCORE } else { 0 };
    for_name + score_lines(text, judge)
}

fn judge(line: &str) -> Likeness {
    let mut symbols = Symbols::new();
    match parse_line(line, &mut symbols) {
        None => Likeness::None,
        Some(Ok(parsed)) if parsed.surplus.is_none() && has_plain_names(&symbols) => {
            Likeness::Statement
        }
        Some(_) => Likeness::Malformed,
    }
}

/// Any word can name a variable, but `#count` or `10,20` is a sign of another language.
fn has_plain_names(symbols: &Symbols) -> bool {
    let is_plain = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c));
    symbols.variables().all(|(name, variable)| !variable.is_used() || is_plain(name))
}

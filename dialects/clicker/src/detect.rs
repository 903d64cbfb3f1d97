//! How much a text looks like Clicker.

use clickhost_sdk::{Likeness, score_lines};

use crate::compile::{Line, Symbols};

pub fn score(text: &str) -> u32 {
    let mut symbols = Symbols::default();
    score_lines(text, |text| match Line::new(0, text).filter(Line::has_command) {
        Some(line) if line.parse(&mut symbols).is_ok() => Likeness::Statement,
        Some(_) => Likeness::Malformed,
        None => Likeness::None,
    })
}

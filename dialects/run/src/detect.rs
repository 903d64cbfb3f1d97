//! How much a text looks like Run.

use clickhost_sdk::{Likeness, score_lines};

use crate::compile::{Line, Parser, Survey};

pub fn score(text: &str) -> u32 {
    // A colour counts as three values, so a line can be judged only with the variables known.
    let survey = Survey::of(text);
    score_lines(text, |text| match Line::new(0, text) {
        Some(line) if line.is_statement() && Parser::accepts(&survey, line) => Likeness::Statement,
        Some(line) if line.is_statement() => Likeness::Malformed,
        _ => Likeness::None,
    })
}

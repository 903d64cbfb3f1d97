//! Recognising UOPilot scripts.

use clickhost_sdk::Report;

use crate::{compile::UnitCompiler, program::Program};

/// Judges each line by compiling it, so that detection and the compiler cannot disagree.
pub fn score(text: &str) -> u32 {
    let (mut program, mut report) = (Program::default(), Report::default());
    let mut compiler = UnitCompiler::new("", text, &mut program, &mut report);
    text.lines().map(|line| compiler.line(line) as u32).sum()
}

//! Recognising UOPilot scripts.

use clickhost_sdk::{Report, score_lines};

use crate::{compile::UnitCompiler, program::Program};

/// Judges each line by compiling it, so that detection and the compiler cannot disagree.
pub fn score(text: &str) -> u32 {
    let (mut program, mut report) = (Program::default(), Report::default());
    let mut compiler = UnitCompiler::new("", text, &mut program, &mut report);
    score_lines(text, |line| compiler.line(line))
}

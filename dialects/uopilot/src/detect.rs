//! Recognising UOPilot scripts.

use clickhost_sdk::{Report, score_lines};

use crate::{
    compile::{Lua, UnitCompiler, first_sign},
    program::Program,
    version::Version,
};

/// Judges each line by compiling it, so that detection and the compiler cannot disagree.
pub fn score(text: &str) -> u32 {
    if Lua::find(text).is_some() {
        return Lua::score(text);
    }
    let version = if first_sign(text).is_some() { Version::Two } else { Version::One };
    let (mut program, mut report) = (Program::default(), Report::default());
    let mut compiler = UnitCompiler::new("", text, version, &mut program, &mut report);
    score_lines(text, |line| compiler.line(line))
}

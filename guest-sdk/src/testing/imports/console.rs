//! What the script says.

use super::*;

pub fn print(text: &str) {
    assert!(text.len() <= limits::CALL_BYTES, "one call cannot carry so much text");
    world(|world| world.output.push_str(text));
}

pub fn notify(text: &str) {
    record(format!("notify {text}"));
}

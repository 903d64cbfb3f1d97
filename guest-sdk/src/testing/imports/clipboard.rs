//! The clipboard.

use super::*;

pub fn paste() -> String {
    world(|world| world.clipboard.clone())
}

pub fn copy(text: &str) {
    assert!(text.len() <= limits::CALL_BYTES, "one call cannot carry so much text");
    world(|world| text.clone_into(&mut world.clipboard));
    record(format!("copy {text}"));
}

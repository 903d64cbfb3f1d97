//! Where the script is.

use super::*;

pub fn at(_line: u32, statements: u32) {
    world(|world| world.advance_to(world.now + u64::from(statements)));
}

pub fn in_file(_name: &str) {}

pub fn waiting_for(what: &str) {
    world(|world| world.waiting_for = what.into());
}

pub fn panicked(message: &str) {
    eprintln!("{message}");
}

//! A fake host, for testing a dialect with plain `cargo test`.
//!
//! [`Trial::run`] runs a script twice: straight through, and restored from a snapshot after every
//! statement and in the middle of every wait. It panics if the two differ, so each test of a command
//! also tests that the command survives a hot swap.

mod deeds;
pub(crate) mod imports;
mod trial;
mod world;

pub use deeds::sample_deeds;
pub use trial::{Run, Trial};
pub use world::Happening;

//! Playing traces, and input that waits its turn.

mod input;
mod recording;

pub use input::{Input, MOST_NOTCHES, Switch, releases};
pub use recording::{Recording, Timed, is_record};

//! From the user's own input to a trace, or to the deeds that a script is written from.

mod deeds;
mod path;
mod recorder;
mod window;

pub use deeds::condense;
pub use recorder::{Act, Moment, Recorder};
pub use window::OneWindow;

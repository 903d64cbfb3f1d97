//! Everything that a script can name, apart from its variables and its flow.
//!
//! Each file in `families` has a table. An entry there gives a name, its parameters, the grants that
//! it needs and the function that runs it; checking, detection and the machine all go by that.

mod builtin;
mod call;
mod disk;
mod entry;
mod families;
mod review;
mod signature;
mod split;
mod surface;
mod table;

pub use builtin::{Need, Role};
pub use entry::Entry;
pub use review::Review;
pub use signature::{Parameter, hits_name};
pub use split::{next_number, next_word};
pub use table::{command, names, query, setting, value};

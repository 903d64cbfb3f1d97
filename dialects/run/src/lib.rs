//! The Run autoclicker language, as a clickhost dialect. `docs/run.md` is its reference.
//!
//! A script is compiled twice over. Its statements are the whole language, with types looked up as
//! they run. Its register code is a shortcut for arithmetic and control flow, and hands a statement
//! back whenever it meets anything else.

mod clause;
mod code;
mod compile;
mod detect;
mod machine;
mod options;
mod program;
mod screenshot;
mod scribe;
mod search_path;
mod snapshot;
mod value;

use std::rc::Rc;

use clickhost_sdk::{Description, Dialect, Halt, Host, Report, Script};
pub use machine::Machine as Run;
pub use scribe::Writer;

/// Makes a second interpreter to swap with the first: it lays programs out differently and prints
/// in capitals.
const SHOUTING: bool = cfg!(feature = "shouting");

impl Dialect for Run {
    type Program = program::Program;
    type Saved = snapshot::Saved;

    const BUFFERS_SNAPSHOTS: bool = true;

    fn describe() -> Description {
        let build = if SHOUTING { "+shouting" } else { "" };
        Description {
            name: "run".into(),
            version: format!("{}{build}", env!("CARGO_PKG_VERSION")),
            summary: "The Run autoclicker: clicks, pixel waits, variables and prefix clauses"
                .into(),
            settings: Vec::new(),
        }
    }

    fn detect(_name: &str, text: &str) -> u32 {
        detect::score(text)
    }

    fn compile(script: &Script, report: &mut Report) -> Self::Program {
        compile::compile(script, report)
    }

    fn start(program: Rc<Self::Program>) -> Self {
        Self::new(program)
    }

    fn run(&mut self, host: &mut Host) -> Result<(), Halt> {
        self.advance(host)
    }

    fn save(&self) -> Self::Saved {
        snapshot::save(self)
    }

    fn restore(program: Rc<Self::Program>, saved: Self::Saved) -> Result<Self, String> {
        snapshot::restore(program, saved)
    }
}

clickhost_sdk::export!(Run);
clickhost_sdk::export_scribe!(Writer);

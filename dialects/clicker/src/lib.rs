//! The Clicker Program Language, as a clickhost dialect. `docs/clicker.md` is its reference.

mod compile;
mod detect;
mod machine;
mod number;
mod program;
mod scribe;
mod snapshot;

use std::rc::Rc;

use clickhost_sdk::{Description, Dialect, Halt, Host, Report, Script, Setting};
pub use machine::Machine as Clicker;
pub use scribe::Writer;

impl Dialect for Clicker {
    type Program = program::Program;
    type Saved = snapshot::Saved;

    const BUFFERS_SNAPSHOTS: bool = true;

    fn describe() -> Description {
        Description {
            name: "clicker".into(),
            version: env!("CARGO_PKG_VERSION").into(),
            summary: "The Clicker Program Language: gliding moves, clicks and counted jumps".into(),
            settings: vec![
                Setting {
                    key: compile::JUMP_SETTING.into(),
                    help: "what N counts in `jump LABEL N`: jumps (the default) or passes".into(),
                },
                Setting {
                    key: compile::LIKE_SETTING.into(),
                    help: "whose jump count and pace to follow: manuals (the default) or original"
                        .into(),
                },
            ],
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

clickhost_sdk::export!(Clicker);
clickhost_sdk::export_scribe!(Writer);

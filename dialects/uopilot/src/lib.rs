//! The UOPilot dialect for clickhost: versions 1.07 and 2.x, without Lua.

mod bitmap;
mod calendar;
mod code;
mod code_page;
mod color;
mod compile;
mod detect;

mod keys;
mod layout;
mod library;
mod machine;
mod pattern;
mod program;
mod real;

mod reference;
mod scribe;
mod snapshot;
mod sound;
mod syntax;
mod version;

use std::rc::Rc;

use clickhost_sdk::{Description, Dialect, Halt, Host, Report, Script, Setting};
pub use scribe::Writer;

/// The interpreter.
pub struct UoPilot(machine::Machine);

impl Dialect for UoPilot {
    type Program = program::Program;
    type Saved = snapshot::Saved;

    /// A build that knows only format 1 would drop the pictures and settings of 2.x in silence.
    const SNAPSHOT_VERSION: u32 = 2;

    fn describe() -> Description {
        let settings = [
            ("linedelay", "milliseconds to wait before each command line; 100 by default"),
            (
                "version",
                "read scripts as `1` (1.07) or `2` (2.x); by default each file's lines tell",
            ),
            (
                "color-range",
                "compare colour ranges by `number` or by `channels`; by default channels in a \
                 2.x script",
            ),
            ("script.N", "the file of script N, from 1 to 99; 99 holds shared procedures"),
        ];
        Description {
            name: "uopilot".into(),
            version: env!("CARGO_PKG_VERSION").into(),
            summary: "UOPilot 1.07 and 2.x, with parallel scripts".into(),
            settings: settings
                .map(|(key, help)| Setting { key: key.into(), help: help.into() })
                .into(),
        }
    }

    fn detect(_name: &str, text: &str) -> u32 {
        detect::score(text)
    }

    fn compile(script: &Script, report: &mut Report) -> Self::Program {
        compile::program(script, report)
    }

    fn start(program: Rc<Self::Program>) -> Self {
        Self(machine::Machine::new(program))
    }

    fn run(&mut self, host: &mut Host) -> Result<(), Halt> {
        self.0.run(host)
    }

    fn save(&self) -> Self::Saved {
        snapshot::save(&self.0)
    }

    fn restore(program: Rc<Self::Program>, saved: Self::Saved) -> Result<Self, String> {
        snapshot::restore(program, saved).map(Self)
    }
}

clickhost_sdk::export!(UoPilot);
clickhost_sdk::export_scribe!(Writer);

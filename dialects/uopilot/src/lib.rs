//! The UOPilot dialect for clickhost: version 1.07, and the 2.x features that most scripts use.

mod code;
mod color;
mod command;
mod compile;
mod detect;
mod input;
mod keys;
mod machine;
mod program;
mod recording;
mod snapshot;
mod sound;
mod syntax;

use std::rc::Rc;

use clickhost_sdk::{Description, Dialect, Halt, Host, Report, Script, Setting};

/// The interpreter.
pub struct UoPilot(machine::Machine);

impl Dialect for UoPilot {
    type Program = program::Program;
    type Saved = snapshot::Saved;

    fn describe() -> Description {
        let settings = [
            ("linedelay", "milliseconds to wait before each command line; 100 by default"),
            (
                "color-range",
                "compare colour ranges by `number` or by `channels`; by default channels in a \
                 script that uses a 2.x feature",
            ),
            ("script.N", "the file of script N, from 1 to 99; 99 holds shared procedures"),
        ];
        Description {
            name: "uopilot".into(),
            version: env!("CARGO_PKG_VERSION").into(),
            summary: "UOPilot 1.07 and common 2.x commands, with parallel scripts".into(),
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

//! Plays recordings and traces, as a clickhost dialect. `docs/recording.md` is its reference.

mod machine;
mod program;

use std::rc::Rc;

use clickhost_sdk::{
    Description, Dialect, Halt, Host, Likeness, Report, Script, Setting, playback,
};
pub use machine::Machine as Replay;

impl Dialect for Replay {
    type Program = program::Program;
    type Saved = machine::Saved;

    fn describe() -> Description {
        let settings = [
            (program::SPEED, "how many times as fast to play, such as 2 or 0.5; 1 by default"),
            (program::REPEAT, "how many times to play, or `forever`; 1 by default"),
        ];
        Description {
            name: "replay".into(),
            version: env!("CARGO_PKG_VERSION").into(),
            summary: "Recordings and traces, played as they happened".into(),
            settings: settings
                .map(|(key, help)| Setting { key: key.into(), help: help.into() })
                .into(),
        }
    }

    fn detect(_name: &str, text: &str) -> u32 {
        text.lines().filter(|line| playback::is_record(line)).count() as u32
            * Likeness::Statement as u32
    }

    fn compile(script: &Script, report: &mut Report) -> Self::Program {
        program::compile(script, report)
    }

    fn start(program: Rc<Self::Program>) -> Self {
        Self::new(program)
    }

    fn run(&mut self, host: &mut Host) -> Result<(), Halt> {
        self.advance(host)
    }

    fn save(&self) -> Self::Saved {
        self.saved()
    }

    fn restore(program: Rc<Self::Program>, saved: Self::Saved) -> Result<Self, String> {
        Self::resume(program, saved)
    }
}

clickhost_sdk::export!(Replay);

//! The clicklang dialect for clickhost: the game Click To Ten and the language of its mods.
//!
//! The game, its renderer and every decoder are in here, so the component needs no more from the host
//! than a window, sound, files and storage.

mod assets;
mod compile;
mod detect;
mod machine;
mod number;
mod program;
mod render;
mod scene;
mod snapshot;

use std::rc::Rc;

use clickhost_sdk::{Description, Dialect, Halt, Host, Report, Script};

pub use crate::{machine::Machine as Clicklang, program::Program, snapshot::Saved};

const VERSION: &str = env!("CARGO_PKG_VERSION");

impl Dialect for Clicklang {
    type Program = Program;
    type Saved = Saved;

    const BUFFERS_SNAPSHOTS: bool = true;

    fn describe() -> Description {
        Description {
            name: "clicklang".into(),
            version: VERSION.into(),
            summary: "Mods for the game Click To Ten, played in a window of its own".into(),
            settings: Vec::new(),
        }
    }

    fn detect(name: &str, text: &str) -> u32 {
        detect::score(name, text)
    }

    fn compile(script: &Script, report: &mut Report) -> Program {
        compile::compile(script, report)
    }

    fn start(program: Rc<Program>) -> Self {
        Self::new(program)
    }

    fn run(&mut self, host: &mut Host) -> Result<(), Halt> {
        self.advance(host)
    }

    fn save(&self) -> Saved {
        snapshot::save(self)
    }

    fn restore(program: Rc<Program>, saved: Saved) -> Result<Self, String> {
        snapshot::restore(program, saved)
    }

    fn redraw(&mut self, host: &mut Host) {
        self.draw(host);
    }
}

clickhost_sdk::export!(Clicklang);

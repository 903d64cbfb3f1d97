//! A Wayland desktop that is left alone. A plugin that can only show a window of its own needs
//! neither the user's consent nor a stop key.

use super::{display::Display, outputs::Outputs, refusals};
use crate::{
    desktop::{Clipboard, Desktop, Hearing, Keyboard, Monitors, OnEnd, Pointer, Screen, Windows},
    failure::{Failure, Result, Status},
};

pub struct Bystander {
    monitors: Monitors,
    display: Display,
}

impl Bystander {
    pub fn open() -> Result<Self> {
        let display = Display::connect()?;
        Ok(Self { monitors: Outputs::read(&display)?.layout.monitors, display })
    }
}

fn not_asked() -> Failure {
    Status::Refused
        .because(
            "the run began with a plugin that leaves the desktop alone, so it was not asked for",
        )
        .with_help("start the script again with this plugin")
}

impl Desktop for Bystander {
    fn monitors(&mut self) -> &Monitors {
        &self.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Err(not_asked())
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Err(not_asked())
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Err(not_asked())
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Err(refusals::no_windows())
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Err(refusals::no_clipboard())
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Err(not_asked())
    }

    fn watch_end(&mut self, on_end: OnEnd) {
        self.display.watch_end(on_end);
    }

    fn summary(&mut self) -> String {
        "Wayland, left alone".into()
    }
}

//! Input through enigo and capture through xcap. It is all that macOS has, and on X11 it is how
//! that code gets tested.

mod capture;
mod input;
mod keys;
#[cfg_attr(target_os = "linux", path = "system/x11.rs")]
#[cfg_attr(target_os = "macos", path = "system/macos.rs")]
mod system;

use std::time::{Duration, Instant};

pub use capture::XcapScreen;

use self::input::EnigoInput;
use super::{
    Clipboard, Desktop, Hearing, Keyboard, Monitors, Pointer, Screen, Windows,
    clipboard::SystemClipboard, unavailable,
};
use crate::failure::{Result, Status};

/// xcap announces no change of monitors, and listing them is slow.
const MONITORS_LIFETIME: Duration = Duration::from_secs(1);

pub struct Portable {
    monitors: Monitors,
    listed_at: Instant,
    input: EnigoInput,
    screen: XcapScreen,
    clipboard: SystemClipboard,
}

impl Portable {
    pub fn open() -> Result<Self> {
        let (input, mut screen) = (EnigoInput::open()?, XcapScreen::default());
        let monitors = screen
            .monitors()
            .map_err(unavailable)?
            .ok_or_else(|| unavailable("there is no monitor"))?;
        Ok(Self {
            monitors,
            listed_at: Instant::now(),
            input,
            screen,
            clipboard: SystemClipboard::default(),
        })
    }
}

impl Desktop for Portable {
    fn monitors(&mut self) -> &Monitors {
        if self.listed_at.elapsed() > MONITORS_LIFETIME {
            if let Ok(Some(monitors)) = self.screen.monitors() {
                self.monitors = monitors;
            }
            self.listed_at = Instant::now();
        }
        &self.monitors
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(&mut self.input)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(&mut self.input)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(&mut self.screen)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Err(Status::Refused
            .because("the portable back end cannot see or control other windows")
            .with_help("confine scripts with --region"))
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        Ok(&mut self.clipboard)
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Err(Status::NoDesktop
            .because("the portable back end does not hear the user's input")
            .with_help("keep the terminal in reach for Ctrl-C, and give runs a --timeout"))
    }

    fn warnings(&self) -> Vec<String> {
        Vec::from_iter(cfg!(target_os = "macos").then(|| "clickhost is untested on macOS".into()))
    }

    fn summary(&mut self) -> String {
        format!("{}, through enigo and xcap", system::NAME)
    }
}

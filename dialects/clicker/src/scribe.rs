//! Writing Clicker from what the user did.

use clickhost_sdk::scribe::{AnyButton, Deed, Page, Scribe, Spot, Stroke};

/// Writes scripts. The language only moves and clicks.
#[derive(Default)]
pub struct Writer {
    pointer: Option<Spot>,
    /// In milliseconds. The waits around what is left out are written as one.
    unwritten_wait: u64,
    held_buttons: u32,
}

impl Scribe for Writer {
    fn begin(_window: Option<Spot>, page: &mut Page) -> Self {
        page.line("; Recorded by clickhost. Times are in seconds.");
        Self::default()
    }

    fn write(&mut self, deed: &Deed, page: &mut Page) -> Result<(), &'static str> {
        match deed {
            Deed::Wait(milliseconds) => self.unwritten_wait += u64::from(*milliseconds),
            Deed::Move(_) if self.held_buttons > 0 => {}
            Deed::Move(at) => self.go(*at, page),
            Deed::Click(Stroke { button: AnyButton::Left, at }) => self.click("click", *at, page),
            Deed::Click(Stroke { button: AnyButton::Right, at }) => {
                self.click("click right", *at, page)
            }
            Deed::Click(_) => return Err("middle and side buttons"),
            Deed::PressButton(_) => {
                self.held_buttons += 1;
                return Err("drags and long presses");
            }
            Deed::ReleaseButton(_) => self.held_buttons = self.held_buttons.saturating_sub(1),
            Deed::Scroll(_) => return Err("turns of the wheel"),
            Deed::Text(_) | Deed::Tap(_) | Deed::PressKey(_) => return Err("keys and text"),
            Deed::ReleaseKey(_) => {}
        }
        Ok(())
    }
}

impl Writer {
    fn go(&mut self, at: Spot, page: &mut Page) {
        let milliseconds = std::mem::take(&mut self.unwritten_wait);
        if milliseconds > 0 {
            page.line(format!("wait {}", milliseconds as f64 / 1000.0));
        }
        if self.pointer.replace(at) != Some(at) {
            page.line(format!("move {} {}", at.x, at.y));
        }
    }

    fn click(&mut self, command: &str, at: Spot, page: &mut Page) {
        self.go(at, page);
        page.line(command);
    }
}

//! One window, driven by messages wherever it lies, while the user keeps the mouse and the keyboard.

mod keyboard;
mod messages;
mod modifiers;
mod pointer;
mod screen;
mod windows;

use std::sync::{Arc, OnceLock};

pub use self::messages::pay;
use self::{
    keyboard::PostedKeyboard, messages::Recipient, pointer::PostedPointer, screen::OwnPixels,
    windows::Unraised,
};
use crate::desktop::{Listener, UserInput, WindowId};

/// The parts that take the place of the desktop's own.
pub struct Background {
    pub pointer: PostedPointer,
    pub keyboard: PostedKeyboard,
    pub screen: OwnPixels,
    pub windows: Unraised,
}

impl Background {
    pub fn new(id: WindowId) -> Self {
        let recipient = Recipient::new(id);
        Self {
            pointer: PostedPointer::new(recipient.clone()),
            keyboard: PostedKeyboard::new(recipient),
            screen: OwnPixels::new(id),
            windows: Unraised(id),
        }
    }
}

/// Once there is a background window, what the user types in any other is none of the run's business.
pub fn deaf_elsewhere(window: Arc<OnceLock<WindowId>>, mut listener: Listener) -> Listener {
    Box::new(move |input| {
        let is_elsewhere = window.get().is_some_and(|id| !super::windows::has_focus(*id));
        if !is_elsewhere || matches!(input, UserInput::Lost | UserInput::Key { down: false, .. }) {
            listener(input);
        }
    })
}

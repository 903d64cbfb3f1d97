//! The mouse and the keyboard.

use super::{Host, imports};
use crate::{KeyAction, MouseAction, Point, limits::CALL_BYTES, text::pieces};

impl Host {
    /// Moves the pointer.
    pub fn move_to(&mut self, x: i32, y: i32) {
        self.before_call();
        imports::core::move_(x, y);
    }

    /// Uses a button or the wheel.
    pub fn click(&mut self, action: MouseAction) {
        self.before_call();
        imports::core::click(action);
    }

    /// Uses the keyboard. A key must pass [`is_key`](crate::is_key).
    pub fn key(&mut self, action: &KeyAction) {
        self.before_call();
        match action {
            KeyAction::Text(text) if text.len() > CALL_BYTES => pieces(text, CALL_BYTES)
                .for_each(|piece| imports::core::key(&KeyAction::Text(piece.into()))),
            _ => imports::core::key(action),
        }
    }

    /// Where the pointer is.
    pub fn pointer(&mut self) -> Point {
        self.before_call();
        imports::display::pointer()
    }
}

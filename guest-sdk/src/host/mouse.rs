//! Relative motion, the side buttons and the wheel's tilt.

use super::{Host, imports};
use crate::{SideAction, SideButton};

impl Host {
    /// Moves the mouse by so much. A game that has captured it turns by exactly that.
    pub fn move_by(&mut self, dx: i32, dy: i32) {
        self.before_call();
        imports::mouse::move_by(dx, dy);
    }

    /// Uses the back or the forward button.
    pub fn side_click(&mut self, button: SideButton, action: SideAction) {
        self.before_call();
        imports::mouse::side_click(button, action);
    }

    /// Tilts the wheel by this many notches. Positive is to the right.
    pub fn scroll_sideways(&mut self, notches: i32) {
        self.before_call();
        imports::mouse::scroll_sideways(notches);
    }
}

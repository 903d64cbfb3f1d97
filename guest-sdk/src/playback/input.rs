//! Input that is queued or recorded, in a form that a snapshot can hold.

use serde::{Deserialize, Serialize};

use crate::{Button, Grant, Host, KeyAction, MouseAction, SideAction, SideButton};

/// The most notches in one turn of the wheel, which the host cannot interrupt for a swap.
pub const MOST_NOTCHES: i64 = 10_000;
/// Text is typed in pieces of this many characters, so that a swap never waits long.
const PIECE: usize = 64;

/// One use of the mouse or the keyboard.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Input {
    /// To a point of the screen.
    Move(i32, i32),
    /// Notches down.
    Scroll(i32),
    /// Down, to stay.
    Press(Switch),
    /// Up.
    Release(Switch),
    /// A key, down and up.
    Tap(String),
    /// Characters, whatever the layout.
    Text(String),
    /// With nothing between the press and the release.
    Click(Switch),
    /// Twice so.
    DoubleClick(Switch),
    /// Relative motion.
    MoveBy(i32, i32),
    /// Notches to the right.
    ScrollSideways(i32),
}

/// Something that can be held down.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Switch {
    LeftButton,
    RightButton,
    MiddleButton,
    Key(String),
    BackButton,
    ForwardButton,
}

impl Input {
    /// The inputs that type a text.
    pub fn typing(mut text: &str) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let end = text.char_indices().nth(PIECE).map_or(text.len(), |(end, _)| end);
            let piece;
            (piece, text) = text.split_at(end);
            (!piece.is_empty()).then(|| Self::Text(piece.into()))
        })
    }

    /// The key that it uses, if any.
    pub fn key(&self) -> Option<&str> {
        match self {
            Self::Tap(key)
            | Self::Press(Switch::Key(key))
            | Self::Release(Switch::Key(key))
            | Self::Click(Switch::Key(key))
            | Self::DoubleClick(Switch::Key(key)) => Some(key),
            _ => None,
        }
    }

    /// What the user must allow for it.
    pub fn grant(&self) -> Grant {
        let is_typing = self.key().is_some() || matches!(self, Self::Text(_));
        if is_typing { Grant::Keyboard } else { Grant::Mouse }
    }

    /// Gives it to the host.
    pub fn perform(self, host: &mut Host) {
        match self {
            Self::Move(x, y) => host.move_to(x, y),
            Self::Scroll(notches) => host.click(MouseAction::Scroll(notches)),
            Self::MoveBy(dx, dy) => host.move_by(dx, dy),
            Self::ScrollSideways(notches) => host.scroll_sideways(notches),
            Self::Press(switch) => {
                switch.operate(MouseAction::Press, SideAction::Press, KeyAction::Press, host)
            }
            Self::Release(switch) => {
                switch.operate(MouseAction::Release, SideAction::Release, KeyAction::Release, host)
            }
            Self::Click(switch) => {
                switch.operate(MouseAction::Click, SideAction::Click, KeyAction::Tap, host)
            }
            Self::DoubleClick(switch @ (Switch::BackButton | Switch::ForwardButton)) => {
                Self::Click(switch.clone()).perform(host);
                Self::Click(switch).perform(host);
            }
            Self::DoubleClick(switch) => {
                switch.operate(MouseAction::DoubleClick, SideAction::Click, KeyAction::Tap, host)
            }
            Self::Tap(key) => host.key(&KeyAction::Tap(key)),
            Self::Text(text) => host.key(&KeyAction::Text(text)),
        }
    }
}

impl Switch {
    /// The switch of a button.
    pub fn button(button: Button) -> Self {
        match button {
            Button::Left => Self::LeftButton,
            Button::Right => Self::RightButton,
            Button::Middle => Self::MiddleButton,
        }
    }

    fn operate(
        self,
        on_button: fn(Button) -> MouseAction,
        on_side_button: SideAction,
        on_key: fn(String) -> KeyAction,
        host: &mut Host,
    ) {
        match self {
            Self::LeftButton => host.click(on_button(Button::Left)),
            Self::RightButton => host.click(on_button(Button::Right)),
            Self::MiddleButton => host.click(on_button(Button::Middle)),
            Self::BackButton => host.side_click(SideButton::Back, on_side_button),
            Self::ForwardButton => host.side_click(SideButton::Forward, on_side_button),
            Self::Key(key) => host.key(&on_key(key)),
        }
    }
}

/// The releases of whatever is still held after these inputs.
pub fn releases<'a>(inputs: impl Iterator<Item = &'a Input>) -> Vec<Input> {
    let mut held = std::collections::BTreeSet::new();
    for input in inputs {
        match input {
            Input::Press(switch) => held.insert(switch),
            Input::Release(switch) => held.remove(switch),
            _ => false,
        };
    }
    held.into_iter().cloned().map(Input::Release).collect()
}

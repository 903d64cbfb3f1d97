//! Deeds to try a scribe with.

use crate::scribe::{AnyButton, Deed, Spot, Stroke, Turn};

/// One of every kind: a click, a drag, the wheel both ways, a side button, text, a key and a chord.
pub fn sample_deeds() -> Vec<Deed> {
    let at = |x, y| Spot { x, y };
    let stroke = |button, x, y| Stroke { button, at: at(x, y) };
    vec![
        Deed::Click(stroke(AnyButton::Left, 110, 120)),
        Deed::Wait(250),
        Deed::Click(stroke(AnyButton::Right, 130, 140)),
        Deed::PressButton(stroke(AnyButton::Left, 150, 160)),
        Deed::Move(at(170, 180)),
        Deed::ReleaseButton(stroke(AnyButton::Left, 190, 200)),
        Deed::Scroll(Turn { dx: 0, dy: -3, at: at(210, 220) }),
        Deed::Scroll(Turn { dx: 1, dy: 0, at: at(210, 220) }),
        Deed::Click(stroke(AnyButton::Back, 210, 220)),
        Deed::Text("Hi there".into()),
        Deed::Tap("enter".into()),
        Deed::PressKey("control".into()),
        Deed::Tap("a".into()),
        Deed::ReleaseKey("control".into()),
    ]
}

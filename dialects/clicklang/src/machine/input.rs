//! Turns the window's events into the conditions of a frame.

use clickhost_sdk::{Button, StageEvent};
use serde::{Deserialize, Serialize};

/// The input that carries over from one frame to the next.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Input {
    // A frame takes one press of each kind, so that mods see every one of a quick series.
    left_clicks: u32,
    right_clicks: u32,
    spaces: u32,
    /// Up, down, left and right.
    held_arrows: [bool; 4],
}

impl Input {
    /// The conditions of a new frame, in the order of [`INPUTS`](crate::program::game::INPUTS).
    pub fn read(&mut self, events: &[StageEvent]) -> [bool; 7] {
        let mut pressed_arrows = [false; 4];
        for event in events {
            match event {
                StageEvent::ButtonDown(Button::Left) => add_one(&mut self.left_clicks),
                StageEvent::ButtonDown(Button::Right) => add_one(&mut self.right_clicks),
                StageEvent::KeyDown(key) if key == "space" => add_one(&mut self.spaces),
                StageEvent::KeyDown(key) | StageEvent::KeyUp(key) => {
                    let is_down = matches!(event, StageEvent::KeyDown(_));
                    let arrows = ["up", "down", "left", "right"];
                    if let Some(arrow) = arrows.iter().position(|arrow| arrow == key) {
                        self.held_arrows[arrow] = is_down;
                        pressed_arrows[arrow] |= is_down;
                    }
                }
                _ => {}
            }
        }
        // A tap that falls between two frames counts for one.
        let [up, down, left, right] =
            std::array::from_fn(|arrow| self.held_arrows[arrow] || pressed_arrows[arrow]);
        let [left_click, right_click, space] =
            [&mut self.left_clicks, &mut self.right_clicks, &mut self.spaces].map(take_one);
        [left_click, right_click, space, up, down, left, right]
    }
}

fn add_one(presses: &mut u32) {
    *presses = presses.saturating_add(1);
}

fn take_one(presses: &mut u32) -> bool {
    std::mem::replace(presses, presses.saturating_sub(1)) > 0
}

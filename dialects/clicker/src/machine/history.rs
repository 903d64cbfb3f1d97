//! Where the pointer has been.

use std::collections::VecDeque;

use serde::{Deserialize, Serialize};

use super::Position;

const MOST_POSITIONS: usize = 100_000;

/// The positions that `goback` returns to. The oldest are forgotten, so that a script can move for
/// ever, and only going back to one of those is an error.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct History {
    positions: VecDeque<Position>,
    has_forgotten: bool,
}

impl History {
    pub fn push(&mut self, position: Position) {
        if self.positions.len() >= MOST_POSITIONS {
            self.positions.pop_front();
            self.has_forgotten = true;
        }
        self.positions.push_back(position);
    }

    pub fn pop(&mut self) -> Result<Option<Position>, String> {
        match self.positions.pop_back() {
            None if self.has_forgotten => {
                Err(format!("`goback` remembers only the last {MOST_POSITIONS} moves"))
            }
            latest => Ok(latest),
        }
    }
}

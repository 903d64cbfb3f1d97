//! The script's random sequence.

use oorandom::Rand64;
use serde::{Deserialize, Serialize};

/// A seeded generator whose state is part of every snapshot.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Random {
    state: (u128, u128),
}

impl Random {
    pub(crate) fn new(seed: u64) -> Self {
        Self { state: Rand64::new(seed.into()).state() }
    }

    /// A number from 0 to `bound` - 1, or 0 if `bound` is 0.
    pub fn below(&mut self, bound: u64) -> u64 {
        if bound == 0 { 0 } else { self.draw(|generator| generator.rand_range(0..bound)) }
    }

    /// A number from 0 up to, but not including, 1.
    pub fn fraction(&mut self) -> f64 {
        self.draw(Rand64::rand_float)
    }

    fn draw<T>(&mut self, take: impl FnOnce(&mut Rand64) -> T) -> T {
        let mut generator = Rand64::from_state(self.state);
        let value = take(&mut generator);
        self.state = generator.state();
        value
    }
}

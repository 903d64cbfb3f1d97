//! Spaces input actions evenly.

use crate::bindings::Instant;

/// Sleeps overshoot. Making up for this much lateness keeps the rate without allowing a burst.
const CATCH_UP_NANOSECONDS: u64 = 2_000_000;

pub struct Throttle {
    interval_nanoseconds: u64,
    next_nanoseconds: u64,
}

impl Throttle {
    /// A rate of 0 is unlimited.
    pub fn new(actions_a_second: u32) -> Self {
        let interval_nanoseconds = if actions_a_second == 0 {
            0
        } else {
            1_000_000_000_u64.div_ceil(actions_a_second.into())
        };
        Self { interval_nanoseconds, next_nanoseconds: 0 }
    }

    /// When the next action may happen.
    pub fn due(&self) -> Instant {
        self.next_nanoseconds.div_ceil(1000)
    }

    /// Accounts for actions that happen `now`.
    pub fn spend(&mut self, now: Instant, actions: u64) {
        if self.interval_nanoseconds > 0 {
            let start = self
                .next_nanoseconds
                .max(now.saturating_mul(1000).saturating_sub(CATCH_UP_NANOSECONDS));
            self.next_nanoseconds = start.saturating_add(self.interval_nanoseconds * actions);
        }
    }
}

#[test]
fn a_long_rest_buys_no_burst() {
    let mut throttle = Throttle::new(100);
    let rested = 3_600_000_000;
    let mut now = rested;
    let mut actions = 0;
    while now < rested + 990_000 {
        throttle.spend(now, 1);
        actions += 1;
        now = now.max(throttle.due());
    }
    assert_eq!(actions, 100);
}

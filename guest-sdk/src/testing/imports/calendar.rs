//! The wall clock.

use super::*;

pub fn local_time() -> DateTime {
    let seconds = 12 * 3600 + core::now() / 1_000_000;
    let [day, hour, minute, second] =
        [1 + seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60, seconds % 60]
            .map(|part| part as u8);
    DateTime { year: 2026, month: 1, day, hour, minute, second }
}

use super::*;

pub fn await_change(_area: Rect, poll: Instant, until: Instant) -> bool {
    core::sleep(poll.min(until))
}

//! Waiting, and the date.

use super::{Host, imports};
use crate::{DateTime, Halt, Instant, Rect, limits::CALL_BYTES, text::shorten};

impl Host {
    /// Waits for a deadline, or gives [`Halt::Yield`] if the host wants control first.
    pub fn sleep_until(&mut self, deadline: Instant) -> Result<(), Halt> {
        self.before_call();
        imports::core::sleep(deadline).then_some(()).ok_or(Halt::Yield)
    }

    /// Sleeps between two reads of `area`, until it may have changed or until `deadline`. Where the host
    /// cannot tell, it sleeps until `poll` at most. It gives [`Halt::Yield`] as [`Self::sleep_until`] does.
    pub fn await_change(
        &mut self,
        area: Rect,
        poll: Instant,
        deadline: Instant,
    ) -> Result<(), Halt> {
        self.before_call();
        imports::changes::await_change(area, poll, deadline).then_some(()).ok_or(Halt::Yield)
    }

    /// Says what the current line waits for, so that a stuck run can be explained.
    pub fn waiting_for(&mut self, what: &str) {
        self.before_call();
        imports::progress::waiting_for(&shorten(what, CALL_BYTES));
    }

    /// The date and time in the user's zone.
    pub fn local_time(&mut self) -> DateTime {
        self.before_call();
        imports::calendar::local_time()
    }
}

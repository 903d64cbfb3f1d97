//! What the mouse and the keyboard share. Each action waits its turn, and only then meets the
//! confinement, so that it is judged by the desktop that it will act on.

use std::{sync::atomic::Ordering, time::Duration};

use super::Gate;
use crate::{desktop::Pointer, failure::Result, journal::Op};

const CLICK_POLL: Duration = Duration::from_micros(100);

impl Gate {
    /// Waits until the rate allows more actions, counts them, and ends a tap that they would overlap.
    pub(super) fn take_turn(&mut self, actions: u64) -> Result<()> {
        self.keep_rate(actions)?;
        if actions > 0 { self.end_hold() } else { Ok(()) }
    }

    pub(super) fn keep_rate(&mut self, actions: u64) -> Result<()> {
        self.wait_whole(self.throttle.due())?;
        self.throttle.spend(self.clock.now(), actions);
        self.parts.journal.gauges.actions.fetch_add(actions, Ordering::Relaxed);
        Ok(())
    }

    pub(super) fn await_pointer(&mut self) -> Result<()> {
        while self.parts.desktop.pointer()?.is_lagging()? {
            self.wait_whole(self.clock.after(CLICK_POLL))?;
        }
        Ok(())
    }

    /// A script has not finished until its last tap could be seen, and all of its input has arrived.
    pub fn finish_input(&mut self) -> Result<()> {
        if let Some(due) = self.holds.due() {
            self.parts
                .control
                .sleep(Duration::from_micros(due.saturating_sub(self.clock.now())))?;
        }
        self.pay_releases()?;
        self.parts.desktop.confirm_input()
    }

    /// Whoever moves the pointer after the run could spoil its last click too.
    pub(super) fn await_last_click(&mut self) {
        while self.parts.desktop.pointer().and_then(Pointer::is_lagging).unwrap_or(false)
            && self.parts.control.sleep(CLICK_POLL).is_ok()
        {}
    }

    /// Notches and characters go one by one, and the journal gets one record of those that did go.
    pub(super) fn log_part(&mut self, part: Op) -> Result<()> {
        self.effects += 1;
        self.parts.journal.record_part(self.clock.now(), part, &self.position);
        self.keep_journal_bounded()
    }
}

//! Every way that a run waits. A stop ends each of them at once.

use std::{
    sync::atomic::Ordering,
    time::{self, Duration},
};

use super::{Gate, confinement::WINDOW_POLL, keyboard::MODIFIER_POLL};
use crate::{
    bindings::{Instant, Rect},
    data::feed::Flow,
    failure::Result,
    journal::Op,
};

const LONGEST_NAP: Duration = Duration::from_secs(3600);
/// In microseconds.
const FORGIVEN_LATENESS: u64 = 2000;

/// How long the first read of a feed waits for a program that has yet to write.
const FEED_PATIENCE: Duration = Duration::from_secs(3);

impl Gate {
    /// False if a swap wants the step to end first.
    pub fn sleep(&mut self, until: Instant) -> Result<bool> {
        let is_ahead = self.parts.is_real && until > self.scripts_now();
        self.holds.will_sleep(self.clock.now(), until);
        let is_over = self.wait(until, Self::is_swap_waiting)?;
        if is_ahead {
            self.woke_for = is_over.then_some(until);
        }
        Ok(is_over)
    }

    /// Waking up and a click take a moment, and a loop that sleeps for a time from now would add those up.
    pub fn scripts_now(&mut self) -> Instant {
        let now = self.clock.now();
        self.woke_for.take_if(|deadline| now - *deadline > FORGIVEN_LATENESS);
        self.woke_for.unwrap_or(now)
    }

    /// Falls back on a plain sleep for an area that the script may not see whole, since a change would
    /// tell of what covers it.
    pub fn await_change(&mut self, area: Rect, poll: Instant, until: Instant) -> Result<bool> {
        let is_visible = matches!(self.admit_read(area)?[..], [only] if only.area == area);
        let watch =
            is_visible.then(|| self.parts.desktop.screen()?.watch(area, &self.parts.control));
        let Some(has_changed) = watch.transpose()?.flatten() else {
            return self.sleep(poll.min(until));
        };
        let has_changed = || has_changed.load(Ordering::Acquire);
        self.woke_for = None;
        Ok(self.wait(until, |gate| has_changed() || gate.is_swap_waiting())? || has_changed())
    }

    /// A wait in the middle of an action, which a swap must not split.
    pub(super) fn wait_whole(&mut self, until: Instant) -> Result<()> {
        self.wait(until, |_| false).map(drop)
    }

    pub(super) fn is_swap_waiting(&self) -> bool {
        self.parts.swaps_waiting.load(Ordering::Acquire) > 0
    }

    /// True at the deadline, and false as soon as `cut_short` holds.
    pub(super) fn wait(
        &mut self,
        until: Instant,
        cut_short: impl Fn(&Self) -> bool,
    ) -> Result<bool> {
        loop {
            let seen = self.parts.control.changes();
            self.checkpoint()?;
            let now = self.clock.now();
            if now >= until {
                return Ok(true);
            }
            if cut_short(self) {
                return Ok(false);
            }
            if self.parts.is_real {
                self.nap(
                    seen,
                    Duration::from_micros(until.min(self.clock.expiry()).saturating_sub(now)),
                );
            } else {
                self.clock.jump_to(until);
            }
        }
    }

    /// Holds the script while more is unwritten than its readers have taken.
    pub(super) fn wait_for_readers(&mut self) -> Result<()> {
        self.block_until(Duration::MAX, |gate| {
            gate.parts.output.has_room()
                && gate.parts.messages.has_room()
                && gate.parts.journal.has_room()
        })
    }

    /// A dry run outruns any writer, so it waits for the whole feed rather than the first line.
    pub(super) fn await_feed(&mut self) -> Result<()> {
        if !self.has_feed() || std::mem::replace(&mut self.feed_awaited, true) {
            return Ok(());
        }
        let enough = if self.parts.is_real { Flow::Flowing } else { Flow::CaughtUp };
        self.block_until(FEED_PATIENCE, |gate| gate.parts.feed.flow() >= enough)
    }

    /// Waits for another thread, in real time on either desktop.
    fn block_until(&mut self, most: Duration, is_ready: impl Fn(&Self) -> bool) -> Result<()> {
        if is_ready(self) {
            return Ok(());
        }
        let start = time::Instant::now();
        loop {
            let seen = self.parts.control.changes();
            self.checkpoint()?;
            if is_ready(self) || start.elapsed() >= most {
                return Ok(());
            }
            self.nap(seen, Duration::from_millis(20));
        }
    }

    fn nap(&mut self, seen_changes: u64, most: Duration) {
        let hold = self
            .holds
            .due()
            .map_or(most, |due| Duration::from_micros(due.saturating_sub(self.clock.now())));
        let look = if self.bounds.window().is_some() { WINDOW_POLL } else { LONGEST_NAP };
        let start = time::Instant::now();
        self.parts.control.wait(seen_changes, most.min(hold).min(look));
        self.waited += start.elapsed();
    }

    pub fn last_pause(&self) -> Option<Instant> {
        self.last_pause
    }

    /// Gives the desktop back to the user, and later puts it back as the script left it. A script that
    /// has never moved the pointer acts wherever the user has aimed.
    pub(super) fn pause(&mut self, what_the_key_does: &str) -> Result<()> {
        self.clock.freeze();
        self.last_pause = Some(self.clock.now());
        self.note(Op::Pause);
        let held = self.release_held();
        let pointer = self.has_moved_pointer.then(|| self.pointer()).transpose()?;
        let key =
            self.parts.heard_keys.pause.map_or_else(|| "Ctrl-Z".into(), |key| key.to_string());
        self.remark("paused", &format!("{key} {what_the_key_does} the script"));
        loop {
            let seen = self.parts.control.changes();
            self.parts.control.check_stop()?;
            if !self.parts.control.is_paused() {
                break;
            }
            self.nap(seen, LONGEST_NAP);
        }
        if held.has_keys()
            && let Some(modifier) = self.parts.desktop.keyboard()?.users_modifier()?
        {
            self.tell_of_users_modifier(modifier);
            while self.parts.desktop.keyboard()?.users_modifier()?.is_some() {
                self.parts.control.sleep(MODIFIER_POLL)?;
            }
        }
        self.note(Op::Resume);
        self.activate_window()?;
        if let Some(pointer) =
            pointer.filter(|pointer| self.pointer().is_ok_and(|now| now != *pointer))
        {
            // If the user had left it outside the confinement, it stays where it is now.
            if self.put_pointer(pointer).is_ok() {
                self.note(Op::move_to(pointer));
            }
        }
        self.press_again(held)?;
        self.clock.start();
        Ok(())
    }
}

//! The clipboard. Its text may be a password, so none of it goes into the journal.

use std::{sync::mpsc::RecvTimeoutError, time::Duration};

use super::Gate;
use crate::{
    desktop::Pending,
    failure::{Result, Status},
    journal::Op,
    policy::{grants::Grant, limits},
};

const ANSWER_POLL: Duration = Duration::from_millis(5);
/// On the virtual clock, so that a polling loop comes to an end in a dry run.
const PASTE_MICROSECONDS: u64 = 1000;

impl Gate {
    pub fn paste(&mut self) -> Result<String> {
        self.parts.grants.require(&Grant::Clipboard)?;
        let pending = self.parts.desktop.clipboard()?.paste();
        let text = self.await_clipboard(&pending)?;
        require_small(&text)?;
        // No effect, since reading again after a swap would do no harm.
        let op = Op::Clipboard { action: "paste" };
        self.parts.journal.record(self.clock.now(), op, Some(&self.position));
        self.clock.work(PASTE_MICROSECONDS);
        self.wait_for_readers().map(|()| text)
    }

    pub fn copy(&mut self, text: String) -> Result<()> {
        self.parts.grants.require(&Grant::Clipboard)?;
        require_small(&text)?;
        self.take_turn(1)?;
        let pending = self.parts.desktop.clipboard()?.copy(text);
        self.record(Op::Clipboard { action: "copy" })?;
        self.await_clipboard(&pending)
    }

    fn await_clipboard<T>(&mut self, pending: &Pending<T>) -> Result<T> {
        loop {
            match pending.recv_timeout(ANSWER_POLL) {
                Ok(answer) => return answer,
                Err(RecvTimeoutError::Timeout) => {
                    self.waited = true;
                    self.checkpoint()?;
                }
                Err(RecvTimeoutError::Disconnected) => {
                    return Err(Status::NoDesktop.because("the clipboard does not answer"));
                }
            }
        }
    }
}

fn require_small(text: &str) -> Result<()> {
    if text.len() > limits::CLIPBOARD_BYTES {
        let most = limits::size(limits::CLIPBOARD_BYTES);
        return Err(
            Status::Limit.because(format!("a script may copy or paste {most} of text at most"))
        );
    }
    Ok(())
}

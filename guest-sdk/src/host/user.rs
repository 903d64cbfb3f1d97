//! Telling and asking the user.

use super::{Host, imports};
use crate::{
    Answer, Halt, Instant,
    bindings::clickhost::plugin::user::{LineReply, Reply},
    limits::CALL_BYTES,
    text::{pieces, shorten},
};

/// In microseconds: how long the user is asked at a time.
const ASKING_TIME: u64 = 60_000_000;

impl Host {
    /// Writes a text of any length to standard output.
    pub fn print(&mut self, text: &str) {
        self.before_call();
        pieces(text, CALL_BYTES).for_each(imports::console::print);
    }

    /// Shows a line on standard error.
    pub fn notify(&mut self, text: &str) {
        self.before_call();
        imports::console::notify(&shorten(text, CALL_BYTES));
    }

    /// Draws the user's eye to clickhost, or else to the window that the script is confined to.
    pub fn attention(&mut self, work_window: bool) {
        self.before_call();
        imports::user::attention(work_window);
    }

    /// When the user last paused the run, and so was free to move the pointer.
    pub fn last_pause(&mut self) -> Option<Instant> {
        self.before_call();
        imports::user::last_pause()
    }

    /// Shows `message` and waits for the user until `deadline`. True once the user has answered.
    pub fn ask(&mut self, message: &str, accept: Answer, deadline: Instant) -> Result<bool, Halt> {
        self.before_call();
        match imports::user::ask(&shorten(message, CALL_BYTES), accept, deadline) {
            Reply::Answered => Ok(true),
            Reply::Pending => Ok(false),
            Reply::Interrupted => Err(Halt::Yield),
        }
    }

    /// Shows `message` and waits for the user with no deadline. After [`Halt::Yield`], call it again.
    pub fn await_answer(&mut self, message: &str, accept: Answer) -> Result<(), Halt> {
        let deadline = self.now() + ASKING_TIME;
        self.ask(message, accept, deadline)?.then_some(()).ok_or(Halt::Yield)
    }

    /// Shows `message` and waits for a line of text until `deadline`. `None` if no line will come.
    /// After [`Halt::Yield`], call it again with the same deadline.
    pub fn ask_line(&mut self, message: &str, deadline: Instant) -> Result<Option<String>, Halt> {
        self.before_call();
        match imports::user::ask_line(&shorten(message, CALL_BYTES), deadline) {
            LineReply::Given(line) => Ok(Some(line)),
            LineReply::Declined => Ok(None),
            LineReply::Interrupted => Err(Halt::Yield),
        }
    }
}

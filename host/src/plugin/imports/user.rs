use wasmtime::Result;

use super::Imports;
use crate::bindings::{Answer, Instant, LineReply, Reply, imports::user};

impl user::Host for Imports {
    fn ask(&mut self, message: String, accept: Answer, until: Instant) -> Result<Reply> {
        Ok(self.gate("ask")?.ask(&message, accept, until)?)
    }

    fn attention(&mut self, work_window: bool) -> Result<()> {
        Ok(self.gate("attention")?.attention(work_window)?)
    }

    fn last_pause(&mut self) -> Result<Option<Instant>> {
        Ok(self.gate("last-pause")?.last_pause())
    }

    fn ask_line(&mut self, message: String, until: Instant) -> Result<LineReply> {
        Ok(self.gate("ask-line")?.ask_line(&message, until)?)
    }
}

use wasmtime::Result;

use super::Imports;
use crate::bindings::{Instant, Rect, imports::changes};

impl changes::Host for Imports {
    fn await_change(&mut self, area: Rect, poll: Instant, until: Instant) -> Result<bool> {
        Ok(self.gate("await-change")?.await_change(area, poll, until)?)
    }
}

use wasmtime::Result;

use super::Imports;
use crate::bindings::imports::clipboard;

impl clipboard::Host for Imports {
    fn paste(&mut self) -> Result<String> {
        Ok(self.gate("paste")?.paste()?)
    }

    fn copy(&mut self, text: String) -> Result<()> {
        Ok(self.gate("copy")?.copy(text)?)
    }
}

use wasmtime::Result;

use super::Imports;
use crate::bindings::imports::storage;

impl storage::Host for Imports {
    fn load(&mut self, key: String) -> Result<Option<Vec<u8>>> {
        Ok(self.gate("load")?.load(&key)?)
    }

    fn save(&mut self, key: String, value: Vec<u8>) -> Result<()> {
        Ok(self.gate("save")?.save(&key, value)?)
    }

    fn remove(&mut self, key: String) -> Result<bool> {
        Ok(self.gate("remove")?.remove(&key)?)
    }

    fn keys(&mut self) -> Result<Vec<String>> {
        Ok(self.gate("keys")?.stored_keys()?)
    }
}

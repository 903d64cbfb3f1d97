//! The script's private store.

use super::{Host, imports};

impl Host {
    /// Reads from the script's private store.
    pub fn load(&mut self, key: &str) -> Option<Vec<u8>> {
        self.before_call();
        imports::storage::load(key)
    }

    /// Writes to the script's private store.
    pub fn save(&mut self, key: &str, value: &[u8]) {
        self.before_call();
        imports::storage::save(key, value);
    }

    /// Forgets a key of the script's private store. False if it had no value.
    pub fn remove_stored(&mut self, key: &str) -> bool {
        self.before_call();
        imports::storage::remove(key)
    }

    /// Every key of the script's private store, in order.
    pub fn stored_keys(&mut self) -> Vec<String> {
        self.before_call();
        imports::storage::keys()
    }
}

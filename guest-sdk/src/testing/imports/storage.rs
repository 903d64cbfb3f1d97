//! The script's store.

use super::*;

pub fn load(key: &str) -> Option<Vec<u8>> {
    world(|world| world.storage.get(key).cloned())
}

pub fn save(key: &str, value: &[u8]) {
    world(|world| world.storage.insert(key.into(), value.into()));
}

pub fn remove(key: &str) -> bool {
    world(|world| world.storage.remove(key).is_some())
}

pub fn keys() -> Vec<String> {
    world(|world| world.storage.keys().cloned().collect())
}

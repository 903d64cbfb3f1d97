//! The feed.

use super::*;

pub fn connected() -> bool {
    world(|world| world.feed_connected)
}

pub fn get(name: &str) -> Option<String> {
    world(|world| world.feed.get(&name.to_lowercase()).cloned())
}

pub fn set(name: &str, value: &str) {
    world(|world| world.feed.insert(name.to_lowercase(), value.into()));
    record(format!("feed {name} {value}"));
}

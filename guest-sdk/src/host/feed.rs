//! Named values from another program.

use super::{Host, imports};

impl Host {
    /// Whether the user gave a feed.
    pub fn feed_connected(&mut self) -> bool {
        self.before_call();
        imports::feed::connected()
    }

    /// The feed's latest value for `name`.
    pub fn feed_value(&mut self, name: &str) -> Option<String> {
        self.before_call();
        imports::feed::get(name)
    }

    /// Replaces a value until the feed next gives one.
    pub fn set_feed_value(&mut self, name: &str, value: &str) {
        self.before_call();
        imports::feed::set(name, value);
    }
}

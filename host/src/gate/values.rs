//! Values that a script keeps in storage or shares with the feed.

use super::Gate;
use crate::{
    data::feed::Flow,
    failure::{Result, Status},
    journal::Op,
    policy::grants::Grant,
};

impl Gate {
    pub fn load(&mut self, key: &str) -> Result<Option<Vec<u8>>> {
        self.parts.grants.require(&Grant::Storage)?;
        self.parts.storage.load(key)
    }

    pub fn save(&mut self, key: &str, value: Vec<u8>) -> Result<()> {
        self.parts.grants.require(&Grant::Storage)?;
        let bytes = value.len();
        self.parts.storage.save(key, value)?;
        self.record(Op::Save { key: key.into(), bytes })
    }

    pub fn remove(&mut self, key: &str) -> Result<bool> {
        self.parts.grants.require(&Grant::Storage)?;
        let existed = self.parts.storage.remove(key)?;
        if existed {
            self.record(Op::Remove { key: key.into() })?;
        }
        Ok(existed)
    }

    pub fn stored_keys(&mut self) -> Result<Vec<String>> {
        self.parts.grants.require(&Grant::Storage)?;
        self.parts.storage.keys()
    }

    pub fn has_feed(&self) -> bool {
        self.parts.feed.flow() != Flow::Absent
    }

    pub fn feed_value(&mut self, name: &str) -> Result<Option<String>> {
        self.await_feed()?;
        Ok(self.parts.feed.get(name))
    }

    pub fn set_feed_value(&mut self, name: String, value: String) -> Result<()> {
        self.await_feed()?;
        self.parts
            .feed
            .set(vec![(name.clone(), value.clone())])
            .map_err(|cause| Status::Limit.because(cause))?;
        self.record(Op::Feed {
            name,
            value: value.parse::<i64>().map_or_else(|_| value.into(), Into::into),
        })
    }
}

//! One memory limit over all of a plugin's memories and tables, where Wasmtime's is for each.

use wasmtime::ResourceLimiter;

use crate::{
    failure::{Failure, Status, plain},
    policy::limits,
};

/// Each memory reserves gigabytes of address space, however small it is.
const MOST_MEMORIES: usize = 16;
const MOST_TABLES: usize = 64;
const MOST_INSTANCES: usize = 64;

/// The state, a copy to save, and its encoding in a buffer that grows by doubling.
const SNAPSHOT_FACTOR: usize = 5;

pub struct MemoryBudget {
    limit: usize,
    used: usize,
    /// A plugin that is near its limit must still be able to copy its state out.
    pub is_snapshotting: bool,
}

impl MemoryBudget {
    pub fn new(limit: usize) -> Self {
        Self { limit, used: 0, is_snapshotting: false }
    }

    fn grow(
        &mut self,
        current: usize,
        desired: usize,
        maximum: Option<usize>,
        unit: usize,
    ) -> wasmtime::Result<bool> {
        if maximum.is_some_and(|maximum| desired > maximum) {
            return Ok(false);
        }
        let used = self.used.saturating_add(desired.saturating_sub(current).saturating_mul(unit));
        if used > self.limit.saturating_mul(if self.is_snapshotting { SNAPSHOT_FACTOR } else { 1 })
        {
            let message =
                format!("the plugin needs more than its {} of memory", limits::size(self.limit));
            return Err(Status::Limit
                .because(message)
                .with_help("--max-memory raises the limit")
                .into());
        }
        self.used = used;
        Ok(true)
    }
}

impl ResourceLimiter for MemoryBudget {
    fn memory_growing(
        &mut self,
        current: usize,
        desired: usize,
        maximum: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.grow(current, desired, maximum, 1)
    }

    fn table_growing(
        &mut self,
        current: usize,
        desired: usize,
        maximum: Option<usize>,
    ) -> wasmtime::Result<bool> {
        self.grow(current, desired, maximum, size_of::<usize>())
    }

    fn memory_grow_failed(&mut self, error: wasmtime::Error) -> wasmtime::Result<()> {
        system_refusal(&error).map_or(Ok(()), |failure| Err(failure.into()))
    }

    fn instances(&self) -> usize {
        MOST_INSTANCES
    }

    fn tables(&self) -> usize {
        MOST_TABLES
    }

    fn memories(&self) -> usize {
        MOST_MEMORIES
    }
}

/// The true cause, if it is the system that denied Wasmtime something, which is no fault of a plugin.
pub fn system_refusal(error: &wasmtime::Error) -> Option<Failure> {
    let cause = error.root_cause().to_string();
    (cause.contains("(os error") || error.is::<wasmtime::OutOfMemory>()).then(|| {
        Status::Limit
            .because(format!("the system has no room for the plugin: {}", plain(cause)))
            .with_help("raise this process's limits, which `ulimit -a` shows")
    })
}

//! Named values from another program.

mod reader;

use std::{
    collections::HashMap,
    sync::{Arc, Mutex},
};

pub use reader::follow;
use serde_json::{Map, Value};

use crate::{control::lock, policy::limits};

const MOST_NAMES: usize = 10_000;
const MOST_BYTES: usize = 16 << 20;

/// The latest values. Clones share them.
#[derive(Clone, Default)]
pub struct Feed(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    values: HashMap<String, String>,
    bytes: usize,
    flow: Flow,
}

/// How far the feed has come.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Flow {
    #[default]
    Absent,
    Silent,
    Flowing,
    /// Everything that there is for now has been read.
    CaughtUp,
}

impl Feed {
    pub fn flow(&self) -> Flow {
        lock(&self.0).flow
    }

    pub fn reach(&self, flow: Flow) {
        let mut state = lock(&self.0);
        state.flow = state.flow.max(flow);
    }

    pub fn get(&self, name: &str) -> Option<String> {
        lock(&self.0).values.get(&name.to_lowercase()).cloned()
    }

    /// Sets all of the values or none, so that a script never sees half a line.
    pub fn set(&self, values: Vec<(String, String)>) -> Result<(), String> {
        let values: HashMap<_, _> =
            values.into_iter().map(|(name, value)| (name.to_lowercase(), value)).collect();
        let mut state = lock(&self.0);
        let (mut names, mut bytes) = (state.values.len(), state.bytes);
        for (name, value) in &values {
            let old = state.values.get(name);
            names += usize::from(old.is_none());
            bytes = bytes + name.len() + value.len() - old.map_or(0, |old| name.len() + old.len());
        }
        if names > MOST_NAMES || bytes > MOST_BYTES {
            return Err(format!(
                "the feed may hold {MOST_NAMES} names and {} in all",
                limits::size(MOST_BYTES)
            ));
        }
        state.bytes = bytes;
        state.values.extend(values);
        Ok(())
    }
}

/// The names and values of one line, as the text that plugins get.
pub fn values_of(line: Map<String, Value>) -> Result<Vec<(String, String)>, String> {
    let as_text = |(name, value): (String, Value)| match value {
        Value::String(text) => Ok((name, text)),
        Value::Bool(truth) => Ok((name, u8::from(truth).to_string())),
        Value::Number(number) => Ok((name, number.to_string())),
        _ => Err(format!("`{name}` must be a number, a text or a boolean")),
    };
    line.into_iter().map(as_text).collect()
}

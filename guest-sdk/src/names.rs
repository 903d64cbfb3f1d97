//! Names resolved to slots.

use std::rc::Rc;

use rustc_hash::FxHashMap;

/// Numbers a script's names, so that a program can use slots and a snapshot can use names.
#[derive(Clone, Debug, Default)]
pub struct Names {
    slots: FxHashMap<Rc<str>, u32>,
    names: Vec<Rc<str>>,
}

impl Names {
    /// The slot of `name`, which gets the next free one if it is new.
    pub fn intern(&mut self, name: &str) -> u32 {
        self.slot(name).unwrap_or_else(|| {
            let slot = self.names.len() as u32;
            let name: Rc<str> = name.into();
            self.slots.insert(name.clone(), slot);
            self.names.push(name);
            slot
        })
    }

    /// The slot of `name`, if it has one.
    pub fn slot(&self, name: &str) -> Option<u32> {
        self.slots.get(name).copied()
    }

    /// The name in a slot that [`Self::intern`] gave out.
    pub fn name(&self, slot: u32) -> &str {
        &self.names[slot as usize]
    }

    /// The names in the order of their slots.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(|name| &**name)
    }

    /// How many slots are in use.
    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Whether no slot is in use.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }
}

//! Gives variables and constants their slots.

use std::collections::BTreeMap;

use crate::program::{Slot, game};

/// A word of the current mod. `file` counts that mod's files.
#[derive(Clone, Copy, Default)]
pub struct Place {
    pub file: usize,
    pub line: u32,
    pub column: u32,
}

pub struct Variable {
    pub slot: Slot,
    pub is_assigned: bool,
    pub first_read: Option<Place>,
}

impl Variable {
    /// False for a lone word after `log` or `settext`, which may be mere text.
    pub fn is_used(&self) -> bool {
        self.is_assigned || self.first_read.is_some()
    }
}

/// The slots of all mods so far, and the names of the current one.
pub struct Symbols {
    /// The line that is being read.
    pub place: Place,
    values: Vec<f64>,
    constants: BTreeMap<u64, Slot>,
    variables: BTreeMap<String, Variable>,
}

impl Symbols {
    pub fn new() -> Self {
        let values = game::VARIABLES.iter().map(|(_, value)| *value);
        Self {
            place: Place::default(),
            values: values.chain(game::INPUTS.map(|_| 0.0)).collect(),
            constants: BTreeMap::new(),
            variables: BTreeMap::new(),
        }
    }

    pub fn constant(&mut self, value: f64) -> Slot {
        *self.constants.entry(value.to_bits()).or_insert_with(|| allocate(&mut self.values, value))
    }

    pub fn read(&mut self, name: &str, column: u32) -> Slot {
        let place = Place { column, ..self.place };
        self.resolve(name, |variable| variable.first_read = variable.first_read.or(Some(place)))
    }

    pub fn assign(&mut self, name: &str) -> Slot {
        self.resolve(name, |variable| variable.is_assigned = true)
    }

    /// The slot of a word that need not be a variable.
    pub fn mention(&mut self, name: &str) -> Slot {
        self.resolve(name, |_| {})
    }

    fn resolve(&mut self, name: &str, note: impl FnOnce(&mut Variable)) -> Slot {
        if let Some(slot) = game::VARIABLES.iter().position(|(other, _)| *other == name) {
            return slot as Slot;
        }
        let variable = self.variables.entry(name.into()).or_insert_with(|| Variable {
            slot: allocate(&mut self.values, 0.0),
            is_assigned: false,
            first_read: None,
        });
        note(variable);
        variable.slot
    }

    pub fn slot_count(&self) -> usize {
        self.values.len()
    }

    pub fn variables(&self) -> impl Iterator<Item = (&str, &Variable)> {
        self.variables.iter().map(|(name, variable)| (name.as_str(), variable))
    }

    pub fn is_assigned(&self, name: &str) -> bool {
        self.variables.get(name).is_some_and(|variable| variable.is_assigned)
    }

    /// The reference variables, and those that the current mod sets.
    pub fn known_names(&self) -> impl Iterator<Item = &str> {
        let assigned = self.variables().filter(|(_, variable)| variable.is_assigned);
        game::VARIABLES.iter().map(|(name, _)| *name).chain(assigned.map(|(name, _)| name))
    }

    /// Ends a mod, so that the next has variables of its own.
    pub fn take_variables(&mut self) -> BTreeMap<String, Slot> {
        let variables = std::mem::take(&mut self.variables).into_iter();
        variables.map(|(name, variable)| (name, variable.slot)).collect()
    }

    pub fn into_values(self) -> Vec<f64> {
        self.values
    }
}

fn allocate(values: &mut Vec<f64>, value: f64) -> Slot {
    values.push(value);
    values.len() as Slot - 1
}

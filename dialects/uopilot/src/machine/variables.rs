//! The variables of all scripts.
//!
//! A script has one cell for each name. A procedure's first write hides the caller's value until
//! the procedure ends, so a read is one lookup however deep the calls are.

use std::{collections::BTreeMap, rc::Rc};

use serde::{Deserialize, Serialize};

use super::value::{Array, Value};
use crate::{code::Variable, program::SCRIPT_COUNT};

/// Leaves room in a plugin's memory for the program and for a snapshot.
pub const MOST_VALUE_BYTES: usize = 64 << 20;
const CELL_BYTES: usize = 24;
const HIDDEN_CELL_BYTES: usize = 128;

/// A write would pass [`MOST_VALUE_BYTES`].
pub struct Full;

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Cell {
    /// How many procedures were running when it was set.
    pub depth: u32,
    pub value: Value,
}

/// The variables of one script.
#[derive(Default)]
pub struct Scope {
    pub cells: Vec<Cell>,
    /// For each slot that a procedure has set, the cells beneath, from depth 0 up.
    hidden: BTreeMap<u32, Vec<Cell>>,
    /// For each running procedure, the slots that it has set.
    owned: Vec<Vec<u32>>,
}

impl Scope {
    pub fn depth(&self) -> u32 {
        self.owned.len() as u32
    }

    #[inline]
    pub fn get(&self, slot: u32) -> Option<&Value> {
        self.cells.get(slot as usize).map(|cell| &cell.value)
    }

    /// Every slot in use with its cells, from depth 0 up.
    pub fn layers(&self) -> impl Iterator<Item = (u32, Vec<Cell>)> {
        let used = (0..).zip(&self.cells).filter(|(_, cell)| cell.depth > 0 || cell.value.is_set());
        used.map(|(slot, cell)| {
            let beneath = self.hidden.get(&slot).into_iter().flatten();
            (slot, beneath.chain([cell]).cloned().collect())
        })
    }
}

pub struct Variables {
    pub scopes: Vec<Scope>,
    bytes: usize,
}

impl Variables {
    pub fn new() -> Self {
        Self { scopes: (0..SCRIPT_COUNT).map(|_| Scope::default()).collect(), bytes: 0 }
    }

    /// A variable as `script` sees it. One with a number is that script's outside any procedure.
    pub fn get(&self, script: usize, variable: Variable) -> &Value {
        let scope = &self.scopes[variable.script.map_or(script, usize::from)];
        let outermost = variable.script.and_then(|_| scope.hidden.get(&variable.slot)?.first());
        (outermost.map(|cell| &cell.value)).or(scope.get(variable.slot)).unwrap_or(&Value::Unset)
    }

    pub fn set(&mut self, script: usize, variable: Variable, value: Value) -> Result<(), Full> {
        let (place, bytes) = self.place(script, variable)?;
        *bytes -= place.bytes();
        *place = Value::Unset;
        reserve(bytes, value.bytes())?;
        *place = value;
        Ok(())
    }

    /// Sets an element, counted from 0, and gives how many bytes that added or copied.
    pub fn set_element(
        &mut self,
        script: usize,
        array: Variable,
        (row, column): (usize, usize),
        value: Value,
    ) -> Result<usize, Full> {
        let before = self.bytes;
        let (place, bytes) = self.place(script, array)?;
        let mut shared = match std::mem::take(place) {
            Value::Array(shared) => shared,
            _ => Rc::new(Array::default()),
        };
        let array = Rc::make_mut(&mut shared);
        reserve(&mut bytes.clone(), array.growth(row, column).saturating_add(value.bytes()))?;
        *bytes -= array.bytes();
        array.set(row, column, value);
        *bytes += array.bytes();
        *place = Value::Array(shared);
        Ok(self.bytes.saturating_sub(before))
    }

    /// Where a write goes, and the count of bytes in use.
    fn place(
        &mut self,
        script: usize,
        variable: Variable,
    ) -> Result<(&mut Value, &mut usize), Full> {
        let scope = &mut self.scopes[variable.script.map_or(script, usize::from)];
        let (slot, depth) = (variable.slot, scope.depth());
        if slot as usize >= scope.cells.len() {
            reserve(&mut self.bytes, (slot as usize + 1 - scope.cells.len()) * CELL_BYTES)?;
            scope.cells.resize(slot as usize + 1, Cell::default());
        }
        let mut cell = &mut scope.cells[slot as usize];
        if variable.script.is_some() {
            if let Some(outermost) = scope.hidden.get_mut(&slot).and_then(|cells| cells.first_mut())
            {
                cell = outermost;
            }
        } else if let Some(owned) = scope.owned.last_mut().filter(|_| cell.depth != depth) {
            // The value stays as well, so that setting one element keeps the rest of an array.
            reserve(&mut self.bytes, HIDDEN_CELL_BYTES + cell.value.bytes())?;
            scope.hidden.entry(slot).or_default().push(cell.clone());
            owned.push(slot);
            cell.depth = depth;
        }
        Ok((&mut cell.value, &mut self.bytes))
    }

    pub fn enter_procedure(&mut self, script: usize) {
        self.scopes[script].owned.push(Vec::new());
    }

    /// Brings back the caller's variables.
    pub fn leave_procedure(&mut self, script: usize) {
        let scope = &mut self.scopes[script];
        for slot in scope.owned.pop().into_iter().flatten() {
            let beneath = scope.hidden.get_mut(&slot).and_then(Vec::pop).unwrap_or_default();
            if beneath.depth == 0 {
                scope.hidden.remove(&slot);
            }
            let own = std::mem::replace(&mut scope.cells[slot as usize], beneath);
            self.bytes -= HIDDEN_CELL_BYTES + own.value.bytes();
        }
    }

    /// A variable's value if the running procedure has set it.
    pub fn own(&self, script: usize, slot: u32) -> Option<&Value> {
        let scope = &self.scopes[script];
        let cell = scope.cells.get(slot as usize)?;
        (cell.depth == scope.depth()).then_some(&cell.value)
    }
}

fn reserve(used: &mut usize, more: usize) -> Result<(), Full> {
    *used = used.checked_add(more).filter(|total| *total <= MOST_VALUE_BYTES).ok_or(Full)?;
    Ok(())
}

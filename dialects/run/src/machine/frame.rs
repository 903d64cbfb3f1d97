//! The state of one running script.

use std::rc::Rc;

use super::Ending;
use crate::{
    options::Options,
    program::Program,
    value::{Kind, Value},
};

pub struct Frame {
    pub script: u32,
    pub arguments: Rc<[String]>,
    /// The statement to run next.
    pub next: u32,
    pub variables: Variables,
    /// For each `call` that has not returned, the instruction after it.
    pub calls: Vec<u32>,
    pub loops: Vec<Loop>,
    pub options: Options,
    pub skipped: bool,
    pub scanned: [i32; 2],
    /// Set once the script is ending abnormally, while it runs its `endingcall`.
    pub ending: Option<Ending>,
}

/// A `for` loop that has started and not ended.
pub struct Loop {
    /// The statement of the `for`.
    pub start: u32,
    /// The first instruction of its body.
    pub body: u32,
    pub slot: u32,
    /// How many calls were open when it started.
    pub calls: usize,
    /// What its variable's name meant before.
    pub hidden: Value,
}

impl Frame {
    pub fn new(program: &Program, script: u32, arguments: Rc<[String]>) -> Self {
        let compiled = &program.scripts[script as usize];
        let count = compiled.variables.len();
        Self {
            script,
            arguments,
            next: 0,
            variables: Variables {
                registers: compiled.code.registers().to_vec(),
                kinds: vec![Kind::Int; count],
                compounds: vec![None; count],
            },
            calls: Vec::new(),
            loops: Vec::new(),
            options: Options::default(),
            skipped: false,
            scanned: [0; 2],
            ending: None,
        }
    }

    /// Gives a variable a new type and value. The variables of loops are left alone.
    pub fn create(&mut self, slot: u32, value: Value) {
        match self.loops.iter_mut().find(|active| active.slot == slot) {
            Some(outermost) => outermost.hidden = value,
            None => self.variables.set(slot, value),
        }
    }

    /// Ends all but the outermost `depth` loops.
    #[inline]
    pub fn unwind_loops(&mut self, depth: usize) {
        while self.loops.len() > depth
            && let Some(ended) = self.loops.pop()
        {
            self.variables.set(ended.slot, ended.hidden);
        }
    }
}

/// Values taken apart, so that register code finds plain numbers side by side.
pub struct Variables {
    pub(super) registers: Vec<i32>,
    pub(super) kinds: Vec<Kind>,
    /// Colours and screenshots.
    compounds: Vec<Option<Value>>,
}

impl Variables {
    pub fn kind(&self, slot: u32) -> Kind {
        self.kinds[slot as usize]
    }

    #[inline]
    pub fn get(&self, slot: u32) -> Value {
        let number = self.registers[slot as usize];
        match (self.kind(slot), &self.compounds[slot as usize]) {
            (Kind::Boolean, _) => Value::Boolean(number != 0),
            (Kind::Timer, _) => Value::Timer(number),
            (_, Some(compound)) => compound.clone(),
            (_, None) => Value::Int(number),
        }
    }

    #[inline]
    pub fn set(&mut self, slot: u32, value: Value) {
        let slot = slot as usize;
        (self.kinds[slot], self.registers[slot], self.compounds[slot]) = match value {
            Value::Int(number) => (Kind::Int, number, None),
            Value::Boolean(truth) => (Kind::Boolean, truth.into(), None),
            Value::Timer(lead) => (Kind::Timer, lead, None),
            Value::Color(_) => (Kind::Color, 0, Some(value)),
            Value::Screenshot(_) => (Kind::Screenshot, 0, Some(value)),
        };
    }
}

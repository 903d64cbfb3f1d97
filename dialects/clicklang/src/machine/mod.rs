//! Runs the mods.

mod actions;
mod compute;
mod frame;
mod input;

use std::rc::Rc;

use clickhost_sdk::{Halt, Host, Instant};

pub use self::{frame::Phase, input::Input};
use crate::{
    program::{Instruction, Program, Slot, game},
    render::Renderer,
    scene::Scene,
};

pub const MOST_CALLS: usize = 1000;
/// In bytes.
pub const LONGEST_STRING: usize = 64 << 10;

/// The content of a slot. A variable that is not set yet is worth 0.
#[derive(Clone, Copy)]
pub struct Cell {
    pub value: f64,
    pub is_set: bool,
}

/// The game Click To Ten with its mods loaded.
pub struct Machine {
    pub(crate) program: Rc<Program>,
    pub(crate) cells: Vec<Cell>,
    /// The one string of each mod.
    pub(crate) strings: Vec<String>,
    pub(crate) phase: Phase,
    /// The mod that is running.
    pub(crate) turn: usize,
    /// The instruction that runs next.
    pub(crate) next: usize,
    /// The `func` instructions that are under way.
    pub(crate) calls: Vec<usize>,
    /// When the latest frame began.
    pub(crate) last_tick: Instant,
    /// Whether anybody would see that frame.
    pub(crate) visible: bool,
    pub(crate) input: Input,
    pub(crate) scene: Scene,
    /// Made for the first frame that is drawn, which a dry run may never ask for.
    renderer: Option<Renderer>,
}

impl Machine {
    pub(crate) fn new(program: Rc<Program>) -> Self {
        let cells = (0..).zip(&program.values);
        let cells = cells.map(|(slot, &value)| Cell { value, is_set: slot <= game::INT_LIMIT });
        Self {
            cells: cells.collect(),
            strings: vec![String::new(); program.mods.len()],
            program,
            phase: Phase::Opening,
            turn: 0,
            next: 0,
            calls: Vec::new(),
            last_tick: 0,
            visible: false,
            input: Input::default(),
            scene: Scene::default(),
            renderer: None,
        }
    }

    pub(crate) fn advance(&mut self, host: &mut Host) -> Result<(), Halt> {
        match self.phase {
            Phase::Opening => self.open(host),
            Phase::Waiting => self.begin_frame(host)?,
            Phase::Setup | Phase::Update => self.run_statements(host)?,
        }
        Ok(())
    }

    /// Computes while the fuel lasts, up to and including one statement that does more.
    fn run_statements(&mut self, host: &mut Host) -> Result<(), Halt> {
        let fuel = host.fuel();
        let left = self.compute(fuel);
        host.spend(fuel - left);
        let program = self.program.clone();
        host.in_file(&program.file_of(self.next).path);
        host.at(program.line_of(self.next));
        if left == 0 {
            return Ok(());
        }
        host.spend(1);
        match program.instructions[self.next] {
            Instruction::Act(action) => {
                self.next += 1;
                self.act(&program.actions[action as usize], host)
            }
            Instruction::Call(_) => {
                Err(host.error(format!("`func` calls are nested more than {MOST_CALLS} deep")))
            }
            _ => self.end_turn(host),
        }
    }

    pub(crate) fn get(&self, slot: Slot) -> f64 {
        self.cells[slot as usize].value
    }

    pub(crate) fn set(&mut self, slot: Slot, value: f64) {
        self.cells[slot as usize] = Cell { value, is_set: true };
    }
}

//! A game in progress, in the terms of its mods.

use std::{collections::BTreeMap, rc::Rc};

use clickhost_sdk::Instant;
use serde::{Deserialize, Serialize};

use crate::{
    machine::{Input, MOST_CALLS, Machine, Phase},
    program::{Instruction, Mod, Program, Slot, game},
    scene::Scene,
};

/// The state of the game and of every mod.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    phase: Phase,
    last_tick: Instant,
    visible: bool,
    input: Input,
    game: BTreeMap<String, f64>,
    mods: Vec<SavedMod>,
    /// Which of `mods` is running.
    turn: usize,
    next: Position,
    /// The `func` lines that are under way, outermost first.
    calls: Vec<Position>,
    scene: Scene,
}

#[derive(Serialize, Deserialize)]
struct SavedMod {
    name: String,
    /// Only those that have been set.
    variables: BTreeMap<String, f64>,
    string: String,
}

#[derive(Serialize, Deserialize)]
struct Position {
    file: String,
    line: u32,
}

pub fn save(machine: &Machine) -> Saved {
    let program = &machine.program;
    let position = |index: usize| Position {
        file: program.file_of(index).path.clone(),
        line: program.line_of(index),
    };
    let named_value = |(name, slot): (&String, &Slot)| {
        let cell = machine.cells[*slot as usize];
        cell.is_set.then(|| (name.clone(), cell.value))
    };
    let mods = program.mods.iter().zip(&machine.strings).map(|(module, string)| SavedMod {
        name: module.name.clone(),
        variables: module.variables.iter().filter_map(named_value).collect(),
        string: string.clone(),
    });
    let game = game::names().zip(&machine.cells).map(|(name, cell)| (name.into(), cell.value));
    Saved {
        phase: machine.phase,
        last_tick: machine.last_tick,
        visible: machine.visible,
        input: machine.input.clone(),
        game: game.collect(),
        mods: mods.collect(),
        turn: machine.turn,
        next: position(machine.next),
        calls: machine.calls.iter().copied().map(position).collect(),
        scene: machine.scene.clone(),
    }
}

pub fn restore(program: Rc<Program>, saved: Saved) -> Result<Machine, String> {
    let names = program.mods.iter().map(|module| &module.name);
    if !names.eq(saved.mods.iter().map(|module| &module.name)) {
        return Err("the snapshot is of other mods".into());
    }
    if saved.calls.len() > MOST_CALLS {
        return Err(format!("the snapshot has more than {MOST_CALLS} nested calls"));
    }
    let running = program.mods.get(saved.turn).ok_or("the snapshot runs a mod that it lacks")?;
    let mut machine = Machine::new(program.clone());
    machine.next = locate(&program, running, &saved.next)?;
    for call in &saved.calls {
        let index = locate(&program, running, call)?;
        if !matches!(program.instructions[index], Instruction::Call(_)) {
            return Err(format!("line {} is no `func`", call.line));
        }
        machine.calls.push(index);
    }
    for (slot, name) in (0..).zip(game::names()) {
        machine.set(slot, *saved.game.get(name).ok_or_else(|| format!("`{name}` is missing"))?);
    }
    for (index, (module, saved)) in program.mods.iter().zip(saved.mods).enumerate() {
        for (name, value) in saved.variables {
            let slot = module.variables.get(&name);
            machine.set(*slot.ok_or_else(|| format!("there is no variable `{name}`"))?, value);
        }
        machine.strings[index] = saved.string;
    }
    machine.scene = saved.scene;
    machine.scene.revalidate(&program.assets)?;
    machine.phase = saved.phase;
    machine.last_tick = saved.last_tick;
    machine.visible = saved.visible;
    machine.input = saved.input;
    machine.turn = saved.turn;
    Ok(machine)
}

fn locate(program: &Program, module: &Mod, position: &Position) -> Result<usize, String> {
    let files = &program.files[module.files.clone()];
    let file = files.iter().find(|file| file.path == position.file);
    let file = file.ok_or_else(|| format!("{} does not run {}", module.name, position.file))?;
    let index = program.find_line(file, position.line.into())?;
    (program.line_of(index) == position.line)
        .then_some(index)
        .ok_or_else(|| format!("line {} holds no statement", position.line))
}

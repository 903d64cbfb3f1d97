//! The machine's state by files, lines and names.

use std::rc::Rc;

use clickhost_sdk::{Location, is_key};
use serde::{Deserialize, Serialize};

use crate::{
    code::Variable,
    compile,
    machine::{
        Machine, Shared,
        task::{Call, Chore, Link, Loop, Position, Progress, Status, Task},
        variables::Cell,
    },
    program::{Action, Program, SCRIPT_COUNT},
};

/// A running program, in terms that another build of the interpreter can resume.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    /// Every further script that was loaded, since a variable may have named it.
    files: Vec<String>,
    scripts: Vec<SavedScript>,
    shared: Shared,
}

#[derive(Serialize, Deserialize)]
struct SavedScript {
    number: usize,
    file: Option<String>,
    /// The next command, or the line after the file's last.
    next: Place,
    calls: Vec<SavedCall>,
    loops: Vec<SavedLoop>,
    /// Each name with its values, from the script's own to the innermost procedure's.
    variables: Vec<(String, Vec<Cell>)>,
    progress: Progress,
}

impl SavedScript {
    /// The names of the variables that it mentions.
    fn names(&self) -> impl Iterator<Item = &String> {
        let links = self.calls.iter().flat_map(|call| &call.arrays);
        let linked = links.flat_map(|link| [&link.kept, &link.argument]);
        self.variables.iter().map(|(name, _)| name).chain(linked)
    }
}

#[derive(Serialize, Deserialize)]
struct Place {
    file: String,
    line: u32,
}

#[derive(Serialize, Deserialize)]
struct SavedCall {
    from: Place,
    /// For a procedure, the variable that gets its result.
    result: Option<String>,
    #[serde(default)]
    arrays: Vec<SavedLink>,
}

/// An array that was passed to a procedure.
#[derive(Serialize, Deserialize)]
struct SavedLink {
    parameter: String,
    kept: String,
    argument: String,
    script: Option<u8>,
}

#[derive(Serialize, Deserialize)]
struct SavedLoop {
    line: u32,
    /// How many calls were open when it began.
    calls: u32,
    limit: i64,
    step: i64,
}

pub fn save(machine: &Machine) -> Saved {
    let program = &*machine.program;
    let place = |Position { unit, index }| {
        let unit = &program.units[unit];
        Place { file: unit.file.clone(), line: unit.statement(index).line }
    };
    let name = |slot| program.names.name(slot).to_owned();
    let link = |link: &Link| SavedLink {
        parameter: name(link.parameter),
        kept: name(link.kept),
        argument: name(link.argument.slot),
        script: link.argument.script,
    };
    let scripts = machine.tasks.iter().zip(&machine.variables.scopes).enumerate();
    let scripts = scripts.filter(|(_, (task, scope))| {
        task.home.is_some() || !scope.cells.is_empty() || task.progress.timers != [0; 5]
    });
    let scripts = scripts.map(|(number, (task, scope))| SavedScript {
        number,
        file: task.home.map(|unit| program.units[unit].file.clone()),
        next: place(task.position),
        calls: (task.calls.iter())
            .map(|call| SavedCall {
                from: place(call.caller),
                result: call.result.map(name),
                arrays: call.links.iter().map(link).collect(),
            })
            .collect(),
        loops: (task.loops.iter())
            .map(|&Loop { opener, calls, limit, step }| {
                let line = place(Position { unit: unit_at_depth(task, calls), index: opener }).line;
                SavedLoop { line, calls, limit, step }
            })
            .collect(),
        variables: scope.layers().map(|(slot, cells)| (name(slot), cells)).collect(),
        progress: task.progress.clone(),
    });
    Saved {
        files: program.units.iter().skip(1).map(|unit| unit.file.clone()).collect(),
        scripts: scripts.collect(),
        shared: machine.shared.clone(),
    }
}

/// The unit that a script was in when this many calls were open.
fn unit_at_depth(task: &Task, calls: u32) -> usize {
    task.calls.get(calls as usize).map_or(task.position, |call| call.caller).unit
}

pub fn restore(mut program: Rc<Program>, saved: Saved) -> Result<Machine, String> {
    let nowhere = || Location::new("", 0, 0);
    for file in &saved.files {
        compile::load_script(&mut program, file, nowhere()).map_err(|error| error.message)?;
    }
    let chores = || saved.scripts.iter().flat_map(|script| &script.progress.agenda);
    let playing = chores().filter_map(|chore| match chore {
        Chore::Play(playback) => Some(&playback.file),
        _ => None,
    });
    for file in playing.chain(&saved.shared.recording) {
        compile::load_macro(&mut program, file, nowhere()).map_err(|error| error.message)?;
    }
    let keys = chores().filter_map(|chore| match chore {
        Chore::Input(input) => input.key(),
        _ => None,
    });
    if !keys.chain(saved.shared.held.iter().map(String::as_str)).all(is_key) {
        return Err("the snapshot names an unknown key".into());
    }
    if !saved.shared.pictures.values().all(|picture| picture.0.is_whole()) {
        return Err("the snapshot has a damaged picture".into());
    }
    if saved.shared.has_new_names {
        let names = &mut Rc::make_mut(&mut program).names;
        saved.scripts.iter().flat_map(SavedScript::names).for_each(|name| _ = names.intern(name));
    }
    let Shared { current, asker, turn_left, .. } = saved.shared;
    let numbers = saved.scripts.iter().map(|script| script.number);
    if !numbers.clone().is_sorted_by(|first, second| first < second)
        || numbers.chain([current]).chain(asker).any(|number| number >= SCRIPT_COUNT)
    {
        return Err("the snapshot's scripts are numbered wrongly".into());
    }
    let mut machine = Machine::idle(program);
    machine.shared = saved.shared;
    for script in saved.scripts {
        restore_script(&mut machine, script)?;
    }
    if turn_left > 0 && machine.tasks[current].progress.status != Status::Running {
        return Err("the snapshot gives the turn to a script that is not running".into());
    }
    Ok(machine)
}

fn restore_script(machine: &mut Machine, saved: SavedScript) -> Result<(), String> {
    let program = machine.program.clone();
    let unit_of = |file: &str| program.unit_of(file).ok_or(format!("{file} is not loaded"));
    let position = |unit: usize, line: u32, fits: fn(&Action) -> bool| {
        let index = program.units[unit].statement_at(line);
        let index = index.filter(|index| fits(&program.units[unit].statement(*index).action));
        index
            .map(|index| Position { unit, index })
            .ok_or(format!("line {line} does not fit the snapshot"))
    };
    let slot =
        |name: &str| program.names.slot(name).ok_or_else(|| format!("the script has no {name}"));

    let mut task = Task {
        home: saved.file.as_deref().map(unit_of).transpose()?,
        position: position(unit_of(&saved.next.file)?, saved.next.line, |_| true)?,
        progress: saved.progress,
        ..Task::default()
    };
    let link = |saved: &SavedLink| {
        if saved.script.is_some_and(|script| usize::from(script) >= SCRIPT_COUNT) {
            return Err(format!("{} belongs to no script", saved.argument));
        }
        let argument = Variable { slot: slot(&saved.argument)?, script: saved.script };
        Ok(Link { parameter: slot(&saved.parameter)?, kept: slot(&saved.kept)?, argument })
    };
    for SavedCall { from, result, arrays } in saved.calls {
        // `eval` can make a call too.
        let is_call = |action: &Action| {
            matches!(action, Action::Call(_) | Action::Jump { .. } | Action::Builtin(..))
        };
        task.calls.push(Call {
            caller: position(unit_of(&from.file)?, from.line, is_call)?,
            result: result.as_deref().map(slot).transpose()?,
            links: arrays.iter().map(link).collect::<Result<_, _>>()?,
        });
    }
    for SavedLoop { line, calls, limit, step } in saved.loops {
        let least = task.loops.last().map_or(0, |last| last.calls);
        if !(least..=task.calls.len() as u32).contains(&calls) {
            return Err(format!("the loop at line {line} belongs to no call"));
        }
        let is_loop =
            |action: &Action| matches!(action, Action::For { .. } | Action::Repeat { .. });
        let opener = position(unit_at_depth(&task, calls), line, is_loop)?.index;
        task.loops.push(Loop { opener, calls, limit, step });
    }

    // Setting each value again at its own depth rebuilds what the procedures hide.
    let procedures = task.calls.iter().filter(|call| call.result.is_some()).count();
    let mut by_depth = vec![Vec::new(); procedures + 1];
    for (name, cells) in saved.variables {
        let variable = Variable { slot: slot(&name)?, script: None };
        for Cell { depth, value } in cells {
            let layer = by_depth.get_mut(depth as usize);
            layer.ok_or_else(|| format!("{name} belongs to no procedure"))?.push((variable, value));
        }
    }
    for (depth, layer) in by_depth.into_iter().enumerate() {
        if depth > 0 {
            machine.variables.enter_procedure(saved.number);
        }
        for (variable, value) in layer {
            let stored = machine.variables.set(saved.number, variable, value);
            stored.map_err(|_| "the snapshot's variables are too large")?;
        }
    }
    let status = task.progress.status;
    machine.tasks[saved.number] = task;
    machine.set_status(saved.number, status);
    Ok(())
}

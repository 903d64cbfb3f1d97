//! The machine's state in the script's terms: files, lines and names.

use std::{collections::HashMap, rc::Rc};

use serde::{Deserialize, Serialize};

use crate::{
    machine::{Ending, Frame, Loop, Machine, Variables, Wait},
    options::Options,
    program::{Command, Compiled, Program},
    screenshot::Screenshot,
    value::{Value, digits},
};

/// A run between two steps.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    /// From the main script to the one that is running.
    scripts: Vec<SavedScript>,
    screenshots: Vec<Screenshot>,
    wait: Option<Wait>,
    typed: usize,
}

#[derive(Serialize, Deserialize)]
struct SavedScript {
    file: String,
    arguments: Vec<String>,
    /// The line to run next, or none at the bottom of the script.
    line: Option<u32>,
    /// Those that are no longer worth the digits of their names.
    variables: Vec<(String, Value<usize>)>,
    /// The lines of the calls.
    calls: Vec<u32>,
    loops: Vec<SavedLoop>,
    options: Options,
    skipped: bool,
    scanned: [i32; 2],
    ending: Option<Ending>,
}

#[derive(Serialize, Deserialize)]
struct SavedLoop {
    /// The line of the `for`.
    line: u32,
    calls: usize,
    hidden: Value<usize>,
}

pub fn save(machine: &Machine) -> Saved {
    let (mut screenshots, mut numbers) = (Vec::new(), HashMap::new());
    let mut save_value = |value: Value| {
        value.map_screenshot(|screenshot| {
            *numbers.entry(screenshot.identity()).or_insert_with(|| {
                screenshots.push(screenshot);
                screenshots.len() - 1
            })
        })
    };
    let frames = machine.callers.iter().chain([&machine.frame]);
    let scripts =
        frames.map(|frame| save_script(&machine.program, frame, &mut save_value)).collect();
    Saved { scripts, screenshots, wait: machine.wait, typed: machine.typed }
}

fn save_script(
    program: &Program,
    frame: &Frame,
    save_value: &mut impl FnMut(Value) -> Value<usize>,
) -> SavedScript {
    let script = &program.scripts[frame.script as usize];
    let line = |statement| script.statement(statement).line;
    let variables = (0..).zip(script.variables.iter()).filter_map(|(slot, name)| {
        match frame.variables.get(slot) {
            Value::Int(number) if number == digits(name) => None,
            value => Some((name.to_owned(), save_value(value))),
        }
    });
    let variables = variables.collect();
    let loops = frame.loops.iter().map(|active| SavedLoop {
        line: line(active.start),
        calls: active.calls,
        hidden: save_value(active.hidden.clone()),
    });
    SavedScript {
        file: script.file.clone(),
        arguments: frame.arguments.to_vec(),
        line: (frame.next as usize + 1 < script.statements.len()).then(|| line(frame.next)),
        variables,
        calls: frame.calls.iter().map(|back| line(script.code.owner(back - 1))).collect(),
        loops: loops.collect(),
        options: frame.options.clone(),
        skipped: frame.skipped,
        scanned: frame.scanned,
        ending: frame.ending.clone(),
    }
}

pub fn restore(program: Rc<Program>, saved: Saved) -> Result<Machine, String> {
    let mut machine = Machine::new(program.clone());
    for screenshot in &saved.screenshots {
        machine.album.adopt(screenshot)?;
    }
    for script in saved.scripts {
        machine.callers.push(restore_script(&program, script, &saved.screenshots)?);
    }
    machine.frame = machine.callers.pop().ok_or("the snapshot has no script")?;
    (machine.wait, machine.typed) = (saved.wait, saved.typed);
    Ok(machine)
}

fn restore_script(
    program: &Program,
    saved: SavedScript,
    screenshots: &[Screenshot],
) -> Result<Frame, String> {
    let number = program.scripts.iter().position(|script| script.file == saved.file);
    let number = number.ok_or_else(|| format!("the script does not run {}", saved.file))?;
    let script = &program.scripts[number];
    let restore_value = |value: Value<usize>| match value {
        Value::Screenshot(number) if number >= screenshots.len() => Err("a screenshot is missing"),
        _ => Ok(value.map_screenshot(|number| screenshots[number].clone())),
    };
    let mut frame = Frame {
        next: match saved.line {
            Some(line) => find(script, line)?.0,
            None => script.statements.len() as u32 - 1,
        },
        options: saved.options,
        skipped: saved.skipped,
        scanned: saved.scanned,
        ending: saved.ending,
        ..Frame::new(program, number as u32, saved.arguments.into())
    };
    frame.options.ending_call.map(|line| find(script, line)).transpose()?;
    for (name, value) in saved.variables {
        set(&mut frame.variables, script, &name, restore_value(value)?)?;
    }
    for line in saved.calls {
        let (call, Command::Call(_)) = find(script, line)? else {
            return Err(format!("line {line} has no `call`"));
        };
        frame.calls.push(script.code.entry(call + 1));
    }
    for SavedLoop { line, calls, hidden } in saved.loops {
        let (start, &Command::For { slot, .. }) = find(script, line)? else {
            return Err(format!("line {line} has no `for`"));
        };
        let (body, hidden) = (script.code.entry(start + 1), restore_value(hidden)?);
        frame.loops.push(Loop { start, body, slot, calls, hidden });
    }
    Ok(frame)
}

fn find(script: &Compiled, line: u32) -> Result<(u32, &Command), String> {
    let number =
        script.statement_at(line).ok_or_else(|| format!("line {line} has no statement"))?;
    Ok((number, &script.statement(number).command))
}

fn set(
    variables: &mut Variables,
    script: &Compiled,
    name: &str,
    value: Value,
) -> Result<(), String> {
    let slot =
        script.variables.slot(name).ok_or_else(|| format!("there is no variable `{name}`"))?;
    variables.set(slot, value);
    Ok(())
}

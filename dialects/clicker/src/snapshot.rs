//! The machine's state in the script's terms: lines and names.

use std::rc::Rc;

use clickhost_sdk::statement_at;

use serde::{Deserialize, Serialize};

use crate::{
    machine::{History, Machine, Position, Wait},
    program::{Command, Program},
};

/// A run between two steps.
#[derive(Serialize, Deserialize)]
pub struct Saved {
    /// The line to run next, or none at the bottom of the script.
    line: Option<u32>,
    variables: Vec<(String, f64)>,
    /// The lines of the counted jumps that are under way, and how often each has been taken.
    jumps_taken: Vec<(u32, f64)>,
    /// The lines of the calls.
    calls: Vec<u32>,
    offset: Position,
    history: History,
    wait: Option<Wait>,
}

pub fn save(machine: &Machine) -> Saved {
    let Program { statements, variables, .. } = &*machine.program;
    let variables = variables.iter().zip(&machine.variables);
    let jumps = statements.iter().zip(&machine.jumps_taken).filter(|(_, taken)| **taken > 0.0);
    Saved {
        line: statements.get(machine.next).map(|next| next.line),
        variables: variables.filter_map(|(name, value)| Some((name.into(), (*value)?))).collect(),
        jumps_taken: jumps.map(|(jump, taken)| (jump.line, *taken)).collect(),
        calls: machine.calls.iter().map(|call| statements[*call].line).collect(),
        offset: machine.offset,
        history: machine.history.clone(),
        wait: machine.wait,
    }
}

pub fn restore(program: Rc<Program>, saved: Saved) -> Result<Machine, String> {
    let statements = &program.statements;
    let find = |line: u32, what: &str, fits: fn(&Command) -> bool| {
        let found =
            statement_at(statements, line, |statement| statement.line).map(|at| at as usize);
        let found = found.filter(|number| fits(&statements[*number].command));
        found.ok_or_else(|| format!("line {line} has no {what}"))
    };
    let find_call = |line| find(line, "`call`", |command| matches!(command, Command::Call { .. }));
    let mut machine = Machine {
        next: saved.line.map_or(Ok(statements.len()), |line| find(line, "command", |_| true))?,
        calls: saved.calls.into_iter().map(find_call).collect::<Result<_, _>>()?,
        offset: saved.offset,
        history: saved.history,
        wait: saved.wait,
        ..Machine::new(program.clone())
    };
    for (name, value) in saved.variables {
        let slot = program.variables.slot(&name);
        let slot = slot.ok_or_else(|| format!("there is no variable `{name}`"))?;
        machine.variables[slot as usize] = Some(value);
    }
    for (line, taken) in saved.jumps_taken {
        let jump = find(line, "`jump`", |command| matches!(command, Command::Jump { .. }))?;
        machine.jumps_taken[jump] = taken;
    }
    Ok(machine)
}

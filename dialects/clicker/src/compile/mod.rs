//! From source text to a program.

mod line;
mod symbols;

use clickhost_sdk::{Diagnostic, Grant, Location, Report, Script, numbered_lines};
pub use line::Line;
use line::Parsed;
pub use symbols::Symbols;

use crate::program::{Action, Command, Program, Statement};

pub const JUMP_SETTING: &str = "jump";

// These keep any script within the default memory limit.
const MOST_STATEMENTS: usize = 1_000_000;
const MOST_NAMES: usize = 100_000;

pub fn compile(script: &Script, report: &mut Report) -> Program {
    let counts_passes = counts_passes(script, report);
    let (mut statements, mut symbols) = (Vec::new(), Symbols::default());
    for line in numbered_lines(&script.text).filter_map(|(number, text)| Line::new(number, text)) {
        match line.parse(&mut symbols) {
            Ok(Parsed::Label(name)) => symbols.place_label(name, line.number, &statements, report),
            Ok(Parsed::Command(command)) => {
                if uses_mouse(&command) {
                    report.need(Grant::Mouse, line.start());
                }
                statements.push(Statement { line: line.number, command });
            }
            Err(mistake) => mistake.report(line.number, report),
        }
        if statements.len() > MOST_STATEMENTS || symbols.len() > MOST_NAMES {
            let message = format!(
                "a script may have at most {MOST_STATEMENTS} commands and {MOST_NAMES} names"
            );
            report.push(Diagnostic::error(line.start(), message));
            (statements, symbols) = Default::default();
            break;
        }
    }
    let is_counted = |it: &&Statement| matches!(it.command, Command::Jump { count: Some(_), .. });
    if let Some(first) = statements.iter().find(is_counted) {
        report.push(explain_counts(first.line, counts_passes));
    }
    let goes_back =
        statements.iter().any(|it| matches!(it.command, Command::Action(Action::GoBack)));
    let variables = symbols.resolve(&mut statements, report);
    Program { statements, variables, counts_passes, goes_back }
}

fn counts_passes(script: &Script, report: &mut Report) -> bool {
    let value = script.setting(JUMP_SETTING).unwrap_or("jumps");
    if !matches!(value, "jumps" | "passes") {
        let message = format!("`{value}` is no value for the setting `{JUMP_SETTING}`");
        report.push(Diagnostic::usage(message).with_help("use jump=jumps or jump=passes"));
    }
    value == "passes"
}

fn explain_counts(line: u32, counts_passes: bool) -> Diagnostic {
    let (message, help) = if counts_passes {
        (
            "`jump LABEL N` makes N passes, as in the original program",
            "without --set jump=passes it makes N + 1, as the manuals say",
        )
    } else {
        (
            "`jump LABEL N` jumps N times and so makes N + 1 passes, as the manuals say",
            "the original program makes N passes; --set jump=passes does the same",
        )
    };
    Diagnostic::note(Location::new("", line, 0), message).with_help(help)
}

fn uses_mouse(command: &Command) -> bool {
    use Action::{CenterMouse, Click, GoBack, Move};
    matches!(command, Command::Action(Move { .. } | CenterMouse | GoBack | Click(_)))
}

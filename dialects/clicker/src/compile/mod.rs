//! From source text to a program.

mod line;
mod symbols;

use clickhost_sdk::{Diagnostic, Grant, Location, Report, Script, numbered_lines};
pub use line::Line;
use line::Parsed;
pub use symbols::Symbols;

use crate::program::{Action, Command, Program, Statement};

pub const JUMP_SETTING: &str = "jump";
pub const LIKE_SETTING: &str = "like";

// These keep any script within the default memory limit.
const MOST_STATEMENTS: usize = 1_000_000;
const MOST_NAMES: usize = 100_000;

pub fn compile(script: &Script, report: &mut Report) -> Program {
    let is_paced = is_set(script, LIKE_SETTING, ["manuals", "original"], report).unwrap_or(false);
    let counts_passes =
        is_set(script, JUMP_SETTING, ["jumps", "passes"], report).unwrap_or(is_paced);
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
    if let Some(first) = statements.iter().find(|it| !is_paced && uses_mouse(&it.command)) {
        report.push(explain_pace(first.line));
    }
    let goes_back =
        statements.iter().any(|it| matches!(it.command, Command::Action(Action::GoBack)));
    let variables = symbols.resolve(&mut statements, report);
    Program { statements, variables, counts_passes, is_paced, goes_back }
}

/// Whether a setting has the second of its two values, if it is given.
fn is_set(script: &Script, key: &str, [off, on]: [&str; 2], report: &mut Report) -> Option<bool> {
    let value = script.setting(key)?;
    if value != off && value != on {
        let message = format!("`{value}` is no value for the setting `{key}`");
        report.push(Diagnostic::usage(message).with_help(format!("use {key}={off} or {key}={on}")));
    }
    Some(value == on)
}

fn explain_pace(line: u32) -> Diagnostic {
    let message = "moves and clicks follow each other without a pause, as the manuals say";
    let help = "the original program pauses 0.1 s after a move and 0.2 s after a click; \
                --set like=original does the same";
    Diagnostic::note(Location::new("", line, 0), message).with_help(help)
}

fn explain_counts(line: u32, counts_passes: bool) -> Diagnostic {
    let (message, help) = if counts_passes {
        (
            "`jump LABEL N` makes N passes, as in the original program",
            "with --set jump=jumps it makes N + 1, as the manuals say",
        )
    } else {
        (
            "`jump LABEL N` jumps N times and so makes N + 1 passes, as the manuals say",
            "the original program makes N passes; --set jump=passes does the same, and --set like=original has its pace too",
        )
    };
    Diagnostic::note(Location::new("", line, 0), message).with_help(help)
}

fn uses_mouse(command: &Command) -> bool {
    use Action::{CenterMouse, Click, GoBack, Move};
    matches!(command, Command::Action(Move { .. } | CenterMouse | GoBack | Click(_)))
}

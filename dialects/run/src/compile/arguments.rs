//! Arguments that make a sub-script's `setargto` read the screen.

use std::collections::BTreeSet;

use clickhost_sdk::{Grant, Location, Report};

use crate::{
    clause::{self, Function, Term},
    program::{Assignment, Command, Compiled},
};

/// How many of the arguments that fit a prefix are read. If more fit, the grant is asked for anyway.
const MOST_READ: usize = 4;

/// Runs after all scripts are compiled, since any of them may pass arguments to any other.
pub fn report_screen_reads(scripts: &[Compiled], report: &mut Report) {
    let mut passed = vec![BTreeSet::new(); scripts.len()];
    for statement in scripts.iter().flat_map(|script| &script.statements) {
        if let Command::Run { script, arguments } = &statement.command {
            let suspects = arguments.iter().filter(|it| it.contains("at,") || it.contains("scan,"));
            passed[*script as usize].extend(suspects);
        }
    }
    for (script, passed) in scripts.iter().zip(&passed).filter(|(_, passed)| !passed.is_empty()) {
        for statement in &script.statements {
            if let Command::Assign(_, Assignment::Argument { prefix }) = &statement.command
                && may_read_screen(prefix, passed)
            {
                report.need(Grant::Screen, Location::new(&script.file, statement.line, 0));
            }
        }
    }
}

fn may_read_screen(prefix: &str, passed: &BTreeSet<&String>) -> bool {
    let reads = |term: &Term| {
        matches!(term, Term::Function(Function::At | Function::ColorAt | Function::Scan))
    };
    let start = prefix.to_owned();
    let fitting = passed.range::<&String, _>(&start..).take_while(|it| it.starts_with(prefix));
    fitting.enumerate().any(|(index, argument)| {
        index == MOST_READ
            || clause::from_argument(prefix, std::slice::from_ref(*argument))
                .is_some_and(|terms| terms.iter().any(reads))
    })
}

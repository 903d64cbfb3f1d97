//! What the user is asked before a run. Nobody is asked later, when the script could be the one who answers.

use std::{
    env,
    io::{self, IsTerminal},
};

use clap::CommandFactory;

use super::{args::Command, terminal};
use crate::{
    failure::Status,
    os,
    session::{Checked, Options},
};

/// Without these, a run does more than the user meant.
const SAFEGUARDS: [&str; 8] = [
    "--desktop",
    "--background",
    "--dry-run",
    "--live",
    "--preview",
    "--window",
    "--region",
    "--deny",
];

/// Whether the script has every grant that it needs, or a user at the terminal gives them now.
pub fn settle_grants(checked: &Checked, options: &mut Options) -> bool {
    let refusals = checked.refusals(&options.effective_grants());
    if refusals.is_empty() {
        return true;
    }
    let can_ask = has_user() && !refusals.iter().any(|(grant, _)| options.grants.is_denied(grant));
    let mut quoter = checked.sources.quoter(terminal::stderr_paint());
    for (_, refusal) in &refusals {
        terminal::say(&if can_ask {
            quoter.failure_as("asks", refusal)
        } else {
            quoter.failure(refusal)
        });
    }
    let is_allowed = can_ask && user_agrees("Allow that for this run?");
    if is_allowed {
        refusals.into_iter().for_each(|(grant, _)| options.grants.allow(grant));
    }
    is_allowed
}

/// An option after the script is the script's, so a misplaced `--dry-run` would make a real run.
pub fn settle_misplaced_options(script_arguments: &[String], is_real: bool) -> bool {
    let words = Vec::from_iter(env::args_os());
    if words[..words.len() - script_arguments.len()].iter().any(|word| word == "--") {
        return true;
    }
    let script_arguments = script_arguments.split(|word| word == "--").next().unwrap_or_default();
    let is_safeguard =
        |word: &&String| word.split('=').next().is_some_and(|name| SAFEGUARDS.contains(&name));
    if let Some(safeguard) = script_arguments.iter().find(is_safeguard) {
        let failure = Status::Usage
.because(format!("{safeguard} comes after the script, where it would go to the script and protect nothing"))
.with_help("put clickhost's options before the script; if the script is to have it, put -- before it");
        terminal::say(&terminal::stderr_paint().failure(&failure));
        return false;
    }
    let command = Command::command();
    let options = || {
        command
            .find_subcommand("run")
            .into_iter()
            .flat_map(|run| run.get_arguments())
            .filter_map(|option| option.get_long())
    };
    let is_ours = |word: &&String| {
        options().any(|long| {
            word.strip_prefix("--").and_then(|name| name.split('=').next()) == Some(long)
        })
    };
    let Some(misplaced) = script_arguments.iter().find(is_ours) else { return true };
    terminal::remark(
        "warning",
        &format!(
            "{misplaced} comes after the script, so it goes to the script; clickhost's own options come before it"
        ),
    );
    !(is_real && has_user()) || user_agrees("Run it like that, on the real desktop?")
}

/// The script is about to take the mouse and the keyboard, which Ctrl-C needs too.
pub fn settle_missing_stop_key() -> bool {
    has_user() && user_agrees("Run it with no stop key and no time limit?")
}

fn has_user() -> bool {
    io::stdin().is_terminal() && io::stderr().is_terminal()
}

fn user_agrees(question: &str) -> bool {
    os::discard_typed_input();
    terminal::say(&format!("{question} [y/N] "));
    let mut answer = String::new();
    let agrees = io::stdin().read_line(&mut answer).is_ok()
        && ["y", "yes"].contains(&answer.trim().to_lowercase().as_str());
    if !agrees {
        terminal::remark("refused", "the script was not run");
    }
    agrees
}

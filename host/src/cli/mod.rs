//! The `clickhost` command. It is public only so that `main` can call it.

mod args;
mod check;
mod consent;
mod doctor;
mod listening;
mod outputs;
mod pick;
mod plugins;
mod reading;
mod record;
mod run;
mod signals;
mod status_line;
mod storage;
mod target;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::args::Command;
use crate::{
    failure::{Result, Status},
    os,
};

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    os::survive_file_size_limit();
    let status = execute(Command::parse()).unwrap_or_else(|failure| {
        terminal::say(&terminal::stderr_paint().failure(&failure));
        failure.status
    });
    status.code().into()
}

fn execute(command: Command) -> Result<Status> {
    match command {
        Command::Run(arguments) => run::run(*arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Storage(arguments) => storage::storage(&arguments),
        Command::Plugins { action } => plugins::plugins(action),
        Command::Pick { once, window, stop, target } => {
            pick::pick(&target, once, window, stop.stop_key)
        }
        Command::Record { file, force, stop, target } => {
            record::record(&target, &file, force, stop.stop_key)
        }
        Command::Doctor { target } => Ok(doctor::doctor(&target)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "clickhost", &mut script);
            terminal::print(&String::from_utf8_lossy(&script));
            Ok(Status::Finished)
        }
    }
}

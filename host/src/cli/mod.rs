//! The `clickhost` command. It is public only so that `main` can call it.

mod args;
mod check;
mod color_forms;
mod consent;
mod doctor;
mod listening;
mod outputs;
mod own_desktop;
mod pick;
mod plugins;
mod reading;
mod record;
mod run;
mod runs;
mod signals;
mod snip;
mod status_line;
mod stop;
mod storage;
mod target;
mod terminal;

use std::{env, path::PathBuf, process::ExitCode};

use clap::{CommandFactory, Parser, error::ErrorKind};

use self::args::Command;
use crate::{
    desktop::{self, guardian},
    failure::{Failure, Result, Status, plain},
    os,
    os::Helper,
    plugin::compiler,
};

/// Does what the process's arguments say.
pub fn main() -> ExitCode {
    os::survive_file_size_limit();
    if let Some(helper) = Helper::requested() {
        return help(helper);
    }
    Helper::enable();
    guardian::enable(|error| {
        terminal::remark(
            "warning",
            &format!(
                "a kill would leave keys pressed, since no second process can be started: {}",
                plain(error)
            ),
        )
    });
    let status = parse().and_then(execute).unwrap_or_else(|failure| {
        terminal::say(&terminal::stderr_paint().failure(&failure));
        failure.status
    });
    guardian::dismiss();
    status.code().into()
}

fn parse() -> Result<Command> {
    let first = env::args_os().nth(1).map(PathBuf::from).unwrap_or_default();
    Command::try_parse().map_err(|error| {
        if error.kind() != ErrorKind::InvalidSubcommand
            || !first.is_file() && first.extension().is_none()
        {
            error.exit();
        }
        let name = first.to_string_lossy();
        Status::Usage
            .because(format!("{name} is no command"))
            .with_help(format!("to run it: clickhost run {}", os::shell_word(&name)))
    })
}

fn help(helper: Helper) -> ExitCode {
    os::become_helper();
    match helper {
        Helper::Compiler => compiler::serve(),
        Helper::Guardian => desktop::stand_guard(),
    }
    ExitCode::SUCCESS
}

fn execute(mut command: Command) -> Result<Status> {
    if let Some(target) = command.target() {
        // SAFETY: no thread has been started yet.
        unsafe { target.enter() }?;
    }
    match command {
        Command::Run(arguments) => run::run(*arguments),
        Command::Check(arguments) => check::check(&arguments),
        Command::Storage(arguments) => storage::storage(&arguments),
        Command::Plugins { action } => plugins::plugins(action),
        Command::Pick(arguments) => pick::pick(&arguments),
        Command::Record(arguments) => record::record(&arguments),
        Command::Desktop(arguments) => own_desktop::desktop(arguments),
        Command::Stop { name } => stop::stop(name.as_deref()),
        Command::Doctor { target } => Ok(doctor::doctor(&target)),
        Command::Manual { folder } => clap_mangen::generate_to(Command::command(), &folder)
            .map(|()| Status::Finished)
            .map_err(|error| Failure::unwritable(&folder, error)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "clickhost", &mut script);
            terminal::print(&String::from_utf8_lossy(&script));
            Ok(Status::Finished)
        }
    }
}

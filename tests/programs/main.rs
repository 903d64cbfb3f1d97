//! Real programs under a window manager, as witnesses of a script's input. `make test-programs` runs these.

mod browser;
mod game;
mod gtk;
mod recipes;
#[path = "../e2e/support/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the end-to-end tests use the rest")]
mod support;

use support::{Case, Running, repository};

/// Starts a program of `witnesses/`, which prints what it receives, and waits for it to have the focus.
fn witness<'a>(case: &'a Case, line: &str) -> Running<'a> {
    let (program, arguments) = line.split_once(' ').unwrap_or((line, ""));
    // Debian's own Python, which has Debian's modules.
    let mut python = case.command("/usr/bin/python3");
    python
        .arg("-u")
        .arg(repository("tests/programs/witnesses").join(program))
        .args(arguments.split_whitespace());
    let mut running =
        case.spawn(python.env("NO_AT_BRIDGE", "1").env("DBUS_SESSION_BUS_ADDRESS", "disabled:"));
    running.until_printed("ready");
    running
}

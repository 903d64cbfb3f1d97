//! How a private desktop starts and ends.

use std::{fs, os::unix::fs::PermissionsExt};

use rustix::process::{Signal, kill_process};

use super::{Account, Desktop, WAITING, WITNESS};
use crate::support::{Case, eventually};

/// With a child, and an orphan in a session of its own.
const FAMILY: &str = "sleep 9001 & (setsid sleep 9002 &); exec xev";

fn is_running(process: u32) -> bool {
    fs::read_to_string(format!("/proc/{process}/stat")).is_ok_and(|state| !state.contains(") Z "))
}

#[test]
fn whichever_process_ends_a_run_has_status_6_and_nothing_remains() {
    for (victim, signal, status) in [
        ("", Signal::INT, Some(130)),
        ("", Signal::HUP, Some(143)),
        ("", Signal::KILL, None),
        ("autoclick-keeper", Signal::KILL, Some(6)),
        ("Xvfb", Signal::TERM, Some(6)),
        ("xev", Signal::KILL, Some(1)),
    ] {
        let account = Account::new();
        let (mut desktop, case) = (account.headless("inner", FAMILY), account.case(WAITING));
        let mut running = case.start_script("--desktop inner --dialect run");
        running.until_printed("in");
        let processes = desktop.processes();
        assert_eq!(processes.len(), 5, "{processes:?}");
        match victim {
            "" => desktop.signal(signal),
            _ => kill_process(desktop.process(victim).0, signal).unwrap(),
        }
        assert_eq!(desktop.status(), status, "{victim} {signal:?}");
        assert_eq!(running.finish().exits(6).trace.last().unwrap()["status"], 6);
        eventually("nothing remains", || {
            account.names() == 0 && !processes.iter().any(|(process, _)| is_running(*process))
        });
    }
}

#[test]
fn a_child_that_ignores_the_request_to_end_is_killed() {
    let account = Account::new();
    let mut desktop = account.headless("inner", "trap '' TERM; sleep 9003 & exec xev");
    let processes = desktop.processes();
    desktop.signal(Signal::TERM);
    assert_eq!(desktop.status(), Some(143));
    assert!(!processes.iter().any(|(process, _)| is_running(*process)), "{processes:?}");
}

#[test]
fn if_both_processes_are_killed_the_server_and_the_program_end_and_the_name_is_free() {
    let account = Account::new();
    let desktop = account.headless("inner", WITNESS);
    let (processes, keeper) = (desktop.processes(), desktop.process("autoclick-keeper").0);
    desktop.signal(Signal::STOP);
    kill_process(keeper, Signal::KILL).unwrap();
    desktop.signal(Signal::KILL);
    eventually("they have ended", || !processes.iter().any(|(process, _)| is_running(*process)));
    // A process looks ended before its last thread has let go of the lock.
    eventually("the name is free", || {
        account.case("").run("--desktop inner").exits(2).stderr.contains("none is running")
    });
    assert_eq!(account.names(), 0);
}

#[test]
fn a_program_may_outlive_its_launcher_and_the_desktop_ends_with_it() {
    let account = Account::new();
    let mut desktop = account.headless("inner", "xev -event button &");
    account.case("left 1 2\n").run("--desktop inner --dialect run").exits(0);
    desktop.until_received("up 1 1 2");
    kill_process(desktop.process("xev").0, Signal::TERM).unwrap();
    assert_eq!((desktop.status(), account.names()), (Some(0), 0));
}

#[test]
fn a_program_without_a_window_gets_advice_and_gives_the_desktop_its_name() {
    let account = Account::new();
    let case = account.case("");
    let done = case.clickhost("desktop --headless true");
    done.exits(6).says("true ended without showing a window").says("already running");
    let mut running = case.start("desktop --headless --size 300x200 /bin/sleep 9004");
    running.until_said("no window yet");
    let overshooting = account.case("left 900 900\n");
    overshooting.run("--desktop sleep --dialect run").exits(0).says("screen of 300×200");
    running.signal(Signal::INT);
    running.finish().exits(130);
}

#[test]
fn what_is_missing_or_wrong_is_named() {
    let case = Case::empty();
    case.clickhost("desktop --headless no-such-program")
        .exits(2)
        .says("cannot start no-such-program");
    case.clickhost("desktop --size 0x5 xev").exits(2).says("1280x800");
    case.clickhost("desktop xev").exits(6).says("--headless needs none");
    case.clickhost("run --window a --background s").exits(2).says("clickhost desktop");

    let bare = Case::empty().env("PATH", ".");
    bare.clickhost("desktop xev").exits(6).says("apt install xserver-xephyr");
    bare.clickhost("desktop --headless xev").exits(6).says("apt install xvfb");
    assert!(bare.clickhost("doctor").stdout.contains("apt install xserver-xephyr"));

    bare.write("Xvfb", "#!/bin/sh\necho '(EE) no fonts' >&2\necho '(EE)' >&2\n");
    fs::set_permissions(bare.path("Xvfb"), fs::Permissions::from_mode(0o700)).unwrap();
    let mut desktop = Desktop::start(bare, "--headless", WITNESS);
    desktop.until_said("Xvfb did not start: no fonts");
    assert_eq!(desktop.status(), Some(6));
}

//! `clickhost stop`.

use std::{fs, os::unix::fs::PermissionsExt};

use rustix::process::Signal;

use super::plain_desktop;
use crate::support::{Case, trace};

const HOLDING: &str = "press shift\nleft 1\nprintln .in\npause 3600000\n";
const FLAGS: &str = "--dialect run --allow keyboard";

/// Of the same user as `other`, and with no display.
fn beside(other: &Case, script: &str) -> Case {
    Case::new(script).env("CLICKHOST_RUNTIME_DIR", other.path("../runtime").to_str().unwrap())
}

#[test]
fn it_ends_every_run_and_returns_once_they_have_let_go() {
    let (server, _window) = plain_desktop();
    let case = Case::new(HOLDING).on(&server);
    let (picker, stopper) = (beside(&case, "").on(&server), beside(&case, ""));
    let (mut running, mut picking) = (case.start_script(FLAGS), picker.start("pick"));
    running.until_printed("in");
    picking.until_said("picking");
    assert_eq!(server.pressed(), (1, 1));
    Case::empty().clickhost("stop").exits(0).says("no run to stop");
    stopper.clickhost("stop").exits(0).says("script.txt (process").says("pick (process");
    assert_eq!(server.pressed(), (0, 0));
    let done = running.finish();
    assert!(trace::still_held(&done.exits(130).says("clickhost stop").trace).is_empty());
    assert_eq!(done.trace.last().unwrap()["status"], 130);
    picking.finish().exits(130);
}

#[test]
fn a_name_chooses_the_runs_of_a_desktop_or_of_a_script() {
    let (server, _window) = plain_desktop();
    let host = Case::empty();
    let mut desktop = host.start("desktop --headless xev");
    desktop.until_said("ready");
    let (inside, outside) = (beside(&host, HOLDING), beside(&host, HOLDING).on(&server));
    let mut runs =
        [inside.start_script(&format!("--desktop xev {FLAGS}")), outside.start_script(FLAGS)];
    runs.iter_mut().for_each(|running| running.until_printed("in"));
    let ([inner, outer], stopper) = (runs, beside(&host, ""));
    stopper.clickhost("stop other").exits(2).says("script.txt on xev");
    stopper.clickhost("stop xev").exits(0);
    inner.finish().exits(130);
    stopper.clickhost("stop xev").exits(0).says("no run to stop");
    assert_eq!(server.pressed(), (1, 1));
    stopper.clickhost("stop script.txt").exits(0);
    outer.finish().exits(130);
    desktop.signal(Signal::TERM);
    desktop.finish().exits(143);
}

#[test]
fn what_a_killed_run_has_left_is_removed() {
    let (server, _window) = plain_desktop();
    let case = Case::new(HOLDING).on(&server);
    let entries = || fs::read_dir(case.path("../runtime/runs")).unwrap().count();
    let mut running = case.start_script(FLAGS);
    running.until_printed("in");
    drop(running);
    assert_eq!(entries(), 1);
    case.clickhost("stop").exits(0).says("no run to stop");
    assert_eq!(entries(), 0);
}

#[test]
fn a_runtime_folder_that_others_can_change_is_not_used() {
    let (server, _window) = plain_desktop();
    let case = Case::new("left 1 1\n").on(&server);
    fs::create_dir(case.path("../runtime")).unwrap();
    fs::set_permissions(case.path("../runtime"), fs::Permissions::from_mode(0o777)).unwrap();
    case.run(FLAGS).exits(0).says("will not reach this run");
    for line in ["stop", "desktop --headless xev"] {
        case.clickhost(line).exits(2).says("CLICKHOST_RUNTIME_DIR");
    }
}

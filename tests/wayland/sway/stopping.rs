use rustix::process::Signal;

use crate::{
    HELD, HOLDING, RUN,
    rig::{CONTROL, ESCAPE, F8, Sway},
    support::{BINARY, Running, eventually},
};

const RELEASED: [&str; 2] = ["up left 50 60", "release 42"];
const WAITING: &str = "println .in\npause\n";

#[track_caller]
fn users_binding_works(sway: &Sway) {
    assert_eq!(sway.mode(), "default");
    sway.user.tap(ESCAPE);
    assert_eq!(sway.mode(), "mine");
    sway.ask("mode default");
}

/// For a run that has yet to bind its keys again. Until it has, Esc is the user's.
fn stop_as_soon_as_it_hears(sway: &Sway, mut running: Running) {
    eventually("the run stops", || {
        sway.user.tap(ESCAPE);
        running.child.try_wait().unwrap().is_some()
    });
    running.finish_with_input_open().exits(130);
    sway.ask("mode default");
}

#[test]
fn keys_pause_and_stop_whatever_is_held_and_the_users_binding_is_back_after() {
    let (sway, witness) = Sway::with_witness();
    let case = sway.case(HOLDING);
    let running = case.start_script(RUN);
    witness.receives(&HELD);
    sway.user.tap(F8);
    witness.receives(&RELEASED);
    sway.user.tap(F8);
    witness.receives(&HELD);
    sway.user.hold(CONTROL);
    sway.user.tap(ESCAPE);
    running.finish().exits(130).says("the user pressed Esc");
    witness.receives(&RELEASED);
    sway.user.hold(0);
    users_binding_works(&sway);
}

#[test]
fn the_stop_key_is_heard_in_any_mode() {
    let (sway, _witness) = Sway::with_witness();
    let case = sway.case(WAITING);
    for (mode, key, code) in
        [("default", "escape", ESCAPE), ("mine", "q", 16), ("mine", "numpad5", 76)]
    {
        let mut running = case.start_script(&format!("{RUN} --stop-key {key}"));
        running.until_printed("in");
        sway.ask(&format!("mode {mode}"));
        sway.user.tap(code);
        running.finish_with_input_open().exits(130);
        assert_eq!(sway.mode(), mode);
    }
    // sway tells the layout of the keyboard that was used last.
    sway.user.tap(F8);
    case.run(&format!("{RUN} --stop-key ж")).exits(3).says("no key of its own for Ж");
}

#[test]
fn a_combination_leaves_its_bare_key_to_programs() {
    let (sway, witness) = Sway::with_witness();
    let case = sway.case(WAITING);
    let mut running = case.start_script(&format!("{RUN} --stop-key ctrl+q"));
    running.until_printed("in");
    sway.user.tap(16);
    witness.reads("q");
    sway.user.hold(CONTROL);
    sway.user.tap(16);
    running.finish_with_input_open().exits(130).says("the user pressed Ctrl+Q");
}

#[test]
fn clickhost_stop_ends_a_run_that_has_no_stop_key() {
    let (sway, witness) = Sway::with_witness();
    let case = sway.case(HOLDING).env("SWAYSOCK", "");
    let running = case.start_script(&format!("{RUN} --timeout 1h"));
    witness.receives(&HELD);
    assert!(case.command(BINARY).arg("stop").status().unwrap().success());
    running.finish().exits(130);
    witness.receives(&RELEASED);
}

#[test]
fn a_scripts_own_stop_and_pause_keys_reach_the_program() {
    let (sway, witness) = Sway::with_witness();
    let script = "press f8\nrelease f8\npress f9\nrelease f9\ntype .q\n";
    sway.case(script).run(&format!("{RUN} --stop-key q")).exits(0);
    witness.receives(&[
        "press 66",
        "release 66",
        "press 67",
        "release 67",
        "press 16",
        "release 16",
    ]);
    witness.reads("q");
}

#[test]
fn a_kill_leaves_no_button_down_and_no_binding() {
    let (sway, witness) = Sway::with_witness();
    let case = sway.case(HOLDING);
    let running = case.start_script(RUN);
    witness.receives(&HELD);
    running.signal(Signal::KILL);
    witness.until("both are released", |notes| notes.events.len() == 2);
    witness.notes().events.sort();
    witness.receives(&["release 42", "up left 50 60"]);
    eventually("Esc is the user's again", || {
        sway.user.tap(ESCAPE);
        sway.mode() == "mine"
    });
}

#[test]
fn the_stop_key_outlasts_a_reload_and_another_runs_end() {
    let (sway, _witness) = Sway::with_witness();
    let case = sway.case(WAITING);
    let mut running = case.start_script(RUN);
    running.until_printed("in");
    sway.case("println .done\n").run(RUN).exits(0);
    stop_as_soon_as_it_hears(&sway, running);

    let mut running = case.start_script(RUN);
    running.until_printed("in");
    // sway reloads a moment after it has answered, and that leaves the mode.
    sway.ask("mode mine");
    sway.ask("reload");
    eventually("sway has reloaded", || sway.mode() == "default");
    stop_as_soon_as_it_hears(&sway, running);
    users_binding_works(&sway);
}

#[test]
fn without_a_stop_key_a_run_needs_a_time_limit_or_a_yes() {
    let (sway, witness) = Sway::with_witness();
    // Without its IPC, sway is as any other compositor of wlroots.
    let case = sway.case("right 5 6\n").env("SWAYSOCK", "");
    case.run(RUN).exits(3).says("Esc cannot be watched").says("`clickhost stop`").says("--timeout");
    for (answer, status) in [("n\n", 3), ("y\n", 0)] {
        let line = "exec \"$CLICKHOST\" run --dialect run script.txt";
        let mut terminal = case.command("script");
        terminal.env("SHELL", "/bin/sh").args([
            "--quiet",
            "--return",
            "--flush",
            "--command",
            line,
            "/dev/null",
        ]);
        let mut running = case.spawn(&mut terminal);
        running.until_printed("no stop key and no time limit? [y/N]");
        running.send(answer);
        running.finish_with_input_open().exits(status);
    }
    case.write("script.txt", "middle 7 8\n");
    case.run(&format!("{RUN} --timeout 1h")).exits(0).says("`clickhost stop`");
    witness.receives(&["down right 5 6", "up right 5 6", "down middle 7 8", "up middle 7 8"]);
}

#[test]
fn a_compositor_that_ends_ends_a_waiting_run() {
    let mut sway = Sway::start(&["resolution 1280x800"]);
    let cases = [sway.case(WAITING), sway.case(WAITING).env("SWAYSOCK", "")];
    let mut runs = cases.each_ref().map(|case| case.start_script(&format!("{RUN} --timeout 1h")));
    runs.iter_mut().for_each(|running| running.until_printed("in"));
    sway.crash();
    for running in runs {
        let done = running.finish_with_input_open();
        assert_eq!(done.exits(6).trace.last().unwrap()["op"], "end");
    }
}

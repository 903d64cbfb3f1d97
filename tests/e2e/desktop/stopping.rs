//! Every way to stop and pause, in every state. `make bench` measures how soon they act.

use std::process::Stdio;

use rustix::process::Signal;

use super::plain_desktop;
use crate::support::{
    BINARY, Case, ESCAPE, F8, Running, Skeleton, TestWindow, XServer, eventually, trace,
};

const HOLD: &str = "move 150 150\npress control\npress shift\nleft 1\n";
const FLAGS: &str = "--dialect run --allow keyboard";

/// Stops a script that holds two modifiers and a button, by the key in another window and by each signal.
fn stops(start: impl for<'a> Fn(&'a Case) -> Running<'a>, case: Case) {
    let server = XServer::managed();
    let _target = TestWindow::open(&server, "target", (100, 100, 300, 200));
    let _other = TestWindow::open(&server, "other", (600, 100, 300, 200));
    let case = case.on(&server);
    for (signal, status) in
        [(None, 130), (Some(Signal::INT), 130), (Some(Signal::TERM), 143), (Some(Signal::HUP), 143)]
    {
        let mut running = start(&case);
        running.until("it holds the button", |_| server.pressed().1 > 0);
        // Long enough for a pipe to fill.
        std::thread::sleep(std::time::Duration::from_millis(200));
        signal.map_or_else(|| server.tap(ESCAPE), |signal| running.signal(signal));
        let done = running.finish_with_input_open();
        assert_eq!(done.exits(status).trace.last().unwrap()["status"], status);
        assert!(trace::still_held(&done.trace).is_empty());
        eventually("nothing is pressed", || server.pressed() == (0, 0));
    }
}

fn stops_during(rest: &str, flags: &'static str) {
    stops(
        |case| case.start_script(&format!("{FLAGS} {flags}")),
        Case::new(format!("{HOLD}{rest}")),
    );
}

#[test]
fn in_an_hours_sleep() {
    stops_during("pause 3600000\n", "");
}

#[test]
fn in_a_long_text() {
    stops_during(&format!("type .{}\n", "a".repeat(1_000_000)), "");
}

#[test]
fn in_a_click_flood() {
    stops_during(":again\nright 2\njump again\n", "--max-rate 0");
}

#[test]
fn in_a_busy_loop() {
    stops_during(":again\njump again\n", "");
}

#[test]
fn in_a_wait_for_the_user() {
    stops_during("pause\n", "");
}

#[test]
fn while_the_script_holds_or_taps_the_stop_key_itself() {
    stops_during("press escape\npause 3600000\n", "");
    stops_during(":again\npress escape\nrelease escape\njump again\n", "");
}

#[test]
fn in_a_step_that_never_returns() {
    let plugin = Skeleton::step(
        "(call $hold_button) (loop (drop (call $sleep (i64.add (call $now) (i64.const 1000)))) (br 0))",
    );
    stops(|case| case.start_script("--plugin plugin.wasm"), plugin.case());
}

#[test]
fn in_a_row_of_slow_calls_with_no_loop_between_them() {
    let calls = "(call $in_file (i32.const 65536) (i32.const 16000000))".repeat(3000);
    let plugin =
        Skeleton::step(&format!("(call $grow (i32.const 250)) (call $hold_button) {calls}"));
    stops(|case| case.start_script("--plugin plugin.wasm"), plugin.case());
}

#[test]
fn tiny_sleeps_do_not_hide_computing_and_long_ones_do_not_count() {
    let server = XServer::start();
    let passes = |count: u32, work: u32, sleep: u32| {
        Skeleton::step(&format!(
"(loop (i32.store (i32.const 512) (i32.const {work})) \
 (loop (i32.store (i32.const 512) (i32.sub (i32.load (i32.const 512)) (i32.const 1))) (br_if 0 (i32.load (i32.const 512)))) \
 (drop (call $sleep (i64.add (call $now) (i64.const {sleep})))) \
 (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const {count}))))")).case().on(&server).run("--plugin plugin.wasm")
    };
    passes(u32::MAX, 3_000_000, 100).exits(4).says("did not return from `step`");
    passes(100, 1, 35_000).exits(0);
}

#[test]
fn with_both_outputs_blocked() {
    let case = Case::new(format!("{HOLD}:again\nprintln .{}\njump again\n", "x".repeat(5000)));
    stops(
        |case| {
            let (unread, pipe) = std::io::pipe().unwrap();
            let mut command = case.command(BINARY);
            command.args(format!("run {FLAGS} --trace ../trace script.txt").split(' '));
            // The child keeps the pipe open as its input, which it never reads.
            case.spawn(
                command.stdin(Stdio::from(unread)).stdout(pipe.try_clone().unwrap()).stderr(pipe),
            )
        },
        case,
    );
}

#[test]
fn nothing_stays_pressed_after_any_other_ending() {
    let (server, window) = plain_desktop();
    for (rest, flags, status) in [
        ("", "", 0),
        ("/= a 0\n", "", 1),
        ("move 0 0\n", "--region 100,100,99,99", 3),
        ("pause 9999999\n", "--timeout 1s", 4),
    ] {
        Case::new(format!("{HOLD}press ж\n{rest}"))
            .on(&server)
            .run(&format!("{FLAGS} {flags}"))
            .exits(status);
        assert_eq!(server.pressed(), (0, 0));
    }
    Skeleton::step("(call $hold_button) (call $key (i32.const 1) TEXT) unreachable")
        .text("alt")
        .case()
        .on(&server)
        .run("--plugin plugin.wasm --allow keyboard")
        .exits(5);
    assert_eq!((server.pressed(), window.count("down 1")), ((0, 0), 5));
}

#[test]
fn the_scripts_own_presses_trigger_nothing() {
    let (server, window) = plain_desktop();
    let done = Case::new("repeat 50\nsend Esc\nsend F8\nend_repeat\nwait 200\nend_script\n")
        .on(&server)
        .run("--dialect uopilot --set linedelay=0 --allow keyboard");
    assert!(trace::of(&done.exits(0).trace, "pause").is_empty());
    assert_eq!((window.count("press 9"), window.count("press 74")), (50, 50));
}

#[test]
fn another_stop_key_can_be_chosen_and_one_that_cannot_be_watched_is_announced() {
    let (server, _window) = plain_desktop();
    let case = Case::new("println .in\npause 3600000\n").on(&server);
    let mut running = case.start_script("--dialect run --stop-key Q");
    running.until_printed("in");
    server.tap(ESCAPE);
    server.tap(24);
    running.finish().exits(130).says("the user pressed Q");
    Case::new("println .in\n")
        .on(&server)
        .run("--dialect run --stop-key ж")
        .exits(0)
        .says("cannot be watched");
}

#[test]
fn a_pause_lets_go_freezes_the_clock_and_puts_everything_back() {
    let (server, _window) = plain_desktop();
    let case = Case::new(format!("{HOLD}println .in\npause 3600000\n")).on(&server);
    let mut running = case.start_script(FLAGS);
    running.until_printed("in");
    for (round, by_key) in [(1, true), (2, false)] {
        if by_key {
            server.tap(F8)
        } else {
            running.signal(Signal::TSTP)
        }
        running.until("it has let go", |_| server.pressed() == (0, 0));
        running.until("it says so", |running| running.stderr().matches("paused").count() == round);
        server.move_pointer(700, 700);
        server.tap(F8);
        running.until("it holds again", |_| server.pressed() == (2, 1));
        assert_eq!(server.pointer(), (150, 150));
    }
    server.tap(F8);
    running.until_traced("pause", 3);
    server.tap(ESCAPE);
    let done = running.finish();
    let times = |op: &str| {
        trace::of(&done.exits(130).trace, op)
            .iter()
            .map(|record| record["t"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(times("pause")[..2], times("resume"));
    assert_eq!(server.pressed(), (0, 0));
}

#[test]
fn a_pause_key_that_the_keyboard_lacks_does_not_cost_the_stop_key() {
    let server = XServer::start();
    let case = Case::new("println .in\npause 3600000\n").on(&server);
    let mut running = case.start_script("--dialect run --pause-key ж");
    running.until_printed("in");
    server.tap(ESCAPE);
    running.finish().exits(130).says("the pause key Ж cannot be watched");
}

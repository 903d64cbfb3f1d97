//! Clicks and taps stay down for a while. Only least times are asserted, which no slow machine can break.

use rustix::process::Signal;

use super::plain_desktop;
use crate::support::{Case, ESCAPE, F8, TestWindow, repository, trace};

const FLAGS: &str = "--dialect run --allow keyboard";

/// The milliseconds from each event to the next.
fn intervals(window: &TestWindow) -> Vec<u32> {
    window.timed().windows(2).map(|pair| pair[1].0 - pair[0].0).collect()
}

#[test]
fn a_click_a_tap_and_the_end_of_a_text_stay_down_during_the_next_wait_or_the_end() {
    let (server, window) = plain_desktop();
    let case =
        Case::new("left 5 5\npause 400\npress w\nrelease w\npause 400\ntype .w\n").on(&server);
    let done = case.run(FLAGS);
    window.receives(&[
        "down 1 5 5",
        "up 1 5 5",
        "press 25",
        "release 25",
        "press 25",
        "release 25",
    ]);
    let intervals = intervals(&window);
    assert!(intervals.iter().step_by(2).all(|held| *held >= 45), "{intervals:?}");
    assert_eq!(trace::events(&done.exits(0).trace), trace::events(&case.dry_run(FLAGS).trace));
}

#[test]
fn whatever_comes_next_comes_after_the_release() {
    let (server, window) = plain_desktop();
    let script =
        "left 5 5\nmove 9 9\npress shift\nright 2\nrelease shift\npause 60\ntype .a\nscroll up\n";
    Case::new(script).on(&server).run(FLAGS).exits(0);
    window.receives(&[
        "down 1 5 5",
        "up 1 5 5",
        "press 50",
        "down 3 9 9",
        "up 3 9 9",
        "release 50",
        "press 38",
        "release 38",
        "down 4 9 9",
        "up 4 9 9",
    ]);
    assert_eq!(window.dragged(), []);
}

#[test]
fn a_wait_for_a_pixel_leaves_time_for_the_press_and_for_the_release() {
    let (server, window) = plain_desktop();
    let case =
        Case::new("left 5 5\nset a colorat 1 1 0 0 0\nprintln .in\npause 1 1 255 0 0\nleft 2\n")
            .on(&server);
    let mut running = case.start_script(FLAGS);
    running.until_printed("in");
    window.paint((1, 1, 1, 1), 0xff0000);
    running.finish().exits(0);
    let intervals = intervals(&window);
    assert!(intervals.len() == 3 && intervals.iter().all(|time| *time >= 35), "{intervals:?}");
}

#[test]
fn a_fixed_hold_needs_no_wait_and_leaves_a_dry_run_alone() {
    let (server, window) = plain_desktop();
    let case = Case::new("left 5 5\nleft 2\ntype .ab\n").on(&server);
    case.run(&format!("{FLAGS} --hold 120ms")).exits(0);
    let intervals = intervals(&window);
    assert!(
        intervals[1] >= 35 && intervals.iter().step_by(2).all(|held| *held >= 115),
        "{intervals:?}"
    );
    let dry = |hold: &str| case.dry_run(&format!("{FLAGS} --seed 1 --hold {hold}")).trace;
    assert_eq!(dry("120ms"), dry("0"));
}

#[test]
fn with_no_hold_the_release_is_sent_before_the_script_goes_on() {
    let (server, window) = plain_desktop();
    let case = Case::new("left 5 5\nprintln .in\npause 3600000\n").on(&server);
    let mut running = case.start_script(&format!("{FLAGS} --hold 0"));
    running.until_printed("in");
    running.signal(Signal::STOP);
    window.receives(&["down 1 5 5", "up 1 5 5"]);
}

#[test]
fn a_stop_or_a_pause_in_mid_hold_releases_once_and_a_swap_keeps_it() {
    for key in [ESCAPE, F8] {
        let (server, window) = plain_desktop();
        let case = Case::new("left 5 5\nprintln .in\npause 3600000\n").on(&server);
        let mut running = case.start_script("--watch --plugin run.wasm --hold 1h");
        running.until_printed("in");
        std::fs::copy(repository("tests/plugins/run-shouting.wasm"), case.path("run.wasm"))
            .unwrap();
        running.until_said("swapped: now");
        window.receives(&["down 1 5 5"]);
        server.tap(key);
        if key == F8 {
            running.until_traced("pause", 1);
            server.tap(F8);
            running.until_traced("resume", 1);
            server.tap(ESCAPE);
        }
        running.finish().exits(130).does(&["move 5 5", "click left"]);
        assert_eq!((window.count("down"), window.count("up")), (1, 1));
    }
}

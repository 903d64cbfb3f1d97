use clickhost_run::Run;
use clickhost_sdk::{
    Point,
    testing::{Happening, Trial},
};

use crate::{dot, events, failure, finished, output, trial};

fn nudged(script: &str, x: i32, y: i32) -> Trial {
    trial(script).at(100, Happening::Pointer(Point { x: 960 + x, y: 540 + y }))
}

#[test]
fn pauses_take_their_time_and_no_more() {
    assert_eq!(finished(trial("for i 1 100 1 | pause 5 | end | pause -9 | left 2")).times, [500]);
}

#[test]
fn a_bare_pause_waits_for_enter() {
    assert_eq!(events("pause | left 2"), "ask, click left");
    let late = finished(trial("pause | left 2").answering_from_ms(90_000).timeout_ms(99_000));
    assert_eq!((late.events.join(", "), late.times), ("ask, click left".into(), vec![0, 90_000]));
}

#[test]
fn a_pixel_wait_ends_within_one_poll() {
    let script = "optionon offset 1 1 | create color c 0 0 250 | pause 2 3 c | left 2 | pausenot 2 3 c | left 2";
    let run = finished(trial(script).at(100, dot(3, 4, 0xff)).at(200, dot(3, 4, 0)));
    assert!(matches!(run.times[..], [100..=103, 200..=203]), "{:?}", run.times);
    assert_eq!(run.waiting_for, "pixel 3, 4 to stop being 0, 0, 250");
}

#[test]
fn skipped_tells_about_the_last_pixel_wait() {
    let script =
        "pausenot 0 0 0 0 0 20 | pause 1 | printval .skipped | pause 0 0 0 0 0 | printval .skipped";
    assert_eq!(output(script), "truefalse");
}

#[test]
fn the_earlier_of_quitafter_and_the_own_limit_wins() {
    let wait = |limit| {
        format!("optionon quitafter 50 | pause 99 | pause 0 0 9 9 9 {limit} | printval .skipped")
    };
    assert_eq!(output(&wait(49)), "true");
    assert_eq!(
        failure(trial(&wait(50))),
        "3: the pixel did not change within the time of `quitafter`"
    );
    assert_eq!(
        output("optionon quitafter 5 | optionoff quitafter | pause 0 0 9 9 9 50 | print .on"),
        "on"
    );
}

#[test]
fn a_moved_mouse_ends_a_pause_promptly_and_quit_does_not_hide_it() {
    let run = nudged("optionon endingcall e | pause 9000 | :e | left 2 | quit", 0, 1).run::<Run>();
    assert_eq!((run.status, run.times, run.diagnostics[0].at.line), (130, vec![100], 2));
    assert_eq!(nudged("pause 0 0 9 9 9", 1, 0).run::<Run>().status, 130);
    assert_eq!(nudged("pause 99 | pause 2", 1, 0).run::<Run>().status, 130);
}

#[test]
fn the_tolerance_is_inclusive_and_for_each_axis() {
    let status =
        |options, x, y| nudged(&format!("{options} | pause 200"), x, y).run::<Run>().status;
    assert_eq!(status("optionon mousetolerance 2 6", -2, 6), 0);
    assert_eq!(status("optionon mousetolerance 2 6", 3, 0), 130);
    assert_eq!(status("optionon mousetolerance 4", 4, -4), 0);
    assert_eq!(status("optionon mousetolerance 4 | optionoff mousetolerance", 1, 0), 130);
}

#[test]
fn end_messages_can_be_turned_off_and_on() {
    let run = nudged("optionoff endmessages | pause 200", 1, 1).run::<Run>();
    assert_eq!((run.status, run.diagnostics), (130, vec![]));
    assert_eq!(events("optionoff endmessages | quit"), "");
    assert_eq!(
        events("optionoff endmessages | optionon endmessages | quit"),
        "notify the script quit"
    );
}

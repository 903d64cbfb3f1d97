//! `pick`, `record` and `doctor`.

use super::plain_desktop;
use crate::support::{Case, ESCAPE, trace};

#[test]
fn pick_gives_the_position_and_the_colour_in_each_form() {
    let (server, window) = plain_desktop();
    window.paint((30, 40, 1, 1), 0x010203);
    server.move_pointer(30, 40);
    let case = Case::empty().on(&server);
    case.clickhost("pick --once --window target")
        .exits(0)
        .prints("at 30 40  in window 30 40  rgb 1 2 3  number 197121  #010203\n");
    let mut running = case.start("pick");
    running.until_printed("at 30 40");
    server.move_pointer(31, 40);
    running.until_printed("at 31 40  rgb 0 0 0");
    server.tap(ESCAPE);
    running.finish().exits(0);
}

#[test]
fn a_recording_plays_back_as_a_macro() {
    let (server, window) = plain_desktop();
    let case = Case::new("macro_load mine.jsonl\nmacro_play\nend_script\n").on(&server);
    server.move_pointer(70, 80);
    let mut recording = case.start("record mine.jsonl");
    recording.until_said("recording");
    server.click(1);
    recording.until("the click is recorded", |_| case.read("mine.jsonl").contains("button"));
    server.move_pointer(200, 300);
    server.click(5);
    server.key(50, true);
    server.tap(38);
    server.tap(ESCAPE);
    recording.finish().exits(0);
    server.key(50, false);
    let recorded = [
        "move 70 80",
        "click left",
        "move 200 300",
        "scroll 1",
        "press shift",
        "tap a",
        "release shift",
    ];
    assert_eq!(trace::events(&trace::parse(&case.read("mine.jsonl"))), recorded);
    case.clickhost("record mine.jsonl").exits(2).says("--force");

    let by_the_user: Vec<_> =
        window.received().into_iter().filter(|event| !event.ends_with(" 9")).collect();
    let before = window.received().len();
    case.run("--dialect uopilot --allow keyboard").exits(0).does(&recorded);
    assert_eq!(window.received()[before..], by_the_user);
}

#[test]
fn doctor_finds_a_working_desktop_and_touches_nothing() {
    let (server, window) = plain_desktop();
    let report = Case::empty().on(&server).clickhost("doctor").exits(0).stdout.clone();
    let problems: Vec<_> = report.lines().filter(|line| line.starts_with("problem")).collect();
    assert!(
        report.contains("shared memory; 1280×800")
            && problems.len() == 1
            && problems[0].contains("sound"),
        "{report}"
    );
    window.receives(&[]);
}

#[test]
fn a_recording_is_private_and_leaves_out_the_ctrl_c_that_ends_it() {
    use std::os::unix::fs::MetadataExt;
    let (server, _window) = plain_desktop();
    let case = Case::empty().on(&server);
    let mut recording = case.start("record mine.jsonl");
    recording.until_said("recording");
    server.tap(38);
    recording
        .until("the key is recorded", |_| case.read("mine.jsonl").matches("\"a\"").count() == 2);
    server.key(37, true);
    server.key(54, true);
    recording.signal(rustix::process::Signal::INT);
    recording.finish().exits(130);
    assert_eq!(trace::events(&trace::parse(&case.read("mine.jsonl"))), ["move 640 400", "tap a"]);
    assert_eq!(std::fs::metadata(case.path("mine.jsonl")).unwrap().mode() & 0o077, 0);
}

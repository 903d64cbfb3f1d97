//! `record`, and playing what it writes.

use super::plain_desktop;
use crate::support::{Case, ESCAPE, Running, TestWindow, XServer, eventually, trace};

const CONTROL: u8 = 37;
const SHIFT: u8 = 50;
const H: u8 = 43;
const ONE: u8 = 10;

/// The recorder asks where the pointer is only when it hears of a move, so the user waits for that.
fn aim(server: &XServer, recording: &mut Running, case: &Case, (x, y): (i16, i16)) {
    server.move_pointer(x, y);
    recording.until("the move is recorded", |_| {
        server.move_pointer(x, y);
        case.read("mine").contains(&format!(r#""x":{x},"y":{y}"#))
    });
}

fn click(server: &XServer, recording: &mut Running, case: &Case, button: u8) {
    let before = case.read("mine").lines().count();
    server.click(button);
    recording.until("the click is recorded", |_| {
        case.read("mine").lines().count() >= before + if (4..8).contains(&button) { 1 } else { 2 }
    });
}

/// Runs the command that `record` has ended with.
fn play(case: &Case, said: &str, more_flags: &str) {
    let command = said.split_once("to play it: clickhost run ").unwrap().1;
    case.clickhost(&format!("run {more_flags} {command}")).exits(0);
}

fn presses(events: &[String]) -> Vec<&String> {
    Vec::from_iter(
        events.iter().filter(|event| !event.starts_with("release") && *event != "press 9"),
    )
}

#[test]
fn a_trace_and_each_written_script_give_the_window_what_the_user_did() {
    for flags in ["", "--as run", "--as uopilot"] {
        let (server, window) = plain_desktop();
        let case = Case::empty().on(&server);
        let mut recording = case.start(&format!("record {flags} mine"));
        recording.until_said("recording");
        (0..30).for_each(|step| server.move_pointer(40 + step, 50 + step % 2));
        aim(&server, &mut recording, &case, (70, 80));
        click(&server, &mut recording, &case, 3);
        server.tool("xdotool", &["mousedown", "1"]);
        recording.until("the press is recorded", |_| case.read("mine").contains("left"));
        aim(&server, &mut recording, &case, (200, 300));
        server.tool("xdotool", &["mouseup", "1"]);
        server.click(5);
        server.key(SHIFT, true);
        server.tap(H);
        server.key(SHIFT, false);
        [ONE, 36].into_iter().for_each(|key| server.tap(key));
        server.key(CONTROL, true);
        server.tap(38);
        server.key(CONTROL, false);
        server.tap(ESCAPE);
        let said = recording.finish().exits(0).stderr.clone();
        assert!(
            flags.is_empty()
                || case.read("mine").contains("H1") && case.read("mine").lines().count() < 32,
            "{}",
            case.read("mine")
        );

        let by_the_user = window.received();
        server.move_pointer(600, 600);
        play(&case, &said, "");
        assert_eq!(
            presses(&window.received()[by_the_user.len()..]),
            presses(&by_the_user),
            "{}",
            case.read("mine")
        );
    }
}

#[test]
fn side_buttons_and_the_tilt_play_from_a_trace_and_are_reported_where_a_dialect_lacks_them() {
    let (server, window) = plain_desktop();
    let case = Case::new("macro_load mine\nmacro_play\nend_script\n").on(&server);
    let record = |flags: &str| {
        let mut recording = case.start(&format!("record --force {flags} mine"));
        recording.until_said("recording");
        [8, 7, 1].into_iter().for_each(|button| click(&server, &mut recording, &case, button));
        server.tap(ESCAPE);
        recording.finish()
    };
    play(&case, &record("").exits(0).stderr, "--set repeat=2 --set speed=4");
    case.run("--dialect uopilot").exits(0);
    assert_eq!(["down 8", "down 7", "down 1"].map(|event| window.count(event)), [4; 3]);

    let written = record("--as clicker");
    written.exits(0).says("no way to say middle and side buttons").says("turns of the wheel");
    play(&case, &written.stderr, "");
    assert_eq!(["down 8", "down 1"].map(|event| window.count(event)), [5, 6]);
    case.clickhost("record --as clicklang other").exits(2).says("does not write scripts");
}

#[test]
fn a_recording_of_one_window_follows_it_and_leaves_the_rest_out() {
    let server = XServer::managed();
    let other = TestWindow::open(&server, "other", (700, 400, 300, 200));
    let window = TestWindow::open(&server, "target", (100, 100, 300, 200));
    let case = Case::empty().on(&server);
    server.move_pointer(750, 450);
    let mut recording = case.start("record --window target --stop-key ctrl+q mine");
    recording.until_said("recording");
    server.click(1);
    eventually("the other window has the focus", || server.focus() == other.id);
    std::thread::sleep(std::time::Duration::from_secs(1));
    server.tap(H);
    std::thread::sleep(std::time::Duration::from_secs(1));
    aim(&server, &mut recording, &case, (130, 140));
    click(&server, &mut recording, &case, 1);
    eventually("the window has the focus", || server.focus() == window.id);
    server.key(CONTROL, true);
    server.tap(24);
    let said = recording.finish().exits(0).says("left out 2 inputs").stderr.clone();
    server.key(CONTROL, false);
    assert_eq!(trace::events(&trace::parse(&case.read("mine"))), ["move 130 140", "click left"]);

    window.move_to(300, 450);
    server.move_pointer(5, 5);
    play(&case, &said, "");
    eventually("it is clicked again", || window.count("up 1 30 40") == 2);
    assert_eq!(other.count("down"), 1);
}

#[test]
fn text_is_recorded_as_the_active_layout_gives_it() {
    let (server, _window) = plain_desktop();
    server.tool("setxkbmap", &["-layout", "de,ru"]);
    let case = Case::empty().on(&server);
    let mut recording = case.start("record --as run mine");
    recording.until_said("recording");
    server.key(108, true);
    server.tap(24);
    server.key(108, false);
    recording.until("the key is recorded", |_| case.read("mine").contains("\"@\""));
    server.lock_group(1);
    server.tap(38);
    server.tap(ESCAPE);
    recording.finish().exits(0);
    let script = case.read("mine");
    assert_eq!(
        String::from_iter(script.lines().filter_map(|line| line.strip_prefix("type ."))),
        "@ф"
    );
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

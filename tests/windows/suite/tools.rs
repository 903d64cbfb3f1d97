//! `pick`, `record` and `doctor`.

use crate::support::{TestWindow, XServer, trace};

#[test]
fn pick_follows_the_pointer() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target -500 -40");
    let case = server.case("");
    let mut running = case.start("pick --window Target");
    running.until_said("picking");
    server.move_pointer(-490, -20);
    running.until_printed("at -490 -20  in window 10 20  rgb 10 20 200");
    server.user("click 1 key space Escape");
    running.finish().exits(0);
    window.until("press 27");
    assert!(window.received("down").is_empty() && window.received("press 32").is_empty());
}

#[test]
fn what_record_hears_plays_back() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target -500 -40");
    let case = server.case("macro_load macro.jsonl\nmacro_play\nend_script\n");
    let mut running = case.start("record macro.jsonl");
    running.until_said("recording");
    server.move_pointer(-490, -20);
    server.user("click 1 click 5 key shift+a comma Escape");
    running.finish().exits(0);
    let events = trace::events(&trace::parse(&case.read("macro.jsonl")));
    let start = events.iter().position(|event| event == "move -490 -20").expect("the move");
    assert_eq!(events[start + 1..start + 5], ["click left", "scroll 1", "press shift", "press a"]);
    case.run("--dialect uopilot --allow keyboard").exits(0);
    crate::support::eventually("it was all typed twice", || window.text() == "A,\u{1b}A,");
    assert_eq!(window.received("down"), ["left 10 20"; 2]);
}

#[test]
fn a_written_script_types_what_was_typed() {
    let server = XServer::take();
    let _window = TestWindow::open(&server, "Target 100 100");
    let case = server.case("");
    let mut running = case.start("record --as run --stop-key ctrl+q mine.txt");
    running.until_said("recording");
    server.user("key shift+a shift+1 b ctrl+q");
    running.finish().exits(0);
    let script = case.read("mine.txt");
    assert_eq!(
        String::from_iter(script.lines().filter_map(|line| line.strip_prefix("type ."))),
        "A!b"
    );
    assert!(!script.contains("press"), "{script}");
}

#[test]
fn side_buttons_and_the_tilt_are_recorded_and_played() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let case = server.case("");
    let mut running = case.start("record mine.jsonl");
    running.until_said("recording");
    server.move_pointer(150, 150);
    server.user("click 8 click 9 click 7 key Escape");
    running.finish().exits(0);
    case.clickhost("run --dialect replay mine.jsonl").exits(0);
    crate::support::eventually("the tilt came twice", || window.received("tilt") == ["120"; 2]);
    assert_eq!(window.received("side"), ["1", "2", "1", "2"]);
}

#[test]
fn doctor_finds_no_problem_but_wine_and_perhaps_sound() {
    let report = XServer::take().case("").clickhost("doctor").exits(0).stdout.clone();
    assert!(report.contains("Windows, captured through GDI; 1600×900 at -600, -100"), "{report}");
    let mut problems = report.lines().filter(|line| line.starts_with("problem"));
    assert!(
        problems.all(|line| line.contains("sound") || line.contains("this is Wine")),
        "{report}"
    );
}

#[test]
fn the_number_pad_is_told_from_the_keys_beside_it() {
    let server = XServer::take();
    let _window = TestWindow::open(&server, "Target 100 100");
    let case = server.case("");
    let mut running = case.start("record macro.jsonl --stop-key numpad0");
    running.until_said("recording");
    server.user("key 87 115 104 90");
    running.finish().exits(0);
    let events = trace::events(&trace::parse(&case.read("macro.jsonl")));
    assert_eq!(events[1..], ["tap numpad1", "tap end", "tap numpadenter"]);
}

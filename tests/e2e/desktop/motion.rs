//! Drags, relative moves, the screen's edge, and the rest of the mouse.

use super::plain_desktop;
use crate::support::{Case, ESCAPE, Skeleton, TestWindow, XServer, trace};

#[test]
fn a_drag_passes_through_points_on_its_way_and_is_one_move_in_the_trace() {
    let relative = "100 100 move hold_button 600 300 move_by 3 0 click";
    for (case, flags) in [
        (Case::new("move 100 100\nleft 1\nmove 700 400\nleft 3\n"), "--dialect run"),
        (Skeleton::calling(relative).case(), "--plugin plugin.wasm"),
    ] {
        let (server, window) = plain_desktop();
        let done = case.on(&server).run(flags);
        done.exits(0).does(&["move 100 100", "down left", "move 700 400", "up left"]);
        window.receives(&["down 1 100 100", "up 1 700 400"]);
        let (way, end) = window.dragged().into_iter().partition::<Vec<_>, _>(|(x, _)| *x < 700);
        assert_eq!(way, Vec::from_iter((1..12).map(|step| (100 + 50 * step, 100 + 25 * step))));
        assert!(end.len() > 1 && end.iter().all(|point| *point == (700, 400)), "{end:?}");
    }
}

#[test]
fn a_drag_to_a_forbidden_place_does_not_set_out() {
    let (server, window) = plain_desktop();
    Case::new("move 10 10\nleft 1\nmove 700 10\n")
        .on(&server)
        .run("--dialect run --region 0,0,300,300")
        .exits(3);
    window.receives(&["down 1 10 10", "up 1 10 10"]);
}

#[test]
fn a_relative_move_is_exact_whatever_the_acceleration() {
    let server = XServer::start();
    server.tool("xset", &["mouse", "10", "1"]);
    let done = Case::new("move 100 100\nmoverel 301 -7\nmoverel -50 33 0.05\n")
        .on(&server)
        .run("--dialect clicker");
    assert_eq!(server.pointer(), (351, 126));
    let moved = trace::of(&done.exits(0).trace, "move")[1];
    assert_eq!((&moved["x"], &moved["by"]), (&401.into(), &serde_json::json!([301, -7])));
}

#[test]
fn a_relative_move_leaves_the_confinement_only_if_the_program_keeps_the_pointer_in() {
    let server = XServer::start();
    let game = TestWindow::open(&server, "game", (100, 100, 200, 200));
    let case = Case::new("move 150 150\nmoverel 500 0\nclick\n").on(&server);
    let run = || case.run("--dialect clicker --window game");
    run().exits(3).says("a move to 650, 150 is outside");
    game.grab_pointer(false);
    run().exits(3).says("a move to 650, 150 is outside");
    assert_eq!(server.pointer(), (150, 150));
    game.grab_pointer(true);
    run().exits(0);
    game.receives(&["down 1 199 50", "up 1 199 50"]);
}

#[test]
fn a_click_beyond_the_screen_is_warned_of_once_a_line_in_either_kind_of_run() {
    let server = XServer::start_with("-screen 0 1920x1080x24");
    let case = Case::new(
        "move 5000 0\nfor i 1 3 1\nleft 2500 10\nend\nleft 1919 10\nmove -1 7\nscroll up\n",
    )
    .on(&server);
    for done in [case.run("--dialect run"), case.dry_run("--dialect run")] {
        done.exits(0)
            .says("script.txt:3: warning: 2500, 10 is beyond the screen of 1920×1080")
            .says("script.txt:7: warning: -1, 7 is beyond");
        assert_eq!(done.stderr.matches("warning").count(), 2);
    }
    Case::new("moverel 5000 0\nclick\n")
        .dry_run("--dialect clicker")
        .says("script.txt:2: warning: 5960, 540");
}

#[test]
fn the_side_buttons_and_the_tilt_are_sent_and_recorded() {
    let (server, window) = plain_desktop();
    server.move_pointer(1, 1);
    let code = "0 0 side_click -1 scroll_sideways 1 scroll_sideways 1 1 side_click";
    let case = Skeleton::calling(code).case().on(&server);
    case.run("--plugin plugin.wasm --deny mouse").exits(3);
    let done = case.run("--plugin plugin.wasm");
    let events = ["click back", "scroll sideways -1", "scroll sideways 1", "click forward"];
    done.exits(0).does(&events);
    window.receives(&[
        "down 8 1 1",
        "up 8 1 1",
        "down 6 1 1",
        "up 6 1 1",
        "down 7 1 1",
        "up 7 1 1",
        "down 9 1 1",
        "up 9 1 1",
    ]);

    let mut recording = case.start("record mine.jsonl");
    recording.until_said("recording");
    [8, 6, 7, 9].into_iter().for_each(|button| server.click(button));
    server.tap(ESCAPE);
    recording.finish().exits(0);
    assert_eq!(trace::events(&trace::parse(&case.read("mine.jsonl")))[1..], events);
}

//! `pick` and `doctor`.

use super::plain_desktop;
use crate::support::{Case, ESCAPE, TestWindow, XServer};

#[test]
fn pick_gives_the_position_and_the_colour_in_each_form() {
    let (server, window) = plain_desktop();
    window.paint((30, 40, 1, 1), 0x010203);
    server.move_pointer(30, 40);
    let case = Case::empty().on(&server);
    case.clickhost("pick --once --window target")
        .exits(0)
        .prints("at 30 40  in window 30 40  rgb 1 2 3  number 197121  #010203  (run: rgb; uopilot: number)\n");
    let mut running = case.start("pick");
    running.until_printed("at 30 40");
    server.move_pointer(31, 40);
    running.until_printed("at 31 40  rgb 0 0 0");
    server.click(1);
    server.tap(65);
    server.tap(ESCAPE);
    running.finish().exits(0);
    window.receives(&["press 9", "release 9"]);
}

#[test]
fn pick_saves_a_dragged_rectangle_that_a_script_then_finds() {
    let server = XServer::managed();
    let window = TestWindow::open(&server, "target", (100, 100, 400, 300));
    window.paint((50, 60, 20, 10), 0xff8000);
    let script = "set #n findimage (0 0 1279 799 (cut.png) %at 2 100)\nlog %at [1 1] %at [1 2] %at [1 3] %at [1 4]\nend_script\n";
    let case = Case::new(script).on(&server);
    let mut picking = case.start("pick --save cut.png");
    picking.until_said("drag");
    server.tool("xdotool", &Vec::from_iter("mousemove 172 172 sleep 0.3 mousedown 1 sleep 0.3 mousemove 148 158 sleep 0.3 mouseup 1".split(' ')));
    picking.finish().exits(0).says("25×15");
    window.receives(&[]);
    case.run("--dialect uopilot").exits(0).prints("148 158 173 173\n");
    case.clickhost("pick --save cut.png").exits(2).says("--force");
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

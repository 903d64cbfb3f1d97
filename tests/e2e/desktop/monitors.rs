//! Several monitors, with gaps between them.

use crate::support::{Case, TestWindow, XServer};

/// The primary one is on the right and lower, and leaves a gap above it.
fn two_monitors() -> XServer {
    let server = XServer::start();
    server.tool("xrandr", &["--setmonitor", "side", "400/100x300/75+0+0", "screen"]);
    server.tool("xrandr", &["--setmonitor", "*main", "880/220x600/150+400+200", "none"]);
    server
}

#[test]
fn the_primary_monitor_is_the_main_screen() {
    let server = two_monitors();
    let size = "printval .screenwidth\nprint .x\nprintval .screenheight\n";
    Case::new(size).on(&server).run("--dialect run").exits(0).prints("880x600");
    Case::new("centermouse\n").on(&server).run("--dialect clicker").exits(0);
    assert_eq!(server.pointer(), (840, 500));
}

#[test]
fn a_move_into_a_gap_ends_on_the_nearest_monitor_and_cannot_leave_the_region() {
    let server = two_monitors();
    for (target, reached) in [("900 50", (900, 200)), ("420 10", (399, 10)), ("10 790", (400, 790))]
    {
        Case::new(format!("move {target}\n")).on(&server).run("--dialect run").exits(0);
        assert_eq!(server.pointer(), reached);
    }
    let case = Case::new("move 700 50\n").on(&server);
    case.run("--dialect run --region 300,0,500,100").exits(3).says("a move to 700, 200");
    case.run("--dialect run --region 600,0,200,100").exits(2).says("no pixel on the screen");
}

#[test]
fn what_lies_in_a_gap_is_not_seen() {
    let server = two_monitors();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    [(900, 50, 1, 1), (901, 250, 1, 1)].into_iter().for_each(|area| window.paint(area, 0xff0000));
    let script = "printval colorat 900 50 0 0 0\nif scan 0 0 1280 800 255 0 0\nprintval .scanx\n";
    Case::new(script).on(&server).run("--dialect run").exits(0).prints("1901");
}

#[test]
fn a_change_in_mid_run_is_followed() {
    let server = two_monitors();
    let case = Case::new("printval .screenwidth\npause\nprintval .screenwidth\nmove 1200 700\n")
        .on(&server);
    let mut running = case.start_script("--dialect run");
    running.until_traced("ask", 1);
    server.tool("xrandr", &["--delmonitor", "main"]);
    running.send("\n");
    running.finish().exits(0).prints("880400");
    assert_eq!(server.pointer(), (399, 299));
}

#[test]
fn a_server_without_randr_has_one_monitor() {
    let server = XServer::start_with("-screen 0 640x480x24 -extension RANDR");
    Case::new("printval .screenwidth\n").on(&server).run("--dialect run").exits(0).prints("640");
}

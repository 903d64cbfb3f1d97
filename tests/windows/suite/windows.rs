//! `--window` and the windows grant.

use crate::support::{TestWindow, XServer};

const CONFINED: &str = "--dialect uopilot --set linedelay=0 --allow keyboard --window Target";
const GRANTED: &str = "--dialect uopilot --set linedelay=0 --allow keyboard,windows";

#[test]
fn the_window_is_raised_and_coordinates_count_from_its_client_area() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target -500 -40");
    let other = TestWindow::open(&server, "Other 100 100");
    let done =
        server.case("left 0 0\nsend hi\nflash it\nleft 299 199\nleft 300 199\n").run(CONFINED);
    done.exits(3).says("300×200 at -500, -40");
    window.until("up left 299 199");
    assert_eq!(window.received("down"), ["left 0 0", "left 299 199"]);
    assert_eq!([window.text(), other.text()], ["hi", ""]);
}

#[test]
fn a_click_on_a_covering_window_is_refused() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let cover = TestWindow::open(&server, "Cover 250 200 topmost");
    let done = server.case("left 10 10\nleft 200 150\nend_script\n").run(CONFINED);
    done.exits(3).says("another window covers");
    window.until("up left 10 10");
    assert!(cover.received("down").is_empty());
}

#[test]
fn the_run_ends_when_a_held_key_loses_the_window() {
    let server = XServer::take();
    let _windows = ["Target 100 100", "Other 500 100"].map(|line| TestWindow::open(&server, line));
    let case = server.case("send_down a\nlog holding\nwait 1h\n");
    let mut running = case.start_script(CONFINED);
    running.until_printed("holding");
    // Wine tells X late that it raised the window, which can undo a switch made before that.
    running.until("it notices", |running| {
        server.user("search --onlyvisible --name ^Other windowactivate");
        running.stderr().contains("focus")
    });
    running.finish().exits(3).says("does not have the focus");
}

#[test]
fn the_run_ends_when_its_window_closes_or_is_minimized() {
    let server = XServer::take();
    // A closing window is hidden first, which only a script that asks for its place would notice.
    for (action, script, reason) in [
        ("key alt+F4", "wait 1h", "has closed"),
        (
            "getactivewindow windowminimize",
            "while 1\nget mouse_pos #x #y\nwait 20\nend_while",
            "is hidden",
        ),
    ] {
        let _window = TestWindow::open(&server, "Target 100 100");
        let case = server.case(&format!("log looking\n{script}\n"));
        let mut running = case.start_script(CONFINED);
        running.until_printed("looking");
        server.user(action);
        running.finish().exits(3).says(reason);
    }
}

#[test]
fn a_script_finds_raises_and_closes_a_window() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let other = TestWindow::open(&server, "Other 150 150");
    let script =
        "set workwindow findwindow (Target)\nshowwindow\nsend hi\nterminate Other\nend_script\n";
    server.case(script).run(GRANTED).exits(0);
    other.until("closed");
    window.until("release 73");
    assert_eq!([window.text(), other.text()], ["hi", ""]);
}

#[test]
fn a_covering_windows_pixels_read_as_black() {
    let server = XServer::take();
    let _windows =
        ["Target 100 100", "Cover 250 200 topmost"].map(|line| TestWindow::open(&server, line));
    let script = "pause 110 110 10 20 200\ncreate color c at 300 250\nprintval c\n";
    server
        .case(script)
        .run("--dialect run --window Target")
        .exits(0)
        .prints("0, 0, 0")
        .says("another window covers");
}

#[test]
fn its_own_popup_is_open_to_a_confined_script() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let script = "middle 110 110\npress f7\nrelease f7\npause 390 290 30 200 40\nleft 480 380\nleft 520 380\n";
    server
        .case(script)
        .run("--dialect run --allow keyboard --window Target --timeout 60s")
        .exits(3)
        .says("script.txt:6");
    window.until("up left 130 130");
}

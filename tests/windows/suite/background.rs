//! `--background`, and `clickhost stop`.

use std::process::{Child, Command};

use crate::support::{Case, TestWindow, XServer, eventually};

const BACKGROUND: &str =
    "--dialect uopilot --set linedelay=0 --allow keyboard --window Target --background";

/// Has the X server keep the pixels of covered windows, as Windows does.
struct Compositor(Child);

impl Compositor {
    fn start(server: &XServer) -> Self {
        let process = Command::new("xcompmgr").args(["-a", "-d", &server.display]).spawn();
        Self(process.expect("tools/windows/setup installs xcompmgr"))
    }
}

impl Drop for Compositor {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_covered_window_gets_the_scripts_input_and_its_cover_the_users() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let cover = TestWindow::open(&server, "Cover 100 100 topmost");
    server.move_pointer(150, 160);
    let script = "left 10 20\nsay Hi-Ж\nwheel_down 5 5 1\ndrag 30 30 90 40\nlog sent\nwait 1h\n";
    let case = server.case(script);
    let mut running = case.start_script(BACKGROUND);
    running.until_printed("sent");
    window.until("up left 90 40");
    server.user("key Escape key x click 1");
    cover.until("up left 50 60");
    assert_eq!(window.received("down"), ["left 10 20", "left 30 30"]);
    assert_eq!([window.text(), cover.text()], ["Hi-Ж\r", "\x1bx"]);
    assert_eq!(window.received("wheel"), ["-120"]);
    assert!(window.received("drag").len() > 2);
    assert_eq!((server.pointer(), window.received("focused").len()), ((150, 160), 1));

    server.activate("Target");
    eventually("it has the focus again", || window.received("focused").len() > 1);
    server.user("key F8");
    running.until_traced("pause", 1);
    server.user("key Escape");
    running.finish().exits(130);
}

#[test]
fn its_own_pixels_are_read_from_under_another_window() {
    let server = XServer::take();
    let _compositor = Compositor::start(&server);
    let _window = TestWindow::open(&server, "Target 100 100");
    let _cover = TestWindow::open(&server, "Cover 100 100 topmost");
    // Only the window beneath turns green.
    let script = "right 5 5\nwhile_not 150 100 2672670\nwait 20\nend_while\nleft 300 0\n";
    server.case(script).run(BACKGROUND).exits(3).says("outside the area");
}

#[test]
fn input_goes_to_the_control_at_that_place_with_the_state_of_the_keys() {
    let server = XServer::take();
    let form = TestWindow::of("form.exe", &server, "Target 100 100");
    let _cover = TestWindow::open(&server, "Cover 100 100 topmost");
    let script = "double_left 155 107\nsend_down {ctrl}\nleft 160 110\nsend k\nsend_up {ctrl}\nsend {home}\n\
        left 20 70\nleft 20 20\nsend Abc\nsend {backspace}\nsend d\nend_script\n";
    server.case(script).run(BACKGROUND).exits(0);
    form.until("field Abd");
    let clicks = ["down 5 7 flags 1", "up 5 7 flags 0", "double 5 7 flags 1", "up 5 7 flags 0"];
    let chord = ["key 17 control 1", "down 10 10 flags 9", "up 10 10 flags 8", "key 75 control 1"];
    assert_eq!(form.received("pad"), [&clicks[..], &chord, &["key 36 control 0"]].concat());
    assert_eq!(form.received("pushed").len(), 1);
}

#[test]
fn the_stop_command_ends_a_run_which_lets_go() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let case = server.case("send_down a\nleft_down 7 8\nlog holding\nwait 1h\n");
    let runtime = case.path("../runtime");
    let stopper = server.case("").env("CLICKHOST_RUNTIME_DIR", runtime.to_str().unwrap());
    let mut running = case.start_script(BACKGROUND);
    running.until_printed("holding");
    stopper.clickhost("stop other").exits(2).says("script.txt");
    stopper.clickhost("stop").exits(0).says("script.txt");
    running.finish().exits(130).says("clickhost stop");
    ["release 65", "up left 7 8"].into_iter().for_each(|line| window.until(line));
    stopper.clickhost("stop").exits(0).says("no run to stop");
}

#[test]
fn a_private_desktop_is_refused_with_the_way_here() {
    let case = Case::new("left 1 1\n");
    for line in ["desktop notepad", "run --desktop mines script.txt"] {
        case.clickhost(line).exits(2).says("--window TITLE --background");
    }
    case.clickhost("run --background script.txt").exits(2).says("--window");
}

//! Every way to stop, with nothing left pressed.

use crate::support::{CONTROL, Case, Running, SHIFT, TestWindow, XServer};

const FLAGS: &str = "--dialect run --allow keyboard";
const HOLDING: &str =
    "move 150 150\npress control\npress shift\nleft 1\nprintln .holding\npause 3600000\n";

fn until_let_go(window: &TestWindow) {
    for line in ["up left 50 50".into(), format!("release {SHIFT}"), format!("release {CONTROL}")] {
        window.until(&line);
    }
}

/// Wine's console can take the foreground long after it opens, so a test that sends input to another
/// window hides it.
enum Console {
    Shown,
    Hidden,
}

fn start_in<'a>(console: Console, server: &XServer, case: &'a Case, flags: &str) -> Running<'a> {
    let line = format!("clickhost.exe run {FLAGS} {flags} script.txt");
    let mut running = case.spawn(case.command("wine").args(["console.exe", &line]));
    server.activate("clickhost.exe");
    running.send(match console {
        Console::Shown => "s",
        Console::Hidden => "h",
    });
    running
}

#[test]
fn the_stop_key_is_heard_through_held_modifiers() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let case = server.case(HOLDING);
    let mut running = case.start_script(FLAGS);
    running.until_printed("holding");
    server.user("key Escape");
    running.finish().exits(130).says("the user pressed Esc");
    until_let_go(&window);
}

#[test]
fn a_letter_stops_a_busy_loop() {
    let server = XServer::take();
    let _window = TestWindow::open(&server, "Target 100 100");
    let case = server.case("println .busy\n:again\njump again\n");
    let mut running = case.start_script("--dialect run --stop-key q");
    running.until_printed("busy");
    server.user("key q");
    running.finish().exits(130).says("heard only in them").says("the user pressed Q");
}

#[test]
fn the_scripts_own_keys_neither_stop_it_nor_mask_the_users() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let case = server
        .case("press f8\nrelease f8\npress escape\npause 500\nprintln .alive\npause 3600000\n");
    let mut running = case.start_script(FLAGS);
    running.until_printed("alive");
    window.until("press 27");
    server.user("key Escape");
    running.finish().exits(130).says("the user pressed Esc");
}

#[test]
fn pausing_lets_go_and_resuming_presses_again() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let case = server.case(HOLDING);
    let mut running = case.start_script(FLAGS);
    running.until_printed("holding");
    server.user("key F8");
    until_let_go(&window);
    server.user("key F8");
    running.until("it pressed again", |_| window.received("down left").len() == 2);
    server.user("key Escape");
    running.finish().exits(130);
}

#[test]
fn a_pause_key_that_repeats_pauses_once() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let case = server.case(HOLDING);
    let mut running = case.start_script(FLAGS);
    running.until_printed("holding");
    server.user("keydown F8");
    running.until("the key repeated", |_| window.received("press 119").len() > 5);
    server.user("keyup F8 key Escape");
    assert_eq!(running.finish().exits(130).stderr.matches("paused").count(), 1);
}

#[test]
fn ctrl_c_ctrl_break_and_a_closed_console_leave_nothing_pressed() {
    let server = XServer::take();
    for (order, status) in [("c", 130), ("b", 130), ("x", 143)] {
        println!("order: {order}");
        let window = TestWindow::open(&server, "Target 100 100");
        let case = server.case(HOLDING);
        let mut running = start_in(Console::Hidden, &server, &case, "--window Target");
        running.until_printed("holding");
        running.send(order);
        running.finish().exits(status);
        until_let_go(&window);
    }
}

#[test]
fn a_console_whose_title_holds_the_command_is_never_the_scripts_window() {
    let server = XServer::take();
    let case = server.case("println .started\n");
    let done = start_in(Console::Shown, &server, &case, "--window Target").finish();
    done.exits(2).says("no window is open").prints("unread 0\n");
}

#[test]
fn what_a_script_types_into_its_own_console_never_reaches_the_shell() {
    let server = XServer::take();
    let case = server.case("println .ready\n:wait\nif == .mousex 900\njump wait\ntype .dir\npress enter\npause 3600000\n");
    server.move_pointer(900, 700);
    let mut running = start_in(Console::Shown, &server, &case, "");
    running.until_printed("ready");
    server.move_pointer(901, 700);
    running.send("k");
    running.finish().exits(130).prints("ready\nunread 0\n");
}

#[test]
fn a_killed_clickhost_leaves_nothing_pressed() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let case = server.case(HOLDING);
    let mut running = case.start_script(FLAGS);
    running.until_printed("holding");
    window.until("down left 50 50");
    running.signal(rustix::process::Signal::KILL);
    until_let_go(&window);
}

//! What a game needs: presses that last, drags, relative motion, and keys that stay what they are.

use crate::support::{CONTROL, TestWindow, XServer, eventually};

#[test]
fn a_game_that_polls_sees_clicks_and_taps() {
    let server = XServer::take();
    let game = TestWindow::of("game.exe", &server, "Game");
    let script = "for i 1 15 1\nleft 300 300\npause 100\npress w\nrelease w\npause 100\nend\n";
    let seen = || ["click", "key"].map(|line| game.received(line).len());
    // A game that waits for the processor misses frames, but one that got instant presses would miss most.
    eventually("the game has seen all of a round", || {
        let before = seen();
        server.case(script).run("--dialect run --allow keyboard").exits(0);
        seen() == before.map(|count| count + 15)
    });
}

#[test]
fn a_relative_move_is_exact_for_the_game_and_for_the_pointer() {
    let server = XServer::take();
    let game = TestWindow::of("game.exe", &server, "Game");
    server.case("move 200 200\nwait 0.2\nmoverel 101 -7\n").run("--dialect clicker").exits(0);
    game.until("turned 101 -7");
    assert_eq!(server.pointer(), (301, 193));
}

#[test]
fn a_drag_has_points_between_its_ends() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    server.case("move 110 110\nleft 1\nmove 350 230\nleft 3\n").run("--dialect run").exits(0);
    window.until("up left 250 130");
    assert!(window.received("drag").iter().any(|place| place != "10 10" && place != "250 130"));
}

#[test]
fn typing_waits_for_the_users_control_key() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    server.user("keydown Control_L");
    window.until(&format!("press {CONTROL}"));
    let case = server.case("type .wa\n");
    let mut running = case.start_script("--dialect run --allow keyboard");
    running.until_said("Control is held down");
    server.user("keyup Control_L");
    running.finish().exits(0);
    eventually("the text has arrived", || window.text() == "wa");
}

#[test]
fn a_click_beyond_the_screen_is_warned_of() {
    let done = XServer::take().case("middle 5000 400\n").run("--dialect run");
    done.exits(0).says("script.txt:1: warning: 5000, 400 is beyond the screen of 1600×900");
}

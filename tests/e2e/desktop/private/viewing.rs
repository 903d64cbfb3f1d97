//! The user at a private desktop's window.

use super::{Account, Desktop, WITNESS};
use crate::support::{ESCAPE, F8, TestWindow, XServer, eventually};

const ALT: u8 = 64;

/// The desktop's window has the focus, and another lies beside it.
fn side_by_side(account: &Account) -> (Desktop, XServer, u32, TestWindow) {
    let outer = XServer::managed();
    let other = TestWindow::open(&outer, "other", (1000, 600, 200, 100));
    let desktop = account.windowed(&outer, WITNESS);
    let viewer = outer.window_titled("^inner - clickhost");
    focus(&outer, viewer);
    (desktop, outer, viewer, other)
}

fn focus(outer: &XServer, window: u32) {
    outer.tool("xdotool", &["windowactivate", &window.to_string()]);
    eventually("it has the focus", || outer.focus() == window);
}

#[test]
fn the_stop_and_pause_keys_act_in_its_window_and_nowhere_else() {
    let account = Account::new();
    let (desktop, outer, viewer, other) = side_by_side(&account);
    // Xephyr takes the very first motion only as the pointer's arrival.
    for x in ["99", "100"] {
        outer.tool("xdotool", &["mousemove", "--window", &viewer.to_string(), x, "120"]);
    }
    outer.click(3);
    desktop.until_received("up 3 100 120");
    outer.move_pointer(1100, 650);
    focus(&outer, other.id);

    let case = account.case("pause\nleft 70 80\nleft 1\npause 3600000\n").on(&outer);
    let mut running = case.start_script("--desktop inner --dialect run");
    running.until_traced("ask", 1);
    [ESCAPE, F8].into_iter().for_each(|key| outer.tap(key));
    running.send("\n");
    running.until_traced("button", 3);
    other.receives(&["press 9", "release 9", "press 74", "release 74"]);
    assert_eq!((outer.pointer(), outer.focus()), ((1100, 650), other.id));

    focus(&outer, viewer);
    outer.tap(F8);
    running.until_traced("pause", 1);
    outer.tap(ESCAPE);
    running.finish().exits(130).says("Esc");
}

#[test]
fn a_key_that_comes_up_in_another_window_is_released_inside() {
    let account = Account::new();
    let (desktop, outer, _, other) = side_by_side(&account);
    outer.key(ALT, true);
    desktop.until_received("press 64");
    focus(&outer, other.id);
    outer.key(ALT, false);
    desktop.until_received("release 64");
    account.case("type .a\n").run("--desktop inner --dialect run --allow keyboard").exits(0);
    desktop.until_received("release 38");
}

#[test]
fn closing_its_window_ends_the_desktop() {
    let account = Account::new();
    let (mut desktop, outer, viewer, _other) = side_by_side(&account);
    outer.tool("xdotool", &["windowkill", &viewer.to_string()]);
    assert_eq!((desktop.status(), account.names()), (Some(130), 0));
}

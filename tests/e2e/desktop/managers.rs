//! Window managers that are old, dead or late, and titles that are not UTF-8.

use std::fs;

use crate::support::{Case, TestWindow, XServer, eventually};

const CLICK_AND_TYPE: &str = "left 5 6\nsend a\nend_script\n";
const FLAGS: &str = "--dialect uopilot --set linedelay=0 --allow keyboard --window";
const RECEIVED: [&str; 4] = ["down 1 5 6", "up 1 5 6", "press 38", "release 38"];

fn plays_in(server: &XServer, window: &TestWindow, title: &str) {
    Case::new(CLICK_AND_TYPE).on(server).run(&format!("{FLAGS} {title}")).exits(0);
    window.receives(&RECEIVED);
}

/// twm frames its windows, and knows nothing of EWMH.
pub fn under_twm() -> XServer {
    let (mut server, settings) = (XServer::start(), tempfile::NamedTempFile::new().unwrap());
    let fonts = ["Title", "Resize", "Menu", "Icon", "IconManager"]
        .map(|part| format!("{part}Font \"fixed\"\n"));
    fs::write(&settings, fonts.concat() + "RandomPlacement\nNoGrabServer\n").unwrap();
    server.manage("env", &["LC_ALL=C", "twm", "-f", settings.path().to_str().unwrap()]);
    server
}

#[test]
fn without_ewmh_a_covered_window_is_found_and_raised() {
    let server = under_twm();
    let game = TestWindow::open(&server, "Game", (100, 100, 200, 200));
    let cover = TestWindow::open(&server, "Cover", (50, 50, 400, 400));
    plays_in(&server, &game, "game");
    cover.receives(&[]);
}

#[test]
fn without_ewmh_an_icon_is_opened() {
    let server = under_twm();
    let game = TestWindow::open(&server, "Game", (100, 100, 200, 200));
    server.tool("xdotool", &["windowminimize", "--sync", &game.id.to_string()]);
    plays_in(&server, &game, "game");
}

#[test]
fn the_list_that_a_dead_manager_left_is_not_believed() {
    let mut server = XServer::managed();
    let _earlier = TestWindow::open(&server, "Earlier", (500, 100, 200, 200));
    server.kill_latest();
    let game = TestWindow::open(&server, "Game", (100, 100, 200, 200));
    plays_in(&server, &game, "game");
}

#[test]
fn a_manager_that_starts_in_mid_run_changes_nothing() {
    let mut server = XServer::start();
    let game = TestWindow::open(&server, "Game", (100, 100, 200, 200));
    let case =
        Case::new(format!("msg ready\nshowwindow findwindow (Game)\n{CLICK_AND_TYPE}")).on(&server);
    let mut running = case.start_script(&format!("--allow windows {FLAGS} game"));
    running.until_traced("ask", 1);
    server.manage("openbox", &["--sm-disable"]);
    running.send("\n");
    running.finish().exits(0);
    game.receives(&RECEIVED);
}

#[test]
fn a_window_on_another_virtual_desktop_is_brought_into_view() {
    let server = XServer::managed();
    let game = TestWindow::open(&server, "Game", (100, 100, 200, 200));
    let id = game.id.to_string();
    server.tool("xdotool", &["set_desktop_for_window", &id, "1"]);
    eventually("it is out of sight", || server.tool("xwininfo", &["-id", &id]).contains("IsUn"));
    plays_in(&server, &game, "game");
}

#[test]
fn a_title_is_read_in_any_encoding() {
    for (kind, bytes, title) in [
        ("STRING", &b"Caf\xe9"[..], "café"),
        ("STRING", "Шахматы".as_bytes(), "шахматы"),
        ("COMPOUND_TEXT", b"1 \x1b-L\xbc\xd8\xe0", "мир"),
        ("COMPOUND_TEXT", b"\x1b$(BF|K\\", "日本"),
        ("KOI8-R", b"\xed\xc9\xd2", "мир"),
    ] {
        let server = XServer::start();
        let game = TestWindow::open(&server, "", (100, 100, 200, 200));
        game.retitle(kind, bytes);
        plays_in(&server, &game, title);
    }
}

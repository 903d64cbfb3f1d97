//! Listing and altering windows, with each kind of window manager. `xwininfo` and `xprop` are the witnesses.

use x11rb::{properties::WmSizeHints, protocol::xproto::ConnectionExt};

use super::managers::under_twm;
use crate::support::{Done, Skeleton, TestWindow, XServer, eventually};

fn run(server: &XServer, calls: &str, flags: &str) -> Done {
    let flags = format!("--plugin plugin.wasm --allow windows {flags}");
    Skeleton::calling(calls).case().on(server).run(&flags)
}

/// Waits until `xwininfo` has said all of this at once.
#[track_caller]
fn looks(server: &XServer, id: u32, facts: &[&str]) {
    eventually(&format!("the window has {facts:?}"), || {
        let report = server.tool("xwininfo", &["-id", &id.to_string()]);
        facts.iter().all(|fact| report.contains(fact))
    });
}

fn arranges_windows(server: &XServer, is_managed: bool) {
    let game = TestWindow::open(server, "Game", (100, 100, 200, 200));
    let notes = TestWindow::open(server, "Notes", (250, 250, 200, 200));
    let (id, other) = (game.id, notes.id);
    let calls = format!(
        "{id} raise out focused 2 numbers 260 260 out window_at 2 numbers 400 400 out window_at 2 numbers 900 9 out window_at 1 numbers"
    );
    run(server, &calls, "").exits(0).prints(&format!("1 {id}\n1 {id}\n1 {other}\n0\n"));

    let alter = |change: &str| {
        run(server, &format!("{id} {change} alter number"), "")
            .exits(0)
            .prints("1\n")
            .stderr
            .clone()
    };
    let has_frame = |frame: &str| {
        eventually(&format!("the frame is {frame}"), || {
            run(server, &format!("{id} out frame 5 numbers"), "").stdout == format!("1 {frame}\n")
        })
    };
    alter("0 500 60 320 240");
    let outermost = (0..4).fold(id, |window, _| {
        let tree = server.connection.query_tree(window).unwrap().reply().unwrap();
        if tree.parent == server.root { window } else { tree.parent }
    });
    looks(server, outermost, &["+500+60"]);
    has_frame("500 60 320 240");

    let calls =
        format!("{id} 3 0 0 0 0 alter drop '?' never out ask_line {id} 4 0 0 0 0 alter drop");
    let case = Skeleton::calling(&calls).case().on(server);
    let running = case.start_script("--plugin plugin.wasm --allow windows");
    has_frame("0 0 1280 800");
    running.finish().exits(0);
    has_frame("500 60 320 240");

    alter("1 'Игра' 0 0");
    assert!(server.tool("xprop", &["-id", &id.to_string(), "_NET_WM_NAME"]).contains("Игра"));
    assert!(run(server, "out all 0 12 4 names", "").stdout.contains("Игра Notes"));

    let said = alter("2 0 0 0 0");
    if is_managed {
        looks(server, id, &["IsUnMapped"]);
    } else {
        assert!(said.contains("without a window manager"), "{said}");
    }
    alter("4 0 0 0 0");
    looks(server, id, &["IsViewable"]);
    run(server, &format!("{} 2 0 0 0 0 alter number -1 out frame 1 numbers", server.root), "")
        .prints("0\n0\n");
}

#[test]
fn with_ewmh() {
    arranges_windows(&XServer::managed(), true);
}

#[test]
fn with_an_older_manager() {
    arranges_windows(&under_twm(), true);
}

#[test]
fn with_no_manager() {
    arranges_windows(&XServer::start(), false);
}

#[test]
fn a_least_size_does_not_carry_a_confined_window_out_of_its_place() {
    let server = XServer::managed();
    let game = TestWindow::open(&server, "Game", (100, 100, 200, 200));
    let hints = WmSizeHints { min_size: Some((200, 200)), ..WmSizeHints::new() };
    hints.set_normal_hints(&server.connection, game.id).unwrap().check().unwrap();
    let calls = format!("{} 0 280 280 9 9 alter drop 450 450 getpixel number", game.id);
    run(&server, &calls, "--window Game").exits(3).prints("").says("outside");
}

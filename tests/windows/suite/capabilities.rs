//! The clipboard, and altering windows.

use crate::support::{Done, Skeleton, TestWindow, XServer, eventually};

fn run(server: &XServer, calls: &str) -> Done {
    let case = server.case("anything\n").file("plugin.wasm", Skeleton::calling(calls).build());
    case.run("--plugin plugin.wasm --allow clipboard,windows")
}

#[test]
fn copied_text_outlasts_the_run() {
    let server = XServer::take();
    let _window = TestWindow::open(&server, "Target 100 100");
    run(&server, "'привет 👋' copy").exits(0);
    run(&server, "out paste 0 text").exits(0).prints("привет 👋\n");
}

#[test]
fn a_window_is_placed_renamed_minimized_and_restored() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let id = run(&server, "'Target' titled number").exits(0).stdout.trim().to_owned();
    let shows = |calls: &str, text: &str| {
        eventually(&format!("{calls} gives {text}"), || run(&server, calls).stdout == text)
    };
    let alter = |change: &str| {
        run(&server, &format!("{id} {change} alter number")).exits(0).prints("1\n");
    };
    shows("out focused 2 numbers", &format!("1 {id}\n"));

    alter("0 500 300 400 250");
    shows(&format!("{id} out frame 5 numbers"), "1 500 300 400 250\n");
    run(&server, "850 500 move 0 0 click").exits(0);
    eventually("the click arrives", || !window.received("up left").is_empty());

    alter("1 'Renamed' 0 0");
    server.user("search --sync --name ^Renamed");
    alter("2 0 0 0 0");
    shows("850 500 out window_at 1 numbers", "0\n");
    alter("4 0 0 0 0");
    shows("850 500 out window_at 2 numbers", &format!("1 {id}\n"));
}

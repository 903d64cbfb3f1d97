//! Chromium, on a local page.

use crate::support::{Case, Skeleton, XServer, repository};

pub const FLAGS: [&str; 10] = [
    "--disable-background-networking",
    "--disable-sync",
    "--disable-component-update",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-sandbox",
    "--test-type",
    "--no-first-run",
    "--disable-gpu",
    "--password-store=basic",
    "--kiosk",
];

/// Fills the screen, so that the page's coordinates are the screen's.
fn open_page(profile: &Case) -> XServer {
    let mut server = XServer::managed();
    let folder = format!("--user-data-dir={}", profile.path("").display());
    let page = format!("file://{}", repository("tests/programs/witnesses/page.html").display());
    let command = ["DBUS_SESSION_BUS_ADDRESS=disabled:", "chromium", &folder, &page];
    server.launch("env", &[&command[..], &FLAGS].concat());
    let drawn = "pause 699 0 0 255 0\npause 1000\n";
    Case::new(drawn).on(&server).run("--dialect run").exits(0);
    server
}

#[test]
fn the_page_gets_a_drop_a_slide_text_and_the_rest_of_the_mouse() {
    let profile = Case::empty();
    let server = open_page(&profile);
    let script = "drag 100 100 600 100\nwait 500\ndrag 8 240 296 240\nleft 100 300\nsay Hi-é\nmove 600 100\nend_script\n";
    Case::new(script).on(&server).run("--dialect uopilot --allow keyboard").exits(0);
    server.window_titled("dropped-card slid-3 entered-Hi");
    let code = "0 0 side_click 1 0 side_click 1 scroll_sideways";
    Skeleton::calling(code).case().on(&server).run("--plugin plugin.wasm").exits(0);
    server.window_titled("button-3 button-4 right");
}

#[test]
fn a_confined_script_drags_and_uses_a_drop_down_list() {
    let profile = Case::empty();
    let server = open_page(&profile);
    let script = "drag 100 100 600 100\nwait 500\nleft 600 300\nwait 1000\nsend Down\nleft 600 420\nend_script\n";
    Case::new(script)
        .on(&server)
        .run("--dialect uopilot --allow keyboard --window Witness")
        .exits(0);
    server.window_titled("dropped-card chose-three");
}

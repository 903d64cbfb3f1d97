//! UOPilot's search for pictures, in real windows.

use std::fs;

use crate::support::{Case, TestWindow, XServer, repository};

const FLAGS: &str = "--dialect uopilot --window form";

/// Paints what the example's picture shows, with its top left pixel here.
fn paint_button(window: &TestWindow, x: i16, y: i16) {
    window.paint((x + 2, y + 2, 28, 16), 0x2e_8b57);
    window.paint((x + 10, y + 9, 12, 2), 0xff_ffff);
    window.paint((x + 15, y + 4, 2, 12), 0xff_ffff);
}

fn with_picture(script: impl AsRef<[u8]>, server: &XServer) -> Case {
    let picture = fs::read(repository("scripts/uopilot/pictures/add.png")).unwrap();
    Case::new(script).on(server).file("pictures/add.png", picture)
}

#[test]
fn the_example_finds_its_picture_in_a_window_and_clicks_it() {
    let server = XServer::start();
    let other = TestWindow::open(&server, "Other", (0, 0, 200, 90));
    let form = TestWindow::open(&server, "Form", (300, 100, 400, 300));
    paint_button(&other, 20, 20);
    // A button of the same colour without the cross is not the one.
    form.paint((22, 22, 28, 16), 0x2e_8b57);
    paint_button(&form, 120, 200);
    let script = fs::read(repository("scripts/uopilot/press_button.txt")).unwrap();
    with_picture(script, &server).run(FLAGS).exits(0).prints("Pressed the button at 136, 210\n");
    form.receives(&["down 1 136 210", "up 1 136 210"]);
    other.receives(&[]);
}

#[test]
fn a_search_reaches_the_edge_of_its_window_and_is_refused_only_if_it_asks_for_more() {
    let server = XServer::start();
    let form = TestWindow::open(&server, "Form", (300, 100, 400, 300));
    paint_button(&form, 368, 280);
    let script = "log findimage (0 0 399 299 (pictures\\add.png) %a) %a [1 1] %a [1 2]\n\
                  log findimage (0 0 400 299 (pictures\\add.png) %a)\n";
    let done = with_picture(script, &server).run(FLAGS);
    done.exits(3).prints("100 368 280\n").says("script.txt:2: refused");
}

use std::{thread, time::Duration};

use x11rb::{
    connection::Connection,
    protocol::{
        Event,
        xproto::{
            Allow, ButtonIndex, ChangeWindowAttributesAux, ConnectionExt, EventMask, GrabMode,
            ModMask,
        },
    },
};

use super::plain_desktop;
use crate::support::{Case, ESCAPE, XServer, eventually};

#[test]
fn the_main_command_works_in_a_folder_with_only_the_script() {
    let (server, window) = plain_desktop();
    let case = Case::new("left 10 20\n").on(&server);
    assert_eq!(case.clickhost("run --plugin run.wasm script.txt").exits(0).stderr, "");
    window.receives(&["down 1 10 20", "up 1 10 20"]);
    assert_eq!(std::fs::read_dir(case.path("")).unwrap().count(), 1);
}

/// As a click-to-focus window manager does. Each click is held until the server's user replays it.
fn hold_clicks_back(server: &XServer) {
    let (frozen, flowing) = (GrabMode::SYNC, GrabMode::ASYNC);
    let grab = server.connection.grab_button(
        false,
        server.root,
        EventMask::BUTTON_PRESS,
        frozen,
        flowing,
        0_u32,
        0_u32,
        ButtonIndex::ANY,
        ModMask::ANY,
    );
    grab.unwrap().check().unwrap();
    let managing = ChangeWindowAttributesAux::new().event_mask(EventMask::SUBSTRUCTURE_REDIRECT);
    server.connection.change_window_attributes(server.root, &managing).unwrap().check().unwrap();
}

#[test]
fn clicks_that_a_window_manager_holds_back_keep_their_places() {
    let (server, window) = plain_desktop();
    hold_clicks_back(&server);
    let case =
        Case::new("left 10 10\nright 20 20\nscroll down\nleft 30 30\nmove 40 40\n").on(&server);
    let running = case.start_script("--dialect run --max-rate 0");
    eventually("every click has been let through", || {
        if let Some(Event::ButtonPress(_)) = server.connection.poll_for_event().unwrap() {
            // Slow enough for a script that did not wait to have moved on.
            thread::sleep(Duration::from_millis(20));
            server.connection.allow_events(Allow::REPLAY_POINTER, 0_u32).unwrap().check().unwrap();
        }
        window.count("up 1") == 2
    });
    running.finish().exits(0);
    window.receives(&[
        "down 1 10 10",
        "up 1 10 10",
        "down 3 20 20",
        "up 3 20 20",
        "down 5 20 20",
        "up 5 20 20",
        "down 1 30 30",
        "up 1 30 30",
    ]);
}

#[test]
fn a_click_that_is_never_let_through_neither_hangs_the_script_nor_makes_the_pointer_seem_to_lag() {
    let (server, _window) = plain_desktop();
    hold_clicks_back(&server);
    Case::new("left 10 10\nleft 20 20\nmove 30 30\nprintval .mousex\n")
        .on(&server)
        .run("--dialect run")
        .exits(0)
        .prints("30");
    assert_eq!(server.pointer(), (10, 10));
}

#[test]
fn the_gate_refuses_what_a_plugin_did_not_declare() {
    let (server, window) = plain_desktop();
    let case = crate::support::Skeleton::step("(call $key (i32.const 3) TEXT)")
        .text("a")
        .case()
        .on(&server);
    case.run("--plugin plugin.wasm").exits(3).says("--allow keyboard");
    case.run("--plugin plugin.wasm --allow keyboard --deny keyboard").exits(3);
    window.receives(&[]);
}

#[test]
fn neither_scrolls_nor_texts_get_round_the_rate() {
    // Only the least time is asserted, by the script's own clock, which no slow machine can break.
    for script in
        ["scroll down 21\n", "type .aaaaaaaaaaaaaaaaaaaaa\n", "for i 1 21 1\nleft 2\nend\n"]
    {
        let (server, window) = plain_desktop();
        let done =
            Case::new(script).on(&server).run("--dialect run --allow keyboard --max-rate 50");
        assert!(done.exits(0).trace.last().unwrap()["t"].as_f64().unwrap() >= 398.0);
        assert_eq!(window.received().len(), 42);
    }
}

#[test]
fn a_wayland_session_is_told_so_before_the_run_and_cannot_confine_to_a_window() {
    let (server, window) = plain_desktop();
    let case =
        Case::new("left 1 1\npause 3600000\n").on(&server).env("XDG_SESSION_TYPE", "wayland");
    case.run("--dialect run --window target").exits(3).says("cannot be enforced");
    let case = case.env("XDG_SESSION_TYPE", "tty").env("WAYLAND_DISPLAY", "wayland-0");
    let mut running = case.start_script("--dialect run --delay 1h");
    running.until_said("Wayland session: input reaches only X11 windows");
    server.tap(ESCAPE);
    running.finish().exits(130);
    assert_eq!(window.count("down"), 0);
}

#[test]
fn losing_the_display_ends_the_run() {
    let (server, window) = plain_desktop();
    let case = Case::new("click\nprint in\nwait 3600\n").on(&server);
    let mut running = case.start_script("--dialect clicker");
    running.until_printed("in");
    drop((window, server));
    running.finish().exits(6);
}

#[test]
fn a_character_on_a_held_key_is_still_typed() {
    let (server, window) = plain_desktop();
    Case::new("press a\ntype .A\nrelease a\n")
        .on(&server)
        .run("--dialect run --allow keyboard")
        .exits(0);
    window.receives(&[
        "press 38",
        "press 50",
        "release 38",
        "press 38",
        "release 50",
        "release 38",
    ]);
}

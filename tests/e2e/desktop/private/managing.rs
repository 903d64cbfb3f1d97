//! The window manager of a private desktop.

use std::fs;

use x11rb::{
    connection::Connection,
    protocol::xproto::{AtomEnum, ConnectionExt, CreateWindowAux, PropMode, WindowClass},
    rust_connection::{DefaultStream, RustConnection},
    wrapper::ConnectionExt as _,
};

use super::{Account, Desktop, WITNESS};
use crate::support::{Skeleton, eventually};

const PLACE: &str = "0 10 20 300 200";
const MINIMIZE: &str = "2 0 0 0 0";
const MAXIMIZE: &str = "3 0 0 0 0";

/// The title and the place of the window that has the focus.
fn focused(desktop: &Desktop) -> String {
    let lines = desktop.shell("xdotool getwindowfocus getwindowname getwindowgeometry --shell");
    let wanted = |line: &&str| !line.starts_with("WINDOW=") && !line.starts_with("SCREEN=");
    Vec::from_iter(lines.lines().filter(wanted)).join(" ")
}

#[track_caller]
fn until_focused(desktop: &Desktop, start: &str) {
    eventually(&format!("the focus is on {start}"), || focused(desktop).starts_with(start));
}

/// A dialog of the window that has the focus. It closes with the connection.
fn open_dialog(desktop: &Desktop) -> RustConnection {
    let socket = format!("/tmp/.X11-unix/X{}", &desktop.variable("DISPLAY").unwrap()[1..]);
    let stream = std::os::unix::net::UnixStream::connect(socket).unwrap();
    let authority = fs::read(desktop.variable("XAUTHORITY").unwrap()).unwrap();
    let (scheme, cookie) = (b"MIT-MAGIC-COOKIE-1".into(), authority[authority.len() - 16..].into());
    let stream = DefaultStream::from_unix_stream(stream).unwrap().0;
    let connection =
        RustConnection::connect_to_stream_with_auth_info(stream, 0, scheme, cookie).unwrap();
    let (id, root) = (connection.generate_id().unwrap(), connection.setup().roots[0].root);
    let owner = connection.get_input_focus().unwrap().reply().unwrap().focus;
    let blue = CreateWindowAux::new().background_pixel(0xff);
    connection
        .create_window(0, id, root, 0, 0, 200, 100, 0, WindowClass::INPUT_OUTPUT, 0, &blue)
        .unwrap();
    connection
        .change_property32(
            PropMode::REPLACE,
            id,
            AtomEnum::WM_TRANSIENT_FOR,
            AtomEnum::WINDOW,
            &[owner],
        )
        .unwrap();
    connection
        .change_property8(PropMode::REPLACE, id, AtomEnum::WM_NAME, AtomEnum::STRING, b"Question")
        .unwrap();
    connection.map_window(id).unwrap().check().unwrap();
    connection
}

#[test]
fn the_program_fills_the_desktop_and_a_dialog_stays_above_it() {
    let account = Account::new();
    let desktop = account.headless("inner", WITNESS);
    assert_eq!(focused(&desktop), "Event Tester X=0 Y=0 WIDTH=1280 HEIGHT=800");
    let dialog = open_dialog(&desktop);
    until_focused(&desktop, "Question");
    assert!(focused(&desktop).ends_with("WIDTH=200 HEIGHT=100"));

    let run = |script: &str, flags: &str| {
        account.case(script).run(&format!("--desktop inner --dialect run --allow keyboard {flags}"))
    };
    run("left 100 100\ntype .a\n", "").exits(0);
    desktop.until_received("release 38");
    assert_eq!(desktop.received(), ["down 1 100 100", "up 1 100 100", "press 38", "release 38"]);
    run("left 640 400\n", "--window Tester").exits(3).says("covers");
    run("left 640 400\n", "").exits(0);
    until_focused(&desktop, "Question");
    drop(dialog);
    until_focused(&desktop, "Event Tester");
}

#[test]
fn a_script_arranges_and_switches_windows_but_cannot_hide_the_last() {
    let account = Account::new();
    let desktop = account.headless("inner", "xev -name second & exec xev -name first");
    eventually("both are shown", || desktop.shell("xprop -root _NET_CLIENT_LIST").contains(','));
    let alter = |title: &str, change: &str| {
        let case = account
            .adopt(Skeleton::calling(&format!("'{title}' titled {change} alter drop")).case());
        case.run("--desktop inner --plugin plugin.wasm --allow windows").exits(0);
    };
    account.case("left 1 1\n").run("--desktop inner --dialect run --window first").exits(0);
    alter("first", PLACE);
    until_focused(&desktop, "first X=10 Y=20 WIDTH=300 HEIGHT=200");
    alter("first", MINIMIZE);
    until_focused(&desktop, "second X=0 Y=0");
    alter("second", MINIMIZE);
    assert!(desktop.shell("xwininfo -name second").contains("IsViewable"));
    alter("first", MAXIMIZE);
    until_focused(&desktop, "first X=0 Y=0 WIDTH=1280 HEIGHT=800");
}

#[test]
fn a_stage_opens_in_the_middle_of_it() {
    let account = Account::new();
    let desktop = account.headless("inner", WITNESS);
    let game =
        fs::read_to_string(crate::support::repository("scripts/clicklang/classic.cttm")).unwrap();
    let case = account.case(&game);
    let _running = case.start_script("--desktop inner --dialect clicklang");
    until_focused(&desktop, "clickhost: script.txt");
    let place = focused(&desktop);
    let number = |name: &str| {
        place.split_once(name).unwrap().1.split(' ').next().unwrap().parse::<u32>().unwrap()
    };
    assert_eq!(number(" X="), (1280 - number("WIDTH=")) / 2);
    assert!(number("WIDTH=") < 1280);
}

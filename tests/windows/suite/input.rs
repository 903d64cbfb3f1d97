//! Real clicks and keys, as another Windows program receives them.

use crate::support::{CONTROL, SHIFT, TestWindow, XServer};

const TYPING: &str = "--dialect run --allow keyboard";

#[test]
fn buttons_and_the_wheel_reach_a_window_on_either_monitor() {
    let server = XServer::take();
    for (x, y) in [(100, 100), (-500, -40)] {
        let window = TestWindow::open(&server, &format!("Target {x} {y}"));
        let script = format!(
            "optionon offset {x} {y}\nleft 0 0\nmiddle 299 199\nscroll down 2\nscroll up\nright 7 8\n"
        );
        server.case(&script).run("--dialect run").exits(0);
        window.until("up right 7 8");
        assert_eq!(window.received("down"), ["left 0 0", "middle 299 199", "right 7 8"]);
        let turned: Vec<i32> =
            window.received("wheel").iter().map(|turn| turn.parse().unwrap()).collect();
        assert_eq!(turned, [-120, -120, 120]);
    }
}

#[test]
fn moves_are_exact_and_stay_on_a_monitor() {
    let server = XServer::take();
    let corners = [(0, 0), (999, 799), (-600, -100), (-1, 399)].map(|corner| (corner, corner));
    let gaps = [((500, -50), (500, 0)), ((-300, 450), (-300, 399)), ((5000, 5000), (999, 799))];
    for ((x, y), expected) in corners.into_iter().chain(gaps) {
        server.case(&format!("move {x} {y}\n")).run("--dialect run").exits(0);
        assert_eq!(server.pointer(), expected);
    }
}

#[test]
fn a_move_into_a_gap_cannot_leave_the_region() {
    let done = XServer::take().case("move 500 -50\n").run("--dialect run --region -10,-90,610,60");
    done.exits(3).says("a move to 500, 0").does(&[]);
}

#[test]
fn any_text_arrives_whatever_caps_lock_says() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let text = "Hi, \"you\" 42! é Привет 😀";
    let caps_lock = "press capslock\nrelease capslock";
    let script = format!("type .{text}\n{caps_lock}\ntype .{text}\n{caps_lock}\npress end\n");
    server.case(&script).run(TYPING).exits(0);
    window.until("release 35");
    assert_eq!(window.text(), text.repeat(2));
    assert_eq!(window.received("press")[..3], ["16", "72", "73"], "letters are real keys");
}

#[test]
fn held_characters_share_their_shift() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let script =
        "press !\npress @\nrelease !\nrelease @\npress я\nrelease я\npress control\ntype .c\n";
    server.case(script).run(TYPING).exits(0);
    window.until(&format!("release {CONTROL}"));
    assert_eq!(window.text(), "!@я\u{3}");
    assert_eq!(window.received("release")[..3], [49, 50, SHIFT].map(|code| code.to_string()));
}

#[test]
fn named_keys_are_the_ones_that_windows_means() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let keys = [
        ("alt", 18),
        ("backspace", 8),
        ("delete", 46),
        ("down", 40),
        ("enter", 13),
        ("home", 36),
        ("insert", 45),
        ("left", 37),
        ("meta", 91),
        ("pagedown", 34),
        ("pageup", 33),
        ("pause", 19),
        ("right", 39),
        ("space", 32),
        ("tab", 9),
        ("up", 38),
        ("numpad0", 96),
        ("numpad9", 105),
        ("f1", 112),
        ("f24", 135),
    ];
    let script: String =
        keys.iter().map(|(name, _)| format!("press {name}\nrelease {name}\n")).collect();
    server.case(&script).run(TYPING).exits(0);
    window.until("release 135");
    assert_eq!(window.received("press"), keys.map(|(_, code)| code.to_string()));
    let extended = [46, 40, 36, 45, 37, 91, 34, 33, 39, 38];
    assert_eq!(window.received("extended"), extended.map(|code| code.to_string()));
}

#[test]
fn a_tap_of_a_held_key_is_a_new_press() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let script = "send_down a\nsend a\nsend End\nend_script\n";
    server.case(script).run("--dialect uopilot --set linedelay=0 --allow keyboard").exits(0);
    window.until("release 35");
    assert_eq!(window.text(), "aa");
}

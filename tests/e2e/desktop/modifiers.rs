//! The user's own modifiers, which must not turn text into shortcuts.

use super::plain_desktop;
use crate::support::{Case, ESCAPE};

const FLAGS: &str = "--dialect run --allow keyboard";
const LEFT_CONTROL: u8 = 37;

#[test]
fn typing_waits_until_the_user_lets_go_and_clicking_does_not() {
    for (keycode, name) in [(105, "Control"), (64, "Alt"), (133, "Meta"), (62, "Shift")] {
        let (server, window) = plain_desktop();
        server.hardware_key(keycode, true);
        let case = Case::new("left 1 1\ntype .a\n").on(&server);
        let mut running = case.start_script(FLAGS);
        running.until_said(&format!("waiting: {name} is held down"));
        server.hardware_key(keycode, false);
        running.finish().exits(0);
        let [press, release] = ["press", "release"].map(|edge| format!("{edge} {keycode}"));
        window.receives(&[&press, "down 1 1 1", "up 1 1 1", &release, "press 38", "release 38"]);
    }
}

#[test]
fn the_stop_key_and_the_time_limit_end_that_wait_and_leave_the_key_down() {
    let (server, window) = plain_desktop();
    server.key(LEFT_CONTROL, true);
    let case = Case::new("press w\n").on(&server);
    case.run(&format!("{FLAGS} --timeout 200ms"))
        .exits(4)
        .says("waiting for you to let go of Control");
    let mut running = case.start_script(FLAGS);
    running.until_said("is held down");
    server.tap(ESCAPE);
    running.finish().exits(130).does(&[]);
    window.receives(&["press 37", "press 9", "release 9"]);
}

#[test]
fn the_scripts_own_modifiers_are_not_waited_for() {
    let (server, window) = plain_desktop();
    let script = "press control\npress alt\npress shift\ntype .a\n";
    assert_eq!(Case::new(script).on(&server).run(FLAGS).exits(0).stderr, "");
    assert_eq!(window.count("press 38"), 1);
}

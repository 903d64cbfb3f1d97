//! Swapped buttons, reversed wheels, layouts and the number pad.

use super::plain_desktop;
use crate::support::{Case, ESCAPE, Skeleton, XServer, trace};

const NUM_LOCK: u8 = 77;
const LEFT_HANDED: [&str; 5] = ["3", "2", "1", "5", "4"];

fn map_core(server: &XServer, map: &[&str]) {
    server.tool("xmodmap", &["-e", &format!("pointer = {}", map.join(" "))]);
}

fn map_device(server: &XServer, device: &str, map: &[&str]) {
    server.tool("xinput", &[&["set-button-map", device], map].concat());
}

/// What `record` writes down while the user does that, less the first move.
fn recorded(server: &XServer, user: impl FnOnce()) -> Vec<String> {
    let case = Case::empty().on(server);
    let mut recording = case.start("record mine.jsonl");
    recording.until_said("recording");
    user();
    server.tap(ESCAPE);
    recording.finish().exits(0);
    trace::events(&trace::parse(&case.read("mine.jsonl"))).split_off(1)
}

#[test]
fn left_is_the_primary_button_and_down_is_down_however_they_are_mapped() {
    let rotated = ["2", "3", "1", "4", "5"];
    for (core, device) in
        [(Some(LEFT_HANDED), None), (None, Some(LEFT_HANDED)), (Some(LEFT_HANDED), Some(rotated))]
    {
        let (server, window) = plain_desktop();
        core.inspect(|map| map_core(&server, map));
        device.inspect(|map| map_device(&server, "Virtual core XTEST pointer", map));
        Case::new("left 1 1\nright 1 1\nscroll down\n").on(&server).run("--dialect run").exits(0);
        window.receives(&[
            "down 1 1 1",
            "up 1 1 1",
            "down 3 1 1",
            "up 3 1 1",
            "down 5 1 1",
            "up 5 1 1",
        ]);
    }
}

#[test]
fn buttons_that_are_swapped_or_switched_off_in_mid_run_are_followed() {
    let (server, window) = plain_desktop();
    let case = Case::new("left 1 1\npause\nleft 1 1\npause\nleft 1 1\n").on(&server);
    let mut running = case.start_script("--dialect run");
    for (round, map) in [(1, LEFT_HANDED), (2, ["0", "2", "3", "4", "5"])] {
        running.until_traced("ask", round);
        map_core(&server, &map);
        running.send("\n");
    }
    running.finish().exits(6).says("script.txt:5").says("switched button 1 off");
    window.receives(&["down 1 1 1", "up 1 1 1"].repeat(2));
}

#[test]
fn a_recording_has_the_buttons_that_programs_received() {
    let (server, _window) = plain_desktop();
    map_device(&server, "Xvfb mouse", &["3", "2", "1"]);
    assert_eq!(recorded(&server, || server.hardware_click(3)), ["click left"]);
    map_core(&server, &LEFT_HANDED);
    let clicks = || {
        server.hardware_click(3);
        server.click(3);
        server.click(4);
    };
    assert_eq!(recorded(&server, clicks), ["click right", "click left", "scroll 1"]);
}

#[test]
fn a_pressed_key_is_the_physical_one_in_any_group() {
    for (layouts, group) in [("us,ru", 1), ("ru,us", 0), ("us,fr", 1)] {
        let (server, window) = plain_desktop();
        server.tool("setxkbmap", &["-layout", layouts]);
        server.lock_group(group);
        Case::new("press w\nrelease w\n")
            .on(&server)
            .run("--dialect run --allow keyboard")
            .exits(0);
        window.receives(&["press 25", "release 25"]);
    }
}

#[test]
fn the_number_pad_is_pressed_and_recorded_whatever_num_lock_says() {
    let pad = [
        ("numpad0", 90),
        ("numpad5", 84),
        ("numpad9", 81),
        ("numpadadd", 86),
        ("numpaddecimal", 91),
        ("numpadenter", 104),
    ];
    for (layout, has_num_lock) in [("us", false), ("de", true)] {
        let (server, window) = plain_desktop();
        server.tool("setxkbmap", &[layout]);
        if has_num_lock {
            server.tap(NUM_LOCK);
        }
        for (name, keycode) in pad {
            let before = window.received().len();
            let tapping = Skeleton::step("(call $key (i32.const 0) TEXT)").text(name);
            tapping.case().on(&server).run("--plugin plugin.wasm --allow keyboard").exits(0);
            assert_eq!(
                window.received()[before..],
                [format!("press {keycode}"), format!("release {keycode}")]
            );
        }
        let taps = || pad.iter().for_each(|(_, keycode)| server.tap(*keycode));
        assert_eq!(recorded(&server, taps), pad.map(|(name, _)| format!("tap {name}")));
    }
}

#[test]
fn the_stop_key_may_be_on_the_number_pad_or_in_the_layout_of_one_keyboard() {
    let server = XServer::start();
    server.tool("setxkbmap", &["-device", &server.device("Xvfb keyboard"), "de"]);
    let case = Case::new("println .in\npause 3600000\n").on(&server);
    for (key, keycode) in [("numpad0", 90), ("enter", 104), ("ö", 47), ("z", 29)] {
        let mut running = case.start_script(&format!("--dialect run --stop-key {key}"));
        running.until_printed("in");
        server.hardware_tap(keycode);
        assert!(!running.finish().exits(130).stderr.contains("cannot be watched"));
    }
}

#[test]
fn a_stop_key_may_be_named_from_either_layout() {
    let server = XServer::start();
    server.tool("setxkbmap", &["-device", &server.device("Xvfb keyboard"), "ru,us"]);
    let case = Case::new("println .in\npause 3600000\n").on(&server);
    for key in ["q", "й"] {
        let mut running = case.start_script(&format!("--dialect run --stop-key {key}"));
        running.until_printed("in");
        server.hardware_tap(24);
        running.finish().exits(130).says("the user pressed");
    }
}

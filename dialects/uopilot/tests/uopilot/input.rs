use crate::*;

#[test]
fn every_click_command_moves_and_then_uses_its_button() {
    for button in ["left", "right", "middle"] {
        for name in ["", "k", "p"].map(|family| format!("{family}{button}")) {
            let script = format!(
                "set mouseclickdelay 0\n{name} 1 2\ndouble_{name} 3,4\n{name}_down 5 6\n{name}_up 7 8"
            );
            let expected = format!(
                "move 1 2|click {button}|move 3 4|double {button}|move 5 6|down {button}|move 7 8|up {button}"
            );
            assert_eq!(done(&script), expected);
        }
    }
}

#[test]
fn coordinates_are_relative_unless_marked_abs() {
    let script = "set $p 5 6 abs\nmove\u{a0}1\u{a0}-2\nmove 1 + 2 4 ABS\nmove $p\nget mouse_pos #x #y\nlog #x #y";
    let run = finish(once(script).work_area(rect(100, 200, 50, 50)));
    assert_eq!(run.events, ["move 101 198", "move 3 4", "move 5 6"]);
    assert_eq!(run.output, "-95 -194\n");
}

#[test]
fn two_more_numbers_add_a_random_offset() {
    let moves = done("repeat 40\nmove 10 20 1 0\nend_repeat");
    let seen: std::collections::BTreeSet<_> = moves.split('|').collect();
    assert_eq!(Vec::from_iter(seen), ["move 10 20", "move 11 20"]);
}

#[test]
fn the_wheel_turns_by_its_count() {
    assert_eq!(
        done("wheel_up 1 2 3\nwheel_down 1 2 abs 4\nwheel_down 1 2"),
        "move 1 2|scroll -3|move 1 2|scroll 4|move 1 2|scroll 1"
    );
}

#[test]
fn drag_pauses_twice_and_types_its_amount() {
    let run = finish(once("drag 1 2 3, 4 25"));
    assert_eq!(
        run.events,
        ["move 1 2", "down left", "move 3 4", "text 25", "tap enter", "up left"]
    );
    assert_eq!(run.times, [0, 0, 350, 700, 700, 700]);
    assert_eq!(done("drag 1 2 3 4 all"), "move 1 2|down left|move 3 4|tap enter|up left");
    assert_eq!(done("drag 1 2 3 4"), "move 1 2|down left|move 3 4|up left");
}

#[test]
fn say_keeps_its_text_up_to_a_comment() {
    assert_eq!(
        done("say Well,  1+1 = 2! // aside\nsay"),
        "text Well,  1+1 = 2!|tap enter|tap enter"
    );
}

#[test]
fn send_knows_every_key_name() {
    let plain = "f1 f12 up down left right escape tab insert delete home end pageup pagedown backspace \
                 enter space pause printscreen capslock numlock scrolllock q 7 я";
    let renamed = [
        ("Esc", "escape"),
        ("Spacebar", "space"),
        ("num_0", "numpad0"),
        ("{F3}", "f3"),
        ("Q", "q"),
    ];
    for (name, key) in plain.split(' ').map(|key| (key, key)).chain(renamed) {
        assert_eq!(done(&format!("send {name}")), format!("tap {key}"));
    }
}

#[test]
fn send_types_whatever_is_not_a_key() {
    for text in ["a letter", "home again", "10", "!", "shift"] {
        assert_eq!(done(&format!("send {text}")), format!("text {text}"));
    }
    assert_eq!(done("send \"tab\"\nsend F2 heals"), "text tab|tap f2");
}

#[test]
fn sendex_stacks_modifiers_for_one_key() {
    assert_eq!(
        done("sendex ^~Sx {Esc}{^}{}}Y"),
        "press control|press shift|tap s|release shift|release control|tap x|tap space|tap escape|tap ^|tap }|tap Y"
    );
}

#[test]
fn send_down_holds_until_send_up_or_for_its_time() {
    let run = finish(once("send_down shift\nsend_down W 250\nsend_up shift"));
    assert_eq!(run.events, ["press shift", "press w", "release w", "release shift"]);
    assert_eq!(run.times, [0, 0, 250, 250]);
}

pub const TRACE: &str = r#"{"t":0.0,"op":"start","format":1}
{"t":10,"op":"move","x":5,"y":6}
{"t":20,"op":"button","button":"right","down":true}
{"op":"swap","x":"other"}

{"t":30,"op":"scroll","dy":-2}
{"t":40,"op":"text","text":"ok"}
{"t":45,"op":"key","key":"f5","down":true}
{"t":50,"op":"key","key":"f5","down":false}
{"t":100,"op":"end","status":0}
"#;

#[test]
fn a_macro_plays_in_time_on_the_screen_and_leaves_nothing_held() {
    let trial = once("set $f m\nmacro_load $f.jsonl\nmacro_play 2").file("m.jsonl", TRACE);
    let run = finish(trial.work_area(rect(100, 100, 9, 9)));
    let pass =
        ["move 5 6", "down right", "scroll -2", "text ok", "press f5", "release f5", "up right"];
    assert_eq!(run.events, [pass, pass].concat());
    assert_eq!(run.times[7..], [110, 120, 130, 140, 145, 150, 200]);
}

#[test]
fn macro_play_defaults_to_once_and_zero_is_for_ever() {
    let played = |count| {
        let trial = once(&format!("macro_load m\nmacro_play {count}")).timeout_ms(1005);
        let run = trial.file("m", r#"{"t":100,"op":"move","x":1,"y":1}"#).run::<UoPilot>();
        (run.status, run.events.len())
    };
    assert_eq!([played(""), played("0")], [(0, 1), (4, 10)]);
    assert_eq!(failure("macro_play"), "1: no macro is loaded; use `macro_load` first");
}

#[test]
fn a_bad_macro_names_its_own_line() {
    for (record, message) in [
        (r#"{"op":"start","format":2}"#, "the trace has format 2, and this build reads up to 1"),
        (r#"{"t":1,"op":"key","key":"hyper","down":true}"#, "there is no key `hyper`"),
        (r#"{"t":1,"op":"move","x":1}"#, "this record has no valid `y`"),
        ("left 1 1", "this line is not JSON"),
    ] {
        let trial = once("macro_load m").file("m", format!("\n\n{record}"));
        assert_eq!(failure_of(trial), format!("3: {message}"));
    }
}

use crate::*;

#[track_caller]
fn typed(text: &str) -> String {
    finish(second(text)).events.join("|")
}

#[test]
fn send_taps_its_leading_keys_and_types_the_rest() {
    for command in ["send", "send217", "post"] {
        assert_eq!(
            typed(&format!("{command} f3 {{ Tab }}{{13}} a word up")),
            "tap f3|tap tab|tap enter|tap a|text word up"
        );
    }
    assert_eq!(
        typed("send 1 2 3\nsend f1 20 gold\nsend \"a b\"\nsend menu"),
        "tap 1|tap 2|tap 3|tap f1|text 20 gold|text a b|text menu"
    );
    assert_eq!(finish(second("send f1 5\nsend a b 1s\nsend c")).times, [0, 5, 5, 1005]);
}

#[test]
fn keys_have_more_names_and_windows_codes() {
    let names = "WindowsLeft WindowsRight Applications num_/ num_* num_- num_+ num_Decimal";
    let keys = "meta meta menu numpaddivide numpadmultiply numpadsubtract numpadadd numpaddecimal";
    let codes = "{13} {17} {27} {37} {46} {48} {90} {96} {112} {135} {0x20} {191} {9}";
    let coded = "enter control escape left delete 0 z numpad0 f1 f24 space / 9";
    for (name, key) in
        names.split(' ').zip(keys.split(' ')).chain(codes.split(' ').zip(coded.split(' ')))
    {
        let braced = format!("{{{}}}", name.trim_matches(['{', '}']));
        assert_eq!(typed(&format!("send {name}\nsendex {braced}")), format!("tap {key}|tap {key}"));
    }
}

#[test]
fn every_family_of_send_holds_and_releases() {
    for family in ["send", "send217", "post"] {
        let script = format!("{family}_down {{ctrl}} w\n{family}_up w ctrl");
        assert_eq!(typed(&script), "press control|press w|release w|release control");
    }
}

#[test]
fn a_trailing_modifier_stays_down_until_a_bare_sendex() {
    assert_eq!(
        typed("sendex a^\nmacro_send ~{}\nmove 1 1\nsendex\nsendex"),
        "tap a|press control|press shift|move 1 1|release control|release shift"
    );
    assert_eq!(done("sendex ^\nsendex"), "press control|release control");
}

#[test]
fn sendex_down_and_up_take_the_same_notation() {
    assert_eq!(
        done("sendex_down @\nsendex_down ^W\nsendex_up ^W\nsendex_up @\nsendex"),
        "press alt|press control|press w|release w|release control|release alt"
    );
}

#[test]
fn sendex_pauses_after_each_key_for_its_delay() {
    let run = finish(once("set SendExDelay 200\nsendex a^b\nmove sendexdelay 0"));
    assert_eq!((run.times, run.events[4].as_str()), (vec![0, 200, 200, 200, 400], "move 200 0"));
}

#[test]
fn the_layout_is_remembered() {
    assert_eq!(
        logged(
            "log getlayout\nsetlayout (0419)\nlog setlayout(ru) getlayout setlayout (00000407) getlayout()"
        ),
        "00000409|0 00000419 1 00000407"
    );
}

use std::collections::BTreeSet;

use crate::*;

#[track_caller]
fn clicked(text: &str) -> String {
    let trial = once(&format!("set mouseclickdelay 0\n{text}"));
    finish(trial.at(0, Happening::Window("Ledger".into(), rect(200, 100, 400, 300))))
        .events
        .join("|")
}

#[test]
fn random_offsets_reach_both_ways_and_include_their_ends() {
    for offsets in ["1 0 -1 -1", "+1 +0 1 1"] {
        let moves = clicked(&format!("repeat 90\nmove 10 20 {offsets}\nend_repeat"));
        let wanted = ["10 19", "10 20", "11 19", "11 20", "9 19", "9 20"]
            .map(|point| format!("move {point}"));
        assert_eq!(Vec::from_iter(BTreeSet::from_iter(moves.split('|'))), wanted);
    }
    assert_eq!(clicked("move 10 +1 20 +2"), "move 11 22");
}

#[test]
fn a_lone_number_is_the_window_that_the_point_counts_from() {
    let script = "set #w findwindow (Ledger)\nmove 1 2 #w\nmove 1 2 0 0 #w\nmove 1 2 workwindow\nwheel_up 1 2 #w 3";
    assert_eq!(clicked(script), "move 201 102|move 201 102|move 1 2|move 201 102|scroll -3");
    assert!(clicked("move 1 2 findwindow (gone)").starts_with("notify `move`: 0 is no window"));
    assert_eq!(
        failure_of(second("left 1 2 77")),
        "1: there is no window 77 for the point to count from"
    );
}

#[test]
fn modifiers_are_held_around_a_click_except_by_the_k_family() {
    assert_eq!(
        clicked("left 1 2 abs ~^R"),
        "move 1 2|press shift|press control|down right|click left|up right|release control|release shift"
    );
    assert_eq!(
        clicked("set $m m\npright 1 2 $m\nkleft 1 2 ^"),
        "move 1 2|down middle|click right|up middle|move 1 2|click left"
    );
    assert_eq!([needed("pleft 1 2 ^"), needed("kleft 1 2 ^")], ["mouse|keyboard", "mouse"]);
}

#[test]
fn the_command_gives_the_wheels_direction() {
    for family in ["", "k", "p"] {
        let script = format!("{family}wheel_up 1 2 -2\n{family}wheel_down 1 2 abs -3");
        assert_eq!(clicked(&script), "move 1 2|scroll -2|move 1 2|scroll 3");
    }
    assert_eq!(clicked("wheel_down 1 2 ^ 5"), "move 1 2|press control|scroll 5|release control");
}

#[test]
fn the_click_offset_applies_unless_it_is_declined() {
    let script = "set clickoffsetx 7\nset clickoffsety -2\nmove 20 20\nmove clickoffsetx clickoffsety + 9 nooffset";
    assert_eq!(clicked(script), "move 27 18|move 7 7");
}

#[test]
fn a_click_of_version_2_lasts_and_keeps_other_scripts_from_the_pointer() {
    assert_eq!(finish(once("kleft 1 1\nmove mouseclickdelay 0")).times, [0, 0, 10, 10]);
    let script = "set mouseclickdelay 30\nstart_script 1\ndouble_kleft 1 1\ndouble_left 1 1";
    let trial = once(script).setting("script.1", "one").file("one", "wait 5\nmove 9 9\nend_script");
    let run = finish(trial);
    assert_eq!(run.times, [0, 0, 30, 60, 90, 90, 90, 90, 120, 120, 150]);
    assert_eq!(run.events[5], "move 9 9");
}

#[test]
fn move_smooth_glides_and_stays_inside_a_confined_area() {
    assert_eq!(clicked("move 0 0\nmove_smooth 60 30"), "move 0 0|move 20 10|move 40 20|move 60 30");
    let confined = once("move 100 0 abs\nmove_smooth 0 0").work_area(rect(0, 0, 30, 30));
    assert_eq!(finish(confined).events, ["move 100 0", "move 20 0", "move 0 0"]);
}

#[test]
fn words_give_the_pointers_position() {
    let trial = once("move 3 4\nlog mousepos_x mousepos_y mouseposabs_x mouseposabs_y");
    assert_eq!(logged_by(trial.work_area(rect(10, 20, 50, 50))), "3 4 13 24");
}

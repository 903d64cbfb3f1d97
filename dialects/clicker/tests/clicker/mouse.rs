use clickhost_clicker::Clicker;
use clickhost_sdk::{
    Point, Rect,
    testing::{Happening, Trial},
};

use crate::{events, failure, finished, output};

#[test]
fn clicks_use_the_left_button_unless_told() {
    let clicks = events("click\nclick right\nclick left\ndoubleclick");
    assert_eq!(clicks, ["click left", "click right", "click left", "double left"]);
}

#[test]
fn coordinates_truncate_toward_zero() {
    assert_eq!(events("move 30.9 40.1\nmoverel -1.9 1.9"), ["move 30 40", "move 29 41"]);
}

#[test]
fn an_offset_shifts_only_move() {
    let moves =
        events("move 70 80\nsetoffset\nmove 1 2\nmoverel 1 1\ncentermouse\nclearoffset\nmove 1 2");
    assert_eq!(moves, ["move 70 80", "move 71 82", "move 72 83", "move 960 540", "move 1 2"]);
}

#[test]
fn special_variables_are_in_screen_coordinates() {
    let script = "move 7 8\nsetoffset\nmove 1 1\nprintvar $MOUSE_X\nprintvar $MOUSE_Y\n\
                  printvar $OFFSET_X\nprintvar $OFFSET_Y";
    assert_eq!(
        output(script),
        "$MOUSE_X = 8.0\n$MOUSE_Y = 9.0\n$OFFSET_X = 7.0\n$OFFSET_Y = 8.0\n"
    );
}

#[test]
fn goback_returns_to_where_the_user_left_the_pointer() {
    let trial = Trial::new("move 1 1\nwait 1\nmove 2 2\ngoback\ngoback\ngoback")
        .at(500, Happening::Pointer(Point { x: 44, y: 55 }));
    assert_eq!(finished(trial).events, ["move 1 1", "move 2 2", "move 44 55", "move 960 540"]);
}

#[test]
fn only_going_back_past_the_history_fails() {
    let retrace = |moves: u32| {
        let script = format!("label a\nmove 1 1\njump a {moves}\nlabel b\ngoback\njump b {moves}");
        Trial::new(&script).setting("jump", "passes").run_without_swaps::<Clicker>()
    };
    assert_eq!(retrace(100_000).status, 0);
    let reason = retrace(100_001).diagnostics.pop().unwrap();
    assert_eq!(
        (reason.at.line, &*reason.message),
        (5, "`goback` remembers only the last 100000 moves")
    );
}

#[test]
fn a_timed_move_glides_in_a_straight_line() {
    let run = finished(Trial::new("var t = 0.035\nmove 0 0\nmoverel 70 35 t\nclick"));
    assert_eq!(
        run.events[1..],
        ["move 20 10", "move 40 20", "move 60 30", "move 70 35", "click left"]
    );
    assert_eq!(run.times[1..], [10, 20, 30, 35, 35]);
}

#[test]
fn a_glide_is_one_step_of_the_history() {
    assert_eq!(events("move 5 5\nmove 50 50 0.1\ngoback").last().unwrap(), "move 5 5");
}

#[test]
fn a_glide_into_the_work_area_starts_at_its_edge() {
    let trial = Trial::new("move 0 0 0.02").work_area(Rect { x: 0, y: 0, width: 101, height: 51 });
    assert_eq!(finished(trial).events, ["move 50 25", "move 0 0"]);
}

#[test]
fn a_negative_time_is_none() {
    let run = finished(Trial::new("wait -3\nmove 1 2 -3"));
    assert_eq!((run.events, run.times), (vec!["move 1 2".to_owned()], vec![0]));
}

#[test]
fn waits_take_seconds_or_the_user() {
    let run = finished(Trial::new("wait 2.25\npause\nwaitinput"));
    assert_eq!((run.events, run.times), (vec!["ask".to_owned(); 2], vec![2250; 2]));
}

#[test]
fn numbers_that_are_no_place_or_time_fail() {
    assert_eq!(failure("var far = 1e308 * 10\nmove far 0"), "2: inf is no coordinate");
    assert_eq!(failure("wait nan"), "1: nan is no number of seconds");
}

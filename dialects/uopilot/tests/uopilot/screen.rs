use crate::*;

fn painted(text: &str) -> Trial {
    once(text)
        .at(0, Happening::Fill(rect(110, 120, 2, 2), 0xc8_0a_00))
        .at(0, Happening::Fill(rect(115, 120, 1, 1), 0x00_00_01))
        .work_area(rect(100, 100, 50, 50))
}

#[test]
fn colours_have_red_lowest_and_follow_the_work_area() {
    let script = "get color #a 10 20\nget color #b 115 120 abs\nlog #a #b\n\
                  if 10 20 2760 and 115 120 65536 abs\nlog same\nend_if";
    assert_eq!(logged_by(painted(script)), "2760 65536|same");
}

#[test]
fn a_range_is_by_number_until_the_script_uses_version_2() {
    let matches = |trial: Trial| !finish(trial).events.is_empty();
    let range = "if 10 20 0 65536\nmove 1 1\nend_if";
    assert!(matches(painted(range)));
    assert!(!matches(painted(range).setting("color-range", "channels")));
    for feature in ["log x", "set timer1", "wait 1 + 1", "if 1 == 1\nend_if", "set $s \"\""] {
        let trial = painted(&format!("{range}\n{feature}"));
        assert!(!matches(trial.clone()), "{feature}");
        assert!(matches(trial.setting("color-range", "number")));
    }
}

#[test]
fn an_empty_loop_polls_its_pixel_and_says_what_it_waits_for() {
    let trial = once("while_not 3 4 255\nend_while\nmove 1 1");
    let run = finish(trial.at(1000, Happening::Fill(rect(3, 4, 1, 1), 0xff_0000)));
    assert_eq!(run.waiting_for, "pixel 3, 4 to be 255");
    assert!((1000..=1003).contains(&run.times[0]));
}

#[test]
fn findcolor_takes_steps_lists_ranges_a_limit_and_a_deviation() {
    for (search, found) in [
        ("0 0 30 30 1 1 (2760) %h", "4 4: 10 20 2760, 11 20 2760"),
        ("0 0 10 20 1 1 (2760) %h 2 -1", "1 1: 10 20 2760, "),
        ("0 0 30 30 5 2 (2760, 65536) %h", "2 2: 10 20 2760, 15 20 65536"),
        ("0 0 30 30 1 1 (2750-2770) %h 2 1", "1 1: 10 20 2760, "),
        ("0 0 30 30 1 1 (2750) %h 2 1 3", "0 0: , "),
        ("0 0 30 30 1 1 (2750) %h 2 1 4", "1 1: 10 20 2760, "),
        ("-900 120 99999 120 1 1 (65536) %h 2 -1 abs", "1 1: 115 120 65536, "),
    ] {
        let script =
            format!("set %h [9] old\nset #n findcolor ({search})\nlog #n size(%h): %h [1], %h [2]");
        assert_eq!(logged_by(painted(&script)), found, "{search}");
    }
}

#[test]
fn the_work_window_moves_the_origin_of_clicks_and_colours() {
    let script = "set #h findwindow (cave)\nset #none findwindow (\"sea (2)\")\nset workwindow #h\n\
                  showwindow #h\nshowwindow #none\nmove 1 1\nget color #c 0 0\nlog #h #none #c\n\
                  set workwindow #none\nmove 1 1";
    let run =
        finish(painted(script).at(0, Happening::Window("The Cave".into(), rect(110, 120, 9, 9))));
    assert_eq!(run.events, ["raise 1", "move 111 121", "move 101 101"]);
    assert_eq!(run.output, "1 0 2760\n");
    assert_eq!(failure("set workwindow 8\nleft 1 1"), "2: the work window, 8, does not exist");
}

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
        ("0, 0 30, 30 65536 %h", "1 1: 15 20 65536, "),
        ("0 0 30 30 1 1 2750 %h 2 1 50", "0 0: , "),
        ("0 0 30 30(clBlue, 65536)%h", "1 1: 15 20 65536, "),
        ("0 0 30 30 (R(190-210)+G(10)) %h 1 1", "1 1: 10 20 2760, "),
        ("0 0 30 30 (R(200)+B(1-9)) %h", "0 0: , "),
        ("0 0 30 20 2 1 (r(199) b(77)) %h 2 -1 1", "1 1: 10 20 2760, "),
        ("0 0 30 30 (65536) xh", "1 1: 15 20 65536, "),
        ("0 0 999 999 (65536) %h workwindow()", "1 1: 15 20 65536, "),
        ("0 0 30 30 (65536) %h 0", "-4 0: , "),
        ("-900 120 99999 120 1 1 (65536) %h 2 -1 abs", "1 1: 115 120 65536, "),
    ] {
        let script = format!(
            "set delimiter ' '\nset %h [9] old\nset #n findcolor ({search})\nlog #n size(%h): %h [1], %h [2]"
        );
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
    assert_eq!(run.output, "4294967297 0 2760\n");
    assert_eq!(failure("set workwindow 8\nleft 1 1"), "2: the work window, 8, does not exist");
}

#[test]
fn a_window_can_be_searched_and_read_whatever_its_number() {
    let script = "set #w findwindow (second)\nset findoffsetx 1000\nset findoffsety -1\n\
                  log findcolor (0 0 99 99 (65536) %h #w) %h [1 1] %h [1 2] findoffsetx findoffsety\n\
                  get color #c 5 0 #w\nlog #c color (0 0 #w) color(9 9 #w) color(0 0 77) color (-5 0 abs)";
    let trial = painted(script)
        .at(0, Happening::Window("first".into(), rect(0, 0, 9, 9)))
        .at(0, Happening::Window("second".into(), rect(110, 120, 9, 9)));
    assert_eq!(logged_by(trial), "1 1005 -1 1000 -1|65536 2760 -1 -1 -1");
}

#[test]
fn without_a_work_window_a_search_of_it_takes_the_screen() {
    let trial =
        once("if findcolor (0 0 9 9 255 %h workwindow) > 0\nlog workwindow %h [1 1]\nend_if");
    assert_eq!(logged_by(trial.at(0, Happening::Fill(rect(4, 4, 1, 1), 0xff_0000))), "0 4");
}

#[test]
fn colours_have_names_and_channels() {
    replaced(
        "colortorgb (197121 %a)\nset #n colortorgb (clYellow %a 2)\ncolortorgb (clNavy %a [3])\nset delimiter '.'",
        &[
            ("clBlack clMaroon clRed clGreen clOlive clLime", "0 128 255 32768 32896 65280"),
            ("clYellow clNavy clPurple clTeal", "65535 8388608 8388736 8421376"),
            ("clGray clDkGray clSilver clLtGray", "8421504 8421504 12632256 12632256"),
            ("clBlue clFuchsia clAqua clWhite", "16711680 16711935 16776960 16777215"),
            ("colortored(197121) colortogreen(197121) colortoblue (197121)", "1 2 3"),
            ("%a [1] %a [2] %a [3]", "1.2.3 255.255.0 0.0.128"),
        ],
    );
}

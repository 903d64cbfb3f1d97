use crate::*;

#[test]
fn arithmetic_has_precedence_truncates_and_wraps() {
    for (expression, value) in [
        ("2 + 3 * 4", "14"),
        ("(2+3)*-(1-5)", "20"),
        ("-7 / 2", "-3"),
        ("9 -4", "5"),
        ("0xFF + 1", "256"),
        ("9223372036854775807 + 1", "-9223372036854775808"),
        ("-9223372036854775808 / -1", "-9223372036854775808"),
        ("6 eggs in a box", "6"),
    ] {
        assert_eq!(logged(&format!("set #n {expression}\nlog #n")), value, "{expression}");
    }
}

#[test]
fn names_ignore_case_in_any_alphabet() {
    assert_eq!(logged("SET #Счёт 3\nSet $WHO Ann\nlog #счЁт $who"), "3 Ann");
}

#[test]
fn variables_are_substituted_as_text() {
    assert_eq!(logged("set $sum 1 + 2\nset #n $sum * 3\nlog $sum #n"), "1 + 2 7");
    assert_eq!(logged("set $sign *\nset #n 6 $sign 7\nlog #n"), "42");
    assert_eq!(logged("set #a 4\nset #b 2\nset #n #a#b + 1\nlog #n"), "43");
    assert_eq!(logged("set $code 007\nset #n $code + 1\nlog $code #n"), "007 8");
}

#[test]
fn a_value_is_not_substituted_again() {
    assert_eq!(logged("set #a 1\nset $s \"#a timer // x\"\nlog $s"), "#a timer // x");
}

#[test]
fn an_undefined_variable_stays_as_written_except_in_arithmetic() {
    assert_eq!(logged("log #1 costs $5, 20%off"), "#1 costs $5, 20%off");
    assert_eq!(failure("set #n #n + 1"), "1: `#n` has no value");
    assert_eq!(failure("set $s ten\nset #n $s"), "2: expected a number, found `ten`");
}

#[test]
fn dividing_by_zero_names_its_line() {
    assert_eq!(failure("set #z 0\nset #z 1 / #z"), "2: division by zero");
}

#[test]
fn arrays_have_rows_and_columns_from_one() {
    let fill = "set %a [2 1] x\nset %a[2, 2] 8\nset %a [3] z\n";
    assert_eq!(logged(&format!("{fill}log size(%a) [%a [2]] [%a [1]] [%a [9 9]]")), "3 [x8] [] []");
    assert_eq!(logged(&format!("{fill}set #n %a [size(%a) - 1 2] * 2\nlog #n")), "16");
    assert_eq!(logged(&format!("{fill}set %a\nlog size (%a)")), "0");
    assert_eq!(failure("set %a [0] x"), "1: arrays count from 1, so 0 is no index");
}

#[test]
fn an_element_is_computed_only_when_it_is_written_as_arithmetic() {
    let script = "set %a [1] 5\nset %a [1] %a [1] + 1\nset %a [2] 12-25\nset %a [3] 4 -5\n\
                  set $s 08\nset %a [4] $s\nset %a [5] $s + 1\n\
                  for #i 1 5\nlog %a [#i]\nend_for";
    assert_eq!(logged(script), "6|12-25|4 -5|08|9");
}

#[test]
fn random_covers_zero_up_to_its_bound() {
    let output = logged("repeat 60\nset #n random (3)\nlog #n\nlog random(3)\nend_repeat");
    let seen: std::collections::BTreeSet<_> = output.split('|').collect();
    assert_eq!(Vec::from_iter(seen), ["0", "1", "2"]);
}

#[test]
fn the_time_of_day_has_two_digit_minutes_and_seconds() {
    assert_eq!(logged("wait 1s + 6000\nlog hour:min:sec\nset #s sec + 1\nlog #s"), "12:00:07|8");
}

#[test]
fn each_timer_resets_on_its_own() {
    let script = "wait 100\nset timer1\nwait 20\nset timer2 0\nset timer3 500\nwait 3\n\
                  log timer timer1 timer2 timer3 timer4\nset timer\nlog timer";
    assert_eq!(logged(script), "123 23 3 503 123|0");
}

#[test]
fn every_game_variable_comes_from_the_feed() {
    let names = "name str int dex hits mana stam gold wght armor charposx charposy charposz chardir \
                 lastmsg lastobjectid lastobjecttype lasttargetid lasttargetx lasttargety lasttargetz \
                 lasttargetkind lastliftedid lastskill lastspell laststatictype target";
    for (index, name) in names.split(' ').enumerate() {
        let trial = once(&format!("set #n {name} + 1\nlog {name} #n")).at(0, feed(name, "4"));
        assert_eq!(logged_by(trial), "4 5", "{name}");
        let write = once(&format!("set {name} 3 * 3\nlog {name}")).run::<UoPilot>();
        assert_eq!(write.output, if index >= 15 { "9\n" } else { "" }, "{name}");
    }
}

#[test]
fn a_game_variable_without_a_feed_is_a_word_in_text_and_an_error_in_a_condition() {
    assert_eq!(logged("log more gold"), "more gold");
    for line in ["if gold > 1", "set #n gold", "switch gold", "if lastmsg hi", "waitfortarget"] {
        assert!(failure(line).contains("--feed"), "{line}");
    }
}

#[test]
fn a_value_that_the_feed_has_not_given_is_zero_with_one_notice() {
    let run = finish(once("while mana < 5\nend_while").at(40, feed("mana", "5")));
    assert_eq!(run.events, ["notify the feed has not given `mana` yet, so it counts as 0"]);
}

#[test]
fn a_numbered_game_variable_belongs_to_that_script() {
    let trial = once("set lastspell.1 7\nlog lastspell lastspell.1\nstart_script 1")
        .setting("script.1", "one.txt")
        .file("one.txt", "log lastspell hits\nend_script\n")
        .at(0, feed("lastspell", "2"))
        .at(0, feed("hits", "50"));
    assert_eq!(logged_by(trial), "2 7|7 50");
}

#[test]
fn a_number_with_no_value_is_zero() {
    assert_eq!(logged("set #a 3\nset #a\nset #b 4\nset #b %none [1]\nlog #a #b"), "0 0");
}

#[test]
fn a_variable_can_name_the_script_of_another() {
    let script = "set #s 4\nset #v.#s 7\nset %a.#s [2] x\nset #v.current_script #v.#s + 1\nget word $w.#s 1 hi\n\
                  log #v.4 #v #v.current_script %a.#s [2] $w.4 current_script #s.#v";
    assert_eq!(logged(script), "7 8 8 x hi 0 4.8");
    assert_eq!(
        failure("set #s 100\nset #v.#s 1"),
        "2: in `#v.#s 1`, no script's number follows the dot"
    );
}

#[test]
fn the_further_game_words_come_from_the_feed_too() {
    for name in "hitsmax manamax stammax wghtmax war hidden arun luck damage followers".split(' ') {
        let trial = once(&format!("set #n {name} + 1\nlog {name} {name}.2 #n"));
        assert_eq!(
            logged_by(trial.at(0, feed(name, "4")).at(0, feed(&format!("{name}.2"), "9"))),
            "4 9 5"
        );
        assert!(failure(&format!("if {name} = 1")).contains("--feed"), "{name}");
    }
    assert_eq!(logged_by(once("log skills [1 + 2]").at(0, feed("skills[3]", "75"))), "75");
    assert_eq!(logged("set $s hidden\nif $s = hidden\nlog good luck\nend_if"), "good luck");
}

#[test]
fn settings_for_the_original_window_are_accepted_and_the_delay_can_be_read() {
    let names = "showscriptprocessing ShowTimerVar stopscrunknowncommand priority promptpos_x promptpos_y hotkeystart hotkeypause";
    let script = String::from_iter(names.split(' ').map(|name| format!("set {name} 1\n")));
    assert_eq!(
        logged(&format!("{script}set hotkeystart ~{{f1}}\nset linedelay 7\nlog linedelay version")),
        "7 2.42"
    );
}

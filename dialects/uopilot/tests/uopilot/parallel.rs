use crate::*;

fn with_scripts(main: &str, others: &[&str]) -> Trial {
    (1..).zip(others).fold(once(main), |trial, (number, text)| {
        let file = format!("{number}.txt");
        trial.setting(&format!("script.{number}"), &file).file(&file, text)
    })
}

#[test]
fn three_scripts_take_turns() {
    let other = |name| format!("repeat 3\nlog {name}\nend_repeat\nend_script");
    let trial =
        with_scripts("start_script 1\nstart_script 2\nlog a\nlog a", &[&other("b"), &other("c")]);
    assert_eq!(logged_by(trial), "b|b|c|a|b|c|a|c");
}

#[test]
fn busy_scripts_share_the_time_evenly_and_let_a_sleeper_wake() {
    let count = "set #n 0\nwhile 1 = 1\nset #n #n + 1\nend_while";
    let main = "start_script 1\nstart_script 2\nwait 30\nlog #n.1 #n.2\nstop_script all\nlog no";
    let output = logged_by(with_scripts(main, &[count, count]));
    let counts: Vec<i64> = output.split(' ').map(|count| count.parse().unwrap()).collect();
    assert!(counts[0] > 4500 && (counts[0] - counts[1]).abs() < 200, "{counts:?}");
}

#[test]
fn a_drag_or_a_macro_does_not_block_other_scripts() {
    let main = "start_script 1\nstart_script 2\nwait 200\nsend x";
    let others = ["drag 1 1 2 2\nend_script", "macro_load m\nmacro_play\nend_script"];
    let run = finish(with_scripts(main, &others).file("m", r#"{"t":500,"op":"scroll","dy":1}"#));
    assert_eq!(run.events, ["move 1 1", "down left", "tap x", "move 2 2", "scroll 1", "up left"]);
    assert_eq!(run.times, [0, 0, 200, 350, 500, 700]);
}

#[test]
fn no_script_types_into_the_middle_of_anothers_keys() {
    let trial = with_scripts("start_script 1\nsendex ^c", &["say a\nsay b\nend_script"]);
    assert_eq!(
        finish(trial).events.join("|"),
        "text a|tap enter|press control|tap c|release control|text b|tap enter"
    );
}

#[test]
fn stopping_a_script_lets_go_of_what_its_command_held() {
    let stopped = |other| {
        let trial = with_scripts("start_script 1\nwait 25\nstop_script 1", &[other]);
        finish(trial.file("m", crate::input::TRACE)).events.join("|")
    };
    assert_eq!(stopped("drag 1 1 2 2 5"), "move 1 1|down left|up left");
    assert_eq!(stopped("macro_load m\nmacro_play"), "move 5 6|down right|up right");
}

#[test]
fn start_script_restarts_a_running_script_and_keeps_its_variables() {
    let main = "set #n.1 0\nset %a.1 [2] x\nstart_script 1\nwait 50\nstart_script 1\nwait 50\nstop_script 1";
    let trial = with_scripts(main, &["set #n #n + 1\nlog #n %a [2] timer\nwait 1h"]);
    assert_eq!(logged_by(trial), "1 x 0|2 x 0");
}

#[test]
fn a_paused_script_goes_on_where_it_was() {
    let main = "start_script 1\nwait 150\npause_script 1\nwait 850\nresume_script all";
    let trial = with_scripts(main, &["repeat 3\nwait 100\nmove 1 1\nend_repeat\nend_script"]);
    assert_eq!(finish(trial).times, [100, 1000, 1100]);
}

#[test]
fn the_run_ends_when_every_script_is_paused() {
    let run = finish(with_scripts("start_script 1\npause_script all\nlog no", &["wait 1s"]));
    assert_eq!(run.output, "");
    assert_eq!(run.events, ["notify no script is left running to resume the paused ones"]);
}

#[test]
fn load_script_takes_a_literal_or_a_computed_name() {
    let main =
        "load_script 4 a b.txt\nstart_script 4\nwait 9\nset $f lib\nload_script 99 $f.txt\ncall p";
    let trial = once(main)
        .file("a b.txt", "log four\nend_script")
        .file("lib.txt", "proc p\nfor #new 1 2\nlog #new\nend_for\nend_proc");
    assert_eq!(logged_by(trial), "four|1|2");
}

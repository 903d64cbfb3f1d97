//! Habits of the original program that its manual does not tell of.

use clickhost_run::Run;

use crate::{dot, events, finished, output, trial};

#[test]
fn capitals_name_the_same_key_or_direction() {
    assert_eq!(events("press Я | release V | scroll Up"), "press я, release v, scroll -1");
}

#[test]
fn a_negative_limit_is_none_but_a_negative_pause_is_over_at_once() {
    for wait in ["pause 1 1 9 9 9 -1", "optionon quitafter -5 | pausenot 1 1 0 0 0 -7"] {
        let script = trial(&format!("{wait} | printval .skipped")).at(500, dot(1, 1, 0x090909));
        assert_eq!(finished(script).output, "false");
    }
    assert_eq!(output("pause -1 | print .on"), "on");
}

#[test]
fn a_loop_that_is_its_own_limit_never_passes_it() {
    assert_eq!(output("for n 9 n -2 | printval n | if < n 4 | break | end"), "9753");
}

#[test]
fn no_system_variable_is_seen_in_an_argument() {
    let script = trial("setargto a x | printval x").argument("a+,.mousex,+,.screenheight,3");
    assert_eq!(finished(script).output, "3");
}

#[test]
fn a_missing_image_leaves_its_variable_alone() {
    let run =
        finished(trial("create screenshot s 0 0 2 2 | loadimage s | printval imagered s 1 1"));
    assert_eq!(run.output, "0");
    assert!(
        run.events.iter().any(|event| event.contains("there is no file s.png")),
        "{:?}",
        run.events
    );
}

#[test]
fn a_command_joined_to_its_operand_is_doubted_and_prose_is_not() {
    let doubts = |line: &str| {
        let found = trial(&format!("set n 1 | :top | {line}")).check::<Run>().diagnostics;
        found.into_iter().map(|doubt| doubt.help).collect::<String>()
    };
    for (line, meant) in [
        ("*=n 2", "*= n"),
        ("left10 20", "left 10"),
        ("pause500", "pause 500"),
        ("jumptop", "jump top"),
        ("setn 4", "set n"),
    ] {
        assert_eq!(doubts(line), format!("did you mean `{meant}`?"));
    }
    for prose in ["settings come first", "ending", "running 2", "leftover items", "iffy", "forever"]
    {
        assert_eq!(doubts(prose), "", "{prose}");
    }
}

#[test]
fn a_name_counts_from_the_root_and_then_from_the_script_upward() {
    let script = trial("run a | run b | run lib/c").in_folder("scripts/games");
    let files = ["a", "scripts/games/a", "scripts/games/b", "scripts/b", "scripts/lib/c"];
    let script = files.iter().fold(script, |script, file| {
        script.file(&format!("{file}.txt"), format!("print .{file};"))
    });
    assert_eq!(finished(script).output, "a;scripts/games/b;scripts/lib/c;");
}

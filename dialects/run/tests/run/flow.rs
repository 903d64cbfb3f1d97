use clickhost_run::Run;

use crate::{failure, finished, lines, output, trial};

#[test]
fn if_skips_exactly_one_statement() {
    assert_eq!(output("if 0 | note | print .a | print .b | if 0"), "b");
    assert_eq!(output("if 0 | if 0 | jump x | print .a | :x | print .b"), "b");
    assert_eq!(output("if 1 | if 0 | jump x | print .a | :x | print .b"), "ab");
}

#[test]
fn if_skips_a_block_and_an_aside_is_no_bracket() {
    assert_eq!(output("if 0 | {first | (an aside) | [ | ) | print .a | ] last | print .b"), "b");
}

#[test]
fn a_loop_reads_its_step_again() {
    assert_eq!(output("set s 1 | for i 0 9 s | printval i | += s 1 | end"), "0259");
}

#[test]
fn a_called_routine_sees_the_loop_variable() {
    assert_eq!(
        output("for i 3 1 -1 | call f | end | call f | return | :f | printval i | jumpback"),
        "3210"
    );
}

#[test]
fn set_changes_the_loop_variable_and_create_the_global_one() {
    let script = "for i 1 6 1 | create color i 7 8 9 | printval i | += i 2 | end | printval i";
    assert_eq!(output(script), "147, 8, 9");
}

#[test]
fn a_loop_gives_back_what_it_hid() {
    let hiding = |first: &str| {
        output(&format!(
            "{first} | for i 1 2 1 | for i i 2 1 | printval i | end | end | printval i"
        ))
    };
    assert_eq!(hiding("set i 7"), "1227");
    assert_eq!(hiding("create boolean i 1"), "122true");
    assert_eq!(hiding("create color i 7 8 9"), "1227, 8, 9");
}

#[test]
fn jumping_out_of_a_loop_does_not_pile_loops_up() {
    let script = "set i 5 | :a | for i 1 1 1 | += n 1 | if < n 20000 | jump a | end | printval i";
    assert_eq!(output(script), "5");
    assert_eq!(
        output("for i 1 3 1 | for j 7 9 1 | jump on | end | :on | printval j | end | printval j"),
        "7770"
    );
}

#[test]
fn a_recursive_call_has_its_own_loop() {
    let script = "call f | return | :f | += d 1 | for i 1 2 1 | if < d 2 | call f | printval i | end | \
                  -= d 1 | jumpback";
    assert_eq!(output(script), "121122");
}

#[test]
fn break_leaves_the_innermost_loop() {
    assert_eq!(
        output("for i 1 2 1 | for j 5 9 1 | printval j | break | end | printval i | end"),
        "5152"
    );
}

#[test]
fn broken_flow_names_its_line() {
    assert_eq!(failure(trial("jumpback")), "1: `jumpback` without a `call`");
    assert_eq!(
        failure(trial("if 0 | for i 1 2 1 | end")),
        "3: the script came here without running the `for` of line 2"
    );
}

#[test]
fn endless_nesting_fails() {
    assert_eq!(failure(trial(":a | call a")), "2: 25000 calls are waiting for their `jumpback`");
    assert_eq!(
        failure(trial(":a | for i 1 2 1 | call a | end")),
        "2: 10000 loops are running inside each other"
    );
    assert_eq!(
        failure(trial("run a").file("a.txt", "run a")),
        "1: 64 sub-scripts are running inside each other"
    );
}

#[test]
fn a_sub_script_starts_afresh_each_time() {
    let child = lines("+= n 1 | printval n | printval input go | move 0 0");
    let run = finished(
        trial("set n 5 | optionon offset 9 9 | run lib\\c go | run lib/c | printval n")
            .file("lib/c.txt", child),
    );
    assert_eq!((run.output, run.events.join(", ")), ("11105".into(), "move 0 0, move 0 0".into()));
}

#[test]
fn an_error_in_a_sub_script_names_its_file() {
    let run = trial("run c").file("c.txt", "\njumpback").run::<Run>();
    assert_eq!((&*run.diagnostics[0].at.file, run.diagnostics[0].at.line), ("c.txt", 2));
}

#[test]
fn quit_passes_through_scripts_without_an_endingcall() {
    let run = finished(
        trial("optionon endingcall e | run b | print .no | :e | run d | print .3")
            .file(
                "b.txt",
                lines("optionon endingcall e | optionoff endingcall | run c | :e | print .no"),
            )
            .file("c.txt", lines("optionon endingcall e | quit | :e | print .1 | quit | print .no"))
            .file("d.txt", "print .2"),
    );
    assert_eq!((run.output, run.events), ("123".into(), vec!["notify the script quit".into()]));
}

#[test]
fn an_endingcall_can_be_turned_on_again() {
    assert_eq!(output(":e | += n 1 | printval n | if < n 3 | optionon endingcall e | quit"), "123");
}

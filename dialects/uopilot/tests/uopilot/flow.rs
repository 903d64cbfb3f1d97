use crate::*;

#[test]
fn while_and_while_not_test_before_each_pass() {
    let script = "set #n 0\nwhile #n < 700\nset #n #n + 1\nend_while\nlog #n\n\
                  while_not #n < 5\nset #n #n / 2\nend_while\nlog #n";
    assert_eq!(logged(script), "700|2");
}

#[test]
fn for_leaves_its_counter_at_the_end_and_sees_changes_to_it() {
    assert_eq!(logged("for #i 0 5 2\nlog #i\nend_for\nlog #i"), "0|2|4|5");
    assert_eq!(logged("for #i 1 -3 -2\nlog #i\nend_for"), "1|-1|-3");
    assert_eq!(logged("for #i 1 9\nlog #i\nset #i #i * 3\nend_for"), "1|4");
    assert_eq!(logged("for #i 9223372036854775806 9223372036854775807\nlog x\nend_for"), "x|x");
}

#[test]
fn repeat_reads_its_count_once() {
    assert_eq!(logged("set #n 3\nrepeat #n\nset #n #n + 1\nend_repeat\nlog #n"), "6");
    assert_eq!(logged("repeat -1\nlog no\nend_repeat"), "");
}

#[test]
fn break_leaves_as_many_loops_as_it_says() {
    let nest = |level| {
        logged(&format!(
            "repeat 2\nfor #i 1 2\nwhile 1 = 1\nbreak {level}\nend_while\nlog f\nend_for\nlog r\nend_repeat"
        ))
    };
    assert_eq!([nest(""), nest("2"), nest("9")], ["f|f|r|f|f|r", "r|r", ""]);
}

#[test]
fn continue_starts_the_next_pass_even_from_a_switch() {
    let body = "switch #i\ncase 2:\ncontinue\nend_switch\nlog #i";
    assert_eq!(logged(&format!("for #i 1 3\n{body}\nend_for")), "1|3");
    assert_eq!(logged(&format!("set #i 0\nwhile #i < 3\nset #i #i + 1\n{body}\nend_while")), "1|3");
}

#[test]
fn switch_falls_through_and_has_a_default() {
    let pick = |value| {
        logged(&format!(
            "set $v {value}\nswitch $v\ncase 1:\nlog one\ncase \"two: b\":\nlog two\nbreak\ncase:\nlog other\nend_switch"
        ))
    };
    assert_eq!([pick("01"), pick("two: b"), pick("TWO: B")], ["one|two", "two", "other"]);
}

#[test]
fn labels_may_be_numbers_or_come_from_variables_and_the_first_wins() {
    let script =
        "set #n 2\ngoto #n\n:1\nlog one\ngoto Part#n\n:2\nlog two\ngoto 1\n:2\nlog no\n:part2";
    assert_eq!(logged(script), "two|one");
}

#[test]
fn a_missing_label_or_end_fails_only_when_it_is_needed() {
    assert_eq!(logged("if 1 = 2\ngoto nowhere\nend_if\nif 1 = 1\nlog ran"), "ran");
    assert_eq!(failure("wait 1\ngoto nowhere"), "2: there is no label `nowhere`");
    assert_eq!(failure("wait 1\nif 1 = 2"), "2: this `if` has no `end_if`");
}

#[test]
fn stray_ends_and_returns_do_nothing() {
    assert_eq!(
        logged("end_while\nend_for\nend_repeat\nend_proc\nreturn\nbreak\ncontinue\nlog on we go"),
        "on we go"
    );
}

#[test]
fn a_loop_can_be_left_by_goto_and_entered_again() {
    let script = "set #n 0\n:top\nrepeat 2\nset #n #n + 1\nif #n < 15000\ngoto top\nend_if\nend_repeat\nlog #n";
    assert_eq!(logged(script), "15001");
}

#[test]
fn a_subroutine_has_its_own_loops() {
    let script = "set #d 0\ngosub walk\nend_script\n:walk\nset #d #d + 1\nrepeat 2\nlog #d\n\
                  if #d < 2\ngosub walk\nend_if\nend_repeat\nset #d #d - 1\nreturn";
    assert_eq!(logged(script), "1|2|2|1|2|2");
}

#[test]
fn a_procedure_reads_its_callers_variables_but_writes_its_own() {
    let script = "set #a 1\nset %t [1] x\nproc p\nlog #a\nset #a #a + 1\nset #b 5\nset %t [2] y\n\
                  log #a #a.0 %t [1] %t [2]\nset #a.0 7\nend_proc\ncall p\nlog #a #b size(%t)";
    assert_eq!(logged(script), "1|2 1 x y|7 #b 1");
}

#[test]
fn procedures_take_arguments_and_recurse() {
    let factorial = "proc fact #n\nset $result 1\nif #n > 1\ncall fact #n - 1\nset #n #n * $fact\n\
                     set $result #n\nend_if\nend_proc\ncall fact 10\nlog $fact";
    assert_eq!(logged(factorial), "3628800");
    let show = "proc show $a #b $c #d\nlog [$a] #b [$c] #d\nend_proc\n";
    assert_eq!(
        logged(&format!("{show}call show \"x y\" -2 z.txt 3\ncall show q")),
        "[x y] -2 [z.txt] 3|[q] 0 [] 0"
    );
}

#[test]
fn an_error_in_a_shared_procedure_names_its_file() {
    let trial = once("call p")
        .setting("script.99", "lib.txt")
        .file("lib.txt", "proc p\ngoto x\nend_proc\n");
    let at = trial.run::<UoPilot>().diagnostics.pop().unwrap().at;
    assert_eq!((at.file.as_str(), at.line), ("lib.txt", 2));
}

#[test]
fn a_script_repeats_with_its_variables_and_a_delay_before_each_command() {
    let script = "if #n <> 1\nset #n 1\n\n:label\nelse\nmove 1 1\nstop_script\nend_if\n";
    assert_eq!(finish(Trial::new(script)).times, [500]);
    assert_eq!(finish(Trial::new("set linedelay 7\nmove 1 1\nend_script")).times, [107]);
}

#[test]
fn waits_take_units_and_expressions() {
    let script = "set $t 2s\nset #n 3\nwait $t\nmove 1 1\nwait #n m\nmove 1 1\nwait 1h - 1s\nmove 1 1\n\
                  wait 5 - then go on\nwait -9\nmove 1 1";
    let run = finish(once(script).timeout_ms(10_000_000));
    assert_eq!(run.times, [2000, 182_000, 3_781_000, 3_781_005]);
}

#[test]
fn a_command_after_a_case_belongs_to_it() {
    let script = "for #i 1 4\nswitch #i\ncase 1: log one\ncase 2: if #i = 2\nlog two\nend_if\nbreak\n\
                  case 3: break\ncase: log other // of four\nend_switch\nend_for";
    assert_eq!(logged(script), "one|two|other");
}

#[test]
fn a_block_comment_spans_lines_and_may_be_followed_by_a_command() {
    assert_eq!(
        done("  (* move 1 1\nmove 2 2\n:x\n*) move 3 3\n(* a *) (**) move 4 4\nmove 5 5"),
        "move 3 3|move 4 4|move 5 5"
    );
}

#[test]
fn a_variable_is_one_argument_unless_numbers_are_wanted() {
    let script = "proc show $s #x #y\nlog [$s] #x #y\nend_proc\nset $t a b\nset $p 3, 4\ncall show $t $p\n\
                  call show trim( c ) mod(7 4), 1 + 1 9";
    let run = finish(once(script));
    assert_eq!(run.output, "[a b] 3 4\n[c] 3 2\n");
    assert_eq!(run.events, ["notify the procedure has no parameter for `9`"]);
}

#[test]
fn empty_lines_can_take_time() {
    let script = "set emptylinedelay 30\n\n// nothing\nmove 1 1\nmove 2 2\nlog emptylinedelay";
    let run = finish(once(script));
    assert_eq!((run.times, run.output), (vec![60, 60], "30\n".into()));
}

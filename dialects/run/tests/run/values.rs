use std::collections::BTreeSet;

use crate::{failure, finished, output, trial};

#[test]
fn every_operator_computes() {
    for (clause, value) in [
        ("+ 2147483647 2", "-2147483647"),
        ("- 3 10", "-7"),
        ("* -4 6", "-24"),
        ("/ -9 2", "-4"),
        ("% -9 2", "-1"),
        ("% -2147483648 -1", "0"),
        ("< 1 2", "1"),
        ("<= 3 2", "0"),
        ("> 1 2", "0"),
        (">= 2 2", "1"),
        ("== true 1", "1"),
        ("!= false 0", "0"),
        ("and 2 4", "1"),
        ("or 0 -1", "1"),
        ("not 8", "0"),
        ("greenpart 4 5 6", "5"),
        ("00-4,0x1", "-401"),
    ] {
        assert_eq!(output(&format!("set v {clause} | printval v")), value, "{clause}");
        assert_eq!(output(&format!("printval {clause}")), value, "{clause}");
    }
}

#[test]
fn change_commands_update_in_place() {
    assert_eq!(output("+= n7 3 | *= n7 n7 | -= n7 1 | /= n7 2 | %= n7 10 | printval n7"), "9");
}

#[test]
fn random_stays_below_its_bound() {
    let drawn = output("for i 1 60 1 | printval random 3 | end | printval random 0");
    assert_eq!(BTreeSet::from_iter(drawn.chars()), BTreeSet::from(['0', '1', '2']));
}

#[test]
fn one_line_follows_a_variable_through_its_types() {
    let script = "call show | create boolean v 0 | call show | create timer v 0 | call show | \
                  create color v 0 0 0 | call show | create int v 0 | call show | return | \
                  :show | set v 7 8 9 | printval v | print .; | jumpback";
    assert_eq!(output(script), "7;true;7;7, 8, 9;7;");
}

#[test]
fn set_normalises_only_while_the_variable_is_a_boolean() {
    let script = "set b 5 | printval b | create boolean b 1 | += b 1 | set n + b 0 | printval n";
    assert_eq!(output(script), "51");
}

#[test]
fn a_color_is_three_values_wherever_it_stands() {
    let script =
        "create color c 9 4 300 | set d - c | printval d | create color e c | printval bluepart e";
    assert_eq!(output(script), "5300");
}

#[test]
fn timers_run_and_ints_copied_from_them_do_not() {
    let script = "create timer t 10 | pause 30 | create int n t | create timer u t | += t 100 | \
                  pause 5 | printval n | print ./ | printval u | print ./ | printval t";
    assert_eq!(output(script), "40/45/145");
}

#[test]
fn a_busy_loop_sees_its_timer_advance() {
    assert_eq!(
        finished(trial("create timer t 0 | :a | += n 1 | if < t 25 | jump a | left 2")).times,
        [25]
    );
}

#[test]
fn setargto_takes_the_first_match_in_the_variables_type() {
    let script = "create boolean b 0 | setargto b b | setargto n n | setargto z n | printval b | \
                  printval n | printval input n2";
    let run = finished(trial(script).argument("binput,n2").argument("n*,-3,4").argument("n2"));
    assert_eq!(run.output, "true-121");
}

#[test]
fn mistakes_that_depend_on_values_name_their_line() {
    assert_eq!(failure(trial("set z 0 | set n % 1 z")), "2: division by zero");
    assert_eq!(
        failure(trial("set c 1 | create color c 1 2 3 | += c 1")),
        "3: `c` is a color, not a number"
    );
    assert_eq!(
        failure(trial("setargto n n").argument("n+,1")),
        "1: this line needs more values than it has"
    );
}

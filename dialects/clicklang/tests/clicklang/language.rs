//! Values, the string, control flow, `func` and saved values.

use super::*;

#[test]
fn arithmetic_is_on_floats() {
    let sums = "set a 9\nsetadd b a 0.5\nsetsub c 1 b\nsetmulti d c -2\nsetdiv e a 4\nsetabs f c";
    assert_eq!(
        logged(&format!("{sums}\nlog b\nlog c\nlog d\nlog e\nlog f")),
        "9.5,-8.5,17,2.25,8.5"
    );
}

#[test]
fn sines_and_cosines_take_radians() {
    assert_eq!(
        logged("setsin s 1.5707963267948966\nsetcos c 3.141592653589793\nlog s\nlog c"),
        "1,-1"
    );
}

#[test]
fn numbers_print_in_their_shortest_form() {
    assert_eq!(
        logged("log 2.50\nlog +3.0\nlog -0\nlog .5\nlog 1e3\nlog 1e21\nsetadd x 0.1 0.2\nlog x"),
        "2.5,3,0,0.5,1000,1e21,0.30000000000000004"
    );
}

#[test]
fn division_by_zero_gives_infinity_or_not_a_number() {
    assert_eq!(logged("setdiv a -1 0\nsetdiv b 0 0\nlog a\nlog b"), "-Infinity,NaN");
    assert_eq!(
        logged("setdiv b 0 0\nif b=b 1\nlog equal\nifnot b<1 1\nlog unordered"),
        "unordered"
    );
}

#[test]
fn an_unset_variable_is_zero_in_arithmetic_and_a_word_in_log() {
    assert_eq!(logged("log late\nsetadd sum late 2\nlog sum\nset late 5\nlog late"), "late,2,5");
}

#[test]
fn names_keep_their_case_and_may_look_like_special_floats() {
    assert_eq!(
        logged("set a 1\nset A 2\nset inf 3\nset счёт 4\nlog a\nlog inf\nlog счёт"),
        "1,3,4"
    );
}

#[test]
fn the_game_values_can_be_set_by_command_or_as_variables() {
    let lines = "set n 6\nsetclicks n\nsetadd clicks clicks 1\nsetinterval 0.5\nsetgoal intlimit";
    assert_eq!(logged(&format!("{lines}\nlog clicks\nlog interval\nlog goal")), "7,0.5,2147483647");
}

#[test]
fn whole_bounds_give_whole_random_numbers_with_both_ends() {
    let drawn = logged("while i<60 3\nsetran r 1 -1\nlog r\nsetadd i i 1");
    let different: std::collections::BTreeSet<_> = drawn.split(',').collect();
    assert_eq!(Vec::from_iter(different), ["-1", "0", "1"]);
}

#[test]
fn a_fractional_bound_gives_fractions() {
    for drawn in logged("while i<20 3\nsetran r 2 2.5\nlog r\nsetadd i i 1").split(',') {
        assert!(drawn.parse().is_ok_and(|value: f64| value > 2.0 && value < 2.5), "{drawn}");
    }
}

#[test]
fn the_string_is_built_piece_by_piece() {
    let lines = "string.append gone\nstring.clear\nset n 3\nstring.append n  =\u{a0}n \n\
        string.appendspace\nstring.appendnumber n\nstring.appendlinebreak\nstring.appendversion\nlog";
    assert_eq!(logged(lines), format!("n  =\u{a0}n 3,{}", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_string_holds_64_kibibytes_and_no_more() {
    let fill = format!("while i<64 2\nstring.append {}\nsetadd i i 1\n", "x".repeat(1024));
    assert_eq!(logged(&format!("{fill}log")).len(), 65_536);
    let run = trial(&format!("{fill}string.appendspace\n")).run::<Clicklang>();
    assert_eq!(failure(run), ":4:0 the string cannot be over 65536 bytes long");
}

#[test]
fn blanks_of_any_kind_separate_words_and_remarks_may_follow() {
    assert_eq!(logged("\t set\u{a0}a \t4 // four\nloadvar b none // nothing\nlog a\nlog b"), "4,0");
}

#[test]
fn each_comparison_works_under_if_and_ifnot() {
    for (condition, holds) in [
        ("2=2", true),
        ("2=3", false),
        ("-1<0", true),
        ("2<2", false),
        ("3>2", true),
        ("2>2", false),
    ] {
        let output = logged(&format!("if {condition} 1\nlog if\nifnot {condition} 1\nlog ifnot"));
        assert_eq!(output, if holds { "if" } else { "ifnot" }, "{condition}");
    }
}

#[test]
fn comments_and_blank_lines_count_towards_a_block() {
    assert_eq!(logged("if 1=2 2\na comment\n\nlog after\nif 1=2 0\nlog always"), "after,always");
}

#[test]
fn an_if_may_reach_beyond_the_if_before_it() {
    assert_eq!(logged("ifnot 1=1 1\nif 1=2 1\nlog either"), "either");
}

#[test]
fn nested_loops_may_end_on_the_same_line() {
    let lines = "while i<2 5\nsetadd i i 1\nset j 0\nwhile j<i 2\nsetadd j j 1\nlog j";
    assert_eq!(logged(lines), "1,1,2");
}

#[test]
fn a_false_while_runs_no_line_and_a_false_if_skips_its_loop() {
    assert_eq!(logged("while 1=2 1\nlog never\nif 1=2 2\nwhile 1=1 1\nlog never\nlog end"), "end");
}

#[test]
fn goto_leaves_a_loop_or_skips_to_its_next_pass() {
    let lines =
        "while 1=1 7\nsetadd i i 1\nif i=2 1\ngoto 8\nif i=4 1\ngoto 9\nlog i\n// next\nlog out";
    assert_eq!(logged(lines), "1,3,out");
}

#[test]
fn goto_goes_backwards_and_takes_a_variable() {
    assert_eq!(logged("set top 2\nsetadd i i 1\nlog i\nif i<3 1\ngoto top"), "1,2,3");
    let run = trial("set far 7.5\ngoto far\n").run::<Clicklang>();
    assert_eq!(failure(run), ":2:0 there is no line 7.5: this file has lines 1 to 2");
}

#[test]
fn going_to_the_update_line_or_the_end_finishes_the_turn() {
    let text = "goto 3\nlog no\n[Update]\nsetadd n n 1\nif n=1 1\ngoto 3\nif n=2 1\ngoto 11\nlog n\nquit\n";
    assert_eq!(output_of(trial(text)), "3\n");
}

#[test]
fn func_shares_variables_and_the_string_and_has_its_own_lines() {
    let trial = trial("set n 3\nfunc my tools/down\nfunc my tools/down.cttf\nlog\nquit\n").file(
        "my tools/down.cttf",
        "string.appendnumber n\nif n=0 1\ngoto 6\nsetsub n n 1\nfunc my tools/down\n",
    );
    assert_eq!(output_of(trial), "32100\n");
}

#[test]
fn calls_nest_a_thousand_deep_and_no_deeper() {
    let nest = |depth: u32| {
        let body = format!("setadd n n 1\nif n<{depth} 1\nfunc deep\n");
        trial("func deep\nquit\n").file("deep.cttf", body).run_without_swaps::<Clicklang>()
    };
    assert_eq!(nest(1000).status, 0);
    assert_eq!(failure(nest(1001)), "deep.cttf:3:0 `func` calls are nested more than 1000 deep");
}

#[test]
fn saved_values_come_back_in_a_later_run() {
    let first = trial("setdiv third 1 3\nsavevar third part\nquit\n").run::<Clicklang>();
    let later =
        trial("loadvar a part 5\nloadvar b odd 5\nloadvar c none a\nlog a\nlog b\nlog c\nquit\n")
            .stored("part", &first.storage["part"])
            .stored("odd", [0xff]);
    assert_eq!(output_of(later), "0.3333333333333333\n5\n0.3333333333333333\n");
}

use clickhost_clicker::Clicker;
use clickhost_sdk::testing::Trial;

use crate::{failure, finished, output};

const NESTED: &str = "label row\nlabel cell\nprint .\njump cell 2\nprint |\njump row 2";

#[test]
fn each_counted_jump_counts_its_own_jumps_and_resets() {
    assert_eq!(output(NESTED).replace('\n', ""), "...|...|...|");
}

#[test]
fn the_setting_makes_the_count_one_of_passes() {
    let run = finished(Trial::new(NESTED).setting("jump", "passes"));
    assert_eq!(run.output.replace('\n', ""), "..|..|");
}

#[test]
fn a_count_of_zero_or_less_jumps_for_ever() {
    for count in ["", "0", "-4"] {
        let trial = Trial::new(&format!("label a\nclick\nwait 1\njump a {count}")).timeout_ms(9500);
        let run = trial.run::<Clicker>();
        assert_eq!((run.status, run.events.len()), (4, 10));
    }
}

#[test]
fn a_count_is_read_each_time_and_rounded_down() {
    assert_eq!(output("var n = 5\nlabel a\nvar n = n - 1\njump a n\nprintvar n"), "n = 2.0\n");
    assert_eq!(output("label a\nprint x\njump a 1.9"), "x\nx\n");
}

#[test]
fn calls_nest_and_a_spare_return_does_nothing() {
    let script = "return\ncall one\nprint 3\nend\nlabel two\nprint 1\nreturn\n\
                  label one\ncall two\nprint 2\nreturn";
    assert_eq!(output(script), "1\n2\n3\n");
}

#[test]
fn a_label_may_be_the_last_line() {
    assert_eq!(output("jump out\nprint skipped\nlabel out"), "");
}

#[test]
fn endless_recursion_fails() {
    assert_eq!(failure("label a\ncall a"), "2: 100000 calls are waiting for their `return`");
}

#[test]
fn like_the_original_counts_passes_unless_the_jump_setting_says_otherwise() {
    let script = Trial::new("label top\nprint a\njump top 2\n").setting("like", "original");
    assert_eq!(finished(script).output, "a\na\n");
    let whole = Trial::new("label top\nprint a\njump top 2\n").setting("like", "original");
    assert_eq!(finished(whole.setting("jump", "jumps")).output, "a\na\na\n");
}

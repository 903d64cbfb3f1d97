use crate::*;

/// The array `%a` after some lines, with `|` between its cells and `/` between its rows.
#[track_caller]
fn array_after(lines: &str) -> String {
    let show = "set delimiter '|'\nfor #row 1 size(%a)\nlog %a [#row]\nend_for";
    finish(once(&format!("{lines}\n{show}"))).output.lines().collect::<Vec<_>>().join("/")
}

#[test]
fn size_counts_rows_columns_or_characters_and_can_be_set() {
    replaced(
        "set %a [2 4] привет",
        &[("size(%a) size(%a [1]) size (%a [2 4]) size(%a [9 9]) size(%b)", "2 4 6 0 0")],
    );
    assert_eq!(array_after("set %a 1|2|3/4|5|6\nset size (%a 3 2)"), "1|2/4|5/|");
    assert_eq!(array_after("set %a 1|2/3|4\nset size (%a 1)"), "1|2");
}

#[test]
fn a_whole_array_is_set_from_text_an_array_or_a_row() {
    assert_eq!(array_after("set #n 4\nset %a 1|two words/3|#n/"), "1|two words/3|4");
    assert_eq!(array_after("set %b 1|2/3\nset %a %b\nset %b [1] 9"), "1|2/3");
    assert_eq!(array_after("set %b 1|2/3|4\nset %a %b [2]"), "3/4");
}

#[test]
fn init_arr_fills_downward_or_across_and_keeps_other_cells() {
    assert_eq!(array_after("set $s x y\nset %a 1|2/3/4/5\ninit_arr %a 7, $s \"\""), "7|2/x y//5");
    assert_eq!(array_after("init_arr %a (2) a b c"), "/a|b|c");
    assert_eq!(array_after("init_arr %a (1 2 2) a b c"), "|a|b/|c");
    assert_eq!(array_after("init_arr (%a (1, 2) 1 2 3)"), "1|2/3");
}

#[test]
fn sort_array_moves_whole_rows_or_columns() {
    let sorted = |how| array_after(&format!("set %a 10|b|3/9|C|1/x|a|2\nsort_array %a {how}"));
    assert_eq!(sorted(""), "9|C|1/10|b|3/x|a|2");
    assert_eq!(sorted("2 dec"), "9|C|1/10|b|3/x|a|2");
    assert_eq!(sorted("3"), "9|C|1/x|a|2/10|b|3");
    assert_eq!(sorted("-1"), "3|10|b/1|9|C/2|x|a");
}

#[test]
fn delete_array_closes_the_gap() {
    let left = |what| array_after(&format!("set %a 1|2|3/4|5|6/7|8|9\ndelete_array %a {what}"));
    assert_eq!(
        ["2", "-1", "-2 9", "1 2", "7", ""].map(left),
        ["1|3/4|6/7|9", "4|5|6/7|8|9", "1|2|3", "3/6/9", "1|2|3/4|5|6/7|8|9", ""]
    );
}

#[test]
fn indexof_finds_cells_column_by_column() {
    let setup = "set %b ash|Oak/red oak|elm/oak|oak";
    replaced(
        setup,
        &[
            (
                "indexof(%b (OAK)) indexof(%b 2 (oak)) indexof(%b -1 (oak)) indexof(%b (fir))",
                "3 1 3 -1",
            ),
            ("indexof (%b noabs (oak)) indexof(%b case (Oak)) indexof(%b (red oak))", "2 1 2"),
            ("indexof(%b 2 2 (oak)) indexof(%b 1 2 1 (oak))", "3 1"),
        ],
    );
    assert_eq!(array_after(&format!("{setup}\nset %a indexof (%b (oak))")), "3|1/1|2/3|2");
}

#[test]
fn the_delimiter_joins_a_row_except_where_it_is_parameters() {
    let script = "set %a 1|2\nlog %a [1]\nmove %a [1]\nset delimiter ', '\nlog %a [1] [delimiter]\nset delimiter\nlog %a [1]";
    let run = finish(once(script));
    assert_eq!((run.output.as_str(), run.events[0].as_str()), ("12\n1, 2 [, ]\n12\n", "move 1 2"));
    assert_eq!(done("set %a [1 1] p\nset %a [1 2] q\nsend %a [1]!"), "text p q!");
}

#[test]
fn an_array_is_passed_by_reference_until_it_is_resized() {
    let procedures = "proc outer %p\nset %p [1] a\ncall inner %p\nend_proc\n\
                      proc inner %q\nset %q [2] b\nset %q [4] d\nset %q [3] c\nend_proc";
    assert_eq!(array_after(&format!("{procedures}\nset %a 1/2/3\ncall outer %a")), "a/b/3");
}

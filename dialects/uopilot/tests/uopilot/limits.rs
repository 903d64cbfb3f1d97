use crate::*;

/// The last diagnostic's message, or an empty one. These states are too large to swap often.
fn ending(text: &str) -> String {
    let mut run = once(text).run_without_swaps::<UoPilot>();
    run.diagnostics
        .pop_if(|last| last.severity != Severity::Note)
        .map(|last| last.message)
        .unwrap_or_default()
}

#[test]
fn calls_nest_ten_thousand_deep() {
    let recursion =
        |depth| format!("proc p #n\nif #n > 1\ncall p #n - 1\nend_if\nend_proc\ncall p {depth}");
    assert_eq!(ending(&recursion(10_000)), "");
    assert_eq!(ending(&recursion(10_001)), "calls nest more than 10000 deep");
    assert_eq!(ending(":a\ngosub a"), "calls nest more than 10000 deep");
}

#[test]
fn brackets_nest_thirty_two_deep() {
    let nested = |depth| format!("set #n {}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(ending(&nested(32)), "");
    assert_eq!(ending(&nested(33)), "brackets nest more than 32 deep");
    assert_eq!(
        ending(&format!("log {}1{}", "%a[".repeat(99), "]".repeat(99))),
        "brackets nest more than 32 deep"
    );
}

#[test]
fn texts_and_arrays_cannot_grow_without_bound() {
    let doubled = |times| format!("set $s ab\nrepeat {times}\nset $s $s$s\nend_repeat");
    assert_eq!(ending(&doubled(19)), "");
    assert_eq!(ending(&doubled(20)), "with its variables, this line is longer than 1 MiB");
    let full = "the variables would take more than 64 MiB";
    assert_eq!(ending("set %a [9223372036854775807 9223372036854775807] 1"), full);
    assert_eq!(ending(&format!("{}\nfor #i 1 99\nset %a [#i] $s\nend_for", doubled(19))), full);
}

#[test]
fn memory_comes_back_when_values_are_replaced_or_procedures_end() {
    let script = "proc p\nset %a [500000] 1\nend_proc\nrepeat 5\ncall p\nset %b [500000] 1\nset %b\nend_repeat";
    assert_eq!(ending(script), "");
}

#[test]
fn long_names_and_parameters_are_refused() {
    assert_eq!(ending(&format!("set #{} 1", "я".repeat(255))), "");
    assert_eq!(ending(&format!("set #{} 1", "я".repeat(256))), "a name has at most 255 characters");
    assert_eq!(ending(&format!("set #n 1{}", "+1".repeat(4999))), "");
    assert!(ending(&format!("set #n 1{}", "+1".repeat(5000))).contains("more than 10000 words"));
}

#[test]
fn functions_and_evaluated_lines_nest_only_so_deep() {
    let nested = |depth| format!("log {}1{}", "abs(".repeat(depth), ")".repeat(depth));
    assert_eq!(ending(&nested(32)), "");
    assert_eq!(ending(&nested(33)), "brackets nest more than 32 deep");
    assert_eq!(ending("set $s \"eval ($s)\"\neval ($s)"), "brackets nest more than 32 deep");
    assert_eq!(ending("set $s \"eval($s)\"\nlog eval($s)"), "brackets nest more than 32 deep");
    assert_eq!(ending(&format!("log {}", "pi ".repeat(1000))), "");
    assert_eq!(ending(&format!("log {}", "pi ".repeat(1001))), "a line has at most 1000 functions");
}

#[test]
fn functions_cannot_make_texts_or_arrays_without_bound() {
    let long = "set $s ab\nrepeat 12\nset $s $s$s\nend_repeat";
    assert_eq!(
        ending(&format!("{long}\nlog string_replace($s a $s all)")),
        "`string_replace` would give more than 1 MiB"
    );
    let full = "the variables would take more than 64 MiB";
    assert_eq!(ending("set size (%a 9223372036854775807 9223372036854775807)"), full);
    assert_eq!(ending("init_arr %a (9223372036854775807) x"), full);
    assert_eq!(ending("set %a [1 100000] 1\nset %a [100000] 1\nsort_array %a -1"), full);
}

#[test]
fn a_regular_expression_cannot_run_for_long() {
    let search = |doublings, pattern| {
        ending(&format!(
            "set $s a\nrepeat {doublings}\nset $s $s$s\nend_repeat\nlog regexp(#p $h $s \"{pattern}\")"
        ))
    };
    assert_eq!(
        search(6, r"(a|aa)+\1(?=b)c"),
        "the regular expression takes too many steps on this text"
    );
    assert!(search(6, "(a{999}){999}").starts_with("the regular expression cannot be used"));
    assert_eq!(search(16, "(a+)+b"), "");
    assert_eq!(search(17, "b"), "`regexp` takes 1000 characters of pattern and 65536 of text");
}

use crate::*;

/// The last diagnostic's message, or an empty one. These states are too large to swap often.
fn ending(text: &str) -> String {
    let mut run = once(text).run_without_swaps::<UoPilot>();
    run.diagnostics.pop().map(|last| last.message).unwrap_or_default()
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

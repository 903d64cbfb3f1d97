use clickhost_run::Run;
use clickhost_sdk::{Dialect, testing::Trial};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

use crate::trial;

#[rustfmt::skip]
const LINES: &[&str] = &[
    "set a @", "set b @", "+= a @", "/= b @", "create int a @", "create boolean b @", "create timer t @",
    "create color a @ 2 3", "create screenshot b 0 0 2 2", "if @", "if @ | jump top", "if @ | [ | move @ 1 | ]",
    "jump bottom", "call bottom", "jumpback", "for a 1 b t | set b @ | end", "for i 1 3 1 | call top | break | end",
    "left @", "pause @", "pausenot @ 1 0 0 0 4", "printval b", "setargto x a", "optionon variance @",
    "optionon offset @ @", "optionon endingcall top", "if scan @ 0 2 2 0 0 0", "if scan b a", "quit",
];

fn clause() -> impl Strategy<Value = String> {
    let operands = &["a", "b", "t", "0", "1", "-7", "3", "2147483647", "-2147483648"];
    let operators = &["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "and", "or"];
    select(operands).prop_map(String::from).prop_recursive(4, 12, 2, move |inner| {
        prop_oneof![
            4 => (select(operators), inner.clone(), inner.clone())
                .prop_map(|(operator, left, right)| format!("{operator} {left} {right}")),
            1 => inner.prop_map(|negated| format!("not {negated}")),
        ]
    })
}

fn script() -> impl Strategy<Value = String> {
    let line = (select(LINES), clause()).prop_map(|(line, clause)| line.replace('@', &clause));
    vec(line, 0..10)
        .prop_map(|lines| crate::lines(&format!(":top | {} | :bottom", lines.join(" | "))))
}

fn survives(text: &str) {
    assert!(Run::detect("a.txt", text) as usize <= 2 * text.lines().count());
    let run = Trial::new(text).argument("x-,1").timeout_ms(10).run_without_swaps::<Run>();
    assert!(run.status != 1 || run.diagnostics.iter().any(|reason| reason.at.line > 0));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_ends_with_a_status(command in select(LINES), characters in vec(any::<char>(), 0..40)) {
        let text = String::from_iter(characters);
        survives(&text);
        survives(&command.replace('@', &text));
    }

    #[test]
    fn a_script_and_its_mutation_end_with_a_status(text in script(), at: usize, character: char) {
        survives(&text);
        let mut characters: Vec<_> = text.chars().collect();
        let at = at % characters.len();
        characters[at] = character;
        survives(&String::from_iter(characters));
    }

    // A value too many changes nothing, but keeps a line out of the register code.
    #[test]
    fn register_code_agrees_with_the_general_way(clause in clause()) {
        let run = |clause: &str| {
            let script = format!(
                "set a 12 | create boolean b 5 | create timer t -4 | set n {clause} | printval n | \
                 if {clause} | print .yes | if {clause} | jump on | print .no | :on | \
                 create int m {clause} | printval m | -= t {clause} | printval t | \
                 set b {clause} | set n b | printval n"
            );
            let run = trial(&script).run_without_swaps::<Run>();
            (run.status, run.output)
        };
        prop_assert_eq!(run(&clause), run(&format!("{clause} 0")));
    }
}

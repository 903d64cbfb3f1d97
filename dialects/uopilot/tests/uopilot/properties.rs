use clickhost_sdk::Dialect;
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};

use crate::*;

const COMMANDS: &str = "set if if_not else end_if while end_while for end_for repeat end_repeat break \
    continue goto gosub return :a proc end_proc call switch case end_switch log say send sendex \
    send_down left drag wheel_up wait get exec start_script pause_script load_script macro_play";
const WORDS: &str = "#a #b $s $t %r #a.1 [ ] ( ) 0 1 2 -1 9223372036854775807 + - * / = < <> and or \
    \" a : { } ^ я random size findcolor findwindow color timer lastmsg hits abs all // 1s . ,";
const SAMPLE: &str = "set #a 2\nset $s 3, 4\nset %r [1 2] #a + 1\nproc a #b $t\nset $result #b\nend_proc\n\
    for #b 1 #a\ncall a #b \"x y\"\nif (#b > 1 and $s 0) or $a = я\nbreak\nelse\nleft $s\nend_if\nend_for\n\
    set #n findcolor (0 0 3 3 1 1 (0-5) %r 2 2)\nswitch size(%r)\ncase 2:\nsendex ^{F1}\nend_switch\nend_script\n";

fn words(list: &'static str) -> impl Strategy<Value = &'static str> {
    select(Vec::from_iter(list.split(' ')))
}

fn survives(text: &str) {
    UoPilot::detect("a.txt", text);
    let run = once(text).timeout_ms(2).run_without_swaps::<UoPilot>();
    assert!(matches!(run.status, 0 | 4) || run.diagnostics.iter().any(|found| found.at.line > 0));
}

fn expression() -> impl Strategy<Value = String> {
    words("#a #b 0 3 7 -2 9223372036854775807").prop_map(String::from).prop_recursive(
        4,
        16,
        2,
        |inner| {
            (inner.clone(), words("+ - * /"), inner, any::<bool>()).prop_map(
                |(left, sign, right, bracketed)| {
                    if bracketed {
                        format!("({left} {sign} {right})")
                    } else {
                        format!("{left} {sign} {right}")
                    }
                },
            )
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(107),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn arbitrary_text_never_panics(characters in vec(any::<char>(), 0..80), command in words(COMMANDS)) {
        survives(&format!("{command} {}", String::from_iter(characters)));
    }

    #[test]
    fn jumbled_words_never_panic(
        lines in vec((words(COMMANDS), vec(words(WORDS), 0..7), words("_ _ x")), 1..4),
    ) {
        let lines = lines.iter().map(|(command, words, spacing)| {
            format!("{command} {}\n", words.join(if *spacing == "_" { " " } else { "" }))
        });
        survives(&format!("set #a 1\nset $s 1 (\n{}", String::from_iter(lines)));
    }

    #[test]
    fn a_mutated_script_never_panics(edits in vec((any::<Index>(), 0..3usize, words(WORDS)), 1..3)) {
        let mut text = Vec::from_iter(SAMPLE.chars());
        for (place, removed, word) in edits {
            let start = place.index(text.len() - removed);
            text.splice(start..start + removed, word.chars());
        }
        survives(&String::from_iter(text));
    }

    #[test]
    fn compiled_code_agrees_with_substitution(left in expression(), right in expression()) {
        // An empty string at the end of a line makes it run by substitution.
        let outcome = |tail: &str| {
            let script = format!(
                "set $none\nset #a -5\nset #b 11\nset #n 0\nset #n {left}{tail}\nlog #n\n\
                 if {left} < {right}{tail}\nlog less\nend_if\nmove {left} {right}{tail}"
            );
            let run = once(&script).run_without_swaps::<UoPilot>();
            (run.status, run.output, run.events)
        };
        prop_assert_eq!(outcome(""), outcome(" $none"));
    }
}

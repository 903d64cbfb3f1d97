use clickhost_sdk::{Diagnostic, Dialect};
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};

use crate::*;

const COMMANDS: &str = "set if if_not else end_if while end_while for end_for repeat end_repeat break \
    continue goto gosub return :a proc end_proc call switch case end_switch log say send sendex \
    send_down left drag wheel_up wait get exec start_script pause_script load_script macro_play \
    (* *) eval init_arr sort_array delete_array load_array save_array write dir filecopy hint msg \
    sendex_down move_smooth double_kleft printscreen showwindow restart_script findimage exit";
const WORDS: &str = "#a #b $s $t %r #a.1 [ ] ( ) 0 1 2 -1 9223372036854775807 + - * / = < <> and or \
    \" a : { } ^ я random size findcolor findwindow color timer lastmsg hits abs all // 1s . , \
    -9223372036854775808 .#a <- -> <= | \\ .. ' ! ~ 1,5 R( (* *) () allex wait nooffset dec word number \
    clipboard windowpos delimiter workwindow skills year pi current_script eval( prompt( copy( regexp( \
    indexof( minx( power( findimage( getimage( adddays( timestamp( colortorgb( chr( dir(";
/// Every function, for calls with arguments that it does not expect.
const FUNCTIONS: &str = "size posex copy delete insert string_replace string_count string_digits chr ord \
    hex2dec dec2hex chartohex is_real regexp eval random abs round frac power log mod div minx mean \
    point_direction lengthdir_x indexof dayofweek addyears addmonths subseconds adddate timestamp \
    yearfromdate color findcolor colortorgb findimage getimage loadimage saveimage deleteimage \
    fileexists dir prompt findwindow windowfrompoint getwindow setwindowtext setlayout";
const ARGUMENTS: &str = "#a $s %r %r[1] 0 1 2 -1 9223372036854775807 -9223372036854775808 2147483647 \
    (1) (a) () \"\" я 1,5 01.01.0001 31.12.9999 abs 4294967296 8589934593";
const SAMPLES: [&str; 4] = [
    "set mouseclickdelay 0\nset #a 2\nset $s 3, 4\nset %r [1 2] #a + 1\nproc a #b $t\nset $result #b\nend_proc\n\
     for #b 1 #a\ncall a #b \"x y\"\nif (#b > 1 and $s 0) or $a = я\nbreak\nelse\nleft $s\nend_if\nend_for\n\
     set #n findcolor (0 0 3 3 1 1 (0-5) %r 2 2)\nswitch size(%r)\ncase 2:\nsendex ^{F1}\nend_switch\nend_script\n",
    "(* a\n*) set #a\nset #b.#a 1\nset %r 1|2/3|я\nproc a %t\nsort_array %t -1 dec\nend_proc\ncall a %r\n\
     switch indexof (%r noabs 1 (я))\ncase 2: init_arr %r (1 2) a b\nend_switch\ndelete_array %r -1\n\
     set $s copy(string_replace(\"a b\" a я all) 1 round(1,5))\nif $s <- я && sqrt(2) > 1.4\n\
     log regexp(#a $t $s \"(я)\\1?\") timestamp(adddays(datenow 1))\nend_if\neval (set #c#a 1)\n",
    "set mouseclickdelay 0\nset %r getimage (0 0 3 3)\nsaveimage (%r [1 1] a\\b.bmp)\n\
     set #a findimage (0 0 5 5 (a\\b.bmp) %t workwindow() 80 -1 5 abs)\n\
     set #b findcolor (0 0 3 3 (R(0-9)+G(0), clRed) %t %r [1 1])\nwrite (c.txt a\\n)\nload_array %t 1 1 c.txt\n\
     dir (%t a *.bmp)\nget clipboard %t string\nget windowpos 0 #a #b\n",
    "set mouseclickdelay 0\nleft 1 2 +3 +3 -1 -1 nooffset ~^\nwheel_up 1 2 abs r -2\nsend { f1 } {13} a b\nsendex ^{}\n\
     sendex_up @{num_*}\nset %r prompt (!a b c (1))\nhint (9 0 (a\\nb))\nget word $s -1 a b\nstop_script allex\n",
];

fn words(list: &'static str) -> impl Strategy<Value = &'static str> {
    select(Vec::from_iter(list.split(' ')))
}

fn survives(text: &str) {
    UoPilot::detect("a.txt", text);
    let run = once(text).timeout_ms(5).run_without_swaps::<UoPilot>();
    let is_placed = |found: &Diagnostic| found.severity == Severity::Error && found.at.line > 0;
    assert!(matches!(run.status, 0 | 4) || run.diagnostics.iter().any(is_placed));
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

#[test]
fn the_samples_run_to_their_ends_before_they_are_mutated() {
    for sample in SAMPLES {
        assert_eq!(once(sample).timeout_ms(5).run::<UoPilot>().status, 0, "{sample}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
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
        let script = format!("set #a 1\nset $s 1 (\n{}", String::from_iter(lines));
        survives(&script);
        survives(&format!("set %r 1|2/3\n{script}"));
    }

    #[test]
    fn no_arguments_make_a_function_panic(name in words(FUNCTIONS), arguments in vec(words(ARGUMENTS), 0..5)) {
        let call = format!("{name} ({})", arguments.join(" "));
        survives(&format!("set #a 3\nset $s я 1\nset %r 1|2/3\nset $t {call}\nset %t {call}\nset #b {call}"));
    }

    #[test]
    fn a_mutated_script_never_panics(sample in select(&SAMPLES[..]), edits in vec((any::<Index>(), 0..3usize, words(WORDS)), 1..3)) {
        let mut text = Vec::from_iter(sample.chars());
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

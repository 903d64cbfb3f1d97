use crate::*;

#[track_caller]
fn holds(setup: &str, condition: &str) -> bool {
    let script = format!("{setup}\nif {condition}\nlog yes\nelse\nlog no\nend_if");
    logged_by(once(&script).at(0, feed("lastmsg", "You find no Gold or (gems)"))) == "yes"
}

#[test]
fn every_comparison_works_on_constants_variables_and_text() {
    for (sign, expected) in [
        ("<", [true, false, false]),
        ("<=", [true, true, false]),
        ("=", [false, true, false]),
        ("==", [false, true, false]),
        ("<>", [true, false, true]),
        ("!=", [true, false, true]),
        (">=", [false, true, true]),
        (">", [false, false, true]),
    ] {
        for (left, right) in [("#a", "10"), ("#a", "#b"), ("#a + 1", "11"), ("$s", "M")] {
            if left == "$s" && ["<=", ">="].contains(&sign) {
                continue;
            }
            let found = [("9", "a"), ("10", "m"), ("11", "Z")].map(|(number, text)| {
                let setup = format!("set #a {number}\nset #b 10\nset $s {text}");
                holds(&setup, &format!("{left} {sign} {right}"))
            });
            assert_eq!(found, expected, "{left} {sign} {right}");
        }
    }
}

#[test]
fn a_constant_at_either_end_of_the_integers_compares_as_any_other() {
    let numbers = [i64::MIN + 1, -1, 0, 1, i64::MAX];
    for (left, right) in numbers.into_iter().flat_map(|left| numbers.map(|right| (left, right))) {
        let setup = format!("set #a {left}");
        let found = ["<", "<=", "=", "<>", ">=", ">"];
        assert_eq!(
            found.map(|sign| holds(&setup, &format!("#a {sign} {right}"))),
            [
                left < right,
                left <= right,
                left == right,
                left != right,
                left >= right,
                left > right
            ],
            "{left} and {right}"
        );
    }
}

#[test]
fn logic_has_no_precedence_but_has_brackets() {
    assert!(!holds("", "1 = 1 || 1 = 1 && 1 = 0"));
    assert!(holds("", "(1 = 1) OR ((1 = 1) and (1 + 1) * 2 = 0)"));
    assert!(!holds("", "2 > 1 xor 3 > 1"));
    assert!(holds("", "(1 = 1 and 5, 5 0) or 1 = 2"));
}

#[test]
fn a_value_beside_a_sign_is_one_word_whatever_it_holds() {
    let setup = "set $a salt and (pepper\nset $b SALT and (Pepper\nset $none\nset $date 1-1";
    assert!(holds(setup, "$a = $b"));
    assert!(holds(setup, "$a = \"salt and (pepper\""));
    assert!(holds(setup, "$none = \"\" and %list [1] = $none"));
    assert!(!holds(setup, "$date = 0"));
}

#[test]
fn text_may_have_several_words_or_a_comment() {
    assert!(holds("set $s red fox", "$s = Red Fox"));
    assert!(!holds("set $s red fox", "$s = red hen"));
    assert!(holds("set $s red", "$s = red means stop"));
    assert!(holds("set #n 5", "#n = 5 lives left"));
}

#[test]
fn a_string_can_be_a_whole_condition() {
    assert!(holds("set $test 2 > 1", "$test"));
    assert!(holds("set $point 4, 4", "$point 0"));
    assert!(holds("", "1") && !holds("", "0"));
}

#[test]
fn an_undefined_variable_is_text_unless_it_is_in_arithmetic() {
    assert!(holds("", "#x <> 0"));
    assert_eq!(failure("if #x + 1 > 0\nend_if"), "1: `#x` has no value");
}

#[test]
fn the_last_message_is_searched_for_a_part() {
    assert!(holds("", "lastmsg no gold or (gems"));
    assert!(!holds("", "lastmsg silver"));
    assert!(holds("set $a silver\nset $b no gold", "lastmsg = $a or lastmsg = $b"));
    assert!(holds("set $a silver", "lastmsg <> $a"));
}

#[test]
fn if_not_takes_the_other_branch() {
    assert_eq!(logged("set #a 1\nif_not #a = 1\nlog no\nelse\nlog yes\nend_if"), "yes");
}

#[test]
fn on_text_the_inclusive_signs_look_for_a_part_and_the_arrows_do_on_anything() {
    let setup = "set $s Black Pearl\nset #n 4567";
    for condition in
        ["$s <= k pe", "\"pearl\" >= $s", "#n <- 56", "56 -> #n", "$s <-pearl", "$s<-\"black\""]
    {
        assert!(holds(setup, condition), "{condition}");
    }
    for condition in ["$s <= white", "$s >= pearl", "#n <= 56", "#n -> 56", "#n <-56"] {
        assert!(!holds(setup, condition), "{condition}");
    }
}

#[test]
fn real_numbers_compare_by_their_value() {
    let setup = "set $r 10,5\nset $p 100,20\nset #n 1";
    for condition in
        ["$r > 9", "sqrt(2) * 10 > 14", "#n < 1,5", "#n < 1.5", "$r = 10,5", "$p <> \"100,200\""]
    {
        assert!(holds(setup, condition), "{condition}");
    }
}

#[test]
fn a_time_may_have_its_unit() {
    assert!(holds("wait 10s", "timer > 9s and timer < 1m"));
}

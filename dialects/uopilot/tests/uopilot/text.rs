use crate::*;

#[test]
fn positions_count_characters_from_one() {
    replaced(
        "set $s тихий омут\nset #n 2",
        &[
            ("size($s) size (12345) size(two words) size()", "10 5 9 0"),
            (
                "posex(и $s) posex (и, $s, 3) posex(И $s) posex(\"й о\" $s) posex(\"\" $s)",
                "2 4 0 5 0",
            ),
            ("copy($s #n + 5 99)|copy($s 0 #n)|copy($s 11 1)|copy($s 1 -1)", "омут|ти||"),
            (
                "delete($s 1 6)|delete($s 6 99)|delete($s 99 1)|delete($s 0 1)",
                "омут|тихий|тихий омут|тихий омут",
            ),
            (
                "insert(- $s 2)|insert(! $s 99)|insert($s x 0)",
                "т-ихий омут|тихий омут!|тихий омутx",
            ),
            ("copy(delete ($s 1 6) posex(м $s) - 6, size(ab))", "му"),
            ("posex(; a;b)", "2"),
        ],
    );
}

#[test]
fn texts_are_changed_and_counted() {
    replaced(
        "set $s \"  a b \"",
        &[
            (
                "string_replace(МАма а о) string_replace(МАма а о all) string_replace(ab \"\" x)",
                "Мома Момо ab",
            ),
            ("string_replace($s \" \" \"\" all)", "ab"),
            ("string_count(ab abcab Ab) string_lower(ЁЖ Up) string_upper (ёж)", "2 ёж up ЁЖ"),
            ("trim($s)|ltrim($s)|rtrim($s)", "a b|a b |  a b"),
            ("string_letters(a1-b22) string_digits(a0b07) string_digits(ab)", "a-b 007 -1"),
        ],
    );
}

#[test]
fn characters_have_the_numbers_of_windows_1251() {
    replaced(
        "",
        &[
            ("chr(65)chr(255)chr(168) chr(-1) ord(Яр) ord(ё) ord()", "AяЁ -1 223 184 0"),
            (
                "hex2dec(ff) hex2dec(0x10) hex2dec(fg) dec2hex(255) chartohex(Aя)",
                "255 16 -1 FF 41FF",
            ),
            ("is_real(2,5) is_real(-3) is_real(2x) is_string(2x) is_string(7)", "1 1 0 1 0"),
        ],
    );
}

#[test]
fn regexp_gives_the_place_and_the_text_of_the_first_match() {
    for (subject, pattern, found) in [
        ("цена 275 монет", r"\d+", "1 6 275"),
        ("цена 275 монет", "[м-о]+", "1 3 н"),
        ("цена 275 монет", r"\w+", "1 6 275"),
        ("цена 275 монет", r"(?<=\d )м.+$", "1 10 монет"),
        ("дом ★ 7", r"★\s(\d)", "1 5 ★ 7"),
        ("to be be", r"\b(\w+) \1", "1 4 be be"),
        ("ab12", r"(?x) [a-z] (?=\d)", "1 2 b"),
        ("Oak", "oak", "0 -1 -1"),
        ("Oak", "(?i)oak", "1 1 Oak"),
    ] {
        let script = format!(
            "set $s {subject}\nset $e \"{pattern}\"\nset #f regexp (#p $h $s $e)\nlog #f #p $h"
        );
        assert_eq!(logged(&script), found, "{pattern}");
    }
    assert_eq!(logged(r"log regexp(#p %h [2] a-42 (\d)+) %h [2]"), "1 42");
    assert!(
        failure("log regexp(#p $h a \"(\")")
            .starts_with("1: the regular expression cannot be used")
    );
}

#[test]
fn words_and_numbers_are_picked_from_a_text() {
    let pick = |line| logged(&format!("set $s go  north 64 steps\n{line}\nlog [$w]"));
    let words = ["2", "0", "9", "-2"].map(|place| pick(format!("get word $w {place} $s")));
    assert_eq!(words, ["[north]", "[]", "[]", "[64 steps]"]);
    let numbers = ["$s", "is ff", "no such thing"]
        .map(|text| pick(format!("get number #n #p {text}\nset $w #n #p")));
    assert_eq!(numbers, ["[64 3]", "[255 2]", "[-1 3]"]);
}

#[test]
fn eval_substitutes_again_or_runs_a_line() {
    replaced(
        "set #i 2\nset #slot2 9\nset $name \"#i\"",
        &[("eval(#slot#i) eval(# slot #i) eval ($name and $name)", "9 9 2 and 2")],
    );
    let script = "set #i 7\neval (set #new#i 5)\neval (set #i #i + 1)\nset $line \"log #i\"\neval ($line)\nlog eval(#new7)\n\
                  eval (gosub part#i)\neval (call p 3)\nend_script\n:part8\nlog eight\nreturn\nproc p #n\nlog #n\nend_proc";
    assert_eq!(logged(script), "8|5|eight|3");
    assert_eq!(logged("set #i 1\neval (set #made#i 5)\nwait 10\nlog eval(#made#i)"), "5");
    assert_eq!(failure("eval (if 1 = 1)"), "1: `eval` cannot run `if`");
    assert_eq!(failure("wait 1\neval (lefft 1 1)"), "2: `lefft 1 1` is no command");
    assert_eq!(needed("eval (say hi)"), "keyboard");
}

use crate::{failure, output};

#[test]
fn values_print_as_python_prints_them() {
    for (value, shown) in [
        ("6", "6.0"),
        ("2 + 0.25", "2.25"),
        ("1 - 3", "-2.0"),
        ("0 * -1", "-0.0"),
        ("1 / 3", "0.3333333333333333"),
        ("12_000", "12000.0"),
        ("9999999999999998", "9999999999999998.0"),
        ("2.5e16", "2.5e+16"),
        ("0.0001", "0.0001"),
        ("-0.000099", "-9.9e-05"),
        ("1e-200", "1e-200"),
        ("1e300 * -1e300", "-inf"),
        ("inf - inf", "nan"),
    ] {
        assert_eq!(output(&format!("var v = {value}\nprintvar v")), format!("v = {shown}\n"));
    }
}

#[test]
fn names_keep_their_case_and_values_are_copied() {
    assert_eq!(output("var è = 1\nvar È = è\nvar è = 2\nprintvar È"), "È = 1.0\n");
}

#[test]
fn print_collapses_blanks_but_keeps_other_characters() {
    assert_eq!(output("print\u{a0}a \t b\u{a0}c  ; d\nprint"), "a b\u{a0}c\n\n");
}

#[test]
fn bad_arithmetic_names_its_line() {
    assert_eq!(failure("var z = -0\n\nvar q = 1 / z"), "3: division by zero");
    assert_eq!(failure("var n = n + 1"), "1: the variable `n` has not been set");
}

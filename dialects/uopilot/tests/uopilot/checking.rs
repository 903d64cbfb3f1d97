use clickhost_sdk::Dialect;

use crate::*;

#[test]
fn every_error_is_reported_with_its_line_and_column() {
    let script = "left 1\nset #я (1 + 2\nwait 1.5s\nset hits 3\nset timr\nsendex {Entr}\n  call helo\n\
                  proc hello\nend_proc\nif < 3\nend_if\nload_script 1 gone.txt";
    assert_eq!(
        found(script, Severity::Error),
        [
            "1:7 a number is missing / ",
            "2:8 this `(` is not closed where it should be / ",
            "3:7 numbers are whole, so they take no point / ",
            "4:5 `hits` is read-only / ",
            "5:5 `timr` cannot be set / did you mean `timer`?",
            "6:8 there is no key `{Entr}` / did you mean `enter`?",
            "7:8 there is no procedure `helo` / did you mean `hello`?",
            "10:4 `<` needs a value on each side / ",
            "12:15 there is no file gone.txt / ",
        ]
    );
}

#[test]
fn a_parameter_that_does_not_fit_is_named_before_the_run() {
    for (line, message) in [
        ("left 1 2 nooffest", "`nooffest` is no parameter of this command"),
        ("move 1 2 ^", "`^` is no parameter of this command"),
        ("left 1 2 @", "`@` is no parameter of this command"),
        ("left 1 2 3 4 5 6 7 8", "`8` is no parameter of this command"),
        ("drag 1 2 3 4 abs", "`abs` is no parameter of this command"),
        ("get color #c 1 2 3 4", "`4` is no parameter of this command"),
        ("if 1 2 3 4 5", "did not expect `5` here"),
        ("get mouse_pos #x", "`get mouse_pos` lacks a variable to set"),
        ("get clipboard %a lines", "`get clipboard` has no parameter for `lines`"),
        ("get scripts %a", "there is no `get scripts`"),
        ("set volume 3", "`volume` cannot be set"),
        ("set year 3", "`year` is read-only"),
        ("sort_array %a 1 asc", "`sort_array` has no parameter for `asc`"),
        ("sort_array #a", "`sort_array` needs an array such as `%list` in the place of `#a`"),
        ("showwindow 5 fullscreen", "`showwindow` has no parameter for `fullscreen`"),
        ("stop_script 1 wait", "`stop_script` has no parameter for `wait`"),
        ("start_script 1 now", "`start_script` has no parameter for `now`"),
        ("log copy(abc 1)", "`copy` lacks a number"),
        ("log copy(abc 1 2 3)", "`copy` has no parameter for `3`"),
        ("log power(2)", "`power` lacks a number"),
        ("log sqrt(4 9)", "`sqrt` has no parameter for `9`"),
        (
            "set #n findimage (0 0 9 9 (a.bmp) %a 2 80 1 0 fast)",
            "`findimage` has no parameter for `fast`",
        ),
        ("set #n indexof (%a exact (b))", "`indexof` has no parameter for `(b)`"),
        ("if strlen($s) > 1", "there is no function `strlen`"),
        ("send {Entr}", "there is no key `{Entr}`"),
        ("sendex {255}", "there is no key `{255}`"),
    ] {
        let errors = found_in(second(line), Severity::Error);
        assert!(errors.len() == 1 && errors[0].contains(message), "{line}: {errors:?}");
    }
}

#[test]
fn what_may_be_a_comment_or_a_mistake_is_a_warning() {
    for (line, message) in [
        ("left 1 2 the door", "`the door` follows the value, so it is a comment"),
        ("wait 100 200", "`200` follows the value, so it is a comment"),
        ("set $s strlen(abc)", "there is no function `strlen`, so this is text"),
        ("beep_twice 3", "`beep_twice` is no command"),
        ("delete ($s 1 2)", "the value of `delete` is not used"),
        ("wait 1\n(* left 1 1", "this `(*` has no `*)`"),
    ] {
        let warnings = found_in(second(line), Severity::Warning);
        assert!(warnings.len() == 1 && warnings[0].contains(message), "{line}: {warnings:?}");
    }
    assert_eq!(
        found_in(second("left 1 2 дверь\nwait 5 - wait a little"), Severity::Warning),
        [""; 0]
    );
}

#[test]
fn likely_mistakes_are_warnings() {
    let script = "lefft 1 2\nendif\nend if\nend_if\nset #count 1\nwait #cuont\ngoto finsh\n:finish\n\
                  start_script 3\nwhile 1 = 1";
    assert_eq!(
        found(script, Severity::Warning),
        [
            "1:1 `lefft` is no command, so this line is a comment / did you mean `left`?",
            "2:1 `endif` is no command, so this line is a comment / did you mean `end_if`?",
            "3:1 `end` is no command, so this line is a comment / did you mean `end_if`?",
            "4:1 this `end_if` belongs to no `if`, so it does nothing / ",
            "6:6 no line sets `#cuont` / did you mean `#count`?",
            "7:6 there is no label `finsh` / did you mean `finish`?",
            "9:14 there is no script 3, so this does nothing / load one with --set script.3=FILE",
            "10:0 this `while` has no `end_while` / the script fails if it has to skip to that end",
        ]
    );
}

#[test]
fn prose_is_a_comment_without_a_warning() {
    let script = "Let it run all night\nLift\nend of the first part\nЭто комментарий\n; left 1 1\n-----\n// left";
    assert_eq!(
        [found(script, Severity::Warning), found(script, Severity::Error)].concat(),
        [""; 0]
    );
    assert_eq!(done(script), "");
}

#[test]
fn grants_are_listed_by_line_through_scripts_and_macros() {
    let script = "drag 1 1 2 2\nif 1 1 0\nend_if\nexec \"a b\" c\nmacro_load m\nload_script 1 one\nalarm\n\
                  set $p 1 1\ndrag $p $p 5\ndrag $p $p";
    let trial =
        once(script).file("one", "\nterminate x").file("m", r#"{"t":0,"op":"text","text":"a"}"#);
    let needs = trial.check::<UoPilot>().needs.into_iter();
    let needs: Vec<_> =
        needs.map(|need| format!("{} {}{}", need.grant, need.at.file, need.at.line)).collect();
    assert_eq!(
        needs.join("|"),
        "mouse 1|mouse 9|mouse 10|screen 2|files 5|files 6|stage 7|keyboard 9|keyboard 5|windows one2|exec=a b 4"
    );
}

#[test]
fn a_program_named_by_a_variable_is_pointed_out() {
    assert!(found("exec $tool", Severity::Warning)[0].contains("a variable names the program"));
}

#[test]
fn wrong_settings_are_usage_errors() {
    for (key, value) in [
        ("linedelay", "-1"),
        ("color-range", "hue"),
        ("version", "3"),
        ("script.0", "a"),
        ("script.100", "a"),
        ("script.1", "gone"),
    ] {
        assert_eq!(
            once("").file("a", "wait 1").setting(key, value).run::<UoPilot>().status,
            2,
            "{key}"
        );
    }
}

#[test]
fn detection_scores_each_line_by_the_grammar() {
    for (line, score) in [
        ("left 10 20", 2),
        (":top", 2),
        ("set #a 1", 2),
        ("set a 1", 1),
        ("if < n 3", 1),
        ("// left", 0),
        ("jump a", 0),
    ] {
        assert_eq!(UoPilot::detect("a.txt", line), score, "{line}");
    }
}

#[test]
fn a_script_with_no_commands_ends() {
    assert_eq!(
        finish(Trial::new("only words\n")).diagnostics[0].message,
        "the script has no commands"
    );
}

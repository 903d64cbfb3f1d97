use clickhost_sdk::{Dialect, Severity};

use crate::*;

fn found(text: &str, severity: Severity) -> Vec<String> {
    let diagnostics = once(text).check::<UoPilot>().diagnostics.into_iter();
    let wanted = diagnostics.filter(|found| found.severity == severity);
    wanted
        .map(|found| {
            format!("{}:{} {} / {}", found.at.line, found.at.column, found.message, found.help)
        })
        .collect()
}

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
fn unsupported_features_are_named() {
    for (line, name) in [
        ("findimage (0 0 9 9 (a.bmp) %a)", "findimage"),
        ("set #n FindImage (0 0 9 9 (a.bmp) %a)", "FindImage"),
        ("set %a findimage (0 0 9 9 (a.bmp) %a)", "findimage"),
        ("set $s prompt (Who)", "prompt"),
        ("say copy($s 1 2)", "copy"),
        ("get clipboard $s", "get clipboard"),
        ("set clipboard text", "set clipboard"),
        ("write (out.txt line)", "write"),
        ("if mousepos_x > 4", "mousepos_x"),
        ("--lua", "--lua"),
    ] {
        let errors = found(line, Severity::Error);
        assert!(
            errors[0].contains(&format!("`{name}`")) && errors[0].contains("not supported"),
            "{errors:?}"
        );
    }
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
    assert_eq!(once(script).check::<UoPilot>().diagnostics, []);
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

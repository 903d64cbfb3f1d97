use std::rc::Rc;

use clickhost_run::Run;
use clickhost_sdk::{Dialect, Report, Script, Severity};

use crate::{lines, trial};

fn remarks(script: &str, severity: Severity) -> Vec<String> {
    let found =
        trial(script).check::<Run>().diagnostics.into_iter().filter(|it| it.severity == severity);
    found
        .map(|it| format!("{}:{} {} ({})", it.at.line, it.at.column, it.message, it.help))
        .collect()
}

#[test]
fn errors_have_a_place_and_a_remedy() {
    for (script, expected) in [
        (":again | jump agian", "2:6 there is no label `agian` (did you mean `again`?)"),
        ("move 1", "1:1 this `move` cannot take 1 value (write `move X Y`)"),
        ("pause 1 2 3", "1:1 this `pause` cannot take 3 values"),
        ("if 1 < 2", "1:6 `<` needs two values after it (an operator goes before"),
        ("press entre", "1:7 there is no key `entre` (did you mean `enter`?)"),
        ("optionon ofset 1 2", "1:10 `ofset` is no option (did you mean `offset`?)"),
        ("scroll left", "1:8 `left` is no direction to scroll in (the choices are up, down)"),
        ("create colour c 1 2 3", "1:8 `colour` is no type (did you mean `color`?)"),
        ("create color c 1 2 3 | set c 4", "2:1 this `set` cannot take 1 value"),
        ("set not 1", "1:5 `not` is reserved"),
        ("set .x 1", "1:5 `.x` starts with a period"),
        ("set t .timestamp", "1:7 `.timestamp` is only for `printval`"),
        ("for i 1 random 1 | end", "1:9 `for` takes no clauses"),
        ("for i 1 2 1", "1:1 this `for` has no `end`"),
        ("end", "1:1 this `end` has no `for`"),
        ("break", "1:1 this `break` is in no `for` loop"),
        ("if 1 |   [", "2:3 this bracket is never closed"),
        ("loadimage s | move s 1", "2:1 a screenshot stands where a number is needed"),
        ("saveimage s", "1:11 `s` is no screenshot"),
        ("type .\u{1b}", "1:1 '\\u{1b}' cannot be typed"),
        ("run lost", "1:5 there is no file lost.txt (`run` looks beneath the root folder"),
        (&format!("if {}1", "not ".repeat(1024)), "1:1 a command may be at most 4096 bytes"),
    ] {
        let errors = remarks(script, Severity::Error);
        assert!(matches!(&errors[..], [only] if only.starts_with(expected)), "{errors:?}");
    }
}

#[test]
fn doubtful_lines_get_warnings() {
    for (script, expected) in [
        ("mvoe 1 2", "1:1 `mvoe` is no command, so this line is a comment (did you mean `move`?)"),
        ("Println .hi", "1:1 `Println` is no command"),
        ("println.hi", "1:1 `println.hi` is no command"),
        (":a | jmp a", "2:1 `jmp` is no command"),
        (
            "set speed 1 | pause sped",
            "2:7 `sped` is never set, so it is worth 0 (did you mean `speed`?)",
        ),
        ("pause 1.5", "1:7 `1.5` is read as the one number 15 (Run has whole numbers only"),
        ("left 700,60", "1:6 `700,60` is read as the one number 70060 (only spaces separate"),
        ("left 700,600", "1:6 `700,600` is read as the one number 700600"),
        ("set x 10,20 | move 1,200 x", "1:7 `10,20` is read as the one number 1020"),
        ("F6::{ | Click 100, 200 | Sleep 100", "0:0 this looks like AutoHotkey"),
        ("move 1 2 3", "1:1 this gives 3 values, and uses only the first 2"),
        ("print hello", "1:7 this line has no text"),
        (":a | :a", "2:1 line 1 has the same label"),
        ("]", "1:1 this bracket closes nothing"),
    ] {
        let warnings = remarks(script, Severity::Warning);
        assert!(matches!(&warnings[..], [only] if only.starts_with(expected)), "{warnings:?}");
    }
}

#[test]
fn prose_gets_no_warning() {
    let prose = "Move the window first | Press any key | Set up the game | Run this at night | \
                 Type your name. | .left 1 2 | For best results wait | If in doubt stop | and so on";
    assert_eq!(remarks(prose, Severity::Warning), [""; 0]);
}

#[test]
fn grants_are_listed_by_file_and_line() {
    let script =
        "pause 5 | left 2 | pause 1 2 3 4 5 | run c | loadimage s | if scan s 1 2 3 | setargto p n";
    let checked =
        trial(script).file("c.txt", "\ntype .x").argument("pcolorat,1,2,3,4,5").check::<Run>();
    let needs: Vec<_> = checked
        .needs
        .iter()
        .map(|it| format!("{} {}:{}", it.grant, it.at.file, it.at.line))
        .collect();
    let expected =
        "mouse :2, screen :3, screen :7, files :4, files :5, storage :5, keyboard c.txt:2";
    assert_eq!(needs.join(", "), expected);
}

#[test]
fn an_argument_to_a_sub_script_can_need_the_screen() {
    let screen_lines = |script: &str| {
        let child = "create color c 0 0 0\nsetargto c c\nsetargto n n";
        let needs =
            trial(script).file("a.txt", child).file("b.txt", "run a cat,1,2").check::<Run>();
        let needs = needs.needs.into_iter().filter(|need| need.grant == "screen");
        needs.map(|need| need.at.line).collect::<Vec<_>>()
    };
    assert_eq!(screen_lines("run a c1,2,3 nformat,1 xat,1,2"), [0; 0]);
    assert_eq!(screen_lines("run a nnot,colorat,1,2,3,4,5"), [3]);
    assert_eq!(screen_lines("run a | run b"), [2]);
}

#[test]
fn too_many_variables_are_refused() {
    let script = |count| (0..count).map(|number| format!("set v{number} 1\n")).collect::<String>();
    assert_eq!(remarks(&script(99_999), Severity::Error), [""; 0]);
    assert!(remarks(&script(100_001), Severity::Error)[0].contains("100000 variables"));
}

#[test]
fn detection_scores_each_line_by_the_grammar() {
    for (text, score) in [
        ("left 10 20", 2),
        ("jump unseen", 2),
        ("create color c 1 2 3 | pause 1 2 c", 4),
        ("move 1 2 0.5", 1),
        ("print hello", 1),
        ("if #a > 3", 1),
        ("wait 5", 0),
    ] {
        assert_eq!(Run::detect("a.txt", &lines(text)), score, "{text}");
    }
}

#[test]
fn a_snapshot_of_another_script_is_rejected() {
    let compile = |text: &str| {
        let script =
            Script { name: "a".into(), text: text.into(), arguments: vec![], settings: vec![] };
        Rc::new(Run::compile(&script, &mut Report::default()))
    };
    let saved = Run::start(compile("\n\nquit")).save();
    assert_eq!(Run::restore(compile("quit"), saved).err().unwrap(), "line 3 has no statement");
}

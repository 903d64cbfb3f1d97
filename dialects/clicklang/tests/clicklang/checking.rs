//! What is found before the game starts.

use clickhost_sdk::{Dialect, OWN_EXTENSION_SCORE, Severity};

use super::*;

fn found(trial: Trial, severity: Severity) -> Vec<String> {
    let diagnostics = trial.check::<Clicklang>().diagnostics;
    assert!(diagnostics.iter().all(|found| found.severity == severity), "{diagnostics:?}");
    diagnostics.iter().map(describe).collect()
}

fn help(text: &str) -> String {
    trial(text).check::<Clicklang>().diagnostics.remove(0).help
}

#[test]
fn every_error_is_reported_with_its_place_and_nothing_runs() {
    let text = "log early\nsetadd a 1\nset 5 1\nset deltatime 1\nif a>=1 1\nwhile 1=1 x\ngoto 0\n\
        goto 14\nfunc absent\nfunc broken\nplaysound\nif 1=1 -1\n";
    let trial = trial(text).file("broken.cttf", "\n  setred\n");
    assert_eq!(trial.run::<Clicklang>().events, [""; 0]);
    assert_eq!(
        found(trial, Severity::Error),
        [
            ":2:11 a value is missing",
            ":3:5 `5` cannot name a variable",
            ":4:5 `deltatime` belongs to the game and cannot be set",
            ":5:4 `a>=1` is no condition",
            ":6:11 `x` is no whole number of lines",
            ":7:6 there is no line 0: this file has lines 1 to 12",
            ":8:6 there is no line 14: this file has lines 1 to 12",
            ":9:6 there is no file absent.cttf",
            ":11:10 a file name is missing",
            ":12:8 `-1` is no whole number of lines",
            "broken.cttf:2:9 a value is missing",
        ]
    );
}

#[test]
fn help_gives_the_usage_or_the_likely_word() {
    assert_eq!(help("setran r 1\n"), "write `setran VARIABLE MIN MAX`");
    assert_eq!(help("if leftclick 0\n"), "did you mean `leftclicked`?");
    assert_eq!(help("set speed 1\nset x sped\n"), "did you mean `speed`?");
    assert_eq!(help("setgaol 5\n"), "did you mean `setgoal`?");
}

#[test]
fn comments_that_look_like_commands_get_a_warning() {
    for line in [
        "Setgoal 5",
        "[update]",
        "stetext Hello there",
        "lgo n",
        "fucn draw",
        "setad n n 1",
        "Quit",
    ] {
        let warnings = found(trial(&format!("set n 1\n{line}\n")), Severity::Warning);
        let first = line.split(' ').next().unwrap();
        assert_eq!(warnings, [format!(":2:1 `{first}` is no command, so this line is a comment")]);
    }
}

#[test]
fn prose_gets_no_warning() {
    let text = "Set the goal\nLog the score here\nIf you win, good\nWin by clicking\nfun times\n\
        long live\nlet it be\nWhile waiting 3\n#quit\n// setgoal 5\nquite so\n";
    assert_eq!(found(trial(text), Severity::Warning), [""; 0]);
}

#[test]
fn doubtful_lines_get_a_warning() {
    let text = "set a b\nquit now\nwhile a<1 1\nif a=0 3\nif a=0 1\nwhile a<0 2\n\n\nif a=0 9\n\
        [Update]\n[Update]\nfunc part\nwhile a<0 2\n\n";
    assert_eq!(
        found(trial(text).file("part.cttf", "[Update]\n"), Severity::Warning),
        [
            ":1:7 `b` is never set, so it is 0",
            ":2:6 the rest of this line is ignored",
            ":4:0 this covers 0 of its 3 lines, since the enclosing `while` ends first",
            ":6:0 this loop goes on past line 6, where its `if` ends",
            ":9:0 this covers 0 of its 9 lines, since `[Update]` comes first",
            ":11:0 only the first `[Update]` counts",
            ":13:0 this covers 1 of its 2 lines, since the file ends first",
            "part.cttf:1:0 `[Update]` does nothing in a `func` file",
        ]
    );
}

#[test]
fn grants_are_listed_by_line() {
    let trial = trial("log a\nfunc keep\nplaysound a.wav\n").file("keep.cttf", "savevar 1 one\n");
    let needs = trial.check::<Clicklang>().needs.into_iter();
    let needs = needs.map(|need| format!("{} {}:{}", need.grant, need.at.file, need.at.line));
    assert_eq!(Vec::from_iter(needs), ["files :2", "files :3", "storage keep.cttf:1", "stage :0"]);
}

#[test]
fn a_name_may_be_as_long_as_a_storage_key() {
    let save = |length: usize| trial(&format!("savevar 1 {}\n", "k".repeat(length)));
    assert_eq!(found(save(256), Severity::Error), [""; 0]);
    assert_eq!(found(save(257), Severity::Error), [":1:11 a name cannot be over 256 bytes long"]);
}

#[test]
fn detection_scores_lines_and_the_extension() {
    assert_eq!(Clicklang::detect("a.txt", "setgoal 5\nprose\n[Update]\nif spacekey 1\n"), 6);
    assert_eq!(Clicklang::detect("a.txt", "set #a 1\nif #a = 1\nset x 1 2\nleft 10 20\n"), 3);
    assert_eq!(Clicklang::detect("A.CTTM", "quit\n"), OWN_EXTENSION_SCORE + 2);
}

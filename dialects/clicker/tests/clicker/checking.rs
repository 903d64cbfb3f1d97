use std::rc::Rc;

use clickhost_clicker::Clicker;
use clickhost_sdk::{Dialect, Report, Script, testing::Trial};

fn remarks(trial: Trial) -> Vec<String> {
    let found = trial.check::<Clicker>().diagnostics.into_iter();
    found
        .map(|it| format!("{}:{} {} | {}", it.at.line, it.at.column, it.message, it.help))
        .collect()
}

#[test]
fn every_mistake_is_reported_with_its_place() {
    let script = "label top\n  Click\nclick middle\nmove 1\nvar a = 1 % 2\nvar $MOUSE_X = 1\n\
                  wait $MOUSE_Z\ncall tpo\nlabel top\nvar 3 = 4\nvar size = 1\nwait sise";
    assert_eq!(
        remarks(Trial::new(script)),
        [
            "2:3 there is no command `Click` | did you mean `click`?",
            "3:7 there is no button `middle` | the choices are left, right",
            "4:1 the arguments do not fit `move` | write `move X Y [SECONDS]`",
            "5:11 there is no operator `%` | the choices are +, -, *, /",
            "6:5 `$MOUSE_X` starts with `$`, and so cannot be set | ",
            "7:6 there is no special variable `$MOUSE_Z` | did you mean `$MOUSE_X`?",
            "8:6 there is no label `tpo` | did you mean `top`?",
            "9:7 line 1 already has the label `top` | ",
            "10:5 `3` is a number, not a variable | ",
            "12:6 `sise` is no number and is never set, so this line will fail | did you mean `size`?",
        ]
    );
}

#[test]
fn the_first_counted_jump_gets_a_note_on_the_setting() {
    let notes = remarks(Trial::new("label a\njump a\njump a 2\njump a 3"));
    assert!(
        matches!(&notes[..], [note] if note.starts_with("3:0") && note.contains("jump=passes"))
    );
}

#[test]
fn an_unknown_value_of_the_setting_is_wrong_usage() {
    assert_eq!(Trial::new("click").setting("jump", "far").run::<Clicker>().status, 2);
}

#[test]
fn only_lines_that_use_the_mouse_need_it() {
    let needs = Trial::new("setoffset\nclick\nwait 1\ngoback").check::<Clicker>().needs;
    let needs: Vec<_> = needs.iter().map(|need| (&*need.grant, need.at.line)).collect();
    assert_eq!(needs, [("mouse", 2), ("mouse", 4)]);
}

#[test]
fn too_many_names_are_refused() {
    let labels = |count| (0..count).map(|number| format!("label l{number}\n")).collect::<String>();
    assert!(remarks(Trial::new(&labels(100_000))).is_empty());
    assert!(remarks(Trial::new(&labels(100_001)))[0].contains("100000 names"));
}

#[test]
fn detection_scores_each_line_by_the_grammar() {
    for (line, score) in
        [("move 1 2", 2), ("jump far 3", 2), ("pause 500", 1), ("left 1 2", 0), ("; x", 0)]
    {
        assert_eq!(Clicker::detect("a.txt", line), score, "{line}");
    }
}

#[test]
fn a_snapshot_of_another_script_is_rejected() {
    let compile = |text: &str| {
        let script =
            Script { name: "a".into(), text: text.into(), arguments: vec![], settings: vec![] };
        Rc::new(Clicker::compile(&script, &mut Report::default()))
    };
    let saved = Clicker::start(compile("\nclick")).save();
    assert_eq!(Clicker::restore(compile("click"), saved).err().unwrap(), "line 2 has no command");
}

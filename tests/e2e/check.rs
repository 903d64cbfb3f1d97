//! `clickhost check`.

use serde_json::{Value, json};

use crate::support::Case;

fn with_sub_script() -> Case {
    Case::new("left 1 1\nrun part\nmvoe 2 2\n").file("part.txt", "pause 5\ntype .hi\n")
}

#[test]
fn it_gives_the_dialect_the_needs_and_the_command() {
    let case = with_sub_script();
    let done = case.clickhost("check script.txt");
    done.exits(0).says("script.txt:3:1: warning").says("did you mean `move`?").prints(
        "script.txt
  dialect  run, detected
  found    0 errors, 1 warning
  needs    mouse (on by default): line 1
  needs    files (on by default): line 2
  needs    keyboard (--allow keyboard): part.txt line 2
  run it   clickhost run --dialect run --allow keyboard script.txt
",
    );
    assert!(!case.path("../data").exists());
}

#[test]
fn json_has_one_object_for_each_script() {
    let done = with_sub_script()
        .file("bad.txt", "jump nowhere\npause 1\n")
        .clickhost("check --json script.txt bad.txt absent.txt");
    let reports: Vec<Value> =
        done.exits(1).stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(reports.iter().map(|report| &report["status"]).collect::<Vec<_>>(), [0, 1, 2]);
    assert_eq!(
        reports[0]["needs"][2],
        json!({"grant": "keyboard", "default": false, "places": [{"file": "part.txt", "line": 2, "column": 1}]})
    );
    let error = &reports[1]["diagnostics"][0];
    assert_eq!(
        [&error["severity"], &error["source"], &reports[1]["command"]],
        [&json!("error"), &json!("jump nowhere"), &Value::Null]
    );
    assert_eq!(reports[2]["format"], 1);
}

#[test]
fn the_command_is_quoted_for_the_shell() {
    let case = Case::empty().file("it's mine.txt", "left 1 1\npause 1\n");
    let done =
        case.spawn(case.command(crate::support::BINARY).args(["check", "it's mine.txt"])).finish();
    assert!(done.stdout.ends_with("--dialect run 'it'\\''s mine.txt'\n"), "{}", done.stdout);
}

#[test]
fn a_200_000_line_script_fits_the_default_memory() {
    let block = "set #n #n + 1\nif #n > 5 and 10, 20 255\nleft 10, 20\nend_if\nsay count #n\n";
    assert!(
        Case::new(block.repeat(40_000))
            .clickhost("check script.txt")
            .exits(0)
            .stdout
            .contains("uopilot, detected")
    );
}

#[test]
fn a_programs_name_cannot_smuggle_a_grant_into_the_command() {
    let done = Case::new("exec notify-send,exec=sh hi\nend_script\n").clickhost("check script.txt");
    assert!(!done.exits(1).says("no comma").stdout.contains("exec=sh"));
}

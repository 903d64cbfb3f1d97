//! Choosing a dialect when the user names none.

use std::fs;

use crate::support::{Case, Skeleton};

#[test]
fn each_dialect_is_recognised_and_named() {
    for (script, dialect) in [
        ("left 10 20\npause 5\n", "run"),
        ("move 1 2\nclick\n", "clicker"),
        ("left 10, 20\nend_script\n", "uopilot"),
        ("setgoal 3\nquit\n", "clicklang"),
        (include_str!("../released/recording.jsonl"), "replay"),
    ] {
        Case::new(script).dry_run("").exits(0).says(&format!("detected the dialect {dialect}\n"));
    }
}

#[test]
fn a_tie_names_the_candidates_and_runs_nothing() {
    Case::new("left 10 20\n")
        .dry_run("")
        .exits(2)
        .does(&[])
        .says("choose with --dialect run or --dialect uopilot\n");
}

#[test]
fn prose_is_no_dialect() {
    Case::new("Dear diary\n").dry_run("").exits(2).says("no dialect recognises");
}

#[test]
fn another_language_is_in_no_known_dialect() {
    for script in [
        "F6::{\nLoop {\nClick 100, 200\nSleep 100\n}\n}\n",
        "import time\nfor i in range(9):\n    time.sleep(1)\n    print(i)\n",
    ] {
        let case = Case::new(script);
        case.clickhost("check script.txt").exits(2).says("is in no known dialect");
        case.clickhost("check --dialect run script.txt").says("this looks like");
    }
}

#[test]
fn a_tie_shows_the_typos_behind_it() {
    Case::new("left 10 20\npuase 500\n")
        .dry_run("")
        .exits(2)
        .says("script.txt:2:1: warning: as run: `puase`")
        .says("equally well");
}

#[test]
fn the_users_plugins_take_part_and_a_broken_one_is_left_out() {
    let case = Case::new("left 10 20\n")
        .file(
            "../data/plugins/keen.wasm",
            Skeleton::step("(call $print TEXT)")
                .text("keen")
                .and("detect", "(return (i32.const 3))")
                .build(),
        )
        .file("../data/plugins/broken.wasm", Skeleton::with("detect", "unreachable").build());
    case.dry_run("")
        .exits(0)
        .prints("keen")
        .says("detected the dialect keen, from")
        .says("left out of detection");
    case.dry_run("--dialect keen").exits(0).prints("keen");
}

#[test]
fn a_remembered_answer_lasts_only_while_the_script_and_the_plugins_do() {
    let case = Case::new("left 1 2\npause 1\n");
    (0..2).for_each(|_| assert!(case.dry_run("").stderr.contains("dialect run")));
    case.write("script.txt", "left 1 2\nend_script\n");
    case.dry_run("").says("dialect uopilot");
    for (score, dialect) in [(0, "uopilot"), (9, "keen")] {
        case.write(
            "../data/plugins/keen.wasm",
            Skeleton::with("detect", &format!("(return (i32.const {score}))")).build(),
        );
        case.dry_run("").says(&format!("dialect {dialect}"));
    }
}

#[test]
fn a_named_dialect_compiles_no_other() {
    let case = Case::new("click\n").env("CLICKHOST_CACHE_DIR", "cache");
    case.dry_run("--dialect clicker").exits(0);
    assert_eq!(fs::read_dir(case.path("cache/compiled")).unwrap().count(), 1);
}

//! The files grant.

use std::os::unix::fs::symlink;

use crate::support::{Case, Done};

fn run_part(name: &str, flags: &str) -> Done {
    let case = Case::new(format!("left 1 1\nrun {name}\n"));
    for name in ["../secret.txt", ".hidden.txt", ".git/inner.txt", "data/storage/value.txt"] {
        case.write(name, "println .secret\n");
    }
    case.write("lib/part.txt", "println .part\n");
    ["twin.txt", "TWIN.txt"].into_iter().for_each(|name| case.write(name, "\n"));
    for (target, link) in [
        ("../secret.txt", "out.txt"),
        ("..", "up"),
        (".hidden.txt", "unhidden.txt"),
        ("lib/part.txt", "inside.txt"),
        ("loop.txt", "loop.txt"),
    ] {
        symlink(target, case.path(link)).unwrap();
    }
    symlink(case.path("../secret.txt"), case.path("absolute.txt")).unwrap();
    for (target, link) in [
        ("lib/part.txt", "full.txt"),
        ("lib", "folder"),
        (".hidden.txt", "full-hidden.txt"),
        ("../absent.txt", "dangling.txt"),
        ("../work/lib/part.txt", "detour.txt"),
        ("round.txt", "round.txt"),
    ] {
        symlink(case.path(target), case.path(link)).unwrap();
    }
    symlink("full.txt", case.path("chain.txt")).unwrap();
    assert!(case.command("mkfifo").arg("pipe.txt").status().unwrap().success());
    case.env("CLICKHOST_DATA_DIR", "data").dry_run(&format!("--dialect run {flags}"))
}

#[test]
fn files_beneath_the_root_are_read() {
    for name in
        ["lib/part", "./lib//part", "lib/../lib/part", "inside", "full", "FOLDER/Part", "chain"]
    {
        run_part(name, "").exits(0).prints("part\n");
    }
    run_part("secret", "--root ..").exits(0).prints("secret\n");
}

#[test]
fn there_is_no_way_out() {
    for name in [
        "../secret",
        "..\\secret",
        "lib/../../secret",
        "/etc/secret",
        "C:\\secret",
        "\\\\server\\share\\secret",
        "out",
        "OUT",
        "up/secret",
        "absolute",
        "dangling",
        "detour",
    ] {
        run_part(name, "").exits(3).prints("").does(&[]).says("script.txt:2").says("--root");
    }
}

#[test]
fn dot_files_and_storage_stay_unread() {
    for name in [".hidden", ".git/inner", "unhidden", "full-hidden"] {
        run_part(name, "").exits(3).says("dot-file");
    }
    run_part("data/storage/value", "").exits(3).says("script storage");
    run_part("lib/part", "--deny files").exits(3).says("--deny files");
}

#[test]
fn what_is_no_plain_file_is_an_error_and_no_hang() {
    run_part("pipe", "").exits(1).says("not a regular file");
    run_part("loop", "").exits(1).says("loop.txt");
    run_part("round", "").exits(1).says("round.txt");
    run_part("Twin", "").exits(1).says("differ only in letter case");
    run_part("absent", "").exits(1).says("there is no file absent.txt");
    Case::new("end_script\n")
        .dry_run("--dialect uopilot --root /dev --set script.1=zero")
        .says("not a regular file");
}

#[test]
fn a_file_that_the_user_names_may_be_given_from_the_working_folder() {
    let case = Case::empty()
        .file("mods/a.cttm", "log first\n")
        .file("mods/b.cttm", "log second\nquit\n")
        .file("c.cttm", "log third\n");
    case.clickhost("run --dry-run mods/a.cttm mods/b.cttm").exits(0).prints("first\nsecond\n");
    case.clickhost("run --dry-run mods/a.cttm c.cttm").exits(3).says("--root");
}

#[test]
fn the_root_of_a_linked_script_is_the_folder_that_it_really_is_in() {
    let case = Case::empty()
        .file("real/main.txt", "run part\n")
        .file("real/part.txt", "println .beside\n")
        .file("part.txt", "println .no\n");
    symlink("real/main.txt", case.path("script.txt")).unwrap();
    case.dry_run("--dialect run").exits(0).prints("beside\n");
}

#[test]
fn a_scripts_folder_above_the_root_is_named_and_not_read() {
    let case = Case::empty()
        .file("scripts/games/main.txt", "run lib\\greet\nrun near\n")
        .file("scripts/games/near.txt", "println .near\n")
        .file("scripts/lib/greet.txt", "println .far\n");
    let clickhost =
        |line: &str| case.clickhost(&format!("{line} --dialect run scripts/games/main.txt"));
    clickhost("run --dry-run").exits(1).prints("").says("--root scripts would find lib/greet.txt");
    let report = clickhost("check").exits(1).stdout.clone();
    assert!(
        report.contains("clickhost run --dialect run --root scripts scripts/games/main.txt"),
        "{report}"
    );
    clickhost("run --dry-run --root scripts").exits(0).prints("far\nnear\n");
}

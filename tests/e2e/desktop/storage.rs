use std::{fs, path::PathBuf};

use crate::support::{Case, Skeleton, XServer, eventually};

const COUNT_RUNS: &str = "loadvar n runs\nsetadd n n 1\nsavevar n runs\nlog n\nquit\n";

fn values(case: &Case) -> Vec<PathBuf> {
    let folders = fs::read_dir(case.path("../data/storage")).into_iter().flatten();
    let files = folders
        .flat_map(|folder| fs::read_dir(folder.unwrap().path()).unwrap())
        .map(|file| file.unwrap().path());
    files.filter(|file| file.extension().is_some_and(|end| end == "value")).collect()
}

/// Prints the value of `key`, and then stores the key's own name as its value.
fn echoing() -> Skeleton {
    Skeleton::step("(call $load TEXT (i32.const 192)) (if (i32.load8_u (i32.const 192)) (then (call $print (i32.load (i32.const 196)) (i32.load (i32.const 200))))) (call $save TEXT TEXT)").text("key")
}

#[test]
fn values_last_across_runs_and_each_script_has_its_own() {
    let server = XServer::start();
    let case = Case::empty().on(&server).file("a.cttm", COUNT_RUNS).file("b.cttm", COUNT_RUNS);
    for (script, count) in [
        ("a.cttm", "1\n"),
        ("./a.cttm", "2\n"),
        ("b.cttm", "1\n"),
        ("--dry-run a.cttm", "1\n"),
        ("a.cttm", "3\n"),
    ] {
        case.clickhost(&format!("run {script}")).exits(0).prints(count);
    }
}

#[test]
fn format_1_is_read_and_a_later_one_is_left_alone() {
    let server = XServer::start();
    let case = echoing().case().on(&server);
    case.run("--plugin plugin.wasm").exits(0).prints("");
    let file = values(&case).remove(0);
    assert_eq!(fs::read_to_string(&file).unwrap(), "clickhost storage 1\n\"key\"\nkey");
    fs::write(&file, "clickhost storage 1\n\"key\"\nkept\nwhole").unwrap();
    case.run("--plugin plugin.wasm").exits(0).prints("kept\nwhole");
    fs::write(&file, "clickhost storage 2\nfuture").unwrap();
    case.run("--plugin plugin.wasm").exits(2).says("a later clickhost wrote it");
    assert_eq!(fs::read_to_string(&file).unwrap(), "clickhost storage 2\nfuture");
}

#[test]
fn a_kill_in_the_middle_of_a_write_leaves_a_whole_value() {
    let server = XServer::start();
    let rewrite = "(call $grow (i32.const 130)) (loop (memory.fill (i32.const 400000) (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const 8000000)) \
                   (call $save TEXT (i32.const 400000) (i32.const 8000000)) (drop (call $sleep (i64.add (call $now) (i64.const 1000)))) (br 0))";
    let case = Skeleton::step(rewrite).text("key").case().on(&server);
    for _ in 0..3 {
        let mut running = case.start_script("--plugin plugin.wasm");
        running.until_traced("save", 1);
        let file = values(&case).remove(0);
        let files = || fs::read_dir(file.parent().unwrap()).unwrap().count();
        let before = files();
        eventually("another write has begun", || files() != before);
        drop(running);
        let stored = fs::read(&file).unwrap();
        let value = stored.strip_prefix(b"clickhost storage 1\n\"key\"\n").unwrap();
        assert!(value.len() == 8_000_000 && value.iter().all(|byte| *byte == value[0]));
    }
}

//! Limits that the system puts on clickhost itself.

use std::fs;

use crate::support::{BINARY, Case, Done, Skeleton, XServer, repository};

fn under(limit: &str, case: &Case, flags: &str) -> Done {
    let line = format!("run --dry-run --trace ../trace {flags} script.txt");
    case.spawn(case.command("prlimit").args([limit, BINARY]).args(line.split(' '))).finish()
}

#[test]
fn a_script_runs_in_a_small_address_space() {
    under("--as=1500000000", &Case::new("print in\n"), "--dialect clicker").exits(0).prints("in\n");
}

#[test]
fn memory_that_the_system_denies_is_not_the_plugins_fault() {
    let case = Skeleton::step(
        "(if (i32.lt_s (memory.grow (i32.const 40000)) (i32.const 0)) (then unreachable))",
    )
    .case();
    let done = under("--as=1500000000", &case, "--plugin plugin.wasm --max-memory 3GiB");
    assert_eq!(done.exits(4).says("the system has no room").trace.last().unwrap()["status"], 4);
}

#[test]
fn a_limit_on_the_size_of_files_costs_only_the_cache() {
    let case = Skeleton::step("(call $print TEXT)").text("in").case();
    under("--fsize=1000", &case, "--plugin plugin.wasm").exits(0).prints("in");
}

#[test]
fn a_plugin_is_watched_without_inotify() {
    let server = XServer::start();
    let refusal =
        "#include <errno.h>\nint inotify_init1(int flags) { errno = EMFILE; return -1; }\n";
    let case = Case::new(":again\nprintln .in\npause 20\njump again\n")
        .on(&server)
        .file("refuse.c", refusal);
    let mut compiler = case.command("cc");
    assert!(
        compiler
            .args(["-shared", "-fPIC", "-o", "refuse.so", "refuse.c"])
            .status()
            .unwrap()
            .success()
    );
    let case = case.env("LD_PRELOAD", "./refuse.so");
    let mut running = case.start_script("--watch --plugin run.wasm");
    running.until_printed("in");
    fs::copy(repository("tests/plugins/run-shouting.wasm"), case.path("run.wasm")).unwrap();
    running.until_printed("IN");
}

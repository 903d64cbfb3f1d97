//! Limits that the system puts on clickhost itself.

use std::fs;

use crate::support::{BINARY, Case, Done, Skeleton, XServer, repository};

fn under(limit: &str, case: &Case, flags: &str) -> Done {
    let line = format!("run --dry-run --trace ../trace {flags} script.txt");
    case.spawn(case.command("prlimit").args([limit, BINARY]).args(line.split(' '))).finish()
}

/// Has the functions in this C source stand in for the system's.
fn preloading(source: &str, case: Case) -> Case {
    let case = case.file("refuse.c", source);
    let flags = "-std=gnu11 -D_GNU_SOURCE -shared -fPIC -o refuse.so refuse.c".split(' ');
    assert!(case.command("cc").args(flags).status().unwrap().success());
    case.env("LD_PRELOAD", "./refuse.so")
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
    let case =
        preloading(refusal, Case::new(":again\nprintln .in\npause 20\njump again\n").on(&server));
    let mut running = case.start_script("--watch --plugin run.wasm");
    running.until_printed("in");
    fs::copy(repository("tests/plugins/run-shouting.wasm"), case.path("run.wasm")).unwrap();
    running.until_printed("IN");
}

#[test]
fn a_refused_thread_is_named_wherever_it_is_refused() {
    let server = XServer::start();
    let refusal = "#include <dlfcn.h>\n#include <errno.h>\n#include <stdlib.h>\n\
        int pthread_create(void *a, void *b, void *c, void *d) {\n\
            static int started;\n\
            if (started++ >= atoi(getenv(\"THREADS\"))) return EAGAIN;\n\
            return ((int (*)())dlsym(RTLD_NEXT, \"pthread_create\"))(a, b, c, d);\n\
        }\n";
    let case = preloading(refusal, Case::new("left 5 5\nprintln .in\n").on(&server));
    let run = |threads: u32| {
        let mut command = case.command(BINARY);
        command.args("run --trace ../trace --plugin run.wasm --watch script.txt".split(' '));
        case.spawn(command.env("THREADS", threads.to_string())).finish()
    };
    run(1000).exits(0).prints("in\n");
    let mut refusals = 0;
    for done in (0..12).map(run) {
        if done.stdout.is_empty() {
            done.exits(4).says("no more threads");
            refusals += 1;
        } else {
            done.exits(0).prints("in\n");
        }
    }
    assert!((1..12).contains(&refusals), "{refusals}");
}

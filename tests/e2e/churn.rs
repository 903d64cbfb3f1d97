//! Swapping without end. It mostly waits, and for long, so its name puts it among the first tests to start.

use std::fs;

use crate::support::{Case, TestWindow, XServer, repository};

#[test]
fn a_thousand_swaps_leave_the_click_count_exact_and_memory_flat() {
    let server = XServer::start();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    let script = "optionon mousetolerance 9999\n:again\nleft 5 5\n+= n 1\npause 5\nif not colorat 1 1 255 255 255\njump again\nprintval n\n";
    let case = Case::new(script).on(&server);
    let mut running = case.start_script("--watch --plugin run.wasm");
    let builds = ["tests/plugins/run-shouting.wasm", "host/plugins/run.wasm"]
        .map(|path| fs::read(repository(path)).unwrap());
    running.until_traced("button", 1);
    let mut footprints = Vec::new();
    for swap in 1..=1000 {
        case.write("draft", &builds[(swap + 1) % 2]);
        fs::rename(case.path("draft"), case.path("run.wasm")).unwrap();
        running.until("it has swapped", |running| {
            running.stderr().matches("swapped: now").count() == swap
        });
        footprints.push(running.footprint());
    }
    window.paint((1, 1, 1, 1), 0xffffff);
    let clicks: usize = running.finish().exits(0).stdout.parse().unwrap();
    assert_eq!((window.count("down 1 5 5"), window.count("up 1 5 5")), (clicks, clicks));
    // Two instances are alive just after a swap, so the least of each stretch is compared.
    let least = |stretch: &[(u64, usize)]| {
        (
            stretch.iter().map(|sample| sample.0).min().unwrap(),
            stretch.iter().map(|sample| sample.1).min().unwrap(),
        )
    };
    let (early, late) = (least(&footprints[100..200]), least(&footprints[900..]));
    assert!(late.0 < early.0 + 4096 && late.1 <= early.1, "{early:?} became {late:?}");
}

//! Plugins that cost the compiler too much.

use crate::support::{Case, ESCAPE, XServer};

/// Each local is live across each branch, so the compiler's work grows with their product.
fn costly() -> String {
    let locals = 0..40_000;
    let sets: String = locals
        .clone()
        .map(|local| format!("(local.set {local} (i32.load (i32.const {local})))"))
        .collect();
    let branches = "(if (i32.load (i32.const 0)) (then (i32.store (i32.const 0) (i32.const 1))))"
        .repeat(40_000);
    let uses: String =
        locals.map(|local| format!("(i32.store (i32.const 0) (local.get {local}))")).collect();
    format!(
        "(component (core module (memory 1) (func (export \"f\") (local{}) {sets} {branches} {uses})))",
        " i32".repeat(40_000)
    )
}

#[test]
fn it_is_refused_as_a_limit_and_as_a_replacement_leaves_the_script_running() {
    let server = XServer::start();
    let case = Case::new(":again\nprintln .in\npause 20\njump again\n").on(&server);
    let direct = Case::new("").file("costly.wat", costly());
    let refused = direct.start_script("--dry-run --plugin costly.wat");
    let mut running = case.start_script("--watch --plugin run.wasm");
    running.until_printed("in");
    case.write("draft", costly());
    std::fs::rename(case.path("draft"), case.path("run.wasm")).unwrap();
    running.until_said("that compiling a plugin may take");
    let printed = running.stdout().len();
    running.until("it goes on", |running| running.stdout().len() > printed);
    assert!(running.footprint().0 < 200_000);
    server.tap(ESCAPE);
    running.finish().exits(130).says("not swapped: run.wasm needs more than");
    refused.finish().exits(4).says("that compiling a plugin may take");
}

//! Hot swap, faults, and a plugin's own window.

use std::fs;

use crate::support::{Case, TestWindow, XServer, repository, trace};

#[test]
fn a_swap_keeps_the_scripts_state_and_what_it_holds() {
    let server = XServer::take();
    let window = TestWindow::open(&server, "Target 100 100");
    let script = "move 150 150\nleft 1\n:again\n+= round 1\nprint .round \nprintval round\nprintln\npause 50\njump again\n";
    let case = server.case(&format!("set round 0\n{script}"));
    case.clickhost("plugins export run live.wasm").exits(0);
    let mut running = case.start_script("--plugin live.wasm --watch");
    running.until_printed("round 2");
    fs::copy(repository("tests/plugins/run-shouting.wasm"), case.path("next.wasm")).unwrap();
    fs::rename(case.path("next.wasm"), case.path("live.wasm")).unwrap();
    running.until_printed("ROUND");
    assert!(window.received("up").is_empty());
    server.user("key Escape");
    let done = running.finish();
    done.exits(130).does(&["move 150 150", "click left"]);
    assert_eq!(trace::of(&done.trace, "swap")[0]["ok"], true);
    let rounds = done.stdout.to_lowercase();
    let counted: String =
        (1..=rounds.lines().count()).map(|round| format!("round {round}\n")).collect();
    assert!(counted.starts_with(&rounds), "{rounds}");
}

/// Windows reports these through exceptions, where Linux has signals.
#[test]
fn a_plugin_that_faults_leaves_the_host_to_report_it() {
    let tiny = fs::read_to_string(repository("docs/tiny.wat")).unwrap();
    let step = r#"(func (export "step") (param $budget i32) (result i32) (local $command i32)"#;
    assert!(tiny.contains(step));
    for (fault, status, reason) in [
        ("unreachable", 5, "unreachable"),
        ("(drop (i32.load (i32.const -8)))", 5, "out of bounds"),
        ("(call $deeper)", 4, "stack"),
        ("(loop $again (br $again))", 4, "step"),
    ] {
        let faulty = tiny.replace(step, &format!("(func $deeper (call $deeper)) {step} {fault}"));
        let case = Case::new(">").file("faulty.wat", faulty);
        case.dry_run("--plugin faulty.wat").exits(status).says(reason);
    }
}

#[test]
fn the_stage_is_drawn_and_ten_clicks_win() {
    let server = XServer::take();
    let case = server.case("setred 12\nsetgreen 34\nsetblue 156\n[Update]\n");
    let running = case.start_script("--dialect clicklang");
    server.activate("clickhost:.script");
    // A second clickhost is the player.
    let player = "pause 150 650 12 34 156\nfor click 1 10 1\nleft 500 400\nend\n";
    server.case(player).run("--dialect run").exits(0);
    running.finish().exits(0).says("won");
}

#[test]
fn the_stop_key_and_the_close_button_end_a_stage() {
    let server = XServer::take();
    for (action, reason) in [("key Escape", "pressed Esc"), ("key alt+F4", "window was closed")] {
        let case = server.case("[Update]\n");
        let running = case.start_script("--dialect clicklang");
        server.activate("clickhost:.script");
        server.user(action);
        running.finish().exits(130).says(reason);
    }
}

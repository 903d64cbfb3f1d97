//! What users kept from the release still loads, swaps into today's build and plays.

use std::fs;

use clickhost::{Options, Plugin, Script, Session, Status};

use crate::support::{Captured, Case, RUNTIME, TestWindow, XServer, repository, trace};

const DIALECTS: [&str; 4] = ["run", "clicker", "uopilot", "clicklang"];

fn kept(path: &str) -> Vec<u8> {
    fs::read(repository("tests/released").join(path)).unwrap()
}

fn kept_text(path: &str) -> String {
    String::from_utf8(kept(path)).unwrap()
}

fn kept_trace(dialect: &str) -> Vec<serde_json::Value> {
    trace::parse(&kept_text(&format!("scripts/{dialect}.jsonl")))
}

#[test]
fn a_released_plugin_gives_the_trace_that_it_gave() {
    for dialect in DIALECTS {
        let done = Case::new(kept(&format!("scripts/{dialect}.txt")))
            .file("old.wasm", kept(&format!("plugins/{dialect}.wasm")))
            .dry_run("--plugin old.wasm --seed 1");
        done.exits(0).prints(&kept_text(&format!("scripts/{dialect}.out")));
        assert_eq!(done.trace, kept_trace(dialect));
    }
}

/// The events and the output, unless the script ends before the swap.
fn swapped_after(steps: usize, old: &Plugin, dialect: &str) -> Option<(Vec<String>, String)> {
    let case = Case::new(kept(&format!("scripts/{dialect}.txt")));
    let (output, mut options) = (Captured::default(), Options::dry_run());
    (options.output, options.messages) = (Box::new(output.clone()), Box::new(std::io::sink()));
    (options.seed, options.trace, options.step_budget) = (Some(1), Some(case.path("trace")), 1);
    let script = Script::open(case.path("script.txt"), None).unwrap();
    let mut session = Session::new(old, script, options).unwrap();
    if (0..steps).any(|_| session.step().is_some()) {
        return None;
    }
    session.swap(&RUNTIME.builtin(dialect).unwrap()).unwrap();
    assert_eq!(session.run().status, Status::Finished);
    Some((trace::events(&trace::parse(&case.read("trace"))), output.text()))
}

#[test]
fn a_released_plugins_snapshot_goes_on_in_todays_from_any_step() {
    for dialect in DIALECTS {
        let old = RUNTIME.load("old.wasm", &kept(&format!("plugins/{dialect}.wasm"))).unwrap();
        let expected =
            (trace::events(&kept_trace(dialect)), kept_text(&format!("scripts/{dialect}.out")));
        let swaps = (0..)
            .map_while(|steps| swapped_after(steps, &old, dialect))
            .inspect(|result| assert_eq!(*result, expected, "{dialect}"))
            .count();
        assert!(swaps > 5, "{dialect}");
    }
}

#[test]
fn a_stored_value_is_found_again() {
    let server = XServer::start();
    let case = Case::new("loadvar runs runs\nlog runs\nquit\n").on(&server);
    let path = case.path("script.txt").canonicalize().unwrap();
    let folder = &blake3::hash(path.as_os_str().as_encoded_bytes()).to_hex()[..32];
    for value in fs::read_dir(repository("tests/released/storage")).unwrap().flatten() {
        let name = value.file_name().into_string().unwrap();
        case.write(&format!("../data/storage/{folder}/{name}"), fs::read(value.path()).unwrap());
    }
    case.run("--dialect clicklang").exits(0).prints("41\n");
}

#[test]
fn a_trace_and_a_recording_play() {
    let case = Case::new("macro_load kept.jsonl\nmacro_play\nend_script\n");
    for dialect in ["run", "clicker", "uopilot"] {
        case.write("kept.jsonl", kept(&format!("scripts/{dialect}.jsonl")));
        let played = case.dry_run("--dialect uopilot");
        assert_eq!(trace::events(&played.exits(0).trace), trace::events(&kept_trace(dialect)));
    }

    let server = XServer::start();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    case.write("kept.jsonl", kept("recording.jsonl"));
    case.on(&server).run("--dialect uopilot --allow keyboard").exits(0);
    window.receives(&[
        "down 1 70 80",
        "up 1 70 80",
        "down 5 70 80",
        "up 5 70 80",
        "press 38",
        "release 38",
    ]);
}

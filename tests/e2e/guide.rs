//! The guide for dialect authors, followed from its own text.

use std::{fs, process::Command};

use crate::support::{Case, TestWindow, XServer, repository};

fn block(language: &str) -> String {
    let guide = fs::read_to_string(repository("docs/writing-a-dialect.md")).unwrap();
    guide.split(&format!("```{language}\n")).nth(1).unwrap().split("```").next().unwrap().into()
}

#[test]
fn the_example_builds_outside_the_repository_runs_and_swaps() {
    let server = XServer::start();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    // With the same path in every run, the SDK is compiled only once.
    let manifest = block("toml").replace("../clickhost/", repository("").to_str().unwrap());
    let case = Case::empty()
        .on(&server)
        .file("tally/Cargo.toml", manifest)
        .file("tally/src/lib.rs", block("rust"))
        .file("beat.txt", block("text"));
    let shell = |line: &str| {
        let mut command = Command::new("sh");
        command
            .args(["-c", line])
            .current_dir(repository(""))
            .env("CARGO_TARGET_DIR", repository("target"));
        let output = command.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    let build = block("sh").replace("../tally", case.path("tally").to_str().unwrap());
    assert!(
        shell(&format!("cd '{}' && cargo test --lib", case.path("tally").display()))
            .contains("1 passed")
    );
    shell(&build);
    case.clickhost("run --plugin tally/tally.wasm --dry-run --timeout 3s beat.txt")
        .exits(4)
        .prints("click 1\nclick 2\nclick 3\n");

    let mut running = case.start("run --watch --plugin tally/tally.wasm beat.txt");
    running.until_printed("click 1\n");
    case.write("tally/src/lib.rs", block("rust").replace("click {}", "tock {}"));
    shell(&build);
    running.until_printed("tock");
    server.tap(crate::support::ESCAPE);
    let counts: Vec<usize> = running
        .finish()
        .exits(130)
        .stdout
        .lines()
        .map(|line| line.split(' ').nth(1).unwrap().parse().unwrap())
        .collect();
    assert!(counts.iter().copied().eq(1..=counts.len()), "{counts:?}");
    assert!(window.count("down 1") >= counts.len());

    case.write("../data/plugins/tally.wasm", fs::read(case.path("tally/tally.wasm")).unwrap());
    assert!(case.clickhost("check beat.txt").exits(0).stdout.contains("tally, detected"));
}

#[test]
fn the_tiny_plugin_imports_and_uses_exactly_the_core() {
    let case = Case::new(">>.v_!*?^?.")
        .file("tiny.wat", fs::read(repository("docs/tiny.wat")).unwrap())
        .file("scenario", r#"{"t":50,"fill":[7,30,1,1],"rgb":[255,0,0]}"#);
    let done = case.dry_run("--plugin tiny.wat --scenario scenario");
    done.exits(0).does(&[
        "move 110 100",
        "move 120 100",
        "click left",
        "move 120 110",
        "tap enter",
        "move 7 30",
        "move 7 20",
    ]);
    let imports = crate::support::RUNTIME.load_file(case.path("tiny.wat")).unwrap().imports();
    let core = ["move", "click", "key", "getpixel", "scanrect", "sleep", "now"].map(String::from);
    assert_eq!(imports, [("clickhost:plugin/core@1.0.0".into(), core.into())]);
}

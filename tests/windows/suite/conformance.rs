//! The cases in `tests/conformance`.

use std::{collections::BTreeMap, fs};

use encoding_rs::Encoding;
use serde::Deserialize;

use crate::support::{BINARY, Case, Done, repository, trace};

#[derive(Deserialize)]
struct Suite {
    case: Vec<Expectation>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Expectation {
    name: String,
    script: String,
    files: BTreeMap<String, String>,
    encoding: Option<String>,
    newline: Option<String>,
    flags: Vec<String>,
    args: Vec<String>,
    scenario: Vec<serde_json::Value>,
    stdout: String,
    stderr: Vec<String>,
    events: Vec<String>,
    exit: i32,
    last_event_ms: Option<(f64, f64)>,
}

impl Expectation {
    fn run(&self, dialect: &str) -> Done {
        let main = if dialect == "clicklang" { r"scripts\main.cttm" } else { r"scripts\main.txt" };
        let encoding = Encoding::for_label(self.encoding.as_deref().unwrap_or("utf-8").as_bytes());
        let script = self.script.replace('\n', self.newline.as_deref().unwrap_or("\n"));
        let scenario: String = self.scenario.iter().map(|step| format!("{step}\n")).collect();
        let case = Case::empty()
            .file(&main.replace('\\', "/"), encoding.unwrap().encode(&script).0)
            .file("scenario", scenario);
        self.files.iter().for_each(|(name, text)| case.write(&format!("scripts/{name}"), text));
        let mut command = case.command(BINARY);
        command.args(["run", "--dialect", dialect, "--dry-run", "--trace", "../trace"]);
        command.args(["--scenario", "scenario"]).args(&self.flags).arg(main).args(&self.args);
        case.spawn(&mut command).finish()
    }
}

fn conforms(dialect: &str) {
    let text = fs::read_to_string(repository(&format!("tests/conformance/{dialect}.toml")));
    let cases = toml::from_str::<Suite>(&text.unwrap()).unwrap().case;
    assert!(!cases.is_empty());
    for case in cases {
        println!("case: {}", case.name);
        let done = case.run(dialect);
        let events: Vec<_> = case.events.iter().map(String::as_str).collect();
        done.exits(case.exit).prints(&case.stdout).does(&events);
        for part in &case.stderr {
            done.says(part);
        }
        if let Some((earliest, latest)) = case.last_event_ms {
            let (time, _) = trace::timed_events(&done.trace).pop().unwrap();
            assert!(
                (earliest..=latest).contains(&time),
                "the last event came at {time} virtual ms"
            );
        }
    }
}

#[test]
fn run() {
    conforms("run");
}

#[test]
fn clicker() {
    conforms("clicker");
}

#[test]
fn uopilot() {
    conforms("uopilot");
}

#[test]
fn clicklang() {
    conforms("clicklang");
}

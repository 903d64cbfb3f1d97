//! Reads the cases beside this file and runs them through the binary, on Linux and under Wine.

use std::{collections::BTreeMap, fs};

use serde::Deserialize;

use crate::support::{BINARY, Case, Done, repository, trace};

#[derive(Deserialize)]
struct Suite {
    case: Vec<Expectation>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Expectation {
    pub name: String,
    source: String,
    script: String,
    files: BTreeMap<String, String>,
    encoding: Option<String>,
    newline: Option<String>,
    pub flags: Vec<String>,
    pub args: Vec<String>,
    scenario: Vec<serde_json::Value>,
    stdout: String,
    stderr: Vec<String>,
    events: Vec<String>,
    pub exit: i32,
    last_event_ms: Option<(f64, f64)>,
}

impl Expectation {
    pub fn all(dialect: &str) -> Vec<Self> {
        let text =
            fs::read_to_string(repository(&format!("tests/conformance/{dialect}.toml"))).unwrap();
        let cases = toml::from_str::<Suite>(&text).unwrap().case;
        assert!(cases.len() >= 12 && cases.iter().all(|case| !case.source.is_empty()));
        cases
    }

    pub fn lay_out(&self, dialect: &str) -> (Case, &'static str) {
        let main = if dialect == "clicklang" { "scripts/main.cttm" } else { "scripts/main.txt" };
        let encoding = encoding_rs::Encoding::for_label(
            self.encoding.as_deref().unwrap_or("utf-8").as_bytes(),
        )
        .unwrap();
        let case = Case::empty()
            .file(
                main,
                encoding
                    .encode(&self.script.replace('\n', self.newline.as_deref().unwrap_or("\n")))
                    .0,
            )
            .file(
                "scenario",
                self.scenario.iter().map(|step| format!("{step}\n")).collect::<String>(),
            );
        self.files.iter().for_each(|(name, text)| case.write(&format!("scripts/{name}"), text));
        (case, main)
    }

    fn through_the_binary(&self, dialect: &str) -> Done {
        let (case, main) = self.lay_out(dialect);
        let common = [
            "run",
            "--dialect",
            dialect,
            "--dry-run",
            "--trace",
            "../trace",
            "--scenario",
            "scenario",
        ];
        case.spawn(case.command(BINARY).args(common).args(&self.flags).arg(main).args(&self.args))
            .finish()
    }
}

pub fn conforms(dialect: &str) {
    for case in Expectation::all(dialect) {
        println!("case: {}", case.name);
        let done = case.through_the_binary(dialect);
        done.exits(case.exit)
            .prints(&case.stdout)
            .does(&case.events.iter().map(String::as_str).collect::<Vec<_>>());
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

//! The cases in `tests/conformance`: through the binary, and again with a swap at every step.

use std::{collections::BTreeMap, fs};

use clickhost::{Options, Plugin, Script, Session};
use serde::Deserialize;

use crate::support::{BINARY, Captured, Case, Done, RUNTIME, repository, trace};

#[derive(Deserialize)]
struct Suite {
    case: Vec<Expectation>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Expectation {
    name: String,
    source: String,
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
    fn all(dialect: &str) -> Vec<Self> {
        let text =
            fs::read_to_string(repository(&format!("tests/conformance/{dialect}.toml"))).unwrap();
        let cases = toml::from_str::<Suite>(&text).unwrap().case;
        assert!(cases.len() >= 12 && cases.iter().all(|case| !case.source.is_empty()));
        cases
    }

    fn lay_out(&self, dialect: &str) -> (Case, &'static str) {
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

    /// The status, output and events. With more than one plugin, they take turns at every statement.
    fn through_the_library(&self, dialect: &str, plugins: &[Plugin]) -> (u8, String, Vec<String>) {
        let (case, main) = self.lay_out(dialect);
        let (mut script, mut options, output) =
            (Script::open(case.path(main), None).unwrap(), Options::dry_run(), Captured::default());
        script.arguments.clone_from(&self.args);
        options.dry_run.as_mut().unwrap().scenario = Some(case.path("scenario"));
        (options.seed, options.trace) = (Some(1), Some(case.path("trace")));
        (options.output, options.messages) = (Box::new(output.clone()), Box::new(std::io::sink()));
        options.step_budget = if plugins.len() > 1 { 1 } else { options.step_budget };
        self.flags.chunks(2).for_each(|flag| apply(&flag[0], &flag[1], &mut script, &mut options));
        let status = Session::new(&plugins[0], script, options).map_or_else(
            |failure| failure.status,
            |mut session| {
                let mut turns = plugins.iter().cycle().filter(|_| plugins.len() > 1);
                loop {
                    if let Some(ending) = session.step() {
                        break ending.status;
                    }
                    if plugins.len() > 1 {
                        session
                            .swap(turns.next().unwrap())
                            .unwrap_or_else(|failure| panic!("{}: {failure}", self.name));
                    }
                }
            },
        );
        let actions: String = case
            .read("trace")
            .split_inclusive('\n')
            .filter(|line| !line.contains("\"op\":\"swap\""))
            .collect();
        (status.code(), output.text(), trace::events(&trace::parse(&actions)))
    }
}

fn apply(flag: &str, value: &str, script: &mut Script, options: &mut Options) {
    match flag {
        "--set" => script
            .settings
            .extend(value.split_once('=').map(|(key, value)| (key.into(), value.into()))),
        "--timeout" => options.limits.timeout = Some(humantime::parse_duration(value).unwrap()),
        "--seed" => options.seed = Some(value.parse().unwrap()),
        "--deny" => value.split(',').for_each(|grant| options.grants.deny(grant.parse().unwrap())),
        "--region" => {
            let [x, y, width, height] =
                serde_json::from_str::<[u16; 4]>(&format!("[{value}]")).unwrap();
            let region = clickhost::Rect {
                x: x.into(),
                y: y.into(),
                width: width.into(),
                height: height.into(),
            };
            options.confinement = Some(clickhost::Confinement::Region(region));
        }
        _ => panic!("teach this test the flag {flag}"),
    }
}

fn conforms(dialect: &str) {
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

fn survives_swaps(dialect: &str) {
    let plugin = RUNTIME.builtin(dialect).unwrap();
    for case in Expectation::all(dialect) {
        let start = std::time::Instant::now();
        let straight = case.through_the_library(dialect, std::slice::from_ref(&plugin));
        assert_eq!(i32::from(straight.0), case.exit, "{}", case.name);
        assert_eq!(
            case.through_the_library(dialect, &[plugin.clone(), plugin.clone()]),
            straight,
            "{}",
            case.name
        );
        if start.elapsed().as_secs() > 1 {
            eprintln!("SLOW {} {:?}", case.name, start.elapsed());
        }
    }
}

macro_rules! dialects {
    ($($dialect:ident),*) => {$(
        mod $dialect {
            #[test]
            fn conforms() {
                super::conforms(stringify!($dialect));
            }

            #[test]
            fn survives_a_swap_at_every_step() {
                super::survives_swaps(stringify!($dialect));
            }
        }
    )*};
}

dialects!(run, clicker, uopilot, clicklang);

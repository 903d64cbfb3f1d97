//! The cases in `tests/conformance`: through the binary, and again with a swap at every step.

#[path = "../conformance/cases.rs"]
mod cases;

use cases::{Expectation, conforms};
use clickhost::{Options, Plugin, Script, Session};

use crate::support::{Captured, RUNTIME, trace};

/// Only a busy loop runs longer. Its passes are alike, and a prime stride meets each place in them.
const STEPS_SWAPPED_EACH: u32 = 1000;
const LATER_STRIDE: u32 = 1009;

impl Expectation {
    /// The status, output, and events with their times. With more than one plugin, they take turns at every statement.
    fn through_the_library(
        &self,
        dialect: &str,
        plugins: &[Plugin],
    ) -> (u8, String, Vec<(f64, String)>) {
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
                let mut steps = 0;
                loop {
                    if let Some(ending) = session.step() {
                        break ending.status;
                    }
                    steps += 1;
                    if plugins.len() > 1
                        && (steps < STEPS_SWAPPED_EACH || steps % LATER_STRIDE == 0)
                    {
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
        (status.code(), output.text(), trace::timed_events(&trace::parse(&actions)))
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

fn survives_swaps(dialect: &str) {
    let plugin = RUNTIME.builtin(dialect).unwrap();
    for case in Expectation::all(dialect) {
        let straight = case.through_the_library(dialect, std::slice::from_ref(&plugin));
        assert_eq!(i32::from(straight.0), case.exit, "{}", case.name);
        assert_eq!(
            case.through_the_library(dialect, &[plugin.clone(), plugin.clone()]),
            straight,
            "{}",
            case.name
        );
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

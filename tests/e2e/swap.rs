//! Swapping through the library, between steps.

use std::fs;

use clickhost::{Grant, Options, Plugin, Script, Session, Status};

use crate::support::{Captured, Case, RUNTIME, Skeleton, repository, trace};

struct Swapping {
    session: Session,
    output: Captured,
    messages: Captured,
    case: Case,
}

impl Swapping {
    fn start(script: &str, plugin: &Plugin) -> Self {
        let case =
            Case::new(script).file("part.txt", "for j 1 2 1\nprintval j\nprintln . in part\nend\n");
        let (output, messages, mut options) =
            (Captured::default(), Captured::default(), Options::dry_run());
        (options.output, options.messages) = (Box::new(output.clone()), Box::new(messages.clone()));
        (options.seed, options.trace, options.step_budget) = (Some(3), Some(case.path("trace")), 1);
        options.grants.deny(Grant::Windows);
        let session =
            Session::new(plugin, Script::open(case.path("script.txt"), None).unwrap(), options)
                .unwrap();
        Self { session, output, messages, case }
    }

    fn counting() -> Self {
        let mut swapping = Self::start(
            "left 1\nfor i 1 3 1\nmove i i\nend\nleft 3\n",
            &RUNTIME.builtin("run").unwrap(),
        );
        (0..3).for_each(|_| assert!(swapping.session.step().is_none()));
        swapping
    }

    /// The status, output, messages and trace.
    fn finish(self) -> (Status, String, String, Vec<serde_json::Value>) {
        (
            self.session.run().status,
            self.output.text(),
            self.messages.text(),
            trace::parse(&self.case.read("trace")),
        )
    }
}

const COUNTED: [&str; 5] = ["down left", "move 1 1", "move 2 2", "move 3 3", "up left"];

fn posing_as_run(plugin: Skeleton) -> Plugin {
    clickhost::Runtime::new(None).unwrap().load("new.wasm", &plugin.named("run").build()).unwrap()
}

#[test]
fn a_different_build_takes_over_at_any_point_with_all_the_state() {
    let script = "optionon offset 5 5\ncreate timer t 0\ncreate screenshot s 0 0 9 9\npress shift\ncall f\njump done\n\
                  :f\nfor i 1 2 1\nmove random 99 i\npause 700\nrun part\nend\njumpback\n\
                  :done\nif and > t 1399 imagecolorat s 1 1 0 0 0\nprintln .kept\n";
    let (plain, shouting) = (
        RUNTIME.builtin("run").unwrap(),
        RUNTIME.load_file(repository("tests/plugins/run-shouting.wasm")).unwrap(),
    );
    let (_, expected_output, _, expected_trace) = Swapping::start(script, &plain).finish();
    let mut shouted = std::collections::BTreeSet::new();
    for steps in 0.. {
        let mut swapping = Swapping::start(script, &plain);
        if (0..steps).any(|_| swapping.session.step().is_some()) {
            break;
        }
        // A sub-script that changes on disk must not change under the run.
        fs::remove_file(swapping.case.path("part.txt")).unwrap();
        swapping.session.swap(&shouting).unwrap();
        let (status, output, _, trace) = swapping.finish();
        assert_eq!(
            (status, output.to_lowercase(), trace::events(&trace)),
            (Status::Finished, expected_output.clone(), trace::events(&expected_trace))
        );
        assert!(expected_output.ends_with("kept\n"));
        shouted.insert(output.matches("IN PART").count());
    }
    assert!(shouted.into_iter().eq(0..=4), "the behaviour changed wherever the swap came");
}

#[test]
fn a_bad_replacement_is_turned_down_in_one_line() {
    // Each text is a `findings`: one error, or one need of the denied grant.
    let findings = |words: &[u32], tail: &str| {
        [words.iter().flat_map(|word| word.to_le_bytes()).collect(), tail.as_bytes().to_vec()]
            .concat()
    };
    let reporting = |text: Vec<u8>| Skeleton::with("check", "(return (i32.const 1024))").text(text);
    for (replacement, reason) in [
        (RUNTIME.builtin("clicker").unwrap(), "is for the dialect clicker, not run"),
        (
            posing_as_run(reporting(findings(&[1040, 1, 0, 0, 0, 0, 0, 2, 0, 240, 2, 0, 0], ""))),
            "rejects the script at",
        ),
        (
            posing_as_run(reporting(findings(&[0, 0, 1040, 1, 1064, 7, 0, 0, 2, 0], "windows"))),
            "--allow windows",
        ),
        (
            posing_as_run(Skeleton::with("restore", "(return (i32.const 160))")),
            "rejects the snapshot: no",
        ),
        (posing_as_run(Skeleton::with("restore", "unreachable")), "faulted in `restore`"),
        (
            posing_as_run(Skeleton::with("restore", "(loop (br 0))")),
            "did not return from `restore`",
        ),
        (
            posing_as_run(Skeleton::with("restore", "(call $hold_button)")),
            "called `click` during `restore`",
        ),
        (
            posing_as_run(Skeleton::with("restore", "(call $grow (i32.const 5000))")),
            "256 MiB of memory",
        ),
    ] {
        let mut swapping = Swapping::counting();
        swapping.session.swap(&replacement).unwrap_err();
        let (status, _, messages, trace) = swapping.finish();
        assert_eq!(
            (status, trace::events(&trace)),
            (Status::Finished, COUNTED.map(String::from).into())
        );
        assert!(messages.contains(reason) && messages.lines().count() == 1, "{messages}");
        assert_eq!(trace::of(&trace, "swap")[0]["ok"], false);
    }
}

#[test]
fn a_fault_before_any_effect_goes_back_to_the_old_plugin() {
    for fault in [
        "unreachable",
        "(drop (call $getpixel (i32.const 1) (i32.const 1))) (loop (br 0))",
        "(drop (call $close TEXT))",
    ] {
        let mut swapping = Swapping::counting();
        for _ in 0..2 {
            swapping.session.swap(&posing_as_run(Skeleton::step(fault))).unwrap();
        }
        let (status, _, messages, trace) = swapping.finish();
        assert_eq!(
            (status, trace::events(&trace)),
            (Status::Finished, COUNTED.map(String::from).into())
        );
        assert!(messages.contains("back to the old interpreter"), "{messages}");
        assert_eq!(
            trace::of(&trace, "swap").iter().map(|swap| &swap["ok"]).collect::<Vec<_>>(),
            [true, true, false]
        );
    }
}

#[test]
fn a_fault_after_an_effect_ends_the_run_rather_than_replay_it() {
    let mut swapping = Swapping::counting();
    swapping
        .session
        .swap(&posing_as_run(Skeleton::step(
            "(call $move (i32.const 9) (i32.const 9)) unreachable",
        )))
        .unwrap();
    let (status, _, _, trace) = swapping.finish();
    assert_eq!(
        (status, trace::events(&trace)),
        (
            Status::PluginFault,
            ["down left", "move 1 1", "move 9 9", "up left"].map(String::from).into()
        )
    );
}

#[test]
fn a_swap_after_the_end_is_an_error() {
    let swapping = Swapping::counting();
    let swapper = swapping.session.swapper();
    swapping.finish();
    assert_eq!(
        swapper.swap(&RUNTIME.builtin("run").unwrap()).unwrap_err().message,
        "the run has ended"
    );
}

#[test]
fn a_script_near_the_memory_limit_is_not_ended_by_a_swap() {
    let plugin = RUNTIME.builtin("run").unwrap();
    let shots: String =
        (0..8).map(|shot| format!("create screenshot s{shot} 0 0 1024 768\n")).collect();
    let (output, mut options) = (Captured::default(), Options::dry_run());
    (options.output, options.messages) = (Box::new(output.clone()), Box::new(std::io::sink()));
    options.limits.memory = 32 << 20;
    let mut session = Session::new(
        &plugin,
        Script::from_text("script.txt", &(shots + "pause 900\nprintln .alive\n")),
        options,
    )
    .unwrap();
    (0..10).for_each(|_| assert!(session.step().is_none()));
    assert_eq!(session.swap(&plugin).unwrap_err().status, Status::Limit);
    assert_eq!((session.run().status, output.text()), (Status::Finished, "alive\n".into()));
}

//! The player on the fake host. Every run is also checked against one that is swapped.

use clickhost_replay::Replay;
use clickhost_sdk::{
    Rect, Severity,
    testing::{Run, Trial},
};

const CLICK: &str = r#"{"t":0,"op":"start","format":1}
{"t":0,"op":"move","x":5,"y":6}
{"t":100,"op":"move","x":150,"y":160}
{"t":200,"op":"button","button":"left","down":true}
{"t":260,"op":"button","button":"left","down":false}
{"t":400,"op":"end","status":0}"#;
const WINDOW: Rect = Rect { x: 100, y: 100, width: 200, height: 200 };

#[track_caller]
fn played(trial: Trial) -> Run {
    let run = trial.run::<Replay>();
    assert_eq!(run.status, 0, "{:?}", run.diagnostics);
    run
}

#[test]
fn inputs_keep_their_times_at_any_speed_and_repeat() {
    let run = played(Trial::new(CLICK));
    assert_eq!(run.events, ["move 5 6", "move 150 160", "down left", "up left"]);
    assert_eq!(run.times, [0, 100, 200, 260]);
    let run = played(Trial::new(CLICK).setting("speed", "2").setting("repeat", "2"));
    assert_eq!(run.times, [0, 50, 100, 130, 200, 250, 300, 330]);
    let endless = Trial::new(CLICK).setting("repeat", "forever").timeout_ms(3990).run::<Replay>();
    assert_eq!((endless.status, endless.events.len()), (4, 40));
}

#[test]
fn every_kind_of_input_plays_and_nothing_stays_held() {
    let trace = r#"{"t":0,"op":"move","x":13,"y":8,"by":[3,4]}
{"t":1,"op":"button","button":"back","down":true}
{"t":2,"op":"scroll","dy":0,"dx":-2}
{"t":3,"op":"scroll","dy":1}
{"t":4,"op":"text","text":"hi"}
{"t":5,"op":"key","key":"shift","down":true}"#;
    let expected = [
        "move 963 544",
        "down back",
        "scroll sideways -2",
        "scroll 1",
        "text hi",
        "press shift",
        "release shift",
        "up back",
    ];
    assert_eq!(played(Trial::new(trace)).events, expected);
}

#[test]
fn a_confined_run_leaves_out_the_way_there_but_no_click() {
    assert_eq!(
        played(Trial::new(CLICK).work_area(WINDOW)).events,
        ["move 150 160", "down left", "up left"]
    );
    let elsewhere = Rect { x: 500, ..WINDOW };
    assert_eq!(
        played(Trial::new(CLICK).work_area(elsewhere)).events[..2],
        ["move 150 160", "down left"]
    );
}

#[test]
fn a_recording_of_a_window_follows_it() {
    let trace = CLICK.replace(r#""format":1"#, r#""format":1,"area":[100,100,200,200]"#);
    let moved = Rect { x: 700, y: 30, ..WINDOW };
    assert_eq!(played(Trial::new(&trace).work_area(moved)).events[0], "move 750 90");
    assert_eq!(played(Trial::new(&trace)).events[1], "move 150 160");
}

#[test]
fn mistakes_are_named() {
    let found = |trial: Trial| {
        let found = trial.check::<Replay>().diagnostics.remove(0);
        (found.severity, format!("{}: {}", found.at.line, found.message))
    };
    for (trial, severity, expected) in [
        (
            Trial::new(&CLICK.replace("left", "thumb")),
            Severity::Error,
            "4: there is no button `thumb`",
        ),
        (
            Trial::new(&CLICK.replace(r#""format":1"#, r#""format":2"#)),
            Severity::Error,
            "1: the trace has format 2, and this build reads up to 1",
        ),
        (
            Trial::new(CLICK).setting("speed", "0"),
            Severity::Usage,
            "0: speed is a number from 0.01 to 1000, not `0`",
        ),
        (
            Trial::new(CLICK).setting("repeat", "0"),
            Severity::Usage,
            "0: repeat is a count from 1, or `forever`, not `0`",
        ),
        (
            Trial::new(r#"{"t":0,"op":"end"}"#),
            Severity::Warning,
            "0: there is no input in this trace to play",
        ),
        (
            Trial::new(&CLICK.replace("end", "exec")),
            Severity::Warning,
            "6: only the mouse and keys are played, and no `exec` record",
        ),
        (
            Trial::new(&CLICK.replace(r#"op":"button"#, r#"op":"Button"#)),
            Severity::Warning,
            "4: only the mouse and keys are played, and no `Button` record",
        ),
    ] {
        assert_eq!(found(trial), (severity, expected.into()));
    }
}

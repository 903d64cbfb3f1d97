//! An SDL game that polls.

use crate::{
    support::{Case, XServer},
    witness,
};

/// The game sees 99 of each 100, not counting one for each frame in which the machine stalled it.
fn is_seen(rate: u32, dialect: &str, script: &str, presses: &[&str]) {
    let server = XServer::managed();
    let stage = Case::empty().on(&server);
    let game = witness(&stage, &format!("game.py {rate}"));
    let flags = format!("--dialect {dialect} --allow keyboard --timeout 60s");
    Case::new(script).on(&server).run(&flags).exits(0);
    let count = |line: &str| game.stdout().lines().filter(|printed| *printed == line).count();
    for press in presses {
        assert!(
            (99_usize.saturating_sub(count("stalled"))..=100).contains(&count(press)),
            "{} of 100 for {press}",
            count(press)
        );
    }
    assert!(count("stalled") < 20, "the machine is too busy to judge");
}

#[test]
fn clicks_and_taps_from_run_are_seen_at_30_frames_a_second() {
    let script = "for i 1 100 1\nleft 400 300\npause 100\npress w\nrelease w\npause 100\nend\n";
    is_seen(30, "run", script, &["click", "key"]);
}

#[test]
fn those_from_uopilot_are_seen_at_60() {
    is_seen(
        60,
        "uopilot",
        "repeat 100\nleft 400 300\nsend w\nend_repeat\nend_script\n",
        &["click", "key"],
    );
}

#[test]
fn a_wait_in_slices_will_do() {
    is_seen(
        30,
        "clicker",
        &format!("move 400 300\nlabel a\nclick\n{}jump a 99\n", "wait 0.01\n".repeat(10)),
        &["click"],
    );
}

#[test]
fn so_will_a_wait_for_the_games_answer() {
    let script = "for i 1 50 1\nleft 400 300\npause 160 160 0 0 255 1000\nleft 2\npause 160 160 255 0 0 1000\nend\n";
    is_seen(30, "run", script, &["click"]);
}

#[test]
fn a_game_that_has_captured_the_mouse_turns_by_exactly_so_much() {
    let server = XServer::managed();
    let stage = Case::empty().on(&server);
    let mut game = witness(&stage, "game.py 60 captured");
    let turned = |printed: &str| {
        let turns =
            printed.lines().filter_map(|line| line.strip_prefix("turned ")?.split_once(' '));
        turns.fold((0, 0), |(x, y), (dx, dy)| {
            (x + dx.parse::<i32>().unwrap(), y + dy.parse::<i32>().unwrap())
        })
    };
    let case = Case::new("wait 0.3\nclick\n").on(&server);
    case.run("--dialect clicker").exits(0);
    for flags in ["", "--window Witness"] {
        let before = game.stdout().len();
        case.write(
            "script.txt",
            "label a\nmoverel 150 -3\nwait 0.03\njump a 9\nmoverel -77 40 0.2\nwait 0.1\nclick\n",
        );
        assert_eq!(case.run(&format!("--dialect clicker {flags}")).exits(0).stderr, "");
        game.until("it has seen the click", |game| game.stdout()[before..].contains("click"));
        assert_eq!(turned(&game.stdout()[before..]), (1423, 10));
    }
}

//! Frames, input, winning and several mods.

use clickhost_sdk::{Button, StageEvent, testing::Happening};

use super::*;

fn click(button: Button) -> Happening {
    Happening::Stage(StageEvent::ButtonDown(button))
}

fn press(key: &str) -> Happening {
    Happening::Stage(StageEvent::KeyDown(key.into()))
}

fn release(key: &str) -> Happening {
    Happening::Stage(StageEvent::KeyUp(key.into()))
}

/// A mod that logs the number of each of ten frames in which a condition holds.
fn watching(condition: &str) -> Trial {
    trial(&format!("[Update]\nsetadd f f 1\nif {condition} 1\nlog f\nif f=10 1\nquit\n"))
}

#[test]
fn ten_clicks_win_the_plain_game_and_nine_do_not() {
    let play = |clicks: u64| {
        let game = trial("").timeout_ms(2000);
        (1..=clicks).fold(game, |game, n| game.at(n * 100, click(Button::Left))).run::<Clicklang>()
    };
    assert_eq!(play(9).status, 4);
    let won = play(10);
    assert_eq!(won.status, 0);
    assert_eq!(won.events, ["stage 800 600", "notify the game is won, with the count at 10 of 10"]);
    assert_eq!(won.times[1], 1000);
}

#[test]
fn every_click_of_a_burst_counts_and_is_seen() {
    let game = trial("setinterval 2\n[Update]\nif leftclicked 1\nlog clicks\n");
    let game = (0..5).fold(game, |game, _| game.at(5, click(Button::Left)));
    assert_eq!(output_of(game), "2\n4\n6\n8\n10\n");
}

#[test]
fn the_win_is_tested_after_the_update_lines() {
    let text = "setclicks 50\n[Update]\nsetadd f f 1\nsetclicks 0\nif f=2 1\nsetclicks 11\nlog f\n";
    assert_eq!(output_of(trial(text)), "1\n2\n");
}

#[test]
fn win_and_quit_end_the_game_at_once() {
    assert_eq!(output_of(trial("log a\nwin\nlog b\n")), "a\n");
    assert_eq!(output_of(trial("[Update]\nlog a\nquit\nlog b\n")), "a\n");
}

#[test]
fn a_right_click_is_seen_and_not_counted() {
    assert_eq!(output_of(watching("rightclicked").at(40, click(Button::Right))), "3\n");
    assert_eq!(output_of(watching("clicks>0").at(40, click(Button::Right))), "");
}

#[test]
fn space_holds_for_one_frame_and_arrows_while_they_are_down() {
    assert_eq!(output_of(watching("spacekey").at(20, press("space"))), "2\n");
    for arrow in ["up", "down", "left", "right"] {
        let game =
            watching(&format!("arrowkey.{arrow}")).at(20, press(arrow)).at(70, release(arrow));
        assert_eq!(output_of(game.at(120, press(arrow)).at(121, release(arrow))), "2\n3\n4\n8\n");
    }
}

#[test]
fn six_hundred_frames_take_ten_seconds() {
    let text = "[Update]\nsetadd f f 1\nsetadd t t deltatime\nif f=600 2\nlog t\nwin\n";
    let run = trial(text).run::<Clicklang>();
    assert!((run.output.trim().parse::<f64>().unwrap() - 10_000.0).abs() < 1e-6, "{}", run.output);
    assert_eq!(run.times[1], 10_000);
}

#[test]
fn frames_that_a_slow_one_covers_are_not_caught_up_on() {
    let text =
        "[Update]\nwhile i<45000 1\nsetadd i i 1\nsetadd f f 1\nlog deltatime\nif f=4 1\nquit\n";
    let lengths: Vec<f64> = output_of(trial(text)).lines().map(|ms| ms.parse().unwrap()).collect();
    assert_eq!(Vec::from_iter(lengths.iter().map(|ms| ms.round())), [17.0, 90.0, 10.0, 17.0]);
}

#[test]
fn an_endless_loop_keeps_returning_to_the_host() {
    for text in ["[Update]\nwhile 1=1 0\n", "while 1=1 1\nsetadd i i 1\n", "goto 1\n"] {
        assert_eq!(trial(text).timeout_ms(100).run::<Clicklang>().status, 4, "{text}");
    }
}

#[test]
fn mods_share_the_game_and_nothing_else() {
    let game = trial("set n 1\nstring.append one\nsetgoal 70\n[Update]\nfunc show\n")
        .file("two.cttm", "set n 2\nstring.append two\nlog goal\n[Update]\nfunc show\nquit\n")
        .file("show.cttf", "log n\nlog\n")
        .argument("two.cttm");
    assert_eq!(output_of(game), "70\n1\none\n2\ntwo\n");
}

#[test]
fn a_further_mod_may_be_named_from_the_working_folder() {
    for argument in ["mods/two.cttm", "/home/.games/mods/two.cttm"] {
        let run =
            trial("").file("two.cttm", "log two\nquit\n").argument(argument).run::<Clicklang>();
        assert_eq!(run.output, "two\n");
        assert_eq!(
            run.diagnostics[0].message,
            format!("loading two.cttm in the root folder for {argument}")
        );
    }
}

#[test]
fn a_missing_mod_is_wrong_usage_and_other_arguments_are_ignored() {
    assert_eq!(trial("quit\n").argument("absent.cttm").run::<Clicklang>().status, 2);
    let run = trial("quit\n").argument("fast").run::<Clicklang>();
    assert_eq!(run.status, 0);
    assert_eq!(run.diagnostics[0].message, "the argument `fast` is ignored: it is no .cttm file");
}

//! Launchers, menus and lockers take all input and leave the focus alone.

use super::confinement::{at_first_pause, go_on, two_windows};
use crate::support::{Case, TestWindow, XServer, eventually};

const TYPE: &str = "type .a";
const CLICK: &str = "left 150 150";

fn grab(client: &TestWindow, window: u32, action: &str) {
    if action == TYPE { client.grab_keyboard(window) } else { client.grab_pointer(window, false) }
}

/// Gives the game the focus and the pointer, as if the user had been playing.
fn play(server: &XServer, game: &TestWindow) {
    server.tool("xdotool", &["windowactivate", "--sync", &game.id.to_string()]);
    server.move_pointer(110, 110);
}

#[test]
fn another_programs_grab_in_mid_run_gets_nothing() {
    for action in [TYPE, CLICK] {
        for on in ["the root", "its window", "a popup", "a popup above a tip of the game's"] {
            let (server, game, other) = two_windows();
            play(&server, &game);
            let case = Case::new(format!("pause\n{action}\n")).on(&server);
            let running = at_first_pause(&case, "--window game");
            if on.ends_with("game's") {
                game.pop_up((300, 250, 20, 20), 0);
            }
            let window = match on {
                "the root" => server.root,
                "its window" => other.id,
                _ => other.pop_up((0, 0, 900, 20), 0),
            };
            grab(&other, window, action);
            go_on(running).exits(3).does(&[]).says("has grabbed the");
            assert_eq!([game.received(), other.received()], [[""; 0]; 2], "{action} on {on}");
        }
    }
}

#[test]
fn nor_does_one_from_before_the_run() {
    for action in [TYPE, CLICK] {
        for has_focus in [true, false] {
            let (server, game, launcher) = two_windows();
            if has_focus {
                play(&server, &game);
                launcher.pop_up((0, 0, 900, 20), 0);
            }
            grab(&launcher, server.root, action);
            let case = Case::new(format!("{action}\n")).on(&server);
            case.run("--dialect run --allow keyboard --window game")
                .exits(3)
                .does(&[])
                .says("has grabbed the");
            launcher.receives(&[]);
        }
    }
}

#[test]
fn a_held_key_is_let_go_when_a_grab_begins() {
    let (server, _game, launcher) = two_windows();
    let case = Case::new("press shift\npause\n").on(&server);
    let running = at_first_pause(&case, "--window game");
    launcher.grab_keyboard(server.root);
    running.finish_with_input_open().exits(3).says("has grabbed the keyboard");
    assert_eq!(server.pressed(), (0, 0));
}

#[test]
fn the_programs_own_grabs_are_fine() {
    for when in ["before the run", "in mid-run", "for a menu"] {
        let (server, game, other) = two_windows();
        play(&server, &game);
        let grab_both = |window: u32| [TYPE, CLICK].map(|action| grab(&game, window, action));
        if when == "before the run" {
            grab_both(game.id);
        }
        let case = Case::new(format!("pause\n{CLICK}\n{TYPE}\n")).on(&server);
        let running = at_first_pause(&case, "--window game");
        if when != "before the run" {
            // A notification of another program's changes nothing.
            other.pop_up((900, 0, 50, 50), 0);
            grab_both(if when == "for a menu" {
                game.pop_up((120, 120, 90, 90), 0)
            } else {
                game.id
            });
        }
        assert_eq!(go_on(running).status, Some(0), "{when}");
        eventually(when, || game.received().len() == 4);
    }
}

//! Restore tokens and global shortcuts. sway only supplies the monitor, at a scale of 2, and the keymap.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::{
    HOLDING, RUN,
    rig::{Behaviour, StandIn, Sway},
    support::{Case, Running},
};

const CLICK: [&str; 3] = ["move 25 30", "down 272", "up 272"];

fn flags() -> String {
    format!("{RUN} --backend portal")
}

fn desktop(script: &str, triggers: Option<[&'static str; 2]>) -> (Sway, StandIn, Case) {
    let sway = Sway::start(&["resolution 1280x800 scale 2"]);
    let portal = StandIn::start(Behaviour { triggers });
    let case = portal.serve(sway.case(script));
    (sway, portal, case)
}

fn holding(case: &Case) -> Running<'_> {
    let mut running = case.start_script(&flags());
    running.until_traced("button", 1);
    running
}

#[test]
fn the_user_consents_once_and_again_only_after_revoking() {
    let (_sway, portal, case) = desktop("left 50 60\n", None);
    let is_asked = || {
        case.run(&flags()).exits(0);
        let log = portal.take_log();
        assert!(log.ends_with(&CLICK.map(String::from)), "{log:?}");
        log[0] == "dialog"
    };
    assert_eq!([is_asked(), is_asked(), is_asked()], [true, false, false]);
    let token = case.path("../data/portal-token");
    assert_eq!(fs::metadata(&token).unwrap().permissions().mode() & 0o077, 0);
    portal.revoke();
    assert_eq!([is_asked(), is_asked()], [true, false]);
    fs::write(token, b"\0\xff").unwrap();
    assert_eq!([is_asked(), is_asked()], [true, false]);
}

#[test]
fn shortcuts_pause_and_stop_a_run_that_has_no_time_limit() {
    let (_sway, portal, case) = desktop(HOLDING, None);
    let mut running = holding(&case);
    portal.press_shortcut(1);
    running.until_said("F8 resumes");
    portal.press_shortcut(1);
    running.until_traced("button", 3);
    portal.press_shortcut(0);
    running.finish().exits(130).says("the user pressed Esc");
    let hold = ["down 42", "down 272", "up 272", "up 42"];
    assert_eq!(portal.take_log(), [["dialog", "move 25 30"].as_slice(), &hold, &hold].concat());
}

#[test]
fn a_shortcut_that_the_desktop_chose_is_named() {
    let (_sway, portal, case) = desktop(HOLDING, Some(["Meta+X", "F8"]));
    let running = holding(&case);
    portal.press_shortcut(0);
    running.finish().exits(130).says("shortcut to stop the script is \"Meta+X\", in place of Esc");
}

#[test]
fn a_declined_shortcut_is_no_stop_key() {
    let (_sway, portal, case) = desktop("left 50 60\n", Some(["", ""]));
    case.run(&flags()).exits(3).says("given it no shortcut").says("`clickhost stop`");
    assert_eq!(portal.take_log(), ["dialog"]);
}

#[test]
fn a_script_may_not_press_what_the_desktop_would_swallow() {
    let (_sway, portal, case) = desktop("press escape\n", None);
    case.run(&flags()).exits(2).says("--stop-key");
    case.run(&format!("{} --stop-key f9", flags())).exits(0);
    assert_eq!(portal.take_log(), ["dialog", "down 1", "up 1"]);
}

#[test]
fn without_video_nothing_is_read_and_no_confined_click_is_guessed() {
    let (_sway, portal, case) = desktop("printval colorat 1 1 0 0 0\n", None);
    case.run(&flags()).exits(6).says("cannot be read through PipeWire").prints("");
    case.write("script.txt", "left 2\n");
    let confined = format!("{} --region 0,0,100,100", flags());
    case.run(&confined).exits(6).says("does not say where the pointer is");
    case.write("script.txt", "left 50 60\n");
    case.run(&confined).exits(0);
    assert_eq!(portal.take_log(), [["dialog", "move 25 30"].as_slice(), &CLICK].concat());
}

#[test]
fn a_portal_that_ends_or_is_missing_is_no_desktop() {
    let (sway, portal, case) = desktop(HOLDING, None);
    let running = holding(&case);
    portal.leave();
    running.finish().exits(6).says("its portal has ended");
    case.run(&flags()).exits(6).says("no RemoteDesktop portal").says("xdg-desktop-portal");
    sway.case(HOLDING).run(&flags()).exits(6).says("D-Bus cannot be reached");
}

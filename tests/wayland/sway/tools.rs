use std::io::Write;

use serde_json::Value;

use crate::{
    RUN,
    rig::{ESCAPE, Sway},
    support::{XServer, eventually},
};

const WINDOWS: &str = "--dialect uopilot --allow windows --timeout 1h";

fn floating_window(sway: &Sway) -> Value {
    sway.ask("--type get_workspaces")[0]["floating_nodes"][0].clone()
}

#[test]
fn doctor_says_what_works_and_how_to_get_the_rest() {
    let (sway, witness) = Sway::with_witness();
    sway.user.move_to(31, 41);
    let report = sway.case("").clickhost("doctor");
    for finding in [
        "back end  wlroots",
        "Wayland on sway",
        "the pointer is at 31, 41",
        "Esc and F8 can be watched",
        "`clickhost desktop",
        "a script can open a window",
    ] {
        assert!(report.exits(0).stdout.contains(finding), "{}", report.stdout);
    }
    witness.receives(&[]);
}

#[test]
fn an_x_server_of_its_own_is_driven_in_place_of_the_compositor() {
    let (sway, server) = (Sway::start(&["resolution 1280x800"]), XServer::start());
    let case = sway.case("move 31 41\n").on(&server);
    case.run(RUN).exits(0);
    assert_eq!(server.pointer(), (31, 41));
    case.write("script.txt", "move 59 26\nprintval .mousex\n");
    case.run(&format!("{RUN} --backend wlroots")).exits(0).prints("59");
    assert_eq!(server.pointer(), (31, 41));
}

#[test]
fn pick_follows_the_users_pointer_until_esc() {
    let (sway, _witness) = Sway::with_witness();
    let case = sway.case("");
    let mut picking = case.start("pick --window witness");
    sway.user.move_to(301, 203);
    picking.until_printed("at 301 203  in window 301 203  rgb 255 0 255");
    sway.user.tap(ESCAPE);
    picking.finish().exits(0);
}

#[test]
fn a_picture_is_picked_by_its_corners_and_a_live_dry_run_sees_the_screen() {
    let (sway, witness) = Sway::with_witness();
    let script = "set found scan 0 0 1280 800 255 0 255\nprintval .scanx\nleft 2\n";
    let case = sway.case(script);
    let mut picking = case.start("pick --save mark.png");
    sway.user.move_to(290, 200);
    picking.send("\n");
    picking.until_said("opposite corner");
    sway.user.move_to(309, 209);
    // An earlier position is trusted for a moment.
    eventually("the picture is saved", || {
        let _ = picking.child.stdin.as_mut().unwrap().write_all(b"\n");
        picking.child.try_wait().unwrap().is_some()
    });
    picking.finish().exits(0).says("20×10 at 290, 200");
    case.dry_run("--dialect run --screen mark.png").exits(0).prints("11");
    case.dry_run("--dialect run --live").exits(0).prints("301");
    sway.case("right 2\n").run(RUN).exits(0);
    witness.receives(&["down right 309 209", "up right 309 209"]);
}

#[test]
fn what_wayland_does_not_allow_is_refused_with_the_way_round() {
    let (sway, _witness) = Sway::with_witness();
    let case = sway.case("left 5 6\n");
    case.run(&format!("{RUN} --window witness"))
        .exits(3)
        .says("cannot be enforced")
        .says("`clickhost desktop");
    case.clickhost("record macro.jsonl").exits(6).says("`clickhost desktop");
    let elsewhere = sway.case("terminate \"witness\"\nend_script\n").env("SWAYSOCK", "");
    elsewhere.run(WINDOWS).exits(3).says("other windows").says("`clickhost desktop");
}

#[test]
fn the_stage_is_a_wayland_window_of_exact_pixels_that_a_script_can_close() {
    for scale in [1, 2] {
        let sway = Sway::start(&[&format!("resolution 1280x800 scale {scale}")]);
        let game = sway
            .case("addobject 0 -3 0 2 2 2 255 0 0 255\n[Update]\nif leftclicked 1\nlog clicks\n");
        let mut playing = game.start_script("--dialect clicklang");
        playing.until("its window has its size", |_| {
            let window = floating_window(&sway);
            window["shell"] == "xdg_shell" && window["window_rect"]["width"] == 800 / scale
        });
        let player = sway.case("left 640 300\n");
        eventually("a click is counted", || {
            player.run(RUN).exits(0);
            !playing.stdout().is_empty()
        });
        sway.case("terminate \"clickhost: script.txt\"\nend_script\n").run(WINDOWS).exits(0);
        playing.finish().exits(130).says("the window was closed");
    }
}

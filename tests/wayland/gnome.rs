//! GNOME, through its real portal and dialog. Each test does much, since the shell is slow to start.

use rustix::process::Signal;

use crate::{
    ALL_INPUT, ALL_INPUT_ARRIVES, HELD, HOLDING, RUN, find_and_click,
    rig::{Answer, Gnome, Witness},
    support::{Case, Done, Running, eventually},
};

/// Starts `script` behind a question, and answers that once the dialog has given the focus back.
fn start<'a>(gnome: &Gnome, witness: &Witness, case: &'a Case, flags: &str) -> Running<'a> {
    case.write("script.txt", format!("pause\n{}", case.read("script.txt")));
    let mut running = gnome.allow(case.start_script(&format!("{RUN} --timeout 1h {flags}")));
    running.until_said("press Enter");
    witness.until("it has the focus again", |notes| notes.has_focus);
    running.send("\n");
    running
}

fn run(gnome: &Gnome, witness: &Witness, script: &str, flags: &str) -> Done {
    start(gnome, witness, &gnome.case(script), flags).finish()
}

#[test]
fn clicks_drags_keys_and_text_arrive() {
    let gnome = Gnome::start(&["de"]);
    let witness = gnome.witness(1.0);
    let drag = "move 100 100\nleft 1\nmove 900 600\nleft 3\n";
    run(&gnome, &witness, &format!("{ALL_INPUT}{drag}"), "").exits(0);
    witness.receives(&[&ALL_INPUT_ARRIVES[..], &["down left 100 100", "up left 900 600"]].concat());
    assert!(witness.notes().moves_with_a_button > 1);

    witness.notes().text.clear();
    run(&gnome, &witness, "type .Zy @{€}!жx\n", "").exits(6).says("`ж` cannot be typed");
    witness.reads("Zy @{€}!");
}

#[test]
fn a_character_that_only_one_layout_has_needs_that_to_be_named() {
    let gnome = Gnome::start(&["ru", "us"]);
    let witness = gnome.witness(1.0);
    run(&gnome, &witness, "type .1ж\n", "").exits(6).says("CLICKHOST_LAYOUT=1");
    witness.reads("1");
    let case = gnome.case("type .Жук q\n").env("CLICKHOST_LAYOUT", "1");
    start(&gnome, &witness, &case, "").finish().exits(6).says("`q` cannot be typed");
    witness.reads("Жук ");
}

#[test]
fn a_pixel_that_is_found_is_the_pixel_that_is_clicked_at_any_scale() {
    for scale in [1.0, 1.25] {
        let gnome = Gnome::start(&["us"]);
        gnome.set_scale(scale);
        let witness = gnome.witness(scale);
        // The last wait is for the pixel under the cursor.
        let script =
            find_and_click(640, "0 0 1280 800") + "left 1270 790\npause 1270 790 0 160 0\n";
        run(&gnome, &witness, &script, "").exits(0).prints("301 203;");
        witness.receives(&[
            "down left 301 203",
            "up left 301 203",
            "down left 1270 790",
            "up left 1270 790",
        ]);
    }
}

#[test]
fn the_pointer_is_followed_and_a_region_holds() {
    let gnome = Gnome::start(&["us"]);
    let witness = gnome.witness(1.0);
    gnome
        .run("move 100 100\nmoverel 7 -9\nclick\n", "--dialect clicker --region 50,50,100,100")
        .exits(0);
    witness.receives(&["down left 107 91", "up left 107 91"]);

    let case = gnome.case("");
    let mut picking = gnome.allow(case.start("pick"));
    picking.until_printed("at 107 91 ");
    gnome.push_pointer(400.0, 300.0);
    picking.until_printed("at 507 391  rgb 0 160 0");
    picking.signal(Signal::INT);
    picking.finish().exits(130);

    run(&gnome, &witness, "left 2\n", "--region 50,50,100,100")
        .exits(3)
        .says("a click at 507, 391 is outside");
    run(&gnome, &witness, "right 2\n", "").exits(0);
    witness.receives(&["down right 507 391", "up right 507 391"]);
}

#[test]
fn each_refusal_has_its_message_and_status() {
    let gnome = Gnome::start(&["us"]);
    let (witness, case) = (gnome.witness(1.0), gnome.case("left 5 500\n"));
    let answered = |answer: Answer, flags: &str| {
        let running = case.start_script(&format!("{RUN} {flags}"));
        gnome.answer(answer);
        running.finish()
    };
    answered(Answer::Cancel, "--timeout 1h").exits(3).says("dialog was cancelled");
    answered(Answer::OnlyShare, "--timeout 1h").exits(3).says("not the mouse and keyboard");
    answered(Answer::Allow, "")
        .exits(3)
        .says("no GlobalShortcuts portal")
        .says("`clickhost stop`")
        .says("--timeout");
    answered(Answer::Allow, "--timeout 1h --window witness").exits(3).says("`clickhost desktop");

    let report = gnome.allow(case.start("doctor")).finish();
    for finding in
        ["back end  portal", "asks at each start", "whole screen can be read", "`clickhost stop`"]
    {
        assert!(report.exits(0).stdout.contains(finding), "{}", report.stdout);
    }
    run(&gnome, &witness, "right 6 500\n", "").exits(0);
    witness.receives(&["down right 6 500", "up right 6 500"]);
}

#[test]
fn nothing_stays_pressed_after_any_ending() {
    let gnome = Gnome::start(&["us"]);
    let witness = gnome.witness(1.0);
    for (signal, status) in [(Signal::INT, Some(130)), (Signal::KILL, None)] {
        let case = gnome.case(HOLDING);
        let running = start(&gnome, &witness, &case, "");
        witness.receives(&HELD);
        running.signal(signal);
        assert_eq!(running.finish().status, status);
        witness.until("both are released", |notes| notes.events.len() == 2);
        witness.notes().events.sort();
        witness.receives(&["release 42", "up left 50 60"]);
    }
}

#[test]
fn the_indicator_in_the_top_bar_stops_a_run() {
    let gnome = Gnome::start(&["us"]);
    let case = gnome.case("println .in\npause\n");
    let mut running = gnome.allow(case.start_script(&format!("{RUN} --timeout 1h")));
    running.until_printed("in");
    // The shell shows it a moment after the session has begun.
    eventually("the run ends", || {
        gnome.click_sharing_indicator();
        running.child.try_wait().unwrap().is_some()
    });
    running.finish_with_input_open().exits(130).says("ended on the desktop");
}

#[test]
fn a_game_opens_without_a_dialog_and_a_script_plays_it() {
    let gnome = Gnome::start(&["us"]);
    let game =
        gnome.case("addobject 0 -3 0 2 2 2 255 0 0 255\n[Update]\nif leftclicked 1\nlog clicks\n");
    let mut playing = game.start_script("--dialect clicklang");
    playing.until_traced("stage", 1);
    let case = gnome.case("for i 1 100000 1\nleft 640 330\npause 50\nend\n");
    let _player = gnome.allow(case.start_script(&format!("{RUN} --timeout 1h")));
    playing.until_printed("1\n");
}

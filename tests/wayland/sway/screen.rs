use crate::{RUN, find_and_click, rig::Sway};

const MARK_CLICKED: [&str; 2] = ["down left 301 203", "up left 301 203"];

#[test]
fn the_cursor_is_not_taken_for_the_picture() {
    let (sway, witness) = Sway::with_witness();
    // The first read comes while the click is still being held.
    let script = "right 640 400\nprintval colorat 640 400 16 32 48\npause 100\n\
                  printval colorat 640 400 16 32 48\nprintval scan 0 0 1280 800 255 0 0\nleft 2\n";
    sway.case(script).run(RUN).exits(0).prints("110");
    witness.receives(&[
        "down right 640 400",
        "up right 640 400",
        "down left 640 400",
        "up left 640 400",
    ]);
}

#[test]
fn a_pixel_that_is_found_is_the_pixel_that_is_clicked_on_monitors_of_different_scales() {
    let sway = Sway::start(&[
        "resolution 1280x800 scale 2 position 0 0",
        "resolution 1200x900 scale 1.5 position 640 0",
        "resolution 800x600 position -800 0",
    ]);
    let witnesses = [sway.witness(0, 2.0), sway.witness(1, 1.5), sway.witness(2, 1.0)];
    let script = [
        find_and_click(640, "0 0 1280 800"),
        // These two begin on another monitor, and cross a gap.
        find_and_click(1900, "1000 0 1480 900"),
        find_and_click(-100, "-800 0 1000 800"),
        "right 2479 899\nprintval .screenwidth\n".into(),
    ];
    sway.case(&script.concat()).run(RUN).exits(0).prints("301 203;1581 203;-499 203;1280");
    witnesses[0].receives(&MARK_CLICKED);
    witnesses[1].receives(&[MARK_CLICKED, ["down right 1199 899", "up right 1199 899"]].concat());
    witnesses[2].receives(&MARK_CLICKED);
    sway.case("printval .mousex\nprintval .mousey\n").run(RUN).exits(0).prints("2479899");
}

#[test]
fn a_monitor_may_be_turned_any_way() {
    for turn in ["90", "180", "270", "flipped", "flipped-90", "flipped-180", "flipped-270"] {
        let sway = Sway::start(&[&format!("resolution 640x480 transform {turn}")]);
        let witness = sway.witness(0, 1.0);
        sway.case(&find_and_click(100, "0 0 640 640")).run(RUN).exits(0).prints("301 203;");
        witness.receives(&MARK_CLICKED);
    }
}

#[test]
fn a_change_of_monitors_in_mid_run_is_followed() {
    let sway = Sway::start(&["resolution 1280x800"]);
    let case = sway.case("printval .screenwidth\npause\nprintval .screenwidth\n");
    let mut running = case.start_script(RUN);
    running.until_said("press Enter");
    sway.ask("output HEADLESS-1 resolution 1000x700");
    // Whoever sees the change has been told after clickhost was.
    sway.witness(0, 1.0);
    running.send("\n");
    running.finish().exits(0).prints("12801000");
}

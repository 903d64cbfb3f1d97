use clickhost_sdk::testing::Trial;

use crate::{dot, failure, finished, trial};

/// Red dots of which each scan order finds a different one.
fn dotted(script: &str) -> Trial {
    let dots = [(11, 10), (12, 10), (10, 11), (13, 11), (10, 12), (13, 12), (11, 13), (12, 13)];
    dots.into_iter().fold(trial(script), |trial, (x, y)| trial.at(0, dot(x, y, 0xc8_0102)))
}

fn output(script: &str) -> String {
    finished(dotted(script)).output
}

#[test]
fn the_screen_and_a_screenshot_are_scanned_in_the_same_orders() {
    for (order, found) in [
        ("right down", "11 10"),
        ("right up", "11 13"),
        ("left down", "12 10"),
        ("left up", "12 13"),
        ("down right", "10 11"),
        ("down left", "13 11"),
        ("up right", "10 12"),
        ("up left", "13 12"),
        ("left right", "12 10"),
        ("up", "10 12"),
        ("inward up", "11 10"),
    ] {
        for place in ["s", "8 8 9 9"] {
            let script = format!(
                "create screenshot s 8 8 9 9 | optionon scanorder {order} | \
                 if scan {place} 200 0 0 | move .scanx .scany"
            );
            assert_eq!(finished(dotted(&script)).events, [format!("move {found}")], "{order}");
        }
    }
}

#[test]
fn variance_widens_each_channel() {
    let script = "printval colorat 11 10 205 6 7 | printval colorat 11 10 206 1 2 | \
                  optionon variance 60 0 0 | printval colorat 11 10 260 1 2 | \
                  optionoff variance | printval colorat 11 10 200 1 3 | \
                  optionon variance -1 | printval scan 8 8 9 9 200 1 2";
    assert_eq!(output(script), "10100");
}

#[test]
fn an_empty_scan_finds_nothing_and_a_huge_one_is_cut_to_the_screen() {
    assert_eq!(output("printval scan 11 10 -1 5 200 0 0 | printval .scanx"), "0-1");
    assert_eq!(output("printval scan -99980 -99980 99992 99991 200 0 0 | printval .scanx"), "111");
}

#[test]
fn a_screenshot_keeps_its_pixels_and_its_place() {
    let script = "create screenshot s 10 10 2 2 | create screenshot copy s | set s 0 0 1 1 | \
                  optionon offset 10 10 | create color c imagecolor copy 1 0 | printval c | \
                  printval imagered copy 0 1 | printval imagegreen copy 0 1 | \
                  printval imageblue copy 0 1 | printval imagecolorat copy 0 0 c | printval s";
    assert_eq!(output(script), "200, 1, 2200120[screenshot]");
}

#[test]
fn a_part_of_a_screenshot_is_a_screenshot() {
    let script = "create screenshot s 8 8 9 9 | create screenshot p s 12 11 2 2 | \
                  if scan p 200 0 0 | printval .scanx";
    assert_eq!(output(script), "13");
}

#[test]
fn a_saved_image_loads_from_storage_before_the_root() {
    let saved = finished(dotted("create screenshot a/b 10 10 2 1 | saveimage a/b")).storage;
    let script = "loadimage a/b | printval imagered a/b 1 0 | loadimage a/b 50 60 | printval imageblue a/b 51 60";
    let file = &saved["a/b.png"];
    assert_eq!(finished(trial(script).stored("a/b.png", file).file("a/b.png", "x")).output, "2002");
    assert_eq!(finished(trial(script).file("a/b.png", file)).output, "2002");
}

#[test]
fn a_grey_image_with_transparency_loads_as_color() {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 1, 1);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    encoder.write_header().unwrap().write_image_data(&[77, 9]).unwrap();
    let script = "loadimage g | create color c imagecolor g 0 0 | printval c";
    assert_eq!(finished(trial(script).file("g.png", file)).output, "77, 77, 77");
}

#[test]
fn bad_screenshots_name_their_line() {
    assert_eq!(
        failure(trial("create screenshot s 5 5 2 2 | printval imagered s 7 5")),
        "2: that is outside the screenshot, which is 2 by 2 at 5, 5"
    );
    assert!(failure(trial("create screenshot s 0 0 0 9")).contains("at least 1"));
    assert!(failure(trial("create screenshot s 0 0 4097 4096")).contains("16777216 pixels"));
    assert!(
        failure(trial("loadimage a").file("a.png", "text")).starts_with("1: cannot load a.png")
    );
}

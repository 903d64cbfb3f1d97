use std::io::Cursor;

use clickhost_sdk::Point;
use image::{ImageFormat, RgbImage, RgbaImage};

use crate::*;

const BACK: u32 = 0x01_02_03;
const GREEN: u32 = 0x00_5a_00;
/// The rarest colour, which must match.
const RED: u32 = 0x78_00_00;
/// Four by two, of which five pixels count.
const MARK: [u32; 8] = [BACK, RED, GREEN, BACK, GREEN, GREEN, GREEN, BACK];

fn file(format: ImageFormat, width: u32, pixels: &[u32]) -> Vec<u8> {
    let bytes = pixels.iter().flat_map(|pixel| pixel.to_be_bytes().into_iter().skip(1)).collect();
    let mut file = Cursor::new(Vec::new());
    RgbImage::from_raw(width, pixels.len() as u32 / width, bytes)
        .unwrap()
        .write_to(&mut file, format)
        .unwrap();
    file.into_inner()
}

fn at(x: i32, y: i32) -> Point {
    Point { x, y }
}

/// The mark shows whole at 10, 20, and with one green pixel wrong at 30, 40.
fn marked(text: &str) -> Trial {
    let mut flawed = MARK;
    flawed[4] = 0x00_64_00;
    once(&format!("set delimiter ' '\n{text}"))
        .file("img/mark.bmp", file(ImageFormat::Bmp, 4, &MARK))
        .file("img/mark.png", file(ImageFormat::Png, 4, &MARK))
        .showing(at(10, 20), 4, &MARK.map(|pixel| if pixel == BACK { 0xff_ffff } else { pixel }))
        .showing(at(30, 40), 4, &flawed)
}

#[track_caller]
fn search(arguments: &str) -> String {
    logged_by(marked(&format!(
        "set $kind mark\nset %a [5] old\nset #n findimage ({arguments}\nlog #n: %a [1]; %a [2]; size(%a)"
    )))
}

#[test]
fn one_hit_gives_its_score_and_several_give_their_count() {
    for (arguments, found) in [
        ("0 0 59 59 (img\\mark.bmp) %a)", "100: 10 20 14 22 100; ; 1"),
        ("0, 0 59, 59 (\\img\\$kind.png) %a 2 80 -1)", "2: 10 20 14 22 100; 30 40 34 42 80; 2"),
        ("20 30 59 59 (IMG/Mark.bmp) %a", "80: 30 40 34 42 80; ; 1"),
        ("20 30 59 59 (img\\mark.bmp) %a 1 81)", "0: ; ; 0"),
        ("20 30 59 59 (img\\mark.bmp) %a 2 100 1 3 abs)", "0: ; ; 0"),
        ("20 30 59 59 (img\\mark.bmp) %a 2 100 1 4 abs)", "100: 30 40 34 42 100; ; 1"),
    ] {
        assert_eq!(search(arguments), found, "{arguments}");
    }
}

#[test]
fn only_the_corner_and_the_rarest_pixel_must_lie_in_the_area_and_that_pixel_must_match() {
    assert!(search("10 20 11 20 (img\\mark.bmp) %a)").starts_with("100: 10 20"));
    assert!(search("10 20 10 29 (img\\mark.bmp) %a)").starts_with("0:"));
    assert!(search("11 20 19 29 (img\\mark.bmp) %a)").starts_with("0:"));
    let trial = marked("log findimage (0 0 19 29 (img\\mark.bmp) %a 2 70)").showing(
        at(11, 20),
        1,
        &[GREEN],
    );
    assert_eq!(logged_by(trial), "0");
}

#[test]
fn the_margin_of_a_search_never_leaves_the_work_area() {
    let found = |width| {
        logged_by(
            marked("log findimage (0 0 2 1 (img\\mark.bmp) %a)").work_area(rect(9, 19, width, 9)),
        )
    };
    assert_eq!([found(5), found(4)], ["100", "0"]);
}

#[test]
fn with_a_window_the_place_counts_from_it_and_ends_at_the_last_pixel() {
    let trial = marked(
        "set findoffsetx 100\nlog findimage (0 0 999 999 (img\\mark.bmp) %a findwindow(game) 80 -1) %a [1]",
    );
    assert_eq!(
        logged_by(trial.at(0, Happening::Window("Game".into(), rect(25, 35, 20, 20)))),
        "80 105 5 108 6 80"
    );
}

#[test]
fn a_failure_gives_its_number_and_a_notice_and_the_script_goes_on() {
    let mut huge = file(ImageFormat::Bmp, 4, &MARK);
    huge[18..26].copy_from_slice(&[0, 0x40, 0, 0, 0, 0x40, 0, 0]);
    for (arguments, number) in [
        ("img\\mark.bmp %a", -3),
        ("() %a", -3),
        ("(gone.bmp) %a", -4),
        ("(12) %a", -4),
        ("(text.bmp) %a", -5),
        ("(cut.png) %a", -5),
        ("(huge.bmp) %a", -5),
        ("(img\\mark.bmp) %a 77", -6),
        ("(plain.bmp) %a", -7),
    ] {
        let trial = marked(&format!("log findimage (0 0 9 9 {arguments})"))
            .file("text.bmp", "words")
            .file("cut.png", &file(ImageFormat::Png, 4, &MARK)[..50])
            .file("huge.bmp", &huge)
            .file("plain.bmp", file(ImageFormat::Bmp, 2, &[RED; 4]));
        let run = finish(trial);
        assert_eq!(run.output, format!("{number}\n"), "{arguments}");
        assert!(run.events.last().unwrap().starts_with("notify `findimage`: "), "{arguments}");
    }
    assert!(
        found("set #n findimage (0 0 9 9 (gone.bmp) %a)", Severity::Warning)[0]
            .starts_with("1:27 there is no file gone.bmp")
    );
}

#[test]
fn transparent_pixels_of_a_png_are_not_compared() {
    let mut png = Cursor::new(Vec::new());
    let pixels = vec![0x78, 0, 0, 0, 0x78, 0, 0, 255, 9, 9, 9, 0];
    RgbaImage::from_raw(3, 1, pixels).unwrap().write_to(&mut png, ImageFormat::Png).unwrap();
    assert_eq!(
        logged_by(
            marked("log findimage (0 0 19 29 (a.png) %a) %a [1 1]").file("a.png", png.into_inner())
        ),
        "100 10"
    );
}

#[test]
fn a_kept_picture_can_be_sought_searched_read_and_deleted() {
    let script = "set %scene getimage (25 35 44 44)\nset #mark loadimage (img\\mark.png)\nset $all loadimage (img\\mark.bmp)\n\
                  wait 100\nlog %scene [1 2] %scene [1 3] %scene [1 4] delete($all 1 10)\n\
                  log findimage (0 0 99 99 (#mark) %a %scene [1 1]) %a [1] findimage (0 0 59 59 ($all) %a)\n\
                  log findcolor (0 0 99 99 120 %a %scene [1 1]) %a [1] color (1 0 #mark)\n\
                  log deleteimage (#mark) deleteimage (#mark) color (1 0 #mark) loadimage (gone.bmp) getimage (-9 -9 -1 -1)";
    let trial = marked(script).at(50, Happening::Fill(rect(0, 0, 99, 99), 0));
    assert_eq!(logged_by(trial), "20 10 60 |4|2|12/|80 5 5 8 6 80 0|1 6 5 120 120|1 0 -1 -4 -6");
}

#[test]
fn saved_pictures_go_to_storage_and_can_be_sought() {
    let script = "set #h getimage (0 0 3 1)\nsaveimage (#h shots\\a.bmp)\nlog saveimage (#h a.png) saveimage(#h a.JPG) saveimage(5 b.bmp)\n\
                  printscreen 0 30 40 4 2 screen.bmp\nprintscreen 1 1 0 0 0 window.png\nlog findimage (0 0 4 2 (shots\\a.bmp) %a 2 100)";
    let run = finish(marked(script).work_area(rect(30, 40, 5, 3)));
    assert_eq!(run.output, "1 1 0\n100\n");
    let picture = |key: &str| {
        image::load_from_memory(&run.storage[&format!("file:{key}")]).unwrap().into_rgb8()
    };
    assert_eq!(picture("a.png").get_pixel(1, 0).0, [0x78, 0, 0]);
    assert_eq!(
        [picture("shots/a.bmp"), picture("screen.bmp")],
        [picture("a.png"), picture("a.png")]
    );
    assert_eq!(
        [picture("a.JPG").dimensions(), picture("window.png").dimensions()],
        [(4, 2), (4, 3)]
    );
    assert_eq!(
        failure("saveimage (getimage(0 0 1 1) a.gif)"),
        "1: `a.gif` is no bmp, jpg or png file"
    );
}

#[test]
fn kept_pictures_are_bounded() {
    let run =
        once("repeat 10001\nset #h getimage (0 0 0 0)\nend_repeat").run_without_swaps::<UoPilot>();
    assert_eq!(
        run.diagnostics.last().unwrap().message,
        "a run keeps at most 10000 pictures and 64 MiB of them"
    );
}

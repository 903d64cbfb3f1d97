//! The virtual desktop, the trace, the listing and the preview.

use std::{fs::File, io::BufReader};

use serde_json::json;

use crate::support::{Case, trace};

struct Png(Vec<u8>, u32, u32);

impl Png {
    fn read(case: &Case, name: &str) -> Self {
        let mut reader = png::Decoder::new(BufReader::new(File::open(case.path(name)).unwrap()))
            .read_info()
            .unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut bytes).unwrap();
        Self(bytes, frame.width, frame.height)
    }

    fn at(&self, x: u32, y: u32) -> &[u8] {
        &self.0[(y * self.1 + x) as usize * 3..][..3]
    }
}

fn with_screen(script: &str) -> Case {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 700, 400);
    encoder.set_color(png::ColorType::Rgba);
    encoder
        .write_header()
        .unwrap()
        .write_image_data(&[200, 100, 50, 255].repeat(700 * 400))
        .unwrap();
    Case::new(script).file("screen.png", bytes)
}

#[test]
fn the_trace_has_a_version_lines_and_the_hosts_releases() {
    let done = Case::new("move 10 20\nrun part\n")
        .file("part.txt", "left 1\n")
        .dry_run("--dialect run --seed 7");
    let mut records = done.trace;
    records
        .iter_mut()
        .for_each(|record| assert!(record.as_object_mut().unwrap().remove("t").unwrap().is_f64()));
    let expected = [
        json!({"op": "start", "format": 1, "dialect": "run", "seed": 7}),
        json!({"op": "move", "x": 10, "y": 20, "line": 1}),
        json!({"op": "button", "button": "left", "down": true, "line": 1, "file": "part.txt"}),
        json!({"op": "button", "button": "left", "down": false}),
        json!({"op": "end", "status": 0}),
    ];
    assert_eq!(records, expected);
}

#[test]
fn the_same_seed_gives_the_same_trace() {
    let case = Case::new("for i 1 20 1\nmove random 500 random 500\npause random 99\nend\n");
    let [first, again, other] =
        [1, 1, 2].map(|seed| case.dry_run(&format!("--dialect run --seed {seed}")).trace);
    assert_eq!(first, again);
    assert_ne!(trace::events(&first), trace::events(&other));
}

#[test]
fn the_screen_picture_sets_the_size_the_pixels_and_the_centre() {
    let script = "create color c at 5 5\nprintval c\nprintln\nprintval .screenwidth\nprintln\nprintval .mousey\ncreate color c at 700 5\nprintln\nprintval c\n";
    with_screen(script)
        .dry_run("--dialect run --screen screen.png")
        .exits(0)
        .prints("200, 100, 50\n700\n200\n0, 0, 0");
}

#[test]
fn programs_windows_and_storage_are_only_recorded() {
    let case = Case::new("exec touch made\nterminate Editor\nend_script\n")
        .file("save.cttm", "savevar 1 best\nquit\n");
    let done = case.dry_run("--dialect uopilot");
    assert_eq!(trace::of(&done.exits(0).trace, "exec")[0]["arguments"], json!(["made"]));
    assert_eq!(trace::of(&done.trace, "window")[0]["title"], "Editor");
    case.clickhost("run --dry-run save.cttm").exits(0);
    assert!(!case.path("made").exists() && !case.path("../data").exists());
}

#[test]
fn a_scenario_can_move_the_window_that_confines() {
    let scenario = "{\"t\":0,\"window\":\"Game\",\"area\":[100,100,50,50]}\n{\"t\":500,\"window\":\"Game\",\"area\":[300,100,50,50]}\n";
    let done = Case::new("move 1 2\nwait 1s\nmove 1 2\nmove 50 2\n")
        .file("scenario", scenario)
        .dry_run("--dialect uopilot --window game --scenario scenario");
    done.exits(3).does(&["move 101 102", "move 301 102"]).says("script.txt:4: refused");
}

#[test]
fn the_listing_folds_what_repeats() {
    let done = Case::new(
        "type .hi\nfor i 1 500 1\nleft 5 6\npause 10\nend\nfor x 1 90 1\nmove x 1\nend\n",
    )
    .clickhost("run --dry-run --dialect run script.txt");
    let actions: Vec<_> = done
        .exits(0)
        .stderr
        .lines()
        .map(|line| line.chars().skip(20).collect::<String>())
        .collect();
    let expected = [
        "action",
        "type \"hi\"",
        "move 5 6",
        "click left button",
        "… those 2 actions, 499 more times, until 4.992 s",
        "move 1 1",
        "… that action, 88 more times with other values, and then",
        "move 90 1",
    ];
    assert_eq!(actions, expected);
}

#[test]
fn a_stuck_run_says_which_line_waits_for_what() {
    let done = Case::new("left 1 1\npause 12 13 0 255 0\n").dry_run("--dialect run --timeout 5s");
    done.exits(4).says("line 2 was waiting for pixel 12, 13 to be 0, 255, 0");
}

#[test]
fn the_preview_draws_each_kind_of_mark_over_the_screen() {
    let case = with_screen(
        "left 50 50\nright 150 50\nmove 50 200\nleft 1\nmove 250 200\nleft 3\nset a colorat 400 300 0 0 0\nset b scan 500 20 100 100 0 0 0\ntype .hello\n",
    );
    case.clickhost("run --dialect run --screen screen.png --preview out.png script.txt").exits(0);
    let preview = Png::read(&case, "out.png");
    assert!(preview.1 == 700 && preview.2 > 400);
    assert_eq!(
        [preview.at(50, 50), preview.at(150, 50), preview.at(100, 200)],
        [[255, 85, 85], [70, 165, 255], [255, 160, 40]]
    );
    assert_eq!([preview.at(407, 300), preview.at(650, 350)], [[255, 230, 70], [100, 50, 25]]);
    assert!(preview.at(550, 70)[1] > 60, "the scanned area is tinted");
}

#[test]
fn the_preview_of_a_game_is_its_last_frame() {
    let case = Case::empty().file(
        "mod.cttm",
        "setred 9\nsetgreen 0\n[Update]\nsetadd n n 1\nsetblue n\nif n=30 1\nquit\n",
    );
    case.clickhost("run --preview out.png mod.cttm").exits(0);
    let frame = Png::read(&case, "out.png");
    assert_eq!((frame.1, frame.2, frame.at(2, 597)), (800, 600, &[9, 0, 30][..]));
}

#[test]
fn an_endless_script_is_still_running() {
    let done = Case::new(":a\nleft 2\npause 60000\njump a\n").dry_run("--dialect run");
    done.exits(4).says("still running: the script had not ended after one virtual hour");
    assert!(!done.stderr.contains("limit:"), "{}", done.stderr);
}

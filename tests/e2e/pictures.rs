//! Searching for pictures on the virtual desktop.

use rustix::process::Signal;

use crate::support::{Case, Skeleton};

/// Red and green above blue and a pixel that is not compared.
const BADGE: &str = "2 2 xff0000ff00ff00ff0000ffff00000000";
const SCREEN: &str = "0 0 1920 1080";

fn showing_badges(calls: &str) -> Case {
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, 2, 2);
    encoder.set_color(png::ColorType::Rgb);
    let samples = [255, 0, 0, 0, 255, 0, 0, 0, 255, 9, 9, 9];
    encoder.write_header().unwrap().write_image_data(&samples).unwrap();
    let scenario = r#"{"t":0,"picture":"badge.png","at":[300,20]}
        {"t":0,"picture":"badge.png","at":[10,40]}
        {"t":0,"fill":[10,40,1,1],"rgb":[250,0,0]}
        {"t":0,"picture":"badge.png","at":[1919,-1]}"#;
    Skeleton::calling(calls).case().file("plan/badge.png", png).file("plan/scenario", scenario)
}

const FLAGS: &str = "--plugin plugin.wasm --scenario plan/scenario";

#[test]
fn tolerance_share_anchor_area_and_number_each_decide() {
    let searches = [
        ("0 0 400 50", "0 100 0 0 0 9", "300 20 100"),
        ("0 0 400 50", "5 100 0 0 0 9", "300 20 100 10 40 100"),
        ("0 0 400 50", "0 66 0 0 0 9", "300 20 100 10 40 66"),
        ("0 0 400 50", "0 66 1 0 0 9", "300 20 100"),
        ("0 0 400 50", "0 66 0 0 0 1", "300 20 100"),
        ("-9 -9 310 99", "5 100 0 0 0 9", "10 40 100"),
        ("5000 0 9 9", "0 0 0 0 0 9", ""),
    ];
    let calls = searches.map(|(area, like, _)| format!("{BADGE} {area} {like} out locate 3 items"));
    let found = searches.map(|(.., found)| format!("{found}\n"));
    showing_badges(&calls.join(" ")).dry_run(FLAGS).exits(0).prints(&found.concat());
}

#[test]
fn a_picture_of_the_plugins_own_is_searched_without_a_grant() {
    let calls = "1 1 x010203ff 3 1 x000000000102030001020300 0 100 0 0 0 9 out locate_in 3 items \
                 0 0 x 0 7 x 0 0 0 0 0 9 out locate_in 3 items";
    let done = Skeleton::calling(calls).case().dry_run("--plugin plugin.wasm --deny screen");
    done.exits(0).prints("1 0 100 2 0 100\n\n");
}

#[test]
fn a_search_costs_virtual_time_and_shows_in_the_preview() {
    let case = showing_badges(&format!("{BADGE} 0 0 1000 100 0 100 0 0 0 9 out locate 1 1 move"));
    let done = case.dry_run(&format!("{FLAGS} --preview out.png"));
    assert_eq!(done.exits(0).trace[1]["t"], 0.352);

    let file = std::io::Cursor::new(std::fs::read(case.path("out.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut samples = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut samples).unwrap();
    let (screen, legend) = samples.as_chunks::<3>().0.split_at(1920 * 1080);
    assert_eq!(screen[18 * 1920 + 301], [255, 90, 200], "the frame around what was found");
    let count = |color: [u8; 3]| legend.iter().filter(|pixel| **pixel == color).count();
    assert_eq!([[255, 0, 0], [0, 255, 0], [0, 0, 255]].map(count), [24 * 24; 3], "what was sought");
}

#[test]
fn a_scenario_names_the_line_of_a_picture_that_it_lacks() {
    let case = showing_badges("").file("plan/badge.png", "text");
    case.dry_run(FLAGS).exits(2).says("scenario:1").says("badge.png");
}

#[test]
fn a_stop_interrupts_a_search_of_hours() {
    // Nearly every pixel matches nearly everywhere, and no row is like the one above.
    let rows = (0..1080)
        .step_by(2)
        .map(|y| format!("{{\"t\":0,\"fill\":[0,{y},1920,1],\"rgb\":[1,1,1]}}\n"));
    let bytes = 600 * 600 * 4;
    let calls = format!(
        "30 grow 65536 1 {bytes} memory.fill 'seeking' print 600 600 65536 {bytes} {SCREEN} 0 51 0 0 0 1 out locate 'over' print"
    );
    let case = Skeleton::calling(&calls).case().file("plan/scenario", rows.collect::<String>());
    let mut running = case.start_script(&format!("--dry-run {FLAGS}"));
    running.until_printed("seeking");
    running.signal(Signal::INT);
    running.finish().exits(130).prints("seeking");
}

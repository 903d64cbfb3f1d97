//! Pictures, models and sounds.

use std::{f64::consts::TAU, io::Cursor};

use clickhost_sdk::Sound;
use hound::{SampleFormat, WavSpec, WavWriter};
use png::ColorType;

use super::*;

/// 32×32, in quarters of red, green, blue and white in reading order.
pub const JPEG: &[u8] = include_bytes!("fixtures/quarters.jpg");
/// A quarter of a second at 8 kHz: 440 Hz at 12,000 on the left, and 220 Hz at 6,000 on the right.
pub const OGG: &[u8] = include_bytes!("fixtures/tones.ogg");
/// Its right angle is at the bottom left.
pub const TRIANGLE: &str =
    "mtllib none.mtl\nv 5 5 0\nv 9 5 0\nv 5 9 0 # top\nvn 0 0 1\nf 1//1 2//1 -1//1\n";

pub fn png(width: u32, height: u32, color: ColorType, data: &[u8]) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_color(color);
    let mut writer = encoder.write_header().unwrap();
    if data.is_empty() {
        writer.write_chunk(png::chunk::IDAT, &[]).unwrap();
    } else {
        writer.write_image_data(data).unwrap();
    }
    drop(writer);
    bytes
}

pub fn wav<S: hound::Sample + Copy>(
    channels: u16,
    bits: u16,
    format: SampleFormat,
    samples: &[S],
) -> Vec<u8> {
    let spec =
        WavSpec { channels, sample_rate: 8000, bits_per_sample: bits, sample_format: format };
    let mut bytes = Cursor::new(Vec::new());
    let mut writer = WavWriter::new(&mut bytes, spec).unwrap();
    samples.iter().for_each(|sample| writer.write_sample(*sample).unwrap());
    writer.finalize().unwrap();
    bytes.into_inner()
}

fn quarters_png() -> Vec<u8> {
    png(2, 2, ColorType::Rgb, &[255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 255, 255])
}

fn quarters(frame: &Frame) -> [Rgb; 4] {
    [(360, 260), (440, 260), (360, 340), (440, 340)].map(|(x, y)| frame.at(x, y))
}

fn played(file: &[u8]) -> Sound {
    trial("playsound a sound\nquit\n").file("a sound", file).run::<Clicklang>().sounds.remove(0)
}

#[test]
fn a_png_fills_its_rectangle_upright() {
    let frame =
        Frame::of(scene("addimage 0 0 0 4 2 0 my art.png").file("my art.png", quarters_png()));
    assert_eq!(quarters(&frame), [RED, GREEN, BLUE, WHITE]);
    assert_eq!(
        [frame.bounds(RED), frame.bounds(WHITE)],
        [[280, 240, 400, 300], [400, 300, 520, 360]]
    );
}

#[test]
fn a_picture_turns_anticlockwise_and_a_negative_width_mirrors_it() {
    let draw = |line: &str| quarters(&Frame::of(scene(line).file("a.png", quarters_png())));
    assert_eq!(draw("addimage 0 0 0 4 4 90 a.png"), [GREEN, WHITE, RED, BLUE]);
    assert_eq!(draw("addimage 0 0 0 -4 4 0 a.png"), [GREEN, RED, WHITE, BLUE]);
}

#[test]
fn a_picture_is_drawn_in_perspective() {
    let lines = "switchperspective\nmovecamera -4 0 -4 45 0\naddimage 0 0 0 6 2 0 a.png";
    let frame = Frame::of(scene(lines).file("a.png", quarters_png()));
    // Its middle stays in the middle, though its near half looks over twice as wide.
    assert_eq!(
        [frame.bounds(RED), frame.bounds(GREEN)].map(|[left, _, right, _]| [left, right]),
        [[88, 400], [400, 542]]
    );
}

#[test]
fn a_picture_lets_the_scene_through_by_its_alpha() {
    let picture = png(3, 1, ColorType::GrayscaleAlpha, &[255, 0, 255, 51, 255, 255]);
    let lines = "addimage 0 0 0 3 1 0 a.png\naddobject 0 0 2 9 9 1 0 0 255 255\naddobject 1.25 0 -2 0.2 1 1 255 0 0 255";
    let frame = Frame::of(scene(lines).file("a.png", picture));
    assert_eq!([340, 400, 450, 475].map(|x| frame.at(x, 300)), [BLUE, 0x33_33ff, WHITE, RED]);
}

#[test]
fn a_fine_pattern_drawn_small_is_averaged() {
    let stripes = png(4096, 2, ColorType::Grayscale, &[0, 0, 200, 200].repeat(2048));
    let frame = Frame::of(scene("addimage 0 0 0 3 1 0 a.png").file("a.png", stripes));
    assert_eq!(frame.count(0x64_6464), 180 * 60);
}

#[test]
fn a_jpeg_is_drawn() {
    let frame = Frame::of(scene("addimage 0 0 0 3 3 0 a.jpg").file("a.jpg", JPEG));
    for (found, wanted) in
        quarters(&frame).into_iter().zip([0xdc_1e1e, 0x1e_dc1e, 0x1e_1edc, 0xf0_f0f0])
    {
        assert_near(found, wanted, 4);
    }
}

#[test]
fn a_model_is_fitted_to_its_box_and_opaque_from_both_sides() {
    let draw = |lines: &str| Frame::of(scene(lines).file("a.obj", TRIANGLE));
    let frame = draw("addmodel 1 0 0 2 2 1 255 0 0 255 a.obj");
    assert_eq!([frame.at(402, 246), frame.at(514, 358), frame.at(470, 290)], [RED, RED, BLACK]);
    assert!(frame.count(RED).abs_diff(120 * 120 / 2) <= 60);
    let behind = draw("movecamera 0 0 10 180 0\naddmodel 1 0 0 2 2 1 200 0 0 255 a.obj");
    assert_eq!(behind.at(390, 340), 0xb8_0000);
}

#[test]
fn a_translucent_model_of_a_cube_looks_like_a_box() {
    let cube = "o one\nv 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n\
        f 1 2 3 4\nf 8 7 6 5\nf 2 6 7 3\ng two\nf 5 1 4 8\nf 4 3 7 8\nf 5 6 2 1\n";
    let place = "3 -3 0 2 2 4 200 200 200 51";
    let model =
        Frame::of(scene(&format!("switchperspective\naddmodel {place} a.obj")).file("a.obj", cube));
    let plain = Frame::of(scene(&format!("switchperspective\naddobject {place}")));
    assert_eq!(model.at(600, 500), 0x28_2828);
    assert!(model.0 == plain.0);
}

#[test]
fn models_count_towards_a_limit_on_triangles() {
    let model = format!("{TRIANGLE}{}", "f 1 2 3\n".repeat(999));
    let add = |count: u32| {
        let text = format!(
            "while n<{count} 2\nsetadd n n 1\naddmodel 0 0 -50 1 1 1 0 0 0 255 a.obj\nquit\n"
        );
        trial(&text).file("a.obj", &model).run_without_swaps::<Clicklang>()
    };
    assert_eq!(add(200).status, 0);
    assert_eq!(failure(add(201)), ":3:0 the scene cannot hold more than 200000 triangles");
}

#[test]
fn wav_samples_of_every_width_are_played_as_sixteen_bits() {
    let stereo = played(&wav(2, 16, SampleFormat::Int, &[1, -2, 32767, -32768]));
    assert_eq!(stereo, Sound { rate: 8000, channels: 2, samples: vec![1, -2, 32767, -32768] });
    assert_eq!(played(&wav(1, 8, SampleFormat::Int, &[64, -128])).samples, [16384, -32768]);
    assert_eq!(played(&wav(1, 24, SampleFormat::Int, &[0x12_3456, -256])).samples, [0x1234, -1]);
    assert_eq!(played(&wav(1, 32, SampleFormat::Float, &[0.5, -2.0])).samples, [16384, -32768]);
}

#[test]
fn ogg_samples_follow_the_tones_that_were_encoded() {
    let sound = played(OGG);
    assert_eq!((sound.rate, sound.channels, sound.samples.len()), (8000, 2, 4000));
    for (index, sample) in sound.samples.into_iter().enumerate().take(3600).skip(400) {
        let (level, pitch) = [(12_000.0, 440.0), (6000.0, 220.0)][index % 2];
        let wanted = level * (TAU * pitch * (index / 2) as f64 / 8000.0).sin();
        assert!(
            (f64::from(sample) - wanted).abs() < 900.0,
            "sample {index} is {sample}, not {wanted}"
        );
    }
}

#[test]
fn a_bad_asset_names_its_line_and_file_before_anything_runs() {
    let [picture, model] = ["addimage 0 0 0 1 1 0", "addmodel 0 0 0 1 1 1 0 0 0 255"];
    let many_faces = format!("{TRIANGLE}{}", "f 1 2 3\n".repeat(100_000));
    let cases: [(&str, &[u8], &str); 11] = [
        (picture, b"GIF89a", "picture bad: it is neither PNG nor JPEG"),
        (picture, &quarters_png()[..45], "picture bad: it is damaged"),
        (picture, &JPEG[..100], "picture bad: it is damaged"),
        (picture, &png(4097, 4096, ColorType::Rgb, &[]), "picture bad: it is 4097×4096"),
        (model, b"hello", "model bad: it has no faces"),
        (model, b"v 0 0 0\nf 1 2 3\n", "model bad: it is damaged"),
        (model, b"v 0 0 0\nv 1 0 0\nv 0 inf 0\nf 1 2 3\n", "model bad: one of its vertices"),
        (model, many_faces.as_bytes(), "model bad: it has 100001 triangles"),
        ("playsound", b"ID3", "sound bad: it is neither WAV nor Ogg Vorbis"),
        ("playsound", &OGG[..200], "sound bad: it is damaged"),
        ("playsound", &wav(3, 16, SampleFormat::Int, &[0, 0, 0]), "sound bad: it has 3 channels"),
    ];
    for (command, content, why) in cases {
        let text = format!("log early\n{command} bad\n");
        let run = trial(&text).file("bad", content).run::<Clicklang>();
        assert_eq!(run.output, "");
        let message = failure(run);
        assert!(message.starts_with(&format!(":2:0 cannot use the {why}")), "{message}");
        assert_eq!(failure(trial(&text).run::<Clicklang>()), ":2:0 there is no file bad");
    }
}

#[test]
fn the_decoded_size_of_all_assets_is_capped() {
    let large = png(4096, 4096, ColorType::Grayscale, &[]);
    let trial = trial("addimage 0 0 0 1 1 0 a\naddimage 0 0 0 1 1 0 b\n")
        .file("a", &large)
        .file("b", &large);
    assert_eq!(
        failure(trial.run::<Clicklang>()),
        ":2:0 cannot use the picture b: the assets decode to over 96 MiB in all"
    );
}

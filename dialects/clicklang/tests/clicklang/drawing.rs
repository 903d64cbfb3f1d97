//! The pixels of boxes, cameras and text.

use super::*;

fn draw(lines: &str) -> Frame {
    Frame::of(scene(lines))
}

#[test]
fn the_background_is_set_by_channel_and_clamped() {
    assert_eq!(draw("setred 300\nsetgreen 127.6\nsetblue -4").count(0xff_8000), 800 * 600);
}

#[test]
fn in_2d_a_box_is_a_rectangle_of_sixty_pixels_a_unit_at_any_distance() {
    let frame = draw("addobject 2 1 0 2 1 1 255 0 0 255\naddobject -3 -2 500 -1 2 0 0 255 0 255");
    assert_eq!((frame.bounds(RED), frame.count(RED)), ([460, 210, 580, 270], 120 * 60));
    assert_eq!(frame.bounds(GREEN), [190, 360, 250, 480]);
}

#[test]
fn the_nearer_box_is_in_front_whatever_the_order() {
    let (near, far) = ("addobject 0 0 0 1 1 1 255 0 0 255", "addobject 0 0 3 4 4 1 0 0 255 255");
    for camera in ["", "switchperspective"] {
        for (first, second) in [(near, far), (far, near)] {
            let frame = draw(&format!("{camera}\n{first}\n{second}"));
            assert_eq!([frame.at(400, 300), frame.at(460, 300)], [RED, BLUE]);
        }
    }
}

#[test]
fn at_one_depth_the_later_box_is_in_front() {
    for camera in ["", "switchperspective"] {
        let frame = draw(&format!(
            "{camera}\naddobject 0 0 0 6 1 1 0 0 255 128\naddobject 0 0 0 4 1 1 255 0 0 255\n\
             addobject 0 0 0 2 1 1 0 255 0 255\naddobject 0 0 0 1 1 1 0 0 0 51"
        ));
        assert_eq!([400, 440, 480, 540].map(|x| frame.at(x, 300)), [0x00_cc00, GREEN, RED, 0x80]);
    }
}

#[test]
fn boxes_that_cross_are_sorted_pixel_by_pixel() {
    let frame = draw(
        "movecamera -10 0 -10 45 0\naddobject 0 0 0 8 1 0 255 0 0 255\naddobject 0 0 0 0 1 8 0 0 200 255",
    );
    assert_eq!([frame.at(390, 300), frame.at(410, 300)], [RED, 0x00_008c]);
}

#[test]
fn translucent_boxes_blend_by_depth_and_hide_behind_opaque_ones() {
    let frame = draw(
        "addobject 0 0 0 4 4 1 255 0 0 102\naddobject 1 0 4 4 2 1 0 255 0 51\n\
         addobject 0 0 2 1 1 1 0 0 255 255\naddobject 0 0 -2 9 9 1 255 255 255 0",
    );
    let found = [(300, 300), (550, 300), (480, 300), (400, 300)].map(|(x, y)| frame.at(x, y));
    assert_eq!(found, [0x66_0000, 0x00_3300, 0x66_1f00, 0x66_0099]);
}

#[test]
fn two_hundred_faint_layers_add_up() {
    let frame = draw("while i<200 2\nsetadd i i 1\naddobject 0 0 i 20 1.1 0.5 255 255 255 2");
    // 255 × (1 - (253 / 255) ^ 200), in the middle of the boxes and at their edge.
    assert_eq!([300, 267, 266].map(|y| frame.at(400, y)), [0xca_caca, 0xca_caca, BLACK]);
}

#[test]
fn in_3d_size_falls_with_distance() {
    let frame = draw(
        "switchperspective\naddobject 0 0 0 2 2 0 255 0 0 255\naddobject 6 0 10 2 2 0 0 255 0 255",
    );
    assert_eq!(
        [frame.bounds(RED), frame.bounds(GREEN)],
        [[348, 248, 452, 352], [530, 274, 582, 326]]
    );
}

#[test]
fn switching_twice_returns_to_2d() {
    let frame = draw("switchperspective\nswitchperspective\naddobject 0 0 0 2 2 0 255 0 0 255");
    assert_eq!(frame.bounds(RED), [340, 240, 460, 360]);
}

#[test]
fn the_sides_of_a_box_are_shaded_and_meet_without_seams() {
    let frame = draw("switchperspective\naddobject 3 -3 0 2 2 4 200 200 200 255");
    let [front, top, side] = [0xc8_c8c8, 0xa8_a8a8, 0x8c_8c8c];
    assert_eq!([frame.at(600, 500), frame.at(550, 405), frame.at(505, 450)], [front, top, side]);
    let faint = draw("switchperspective\naddobject 3 -3 0 2 2 4 200 200 200 51");
    let counts = [0x28_2828, 0x22_2222, 0x1c_1c1c, BLACK].map(|color| faint.count(color));
    assert_eq!(counts, [front, top, side, BLACK].map(|color| frame.count(color)));
    assert_eq!(counts.iter().sum::<usize>(), 800 * 600);
}

#[test]
fn the_camera_moves_turns_and_rolls() {
    let bar = "addobject 2 0 0 2 1 0 255 0 0 255";
    assert_eq!(draw(&format!("{bar}\nmovecamera 2 1 -10 0 0")).bounds(RED), [340, 330, 460, 390]);
    assert_eq!(draw(&format!("{bar}\nmovecamera 0 0 -10 0 90")).bounds(RED), [370, 360, 430, 480]);
    let turned =
        draw("switchperspective\nmovecamera 0 0 0 90 0\naddobject 9 0 0 1 1 1 200 0 0 255");
    assert_eq!(turned.at(400, 300), 0x8c_0000);
}

#[test]
fn what_is_behind_the_camera_is_not_drawn() {
    for camera in ["", "switchperspective"] {
        assert_eq!(
            draw(&format!("{camera}\naddobject 0 0 -20 5 5 5 255 0 0 255")).count(BLACK),
            800 * 600
        );
    }
}

#[test]
fn a_floor_that_passes_the_camera_reaches_the_bottom_of_the_frame() {
    let frame = draw("switchperspective\naddobject 0 -2 0 1000 0 100 0 200 0 255");
    assert_eq!((frame.bounds(0x00_a800), frame.count(0x00_a800)), ([0, 317, 800, 600], 800 * 283));
}

#[test]
fn objects_stay_until_they_are_cleared() {
    let run = |lines: &str| {
        let text = format!(
            "addobject 0 0 0 1 1 1 255 0 0 255\n[Update]\nsetadd f f 1\nif f=3 2\n{lines}\nquit\n"
        );
        Frame::of(trial(&text)).count(RED)
    };
    assert_eq!([run(""), run("clearobjects")], [3600, 0]);
}

#[test]
fn a_frame_that_never_ends_leaves_the_one_before_on_show() {
    let text =
        "[Update]\nclearobjects\naddobject f 0 0 1 1 1 255 0 0 255\nsetadd f f 1\nwhile f=3 0\n";
    let frame = Frame(trial(text).timeout_ms(100).run::<Clicklang>().frame);
    assert_eq!(frame.bounds(RED), [430, 270, 490, 330]);
}

#[test]
fn the_scene_holds_ten_thousand_objects_and_no_more() {
    let add = "setadd n n 1\naddobject 0 0 -50 1 1 1 0 0 0 255\n";
    assert_eq!(
        trial(&format!("while n<10000 2\n{add}quit\n")).run_without_swaps::<Clicklang>().status,
        0
    );
    let every_frame = trial(&format!("[Update]\n{add}")).timeout_ms(166_700);
    let run = every_frame.run_without_swaps::<Clicklang>();
    assert_eq!(failure(run), ":3:0 the scene cannot hold more than 10000 objects");
}

#[test]
fn an_object_needs_finite_numbers() {
    let run = trial("setdiv x 1 0\naddobject x 0 0 1 1 1 0 0 0 255\n").run::<Clicklang>();
    assert_eq!(failure(run), ":2:0 this needs finite numbers, and one is Infinity");
}

#[test]
fn the_text_is_the_count_unless_a_mod_set_one_in_this_frame() {
    let frame = |text: &str| Frame::of(trial(text)).0;
    let seven = frame("setclicks 7\n[Update]\nquit\n");
    assert!(seven != frame("[Update]\nquit\n"));
    assert!(seven == frame("[Update]\nsettext 7.0\nquit\n"));
    assert!(seven == frame("set n 7\n[Update]\nsettext n\nquit\n"));
    assert!(seven == frame("string.append 7\n[Update]\nsettext\nquit\n"));
    assert!(seven == frame("setclicks 7\nsettext too early\nquit\n"));
    assert!(
        seven == frame("setclicks 7\n[Update]\nif f=1 1\nquit\nset f 1\nsettext stale\nshowmenu\n")
    );
}

#[test]
fn text_is_centred_and_moves_up_for_objects() {
    let [left, top, right, bottom] = draw("settext HOH").bounds(WHITE);
    assert!(
        (left + right).abs_diff(800) < 4 && top < 270 && bottom > 330,
        "{left} {top} {right} {bottom}"
    );
    assert!(draw("settext HOH\naddobject 0 0 0 1 1 1 255 0 0 255").bounds(WHITE)[3] < 80);
}

#[test]
fn long_text_is_wrapped_within_the_frame() {
    let [left, top, right, bottom] =
        draw(&format!("settext {}", "Привет, world! ".repeat(500))).bounds(WHITE);
    assert!(left >= 20 && right <= 780 && (20..50).contains(&top) && (550..=580).contains(&bottom));
}

#[test]
fn the_menu_shows_the_count_and_the_mods_on_a_panel() {
    let menu = |lines: &str| scene(&format!("setred 255\n{lines}\nshowmenu"));
    let plain = Frame::of(menu(""));
    assert_eq!([plain.at(110, 300), plain.at(125, 300)], [RED, 0x2a_0e16]);
    assert!(plain.0 != Frame::of(menu("setclicks 0.125")).0);
    assert!(plain.0 != Frame::of(menu("").named("other.cttm")).0);
}

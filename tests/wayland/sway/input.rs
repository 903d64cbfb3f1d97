use crate::{
    ALL_INPUT, ALL_INPUT_ARRIVES, RUN,
    rig::{CONTROL, Sway},
};

const REGION: &str = "--dialect run --region 50,50,100,100";

#[test]
fn buttons_the_wheel_and_keys_arrive() {
    let (sway, witness) = Sway::with_witness();
    sway.case(ALL_INPUT).run(RUN).exits(0);
    witness.receives(&ALL_INPUT_ARRIVES);
}

#[test]
fn a_drag_passes_through_points() {
    let (sway, witness) = Sway::with_witness();
    sway.case("move 100 100\nleft 1\nmove 900 600\nleft 3\n").run(RUN).exits(0);
    witness.receives(&["down left 100 100", "up left 900 600"]);
    assert!(witness.notes().moves_with_a_button >= 12);
}

#[test]
fn any_text_arrives_whatever_the_user_holds_and_caps_lock_says() {
    let (sway, witness) = Sway::with_witness();
    sway.user.hold(CONTROL);
    // The second has more characters than there are spare keys.
    for text in [String::from_iter('!'..='~'), " €中😀é".chars().chain('П'..='я').collect()]
    {
        let script =
            format!("press capslock\nrelease capslock\ntype .{text}\npress a\npress numpad7\n");
        sway.case(&script).run(RUN).exits(0);
        witness.reads(&format!("{text}A7"));
    }
}

#[test]
fn relative_motion_lands_on_the_pixel_and_turns_a_game_exactly() {
    let (sway, witness) = Sway::with_witness();
    witness.notes().is_game = true;
    sway.case("move 100 100\nmoverel 7 -9\nmoverel 5000 0\nmoverel -9 0\nclick\n")
        .run("--dialect clicker")
        .exits(0);
    witness.receives(&["down left 1270 91", "up left 1270 91"]);

    sway.case("right 2\n").run(RUN).exits(0);
    witness.until("the game has the mouse", |notes| notes.has_captured);
    witness.receives(&["down right 1270 91", "up right 1270 91"]);
    witness.notes().relative_motion = (0.0, 0.0);
    sway.case("moverel 3000 5\nmoverel -20 5\nclick\n").run("--dialect clicker").exits(0);
    witness.receives(&["down left 1270 91", "up left 1270 91"]);
    assert_eq!(witness.notes().relative_motion, (2980.0, 10.0));
}

#[test]
fn a_look_for_the_pointer_gives_it_back_to_the_program() {
    let (sway, witness) = Sway::with_witness();
    sway.user.move_to(60, 70);
    sway.case("printval .mousex\nright 2\n").run(REGION).exits(0).prints("60");
    sway.user.middle_button(true);
    witness.receives(&["down right 60 70", "up right 60 70", "down middle 60 70"]);
}

#[test]
fn a_region_refuses_a_click_where_the_user_left_the_pointer() {
    let (sway, witness) = Sway::with_witness();
    sway.user.move_to(500, 400);
    sway.case("left 2\n").run(REGION).exits(3).says("a click at 500, 400 is outside");
    sway.case("left 60 70\nleft 150 70\n").run(REGION).exits(3).says("a move to 150, 70");
    witness.receives(&["down left 60 70", "up left 60 70"]);
}

#[test]
fn a_region_holds_while_the_users_drag_hides_the_pointer() {
    let (sway, witness) = Sway::with_witness();
    let case = sway.case("move 60 70\npause\nright 2\n");
    let mut running = case.start_script(REGION);
    running.until_said("press Enter");
    sway.user.middle_button(true);
    sway.user.move_to(500, 400);
    running.send("\n");
    running.finish().exits(0);
    witness.receives(&["down middle 60 70", "down right 60 70", "up right 60 70"]);
    sway.case("right 2\n").run(REGION).exits(6).says("does not say where the pointer is");
}

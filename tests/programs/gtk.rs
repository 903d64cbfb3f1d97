//! A GTK program.

use crate::{
    support::{Case, XServer},
    witness,
};

/// Runs a UOPilot script in the program's window, and waits for the program to print `expected`.
fn leads_to(script: &str, expected: &str) {
    let server = XServer::managed();
    let stage = Case::empty().on(&server);
    let mut program = witness(&stage, "widgets.py");
    Case::new(format!("{script}\nend_script\n"))
        .on(&server)
        .run("--dialect uopilot --allow keyboard --window Witness")
        .exits(0);
    program.until_printed(expected);
}

#[test]
fn a_row_is_dragged_down_a_list() {
    leads_to("drag 100 20 100 190", "order bcda");
}

#[test]
fn a_slider_follows_a_drag() {
    leads_to("drag 12 220 295 220", "slider 2\nslider 3\n");
}

#[test]
fn text_arrives_once_the_users_control_key_is_up() {
    let server = XServer::managed();
    let stage = Case::empty().on(&server);
    let mut program = witness(&stage, "widgets.py");
    let case = Case::new("left 200 360\npause\ntype .wax Ж\npress enter\n").on(&server);
    let mut running = case.start_script("--dialect run --allow keyboard");
    running.until_traced("ask", 1);
    server.hardware_key(37, true);
    running.send("\n");
    running.until_said("is held down");
    server.hardware_key(37, false);
    running.finish().exits(0);
    program.until_printed("entered wax Ж\n");
}

//! Unusual X servers.

use std::{fs, path::Path};

use crate::support::{Case, TestWindow, XServer, eventually};

#[test]
fn a_relay_that_drops_descriptors_leaves_scans_and_the_stage_working() {
    let mut server = XServer::start();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    window.paint((700, 600, 1, 1), 0x00ff00);
    // Far above the numbers that servers take, and as unique as this server's.
    let number: u32 = server.display[1..].parse().unwrap();
    let [real, relay] = [number, 5000 + number].map(|number| format!("/tmp/.X11-unix/X{number}"));
    let _ = fs::remove_file(&relay);
    server
        .launch("socat", &[&format!("UNIX-LISTEN:{relay},fork"), &format!("UNIX-CONNECT:{real}")]);
    eventually("the relay listens", || Path::new(&relay).exists());

    let case = Case::new("if scan 0 0 1280 800 0 255 0\nleft .scanx .scany\n")
        .env("DISPLAY", &format!(":{}", 5000 + number))
        .file("game.cttm", "[Update]\nquit\n");
    case.run("--dialect run").exits(0);
    window.receives(&["down 1 700 600", "up 1 700 600"]);
    assert!(case.clickhost("doctor").stdout.contains("the socket, which makes scans slow"));
    case.clickhost("run game.cttm").exits(0);
    fs::remove_file(relay).unwrap();
}

#[test]
fn the_stage_has_its_colours_at_16_and_30_bits() {
    for depth in [16, 30] {
        let server = XServer::start_with(&format!("-screen 0 1024x768x{depth}"));
        let game = Case::new("setred 255\nsetgreen 0\nsetblue 255\n[Update]\n").on(&server);
        let _running = game.start_script("--dialect clicklang");
        Case::new("pause 150 650 255 0 255\n").on(&server).run("--dialect run").exits(0);
    }
}

#[test]
fn where_the_stage_cannot_open_both_the_run_and_doctor_say_why() {
    let server = XServer::start_with("-screen 0 1024x768x16 -extension Composite");
    let case = Case::new("[Update]\n").on(&server);
    case.run("--dialect clicklang").exits(6).says("the screen has 16 bits");
    assert!(case.clickhost("doctor").stdout.contains("problem stage     the screen has 16 bits"));
}

#[test]
fn losing_the_server_under_the_stage_leaves_a_whole_trace() {
    for _ in 0..3 {
        let server = XServer::start();
        let case = Case::new("[Update]\nlog in\n").on(&server);
        let mut running = case.start_script("--dialect clicklang");
        running.until_printed("in\nin\n");
        drop(server);
        let done = running.finish();
        assert_eq!(done.exits(6).trace.last().unwrap()["status"], 6);
        assert!(!done.stderr.contains("panicked"), "{}", done.stderr);
    }
}

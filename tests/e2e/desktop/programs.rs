//! Other programs, their windows, sound, and waiting for the user.

use std::{fs, os::unix::fs::PermissionsExt};

use super::plain_desktop;
use crate::support::{Case, Skeleton, TestWindow, XServer, eventually};

const FLAGS: &str = "--dialect uopilot --set linedelay=0";

#[test]
fn exec_starts_the_allowed_program_without_a_shell_and_refuses_another() {
    let server = XServer::start();
    let case = Case::new("set $a x;touch&`id`\nexec ./note $a *\nend_script\n")
        .on(&server)
        .file("note", "#!/bin/sh\nprintf '%s\\n' \"$@\" > part; mv part noted\n");
    fs::set_permissions(case.path("note"), fs::Permissions::from_mode(0o755)).unwrap();
    case.run(&format!("{FLAGS} --allow exec=note")).exits(3).says("--allow exec=./note");
    assert!(!case.path("noted").exists());
    case.run(&format!("{FLAGS} --allow exec=./note")).exits(0);
    eventually("the program has run", || case.path("noted").exists());
    assert_eq!(case.read("noted"), "x;touch&`id`\n*\n");

    case.write("script.txt", "set $p touch\nexec $p made\nend_script\n");
    case.run(&format!("{FLAGS} --allow exec=./note"))
        .exits(3)
        .says("script.txt:2")
        .says("--allow exec=touch");
    assert!(!case.path("made").exists());
}

#[test]
fn only_so_many_programs_run_at_once() {
    let server = XServer::start();
    for (programs, status) in [(32, 0), (33, 4)] {
        // Each waits for as long as the test's folder exists.
        let case =
            Case::new(format!("repeat {programs}\nexec sh linger\nend_repeat\nend_script\n"))
                .on(&server)
                .file("linger", "while [ -e linger ]; do sleep 1; done");
        case.run(&format!("{FLAGS} --allow exec=sh")).exits(status);
    }
}

#[test]
fn terminate_closes_exactly_the_named_window() {
    let mut server = XServer::managed();
    let bystander = TestWindow::open(&server, "Notes and more", (600, 100, 200, 200));
    let case = Case::new("terminate notes\nend_script\n").on(&server);
    server.launch(
        "sh",
        &["-c", &format!("xterm -T Notes -e sleep 600; touch '{}'", case.path("closed").display())],
    );
    server.window_titled("^Notes$");
    case.run(FLAGS).exits(3).says("--allow windows");
    case.run(&format!("{FLAGS} --allow windows")).exits(0);
    eventually("the window has closed", || case.path("closed").exists());
    bystander.receives(&[]);
}

#[test]
fn a_found_window_is_raised_and_becomes_the_origin() {
    let server = XServer::managed();
    let game = TestWindow::open(&server, "The Game", (100, 100, 200, 200));
    let cover = TestWindow::open(&server, "Cover", (50, 50, 400, 400));
    let case = Case::new(
        "set #h findwindow (game)\nset workwindow #h\nshowwindow #h\nleft 5 6\nend_script\n",
    )
    .on(&server);
    case.run(&format!("{FLAGS} --allow windows")).exits(0);
    game.receives(&["down 1 5 6", "up 1 5 6"]);
    cover.receives(&[]);
}

#[test]
fn flash_marks_the_scripts_window_as_wanting_attention() {
    let server = XServer::managed();
    let game = TestWindow::open(&server, "The Game", (100, 100, 200, 200));
    let other = TestWindow::open(&server, "Other", (500, 100, 200, 200));
    let case = Case::new("msg look away\nflash game\nend_script\n").on(&server);
    let mut running = case.start_script(&format!("{FLAGS} --window game"));
    running.until_said("script.txt:1: says: look away");
    server.tool("xdotool", &["windowactivate", "--sync", &other.id.to_string()]);
    running.send("\n");
    running.finish().exits(0);
    eventually("it is marked", || {
        server
            .tool("xprop", &["-id", &game.id.to_string(), "_NET_WM_STATE"])
            .contains("DEMANDS_ATTENTION")
    });
}

#[test]
fn a_wait_for_the_user_takes_space_in_any_window() {
    let (server, window) = plain_desktop();
    let case = Case::new("waitinput\nmove 5 5\nclick\n").on(&server);
    let mut running = case.start_script("--dialect clicker");
    running.until_said("press Space or Enter");
    window.receives(&[]);
    server.tap(65);
    running.finish_with_input_open().exits(0).does(&["move 5 5", "click left"]);
}

#[test]
fn with_no_input_to_read_enter_counts_in_any_window() {
    let server = XServer::start();
    let case = Case::new("pause\nprintln .on\n").on(&server);
    let mut running = case.start_script("--dialect run");
    drop(running.child.stdin.take());
    running.until_said("Enter counts in any window");
    server.tap(36);
    running.finish().exits(0).prints("on\n");
}

#[test]
fn sound_reaches_the_device_and_without_one_there_is_one_warning() {
    let server = XServer::start();
    let play = "(call $play (i32.const 44100) (i32.const 1) (i32.const 1024) (i32.const 2000))";
    let plugin =
        Skeleton::step(&format!("{play} {play}")).text(4096_i16.to_le_bytes().repeat(2000));
    let silent = plugin.case().on(&server).run("--plugin plugin.wasm");
    assert_eq!(
        silent.exits(0).says("no sound device").stderr.lines().count(),
        1,
        "{}",
        silent.stderr
    );

    // ALSA's file plugin is the device. It takes samples as fast as they come, so zeros are dropped.
    let device = r#"pcm.!default { type file; slave.pcm { type null }; format raw; file "|tr -d '\\0' > heard" }"#;
    let case =
        plugin.case().on(&server).file("alsa.conf", device).env("ALSA_CONFIG_PATH", "alsa.conf");
    assert_eq!(case.run("--plugin plugin.wasm").exits(0).stderr, "");
    eventually("the samples were heard", || {
        fs::metadata(case.path("heard")).is_ok_and(|heard| heard.len() >= 2000)
    });
}

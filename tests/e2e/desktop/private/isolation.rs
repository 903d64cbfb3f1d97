//! Nothing passes between a private desktop and the user's.

use std::{fs, os::unix::fs::PermissionsExt};

use super::{Account, Desktop, WAITING, WITNESS};
use crate::{
    desktop::plain_desktop,
    support::{ESCAPE, Skeleton, eventually, trace},
};

#[test]
fn the_script_and_the_user_each_reach_only_their_own_program() {
    let ((outer, window), account) = (plain_desktop(), Account::new());
    let terminal = "exec xterm -e sh -c 'stty -icanon; touch listening; exec cat > typed'";
    let desktop =
        Desktop::start(account.case("").on(&outer), "--name inner --headless", terminal).ready();
    eventually("the terminal listens", || desktop.case.path("listening").exists());
    let script = "for n 1 20 1\nleft 30 40\ntype .ab\npause\nend\n";
    let case = account.case(script).on(&outer);
    let mut running = case.start_script("--desktop inner --dialect run --allow keyboard");
    let (focus, mut expected) = (outer.focus(), Vec::new());
    for round in 1..=20 {
        running.send("\n");
        outer.move_pointer(700 + round, 600);
        outer.hardware_key(50, true);
        outer.click(1);
        outer.tap(ESCAPE);
        outer.hardware_key(50, false);
        let place = format!("1 {} 600", 700 + round);
        let (down, up) = (format!("down {place}"), format!("up {place}"));
        expected.extend(
            ["press 50", &down, &up, "press 9", "release 9", "release 50"].map(String::from),
        );
        running.until_traced("ask", round as usize);
    }
    running.finish().exits(0);
    eventually("the text has arrived", || desktop.case.read("typed").len() >= 40);
    assert_eq!(desktop.case.read("typed"), "ab".repeat(20));
    assert!(desktop.shell("xdotool getmouselocation").starts_with("x:30 y:40 "));
    assert_eq!(window.received(), expected);
    assert_eq!((outer.pointer(), outer.focus()), ((720, 600), focus));
}

#[test]
fn a_plugin_with_every_grant_but_exec_finds_nothing_of_the_outer_desktop() {
    let ((mut outer, window), account) = (plain_desktop(), Account::new());
    window.paint((0, 0, 1280, 800), 0xff8000);
    let secret = account.case("the user's secret");
    outer.launch(
        "xclip",
        &["-quiet", "-selection", "clipboard", secret.path("script.txt").to_str().unwrap()],
    );
    let outer_text = || outer.tool("sh", &["-c", "xclip -out -selection clipboard; true"]);
    eventually("xclip owns the clipboard", || outer_text() == "the user's secret");
    let looking = "out paste 0 text \
        1 1 xff8000ff 0 0 2000 2000 0 100 0 0 0 1 out locate 3 items \
        out all 0 12 4 names";
    let flags = "--plugin plugin.wasm --allow keyboard,windows,clipboard";
    Skeleton::calling(looking)
        .case()
        .on(&outer)
        .run(flags)
        .exits(0)
        .prints("the user's secret\n0 0 100\ntarget\n");

    let desktop = account.windowed(&outer, WITNESS);
    let case =
        account.adopt(Skeleton::calling(&format!("{looking} 'planted' copy")).case().on(&outer));
    case.run(&format!("--desktop inner {flags}")).exits(0).prints("\n\nEvent Tester\n");
    assert_eq!(outer_text(), "the user's secret");

    let acting = "left 700 700\npress meta\ntype .d\nrelease meta\n";
    account.case(acting).on(&outer).run("--desktop inner --dialect run --allow keyboard").exits(0);
    desktop.until_received("release 133");
    assert!(window.received().is_empty());
}

#[test]
fn a_recording_hears_only_that_desktop() {
    let ((outer, _window), account) = (plain_desktop(), Account::new());
    let (desktop, case) = (account.headless("inner", WITNESS), account.case("").on(&outer));
    let mut running = case.start("record --desktop inner ../trace");
    running.until_said("on inner");
    outer.tap(38);
    outer.tap(ESCAPE);
    desktop.shell("xdotool mousemove 120 340 click 1 key b Escape");
    let done = running.finish();
    assert!(
        trace::events(&done.exits(0).trace)
            .ends_with(&["move 120 340", "click left", "tap b"].map(String::from))
    );
    assert_eq!(trace::of(&done.trace, "key").len(), 2);
    assert!(
        case.clickhost("pick --once --desktop inner")
            .exits(0)
            .stdout
            .starts_with("at 120 340  rgb 255 255 255")
    );
}

#[test]
fn the_server_admits_nobody_without_the_cookie_and_has_no_port() {
    let account = Account::new();
    let desktop = account.headless("inner", WITNESS);
    assert_eq!(desktop.shell("xdotool getdisplaygeometry"), "1280 800");
    let refusal = desktop.shell("XAUTHORITY=/dev/null xdotool getdisplaygeometry 2>&1");
    assert!(refusal.contains("Authorization required"), "{refusal}");
    let authority = desktop.variable("XAUTHORITY").unwrap();
    assert_eq!(fs::metadata(&authority).unwrap().permissions().mode() & 0o077, 0);

    let (server, _) = desktop.process("Xvfb");
    let descriptors = fs::read_dir(format!("/proc/{}/fd", server.as_raw_pid())).unwrap();
    let targets = descriptors.flatten().flat_map(|entry| fs::read_link(entry.path()));
    let sockets = Vec::from_iter(targets.filter_map(|target| {
        Some(format!(" {} ", target.to_str()?.strip_prefix("socket:[")?.strip_suffix(']')?))
    }));
    let ports: String = ["tcp", "tcp6"]
        .iter()
        .flat_map(|table| fs::read_to_string(format!("/proc/net/{table}")))
        .collect();
    assert!(!sockets.is_empty() && !sockets.iter().any(|socket| ports.contains(socket)));
}

#[test]
fn a_wayland_session_is_hidden_from_the_program_the_script_and_what_that_starts() {
    let account = Account::new();
    let in_wayland = |script: &str| {
        let case = account.case(script).env("WAYLAND_DISPLAY", "wayland-of-the-test");
        case.env("XDG_SESSION_TYPE", "wayland").env("GDK_BACKEND", "wayland").env("WINDOWID", "7")
    };
    let desktop = Desktop::start(in_wayland(""), "--name inner --headless", WITNESS).ready();
    let seen = ["WAYLAND_DISPLAY", "XDG_SESSION_TYPE", "GDK_BACKEND", "WINDOWID"]
        .map(|name| desktop.variable(name));
    assert_eq!(seen.each_ref().map(Option::as_deref), [Some(""), Some("x11"), Some("x11"), None]);

    let case = in_wayland("left 5 6\nexec xdotool mousemove 70 80 click 3\nend_script\n");
    let done = case.run("--desktop inner --dialect uopilot --window Tester --allow exec=xdotool");
    assert!(!done.exits(0).stderr.contains("Wayland"), "{}", done.stderr);
    desktop.until_received("up 3 70 80");
    assert_eq!(desktop.received()[..2], ["down 1 5 6", "up 1 5 6"]);
}

#[test]
fn desktops_run_side_by_side_and_an_unknown_name_lists_them() {
    let account = Account::new();
    let case = account.case(WAITING);
    case.run("--desktop one").exits(2).says("none is running");
    let desktops = ["one", "two"].map(|name| account.headless(name, WITNESS));
    for (name, script) in [("one", "left 1 1\n"), ("two", "right 2 2\n")] {
        account.case(script).run(&format!("--dialect run --desktop {name}")).exits(0);
    }
    for (desktop, click) in desktops.iter().zip(["1 1 1", "3 2 2"]) {
        desktop.until_received(&format!("up {click}"));
        assert_eq!(desktop.received().len(), 2);
    }
    for line in [
        "run --desktop x script.txt",
        "run --dry-run --desktop x script.txt",
        "pick --desktop x",
        "record --desktop x out",
        "doctor --desktop x",
        "stop x",
    ] {
        case.clickhost(line).exits(2).says("one, two");
    }
    case.clickhost("desktop --headless --name one true").exits(2).says("--name");
    case.clickhost("run --desktop ../one script.txt").exits(2).says("a desktop's name");
    let report = case.clickhost("doctor --desktop two").exits(0).stdout.clone();
    assert!(
        report.contains("the pointer is at 2, 2") && report.contains("choose from one, two"),
        "{report}"
    );
}

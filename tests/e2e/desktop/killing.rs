//! However clickhost dies, it leaves nothing pressed and nothing borrowed.

use std::{fs, os::unix::process::CommandExt};

use rustix::process::{Pid, Signal, kill_process_group};

use super::plain_desktop;
use crate::support::{BINARY, Case, Running, eventually};

const FLAGS: &str = "--dialect run --allow keyboard";
const HOLDING: &str = "press shift\npress ж\nleft 1\nprintln .in\npause 3600000\n";

/// The folders in `/proc` of the processes that it has started.
fn children(running: &Running) -> Vec<String> {
    let threads = fs::read_dir(format!("/proc/{}/task", running.child.id())).unwrap();
    let ids: String = threads
        .flatten()
        .flat_map(|thread| fs::read_to_string(thread.path().join("children")))
        .collect();
    ids.split_whitespace().map(|id| format!("/proc/{id}")).collect()
}

fn is_running(process: &str) -> bool {
    fs::read_to_string(format!("{process}/stat")).is_ok_and(|state| !state.contains(") Z "))
}

#[test]
fn a_signal_that_can_be_caught_ends_the_run_in_order() {
    let (server, _window) = plain_desktop();
    let case = Case::new(HOLDING).on(&server);
    for signal in [Signal::USR1, Signal::USR2, Signal::ALARM, Signal::XCPU] {
        let mut running = case.start_script(FLAGS);
        running.until_printed("in");
        let [guardian] = children(&running).try_into().unwrap();
        running.signal(signal);
        assert_eq!(running.finish().exits(143).trace.last().unwrap()["op"], "end");
        assert!(server.pressed() == (0, 0) && !is_running(&guardian));
    }
}

#[test]
fn after_any_other_death_of_its_whole_group_the_guardian_lets_go_and_leaves() {
    let (server, window) = plain_desktop();
    let case = Case::new(HOLDING).on(&server);
    server.tap(50);
    let keymap = || server.tool("xmodmap", &["-pke"]);
    let before = keymap();
    for signal in [Signal::KILL, Signal::PROF] {
        let mut command = case.command(BINARY);
        let mut running =
            case.spawn(command.args(format!("run {FLAGS} script.txt").split(' ')).process_group(0));
        running.until("it holds them", |_| server.pressed() == (2, 1));
        let [guardian] = children(&running).try_into().unwrap();
        let names = ["comm", "cmdline"]
            .map(|file| fs::read_to_string(format!("{guardian}/{file}")).unwrap());
        assert!(!names.concat().contains("clickhost"), "pkill would end it too");
        kill_process_group(Pid::from_child(&running.child), signal).unwrap();
        eventually("the guardian has left", || !is_running(&guardian));
        assert!(server.pressed() == (0, 0) && keymap() == before);
    }
    assert_eq!((window.count("down 1"), window.count("up 1")), (2, 2));
}

#[test]
fn a_tap_in_mid_hold_is_released_and_caps_lock_comes_back() {
    let (server, window) = plain_desktop();
    server.tap(66);
    let case = Case::new("type .a\npause 3600000\n").on(&server);
    let mut running = case.start_script(&format!("{FLAGS} --hold 1h"));
    running.until("it types", |_| window.count("press 38") > 0);
    running.signal(Signal::KILL);
    eventually("all is as it was", || {
        server.pressed() == (0, 0) && server.tool("xset", &["q"]).contains("Caps Lock:   on")
    });
}

#[test]
fn a_run_that_presses_nothing_has_no_guardian() {
    let (server, _window) = plain_desktop();
    let case = Case::new("move 5 5\nprintln .in\npause 3600000\n").on(&server);
    let mut running = case.start_script(FLAGS);
    running.until_printed("in");
    assert_eq!(children(&running), [""; 0]);
}

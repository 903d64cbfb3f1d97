//! clickhost in a terminal. `script` gives it one whose screen a test can read.

use super::plain_desktop;
use crate::support::{Case, ESCAPE, Running, XServer, eventually};

fn in_terminal<'a>(case: &'a Case, arguments: &str) -> Running<'a> {
    let line = format!("stty cols 100 rows 30; exec \"$CLICKHOST\" {arguments}");
    case.spawn(case.command("script").env("SHELL", "/bin/sh").args([
        "--quiet",
        "--return",
        "--flush",
        "--command",
        &line,
        "/dev/null",
    ]))
}

#[test]
fn the_user_is_asked_once_before_the_run() {
    let (server, window) = plain_desktop();
    let case = Case::new("left 5 5\ntype .a\ntype .a\n").on(&server);
    for (answer, status, presses) in [("\n", 3, 0), ("y\n", 0, 2)] {
        let mut running = in_terminal(&case, "run --dialect run script.txt");
        running.until_printed("[y/N]");
        window.receives(&[]);
        running.send(answer);
        let screen = running.finish_with_input_open().exits(status).stdout.clone();
        assert!(
            screen.contains("script.txt:2") && screen.matches("[y/N]").count() == 1,
            "{screen}"
        );
        assert_eq!(window.count("press 38"), presses);
    }
    let denied =
        in_terminal(&case, "run --dialect run --deny keyboard script.txt").finish_with_input_open();
    assert!(!denied.exits(3).stdout.contains("[y/N]"));
}

#[test]
fn a_run_shows_a_countdown_a_status_and_a_summary() {
    let (server, _window) = plain_desktop();
    for no_color in ["", "1"] {
        let case = Case::new("left 5 5\nprintln .hello\npause 3600000\n")
            .on(&server)
            .env("NO_COLOR", no_color);
        let mut running = in_terminal(&case, "run --dialect run --delay 1s script.txt");
        running.until_printed("2 actions · line 3 · Esc stops, F8 pauses");
        server.tap(ESCAPE);
        let screen = running.finish_with_input_open().exits(130).stdout.clone();
        assert!(
            screen.contains("starting in 1 s · Esc cancels")
                && screen.contains("\x1b[2Khello\r\n")
                && screen.contains("stopped after"),
            "{screen:?}"
        );
        assert_eq!(screen.contains("\x1b[0m"), no_color.is_empty());
    }
}

#[test]
fn keystrokes_sent_to_its_own_terminal_never_reach_the_shell() {
    let mut server = XServer::start();
    let case = Case::new(
        "move 50 50\nfor i 1 40 1\ntype .touch stolen\npress enter\nrelease enter\nend\ntype .half a line\n",
    );
    let cache = crate::support::shared_cache();
    let shell = format!(
        "cd '{}'; CLICKHOST_CACHE_DIR='{}' '{}' run --dialect run --allow keyboard --max-rate 0 script.txt; echo $? > ended; head -n 1 > next; sleep 600",
        case.path("").display(),
        cache.display(),
        crate::support::BINARY,
    );
    server.launch(
        "xterm",
        &["-T", "own", "-geometry", "80x24+0+0", "-e", "sh", "-c", &format!("read go; {shell}")],
    );
    server.window_titled("own");
    server.move_pointer(50, 50);
    server.tap(36);
    eventually("clickhost has ended", || case.read("ended") == "0\n");
    server.tap(53);
    server.tap(36);
    eventually("the shell has read a line", || case.read("next").ends_with('\n'));
    assert_eq!(case.read("next"), "x\n");
}

#[test]
fn a_terminal_frozen_by_ctrl_s_does_not_keep_it_from_ending() {
    let (server, _window) = plain_desktop();
    let case = Case::new(":again\nprintln .more\npause 1\njump again\n").on(&server);
    let mut running = in_terminal(&case, "run --dialect run script.txt");
    running.until_printed("more");
    running.send("\x13");
    std::thread::sleep(std::time::Duration::from_millis(300));
    server.tap(ESCAPE);
    running.finish_with_input_open().exits(130);
}

#[test]
fn no_window_of_its_own_terminal_is_ever_the_scripts() {
    for wrapper in ["", "setsid --wait", "tmux -S socket -f /dev/null new-session"] {
        let mut server = XServer::start();
        let run = "\"$CLICKHOST\" run --dialect run --window";
        let attempts = format!(
            "until [ -e go ]; do sleep 0.1; done; {run} mines script.txt 2> said; own=$?; {run} other script.txt; echo $own $? > ended"
        );
        let case = Case::new("move 700 20\n").on(&server).file("attempts", attempts);
        server.launch("xterm", &["-T", "other", "-geometry", "80x24+600+0", "-e", "sleep", "600"]);
        let inside = format!("env -u WINDOWID -u TMUX {wrapper} sh attempts");
        let _terminal = case.spawn(
            case.command("xterm").args(["-T", "~/mines", "-e"]).args(inside.split_whitespace()),
        );
        server.window_titled("mines");
        server.window_titled("other");
        case.write("go", "");
        eventually("both have ended", || case.read("ended").ends_with('\n'));
        assert_eq!(case.read("ended"), "2 0\n", "{wrapper}");
        assert!(case.read("said").contains("but for clickhost's own terminal"));
    }
}

//! Switching a script on and off, and the keys that do it.

use super::plain_desktop;
use crate::support::{Case, ESCAPE, F8, Skeleton, XServer, eventually, pages};

const CONTROL: u8 = 37;
const P: u8 = 33;

#[test]
fn a_script_that_never_moves_the_pointer_clicks_where_the_user_has_aimed() {
    let readme = pages::commands("README.md", "clickhost").remove(0);
    let in_run = "printf ':a\\nleft 2\\npause 50\\njump a\\n' > s\nclickhost run --dialect run --start-paused s\n";
    for commands in [&readme, in_run] {
        let (server, window) = plain_desktop();
        let case = Case::empty().on(&server);
        let mut running = case.shell(commands);
        running.until_said("F8 starts");
        window.receives(&[]);
        for (round, (x, y)) in [(1, (200, 200)), (2, (600, 500))] {
            server.move_pointer(x, y);
            server.tap(F8);
            running.until("it clicks there", |_| window.count(&format!("down 1 {x} {y}")) > 2);
            server.tap(F8);
            running.until("it has paused", |running| {
                running.stderr().matches("F8 resumes").count() == round
            });
        }
        server.tap(ESCAPE);
        running.finish().exits(130);
        assert_eq!(server.pointer(), (600, 500));
    }
}

#[test]
fn a_combination_pauses_and_a_side_button_stops_but_never_the_scripts_own() {
    let (server, window) = plain_desktop();
    let case = Skeleton::calling("0 0 side_click never sleep drop").case().on(&server);
    let mut running = case.start_script("--plugin plugin.wasm --pause-key ctrl+p --stop-key back");
    running.until("the script has clicked", |_| window.count("up 8") == 1);
    [P, ESCAPE, F8].into_iter().for_each(|key| server.tap(key));
    server.key(CONTROL, true);
    server.tap(P);
    server.key(CONTROL, false);
    running.until_said("Ctrl+P resumes");
    server.click(8);
    let done = running.finish();
    done.exits(130).says("the user pressed the back button");
    assert_eq!(done.stderr.matches("resumes").count(), 1);
    case.run("--plugin plugin.wasm --pause-key ctrl+p --stop-key p")
        .exits(2)
        .says("whatever else is held");
}

#[test]
fn the_stopping_esc_does_not_reach_a_shell_in_tmux() {
    let server = XServer::start();
    let inside = "tmux set -s escape-time 500; \"$CLICKHOST\" run --dialect clicker script.txt > said; echo > ended; head -n 1 > next";
    let case = Case::new("move 50 50\nprint going\nwait 600\n").on(&server).file("inside", inside);
    let terminal = "-T own -geometry 80x24+0+0 -e env -u TMUX tmux -S socket -f /dev/null new-session sh inside";
    let _terminal = case.spawn(case.command("xterm").args(terminal.split(' ')));
    server.window_titled("own");
    eventually("it runs", || case.read("said").contains("going"));
    server.tap(ESCAPE);
    eventually("it has ended", || case.read("ended") == "\n");
    [53, 36].into_iter().for_each(|key| server.tap(key));
    eventually("the shell has read a line", || case.read("next").ends_with('\n'));
    assert_eq!(case.read("next"), "x\n");
}

#[test]
fn the_commands_on_the_hot_swap_page_show_a_swap() {
    let (server, _window) = plain_desktop();
    let (case, blocks) =
        (Case::empty().on(&server), pages::commands("docs/hot-swap.md", "Hot swap"));
    let mut first = case.shell(&blocks[0]);
    first.until_said("watching");
    first.until_printed("1\n");
    let second = std::process::Command::new("bash")
        .current_dir(case.path(""))
        .args(["-ec", &blocks[1]])
        .status();
    assert!(second.unwrap().success());
    first.until_said("swapped");
    let before = first.stdout().len();
    first.until("it counts on", |running| running.stdout().len() > before);
    server.tap(ESCAPE);
    let counted = first.finish().exits(130).stdout.clone();
    assert!(counted.lines().zip(1..).all(|(line, number)| line == number.to_string()), "{counted}");
}

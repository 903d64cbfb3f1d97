use crate::support::{Case, Running, TestWindow, XServer, eventually};

/// A window manager, the script's window at 100, 100, and another, which has the focus.
fn two_windows() -> (XServer, TestWindow, TestWindow) {
    let server = XServer::managed();
    let game = TestWindow::open(&server, "The Game", (100, 100, 300, 200));
    let other = TestWindow::open(&server, "Bank", (600, 100, 300, 200));
    eventually("the other window has the focus", || server.focus() == other.id);
    (server, game, other)
}

/// Starts a script and lets it reach its first `pause`, which waits for a line.
fn at_first_pause<'a>(case: &'a Case, flags: &str) -> Running<'a> {
    let mut running = case.start_script(&format!("--dialect run --allow keyboard {flags}"));
    running.until_traced("ask", 1);
    running
}

fn go_on(mut running: Running) -> crate::support::Done {
    running.send("\n");
    running.finish()
}

#[test]
fn the_edges_are_exact_for_moves_and_reads() {
    let (server, game, other) = two_windows();
    for flags in ["--window game", "--region 100,100,300,200"] {
        let run =
            |script: &str| Case::new(script).on(&server).run(&format!("--dialect run {flags}"));
        run("left 100 100\nleft 399 299\nset a scan 100 100 300 200 1 1 1\n").exits(0);
        for script in [
            "left 400 299",
            "left 100 99",
            "move 650 150",
            "pause 99 100 0 0 0",
            "set a scan 100 100 301 200 1 1 1",
            "create screenshot s 100 100 300 201",
        ] {
            run(script)
                .exits(3)
                .does(&[])
                .says("script.txt:1: refused")
                .says(flags.split(' ').next().unwrap());
        }
    }
    game.receives(&["down 1 0 0", "up 1 0 0", "down 1 299 199", "up 1 299 199"].repeat(2));
    other.receives(&[]);
}

#[test]
fn no_click_goes_where_the_user_left_the_pointer() {
    let (server, _game, other) = two_windows();
    for (flags, action) in [
        ("--window game", "left 2"),
        ("--region 100,100,300,200", "left 2"),
        ("--window game", "scroll up"),
    ] {
        let case = Case::new(format!("move 150 150\npause\n{action}\n")).on(&server);
        let running = at_first_pause(&case, flags);
        server.move_pointer(650, 150);
        go_on(running).exits(3).says("a click at 650, 150 is outside");
    }
    other.receives(&[]);
}

#[test]
fn the_area_follows_the_window_and_so_do_window_coordinates() {
    let (server, game, _other) = two_windows();
    let case = Case::new("left 10 20\nmsg move it\nleft 30 40\nleft 110 120 abs\n").on(&server);
    let mut running = case.start_script("--dialect uopilot --window game");
    running.until_traced("ask", 1);
    game.move_to(200, 450);
    go_on(running)
        .exits(3)
        .does(&["move 110 120", "click left", "move 230 490", "click left"])
        .says("script.txt:4");
    game.receives(&["down 1 10 20", "up 1 10 20", "down 1 30 40", "up 1 30 40"]);
}

#[test]
fn a_window_that_covers_it_gets_no_click() {
    let (server, game, other) = two_windows();
    let case = Case::new("pause\nleft 350 250\n").on(&server);
    let running = at_first_pause(&case, "--window game");
    other.move_to(300, 200);
    server.tool("xdotool", &["windowactivate", "--sync", &other.id.to_string()]);
    go_on(running).exits(3).says("another window covers");
    other.receives(&[]);
    game.receives(&[]);
}

#[test]
fn keys_go_out_only_while_it_has_the_focus() {
    let (server, game, other) = two_windows();
    let case = Case::new("type .a\npause\ntype .b\n").on(&server);
    let running = at_first_pause(&case, "--window game");
    game.receives(&["press 38", "release 38"]);
    server.tool("xdotool", &["windowactivate", "--sync", &other.id.to_string()]);
    go_on(running).exits(3).says("does not have the focus");
    game.receives(&["press 38", "release 38"]);
    other.receives(&[]);
}

#[test]
fn a_held_key_is_let_go_when_the_focus_leaves() {
    let (server, _game, other) = two_windows();
    let case = Case::new("press shift\npause\n").on(&server);
    let running = at_first_pause(&case, "--window game");
    server.tool("xdotool", &["windowactivate", "--sync", &other.id.to_string()]);
    running.finish_with_input_open().exits(3).does(&["tap shift"]);
    assert_eq!(server.pressed(), (0, 0));
}

#[test]
fn the_run_ends_when_the_window_closes() {
    let (server, game, _other) = two_windows();
    let case = Case::new("move 150 150\nleft 1\nprintln .in\npause 3600000\n").on(&server);
    let mut running = case.start_script("--dialect run --window game");
    running.until_printed("in");
    game.destroy();
    running.finish().exits(3).says("has closed");
    assert_eq!(server.pressed(), (0, 0));
}

#[test]
fn a_title_that_fits_no_window_or_several_is_never_guessed() {
    let (server, _game, _other) = two_windows();
    let case = Case::new("left 2\n").on(&server);
    case.run("--dialect run --window chess")
        .exits(2)
        .says("the open windows are \"Bank\", \"The Game\"");
    case.run("--dialect run --window a").exits(2).says("several windows fit");
}

#[test]
fn a_terminal_that_shows_the_command_is_not_taken_for_the_window() {
    let (server, game, other) = two_windows();
    let _terminal = TestWindow::open(&server, "clickhost run --window game", (100, 400, 300, 200));
    let case = Case::new("left 150 150\n").on(&server).env("WINDOWID", &other.id.to_string());
    case.run("--dialect run --window game").exits(0);
    game.receives(&["down 1 50 50", "up 1 50 50"]);
    case.run("--dialect run --window bank").exits(2);
}

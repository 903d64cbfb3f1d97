//! A plugin's own window.

use std::fs;

use crate::support::{BINARY, Case, Skeleton, XServer, eventually, repository};

fn close_the_stage(server: &XServer) {
    let closer = Case::new("terminate \"clickhost: script.txt\"\nend_script\n").on(server);
    closer.run("--dialect uopilot --allow windows").exits(0);
}

#[test]
fn a_confined_run_script_plays_and_wins_the_game() {
    let server = XServer::managed();
    let (game, player) = (Case::empty().on(&server), Case::empty().on(&server));
    let playing = game
        .spawn(game.command(BINARY).arg("run").arg(repository("scripts/clicklang/classic.cttm")));
    server.window_titled("clickhost: classic.cttm");
    let script = repository("scripts/run/play-click-to-ten.txt");
    player
        .spawn(
            player.command(BINARY).args(["run", "--window", "clickhost: classic.cttm"]).arg(script),
        )
        .finish()
        .exits(0);
    playing.finish().exits(0).says("the game is won, with the count at 10 of 10");
}

#[test]
fn a_swap_in_mid_game_keeps_the_window_the_score_and_the_scene() {
    let server = XServer::managed();
    let script = "setgoal 4\naddobject 0 -3 0 2 2 2 255 0 0 255\n[Update]\nif leftclicked 1\nlog clicks\nif arrowkey.up 1\nlog up\n";
    let mut plugin = fs::read(repository("host/plugins/clicklang.wasm")).unwrap();
    let case = Case::new(script).on(&server).file("game.wasm", &plugin);
    let mut running = case.start_script("--watch --plugin game.wasm");
    let window = server.window_titled("clickhost: script.txt");
    let is_red = |color: u32| color >> 16 > 150 && color & 0xffff == 0;
    let red_pixels = || {
        server.pixels(window, (0, 0, 800, 600)).into_iter().filter(|color| is_red(*color)).count()
    };
    eventually("the box is drawn", || red_pixels() > 1000);
    let drawn = red_pixels();
    server.move_pointer(640, 300);
    server.click(1);
    running.until_printed("1\n");
    server.click(1);
    running.until_printed("2\n");

    plugin.extend(b"\0\x02\x01x");
    case.write("game.wasm", plugin);
    running.until_said("swapped: now running on game.wasm");
    let before = server.pixels(window, (0, 0, 800, 600));
    server.click(1);
    running.until_printed("3\n");
    eventually("the new plugin has drawn", || server.pixels(window, (0, 0, 800, 600)) != before);
    assert_eq!((server.window_titled("clickhost: script.txt"), red_pixels()), (window, drawn));
    server.key(111, true);
    running.until_printed("up\n");
    server.key(111, false);
    server.click(1);
    running.finish().exits(0).says("4 of 4");
}

#[test]
fn an_endless_frame_leaves_the_window_closable_and_the_stop_key_working() {
    let server = XServer::managed();
    let game = Case::new("[Update]\nlog in\nwhile 1=1 1\nset a 1\n").on(&server);
    for by_key in [true, false] {
        let mut running = game.start_script("--dialect clicklang");
        running.until_printed("in");
        server.window_titled("clickhost: script.txt");
        if by_key {
            server.tap(crate::support::ESCAPE);
        } else {
            close_the_stage(&server);
        }
        running.finish().exits(130).says(if by_key {
            "pressed Esc"
        } else {
            "the window was closed"
        });
    }
}

#[test]
fn a_flood_of_frames_leaves_the_window_closable() {
    let server = XServer::start();
    let flood = "(call $open (i32.const 9) (i32.const 9)) \
                 (call $show (i32.const 1024) (i32.const 81)) (return (i32.const 64))";
    let case = Skeleton::step(flood).case().on(&server);
    let running = case.start_script("--plugin plugin.wasm");
    let window = server.window_titled("clickhost: script.txt").to_string();
    // In a large window, small frames come faster than they are drawn.
    server.tool("xdotool", &["windowsize", "--sync", &window, "1280", "800"]);
    close_the_stage(&server);
    running.finish().exits(130).says("the window was closed");
}

#[test]
fn a_key_comes_up_under_the_name_with_which_it_went_down() {
    let server = XServer::managed();
    // Prints the name in each event of a tick, 12 bytes apart.
    let echo = "(call $open (i32.const 99) (i32.const 99)) (call $wait (i64.add (call $now) (i64.const 5000)) (i32.const 192)) \
        (block (loop (br_if 1 (i32.eq (local.get $n) (i32.mul (i32.const 12) (i32.load (i32.const 212))))) \
        (if (i32.ge_u (i32.load8_u (i32.add (i32.load (i32.const 208)) (local.get $n))) (i32.const 3)) (then \
        (call $print (i32.load offset=4 (i32.add (i32.load (i32.const 208)) (local.get $n))) (i32.load offset=8 (i32.add (i32.load (i32.const 208)) (local.get $n)))))) \
        (local.set $n (i32.add (local.get $n) (i32.const 12))) (br 0))) (return (i32.const 64))";
    let case = Skeleton::step(echo).and("realloc", "(return (i32.add (i32.const 4096) (i32.mul (i32.const 256) (i32.and (i32.const 127) (call $count)))))")
        .and("items", "(global $calls (mut i32) (i32.const 0)) (func $count (result i32) (global.set $calls (i32.add (global.get $calls) (i32.const 1))) (global.get $calls))").case().on(&server);
    let mut running = case.start_script("--plugin plugin.wasm");
    let window = server.window_titled("clickhost: script.txt");
    eventually("it has the focus", || server.focus() == window);
    for (keycode, down) in [(10, true), (50, true), (10, false), (50, false)] {
        server.key(keycode, down);
    }
    running
        .until("four events have come", |running| running.stdout().matches("shift").count() == 2);
    assert_eq!(running.stdout(), "1shift1shift");
}

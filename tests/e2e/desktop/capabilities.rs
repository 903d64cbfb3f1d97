//! The clipboard, pictures, prompts, programs and storage in real runs.

use std::fs;

use x11rb::{
    CURRENT_TIME,
    connection::Connection,
    protocol::{Event, xproto::ConnectionExt},
};

use super::plain_desktop;
use crate::support::{ESCAPE, Skeleton, XServer, eventually, trace};

const PLUGIN: &str = "--plugin plugin.wasm";
const WITH_CLIPBOARD: &str = "--plugin plugin.wasm --allow clipboard";

fn clipboard_atom(server: &XServer) -> u32 {
    server.connection.intern_atom(false, b"CLIPBOARD").unwrap().reply().unwrap().atom
}

#[test]
fn the_clipboard_is_shared_with_other_programs_and_off_by_default() {
    let mut server = XServer::start();
    let calls = "out paste 0 text 'мир' copy 'copied' print '?' never out ask_line";
    let case = Skeleton::calling(calls).case().on(&server).file("text", "привет");
    case.run(PLUGIN).exits(3).says("--allow clipboard");
    case.run(WITH_CLIPBOARD).exits(0).prints("\ncopied");

    server.launch(
        "xclip",
        &["-quiet", "-selection", "clipboard", case.path("text").to_str().unwrap()],
    );
    eventually("xclip owns the clipboard", || {
        server
            .connection
            .get_selection_owner(clipboard_atom(&server))
            .unwrap()
            .reply()
            .unwrap()
            .owner
            != 0
    });
    let mut running = case.start_script(WITH_CLIPBOARD);
    running.until_printed("copied");
    assert_eq!(server.tool("xclip", &["-out", "-selection", "clipboard"]), "мир");
    running.finish().exits(0).prints("привет\ncopied");
}

#[test]
fn a_stop_does_not_wait_for_an_owner_that_never_answers() {
    let server = XServer::start();
    let connection = &server.connection;
    connection
        .set_selection_owner(server.root, clipboard_atom(&server), CURRENT_TIME)
        .unwrap()
        .check()
        .unwrap();
    let case = Skeleton::calling("out paste 'pasted' print").case().on(&server);
    let running = case.start_script(WITH_CLIPBOARD);
    eventually("it asks for the text", || {
        matches!(connection.poll_for_event().unwrap(), Some(Event::SelectionRequest(_)))
    });
    server.tap(ESCAPE);
    let done = running.finish();
    assert!(trace::of(&done.exits(130).prints("").trace, "clipboard").is_empty());
}

#[test]
fn a_picture_is_found_in_a_real_window() {
    let (server, window) = plain_desktop();
    window.paint((700, 500, 1, 1), 0xff8000);
    window.paint((701, 500, 1, 1), 0x0080ff);
    let calls = "2 1 xff8000ff0080ffff 600 400 2000 2000 0 100 0 0 0 9 out locate 3 items out monitors 4 items";
    Skeleton::calling(calls)
        .case()
        .on(&server)
        .run(PLUGIN)
        .exits(0)
        .prints("700 500 100\n0 0 1280 800\n");
}

#[test]
fn a_prompt_takes_a_line_until_its_deadline_or_the_end_of_input() {
    let server = XServer::start();
    let calls = "'Quick?' 0ms out ask_line 1 numbers 'Name?' never out ask_line 4 text 'More?' never out ask_line 1 numbers";
    let case = Skeleton::calling(calls).case().on(&server);
    let mut running = case.start_script(PLUGIN);
    running.until_said("Name?");
    running.send("Жора \r\n");
    running.finish().exits(0).prints("1\nЖора \n1\n");

    let mut running = case.start_script(PLUGIN);
    running.until_said("Name?");
    running.send("a".repeat(65_537) + "\n");
    running.finish().exits(4).says("64 KiB");
}

#[test]
fn a_launched_program_is_waited_for() {
    let server = XServer::start();
    let calls = "'sh' 'child.sh' only out launch 2 numbers 1 0ms out join 1 numbers 1 never out join 2 numbers";
    let child = "until [ -e go ]; do sleep 0.01; done; exit 7";
    let case = Skeleton::calling(calls).case().on(&server).file("child.sh", child);
    let mut running = case.start_script("--plugin plugin.wasm --allow exec=sh");
    running.until_printed("0 1\n1\n");
    case.write("go", "");
    let done = running.finish();
    assert_eq!(trace::of(&done.exits(0).prints("0 1\n1\n0 7\n").trace, "joined")[0]["status"], 7);
}

#[test]
fn what_a_script_kept_is_listed_exported_and_cleared() {
    let server = XServer::start();
    let calls = "'file:../log.txt' 'lines' save 'a.png' 'picture' save 'gone' '' save 'gone' remove drop out keys 0 8 0 names";
    let case = Skeleton::calling(calls).case().on(&server);
    case.run(PLUGIN).exits(0).prints("a.png file:../log.txt\n");
    case.clickhost("storage script.txt")
        .exits(0)
        .prints("       7 B  a.png\n       5 B  file:../log.txt\n");

    case.write("precious", "mine");
    fs::create_dir(case.path("out")).unwrap();
    std::os::unix::fs::symlink("../precious", case.path("out/file_.._log.txt")).unwrap();
    case.clickhost("storage --export out --clear script.txt").exits(2).says("--force");
    assert!(!case.path("out/a.png").exists());
    case.clickhost("storage --export out --force script.txt")
        .exits(0)
        .prints("out/a.png\nout/file_.._log.txt\n");
    assert_eq!(
        ["out/a.png", "out/file_.._log.txt", "precious"].map(|name| case.read(name)),
        ["picture", "lines", "mine"]
    );

    case.clickhost("storage --clear script.txt b.png").exits(2).says("`b.png`");
    case.clickhost("storage --clear script.txt a.png").exits(0).says("cleared 1 value");
    fs::remove_file(case.path("script.txt")).unwrap();
    case.clickhost("storage --clear script.txt").exits(0).says("cleared 1 value");
    case.clickhost("storage script.txt").exits(0).prints("").says("has kept nothing");
}

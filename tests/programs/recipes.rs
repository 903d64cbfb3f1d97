//! Every command in docs/recipes.md, as it is written, against Chromium.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::{
    browser::FLAGS,
    support::{Case, ESCAPE, F8, Running, XServer, eventually, pages, repository},
};

const G: u8 = 42;
const M: u8 = 58;
const GREEN: u32 = 0x28b446;

struct Kitchen {
    // First, so that the browser has gone before its profile does.
    server: XServer,
    case: Case,
    steps: Vec<String>,
}

impl Kitchen {
    /// Its `chromium` stays offline, and keeps the page's console.
    fn new(recipe: &str) -> Self {
        let server = XServer::managed();
        let case = Case::empty()
            .on(&server)
            .file("game.html", fs::read(repository("tests/programs/witnesses/game.html")).unwrap());
        let (flags, folder) =
            (FLAGS.map(|flag| format!("'{flag}'")).join(" "), case.path("").display().to_string());
        case.write("bin/chromium", format!("#!/bin/sh\ncd '{folder}'\nDBUS_SESSION_BUS_ADDRESS=disabled: exec /usr/bin/chromium {flags} --enable-logging=stderr \"$@\" 2> console\n"));
        fs::set_permissions(case.path("bin/chromium"), fs::Permissions::from_mode(0o755)).unwrap();
        Self { server, case, steps: pages::commands("docs/recipes.md", recipe) }
    }

    fn with_game(recipe: &str) -> Self {
        let mut kitchen = Self::new(recipe);
        kitchen.server.launch(
            kitchen.case.path("bin/chromium").to_str().unwrap(),
            &["--user-data-dir=profile", "game.html"],
        );
        eventually("the page fills the screen", || {
            kitchen.color_at(440, 200) == GREEN && kitchen.color_at(440, 199) != GREEN
        });
        kitchen
    }

    fn step(&self, number: usize) -> Running<'_> {
        self.case.shell(&self.steps[number])
    }

    fn color_at(&self, x: i16, y: i16) -> u32 {
        self.server.pixels(self.server.root, (x, y, 1, 1))[0]
    }

    fn clicks(&self, target: &str) -> usize {
        self.case.read("console").matches(&format!("clicked {target}")).count()
    }
}

#[test]
fn click_while_toggled() {
    let kitchen = Kitchen::with_game("Click while toggled");
    let mut running = kitchen.step(0);
    running.until_said("F8 starts");
    for (round, target, (x, y)) in [(1, "button", (640, 400)), (2, "gem", (120, 120))] {
        kitchen.server.move_pointer(x, y);
        kitchen.server.tap(F8);
        running.until("the page counts clicks", |_| kitchen.clicks(target) >= 5);
        kitchen.server.tap(F8);
        running
            .until("it rests", |running| running.stderr().matches("F8 resumes").count() == round);
    }
    kitchen.server.tap(ESCAPE);
    running.finish().exits(130);
    assert_eq!(kitchen.clicks("nothing"), 0);
}

#[test]
fn wait_for_a_colour() {
    let kitchen = Kitchen::with_game("Wait for a colour");
    kitchen.server.move_pointer(640, 400);
    let mut picking = kitchen.step(0);
    picking.until_printed("at 640 400  rgb 40 180 70");
    kitchen.server.click(1);
    kitchen.server.tap(ESCAPE);
    picking.finish().exits(0);
    kitchen.server.tap(G);
    eventually("the button is grey", || kitchen.color_at(640, 400) != GREEN);
    let mut running = kitchen.step(1);
    running.until_said("detected");
    kitchen.server.move_pointer(50, 50);
    std::thread::sleep(std::time::Duration::from_millis(500));
    kitchen.server.tap(G);
    running.finish().exits(0);
    eventually("the page has a click", || kitchen.clicks("") > 0);
    assert_eq!((kitchen.clicks("button;"), kitchen.clicks("")), (1, 1));
}

#[test]
fn click_a_picture() {
    let kitchen = Kitchen::with_game("Click a picture");
    let mut picking = kitchen.step(0);
    picking.until_said("drag");
    let drag =
        "mousemove 95 95 sleep 0.3 mousedown 1 sleep 0.3 mousemove 144 144 sleep 0.3 mouseup 1";
    kitchen.server.tool("xdotool", &Vec::from_iter(drag.split(' ')));
    picking.finish().exits(0);
    kitchen.server.tap(M);
    eventually("the gem has moved", || kitchen.color_at(1030, 110) == 0xff0000);
    kitchen.step(1).finish().exits(0);
    eventually("the page has a click", || kitchen.clicks("") > 0);
    assert_eq!((kitchen.clicks("gem"), kitchen.clicks("")), (1, 1));
}

#[test]
fn run_in_the_background() {
    let kitchen = Kitchen::new("Run in the background");
    kitchen.server.move_pointer(1279, 0);
    kitchen.step(0).finish().exits(0);
    eventually("the page counts clicks", || kitchen.clicks("button") >= 2);
    assert_eq!(kitchen.server.pointer(), (1279, 0));
    kitchen.step(1).finish().exits(0);
    kitchen.step(1).finish().says("there is no run to stop");
}

#[test]
fn run_a_strangers_script() {
    let kitchen = Kitchen::with_game("Run a stranger's script");
    kitchen.case.write("theirs.txt", "pause 640 400 40 180 70\nleft 640 400\n");
    kitchen.step(0).finish().exits(0).says("the preview is in theirs.png");
    kitchen.step(1).finish().exits(0);
    eventually("the page has a click", || kitchen.clicks("") > 0);
    assert_eq!((kitchen.clicks("button"), kitchen.clicks("")), (1, 1));
}

//! What every back end must do, as an X client sees it.

use super::{plain_desktop, screen::finds_pixels};
use crate::support::{Case, TestWindow, XServer, trace};

fn flags(backend: &str) -> String {
    format!("--dialect run --allow keyboard --backend {backend}")
}

fn sends_input(backend: &str) {
    let script = "right 1100 700\nmiddle 130 140\nleft 1\nmove 900 600\nleft 3\nscroll up 2\nscroll down\n\
                  press control\npress a\nrelease a\nrelease control\nmove 99999 -5\n";
    for dpi in [96, 192] {
        let server = XServer::start_with(&format!("-screen 0 1280x800x24 -dpi {dpi}"));
        server.set_dpi(dpi);
        let window = TestWindow::open(&server, "target", (100, 100, 1100, 650));
        let case = Case::new(script).on(&server);
        let done = case.run(&flags(backend));
        window.receives(&[
            "down 3 1000 600",
            "up 3 1000 600",
            "down 2 30 40",
            "up 2 30 40",
            "down 1 30 40",
            "up 1 800 500",
            "down 4 800 500",
            "up 4 800 500",
            "down 4 800 500",
            "up 4 800 500",
            "down 5 800 500",
            "up 5 800 500",
            "press 37",
            "press 38",
            "release 38",
            "release 37",
        ]);
        assert_eq!(server.pointer(), (1279, 0));
        assert_eq!(
            trace::events(&done.exits(0).trace),
            trace::events(&case.dry_run("--dialect run").trace)
        );
    }
}

fn reads_pixels(backend: &str) {
    for dpi in [96, 144, 192] {
        finds_pixels("-screen 0 1280x800x24", dpi, backend, "x11");
    }
}

fn types_text_and_taps_named_keys(backend: &str) {
    let (server, window) = plain_desktop();
    let script = "type .a1\npress f5\nrelease f5\npress insert\nrelease insert\n";
    Case::new(script).on(&server).run(&flags(backend)).exits(0);
    let taps =
        [38, 10, 71, 118].map(|keycode| [format!("press {keycode}"), format!("release {keycode}")]);
    window.receives(&Vec::from_iter(taps.as_flattened().iter().map(String::as_str)));
}

fn follows_the_pointer_and_lets_go_at_the_end(backend: &str) {
    let (server, window) = plain_desktop();
    server.move_pointer(31, 41);
    let script = "printval .mousex\nmove 59 26\nprintval .mousey\npress shift\nleft 1\n";
    Case::new(script).on(&server).run(&flags(backend)).exits(0).prints("3126");
    window.receives(&["press 50", "down 1 59 26", "up 1 59 26", "release 50"]);
}

fn is_named_by_doctor(backend: &str) {
    let server = XServer::start();
    let report = Case::empty().on(&server).clickhost(&format!("doctor --backend {backend}"));
    assert!(
        report.exits(0).stdout.contains(&format!("back end  {backend}\n")),
        "{}",
        report.stdout
    );
}

macro_rules! contract {
    ($backend:ident) => {
        contract!($backend: sends_input, reads_pixels, types_text_and_taps_named_keys,
            follows_the_pointer_and_lets_go_at_the_end, is_named_by_doctor);
    };
    ($backend:ident: $($test:ident),*) => {
        mod $backend {$(
            #[test]
            fn $test() {
                super::$test(stringify!($backend));
            }
        )*}
    };
}

contract!(x11);
#[cfg(feature = "xcap")]
contract!(portable);

#[cfg(feature = "xcap")]
#[test]
fn the_portable_back_end_says_what_it_lacks() {
    let (server, window) = plain_desktop();
    let case = Case::new("left 1 1\n").on(&server);
    case.run(&format!("{} --window target", flags("portable")))
        .exits(3)
        .says("cannot see or control other windows")
        .says("does not hear");
    for modifier in ["shift", "lock", "control", "mod1", "mod2", "mod3", "mod4", "mod5"] {
        server.tool("xmodmap", &["-e", &format!("clear {modifier}")]);
    }
    case.run(&flags("portable")).exits(6).says("modifier keys");
    window.receives(&[]);
}

//! clickhost on headless sway and GNOME, and on a stand-in for newer portals. `make test-wayland` runs these.

mod gnome;
mod newer_portals;
mod rig;
#[path = "../e2e/support/mod.rs"]
#[allow(dead_code, unused_imports, reason = "the end-to-end tests use the rest")]
mod support;
mod sway;

const RUN: &str = "--dialect run --allow keyboard";
/// Clicks every button, turns the wheel, and presses keys by name.
const ALL_INPUT: &str = "right 700 500\nmiddle 130 140\nleft 0 799\nleft 1279 400\nscroll up 2\nscroll down\n\
                         press control\npress a\nrelease a\nrelease control\npress f5\nrelease f5\n";
const ALL_INPUT_ARRIVES: [&str; 17] = [
    "down right 700 500",
    "up right 700 500",
    "down middle 130 140",
    "up middle 130 140",
    "down left 0 799",
    "up left 0 799",
    "down left 1279 400",
    "up left 1279 400",
    "wheel -1",
    "wheel -1",
    "wheel 1",
    "press 29",
    "press 30",
    "release 30",
    "release 29",
    "press 63",
    "release 63",
];
/// Holds a key and a button until it is ended, wherever the user moves the pointer.
const HOLDING: &str = "move 50 60\npress shift\nleft 1\npause 3600000\n";
const HELD: [&str; 2] = ["press 42", "down left 50 60"];

/// Waits for the witness's background at `x`, finds its mark in `area`, and clicks that.
fn find_and_click(x: i32, area: &str) -> String {
    format!(
        "move {x} 400\npause {x} 100 16 32 48\nset found scan {area} 255 0 255\nleft .scanx .scany\n\
         printval .scanx\nprint . \nprintval .scany\nprint .;\n"
    )
}

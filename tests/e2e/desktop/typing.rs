//! A real terminal emulator is the client here, since it looks keys up as any Xlib program does.

use crate::support::{Case, XServer, eventually};

const CAPS_LOCK: u8 = 66;

fn mixed_text() -> String {
    let pool: Vec<char> =
        "aZqWyYmM09!@#$%^&*()_+-=[]{}\\|;:'\",.<>/?`~ éÈçñÜßøÅ€§ПриветЁЖЩЯюэъыбд".chars().collect();
    let mut state = 1_u32;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        pool[(state >> 16) as usize % pool.len()]
    };
    (0..500).map(|_| next()).collect()
}

fn arrives_intact(layout: &str, prepare: impl Fn(&XServer)) {
    let mut server = XServer::start();
    // The server sets up its XTEST keyboard at the first use, which would otherwise undo the layout.
    server.tap(50);
    server.tool("setxkbmap", &["-layout", layout]);
    let text = mixed_text();
    let case =
        Case::new(format!("move 50 50\ntype .{text}\npress enter\nrelease enter\n")).on(&server);
    let copy = format!("stty -icanon; exec cat > '{}'", case.path("typed").display());
    server.launch(
        "xterm",
        &["-u8", "-T", "typed", "-geometry", "80x24+0+0", "-e", "sh", "-c", &copy],
    );
    server.window_titled("typed");
    eventually("cat runs", || case.path("typed").exists());
    prepare(&server);
    let keymap = || server.tool("xkbcomp", &["-w", "0", &server.display, "-"]);
    let before = keymap();

    case.run("--dialect run --allow keyboard").exits(0);
    eventually("the line has arrived", || case.read("typed").ends_with('\n'));
    assert_eq!(case.read("typed"), text + "\n");
    let after = keymap();
    assert!(
        after == before,
        "the keymap changed: {:?}",
        after.lines().zip(before.lines()).find(|(a, b)| a != b)
    );
    assert_eq!(server.pressed(), (0, 0));
}

#[test]
fn under_us() {
    arrives_intact("us", |_| {});
}

#[test]
fn under_de() {
    arrives_intact("de", |_| {});
}

#[test]
fn under_fr() {
    arrives_intact("fr", |_| {});
}

#[test]
fn with_caps_lock_on_and_a_second_layout_active() {
    use x11rb::protocol::xkb::{ConnectionExt, ID};
    arrives_intact("us,ru", |server| {
        server.tap(CAPS_LOCK);
        server.connection.xkb_use_extension(1, 0).unwrap().reply().unwrap();
        let none = 0_u16.into();
        server
            .connection
            .xkb_latch_lock_state(
                ID::USE_CORE_KBD.into(),
                none,
                none,
                true,
                1_u8.into(),
                none,
                false,
                0,
            )
            .unwrap()
            .check()
            .unwrap();
    });
}

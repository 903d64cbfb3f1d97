//! A real terminal emulator is the client here, since it looks keys up as any Xlib program does.

use crate::support::{Case, TestWindow, XServer, eventually};

const SHIFT: u8 = 50;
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
    types(&mixed_text(), layout, prepare);
}

fn types(text: &str, layout: &str, prepare: impl Fn(&XServer)) {
    let mut server = XServer::start();
    // The server sets up its XTEST keyboard at the first use, which would otherwise undo the layout.
    server.tap(SHIFT);
    server.tool("setxkbmap", &["-layout", layout]);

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
    let keyboards =
        ["Virtual core XTEST keyboard", "Xvfb keyboard"].map(|name| server.device(name));
    let keymap_of =
        |id: &String| server.tool("xkbcomp", &["-w", "0", "-i", id, &server.display, "-"]);
    let keymap = || keyboards.iter().map(keymap_of).collect::<String>();
    let before = keymap();

    case.run("--dialect run --allow keyboard").exits(0);
    eventually("the line has arrived", || case.read("typed").ends_with('\n'));
    assert_eq!(case.read("typed"), format!("{text}\n"));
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
    arrives_intact("us,ru", |server| {
        server.tap(CAPS_LOCK);
        server.lock_group(1);
    });
}

#[test]
fn after_the_user_typed_on_a_keyboard_with_another_layout() {
    types("zy;@ü", "us", |server| {
        server.tool("setxkbmap", &["-device", &server.device("Xvfb keyboard"), "de"]);
        server.hardware_tap(SHIFT);
    });
}

#[test]
fn on_a_keymap_without_modifier_keys() {
    types("Ab!Жж", "us", |server| {
        for modifier in ["shift", "lock", "control", "mod1", "mod2", "mod3", "mod4", "mod5"] {
            server.tool("xmodmap", &["-e", &format!("clear {modifier}")]);
        }
    });
}

/// Gives `keysym` to each key that has one of `replaced`, where the empty name is no symbol.
fn remap(server: &XServer, replaced: &str, keysym: &str) {
    let keymap = server.tool("xmodmap", &["-pke"]);
    let keys = keymap.lines().filter_map(|line| line.split_once('='));
    let changed = keys.filter(|(_, keysyms)| {
        if replaced.is_empty() { keysyms.is_empty() } else { keysyms.contains(replaced) }
    });
    let arguments: Vec<String> =
        changed.flat_map(|(key, _)| ["-e".into(), format!("{key}= {keysym}")]).collect();
    server.tool("xmodmap", &Vec::from_iter(arguments.iter().map(String::as_str)));
}

#[test]
fn with_no_unused_keycode() {
    types("aжЯ€b", "us", |server| remap(server, "", "F35"));
}

#[test]
fn with_no_key_to_spare_the_rest_still_works_and_the_message_names_the_character() {
    let server = XServer::start();
    let window = TestWindow::open(&server, "target", (0, 0, 1280, 800));
    ["", "XF86"].into_iter().for_each(|replaced| remap(&server, replaced, "F35"));
    let done = Case::new("left 1 1\ntype .aж\n").on(&server).run("--dialect run --allow keyboard");
    done.exits(6).says("script.txt:2").says("lacks `ж`").does(&[
        "move 1 1",
        "click left",
        "text a",
    ]);
    window.receives(&["down 1 1 1", "up 1 1 1", "press 38", "release 38"]);
}

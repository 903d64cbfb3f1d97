//! Misbehaving plugins. Each ends with its own status and message, and with nothing held.

use crate::support::{Case, Done, Skeleton, trace};

#[track_caller]
fn ends(plugin: Skeleton, flags: &str, status: i32, message: &str) -> Done {
    let done = plugin.case().dry_run(&format!("--plugin plugin.wasm {flags}"));
    done.exits(status).says(message);
    assert!(!done.stderr.contains("panicked at host"), "{}", done.stderr);
    assert!(trace::still_held(&done.trace).is_empty());
    assert_eq!(done.trace.last().unwrap()["status"], status);
    done
}

/// Plugins that hold the button, and then misbehave in their first step.
macro_rules! in_step {
    ($($name:ident: $code:literal, $text:expr, $flags:literal => $status:literal, $message:literal;)*) => {$(
        #[test]
        fn $name() {
            let done = ends(Skeleton::step(concat!("(call $hold_button)", $code)).text($text), $flags, $status, $message);
            done.does(&["click left"]);
        }
    )*};
}

in_step! {
    traps: "unreachable", "", "" => 5, "plugin.wasm faulted in `step`";
    divides_by_zero: "(drop (i32.div_u (i32.const 1) (local.get $n)))", "", "" => 5, "divide by zero";
    reads_past_its_memory: "(drop (i32.load (i32.const -4)))", "", "" => 5, "out of bounds";
    spins: "(loop (br 0))", "", "" => 4, "did not return from `step` within 3s";
    spins_on_the_clock: "(call $at (i32.const 1) (i32.const 0)) (loop (drop (call $now)) (br 0))", "", "" => 4, "script.txt:1: limit: the plugin did not return";
    never_finishes: "(return (i32.const 64))", "", "--timeout 50us" => 4, "--timeout";
    sleeps_for_ever: "(drop (call $sleep (i64.const -1)))", "", "" => 4, "one virtual hour";
    claims_endless_work: "(loop (call $at (i32.const 1) (i32.const -1)) (drop (call $now)) (br 0))", "", "" => 4, "one virtual hour";
    hoards_memory: "(loop (call $grow (i32.const 100)) (br 0))", "", "" => 4, "more than its 256 MiB of memory";
    passes_a_wild_pointer: "(call $print (i32.const -100) (i32.const 50))", "", "" => 5, "out of bounds";
    passes_bad_utf8: "(call $print TEXT)", b"\xff\xfe", "" => 5, "utf-8";
    passes_an_unknown_action: "(call $click (i32.const 9) (i32.const 0))", "", "" => 5, "discriminant";
    returns_an_unknown_outcome: "(return (i32.const 1024))", b"\x09", "" => 5, "discriminant";
    returns_a_wild_pointer: "(return (i32.const -64))", "", "" => 5, "out of bounds";
    names_an_unknown_key: "(call $key (i32.const 0) TEXT)", "poweroff", "" => 5, "key that does not exist: `poweroff`";
    types_a_control_character: "(call $key (i32.const 3) TEXT)", "a\x03", "" => 1, "U+0003";
    types_without_declaring_it: "(call $key (i32.const 3) TEXT)", "rm", "--deny keyboard" => 3, "--allow keyboard";
    looks_without_the_grant: "(drop (call $getpixel (i32.const 1) (i32.const 1)))", "", "--deny screen" => 3, "--deny screen";
    starts_a_program: "(call $spawn TEXT (i32.const 0) (i32.const 0) (i32.const 192))", "sh", "--deny exec" => 3, "--allow exec=sh";
    closes_a_window: "(drop (call $close TEXT))", "Editor", "--deny windows" => 3, "--allow windows";
    raises_a_window_into_its_region: "(call $raise (i32.const 1))", "", "--region 900,500,100,100" => 3, "may not raise another window";
    stores_without_the_grant: "(call $save TEXT TEXT)", "key", "--deny storage" => 3, "--deny storage";
    opens_a_window_without_the_grant: "(call $open (i32.const 9) (i32.const 9))", "", "--deny stage" => 3, "--deny stage";
    climbs_out_of_the_root: "(call $read TEXT (i32.const 192))", "../trace", "" => 3, "--root";
    moves_out_of_its_region: "(call $move (i32.const 0x7fffffff) (i32.const 0x80000000))", "", "--region 900,500,100,100" => 3, "outside";
    scans_past_its_region: "(call $scanrect (i32.const 999) (i32.const 500) (i32.const 2) (i32.const 1) (i32.const 0) (i32.const 0) (i32.const 0) (i32.const 192))", "", "--region 900,500,100,100" => 3, "outside";
    captures_everything: "(call $capture (i32.const 0x80000000) (i32.const 0) (i32.const -1) (i32.const -1) (i32.const 192))", "", "" => 4, "one read may cover";
    shows_before_opening: "(call $show (i32.const 0) (i32.const 1))", "", "" => 5, "before opening";
    shows_a_frame_of_another_size: "(call $open (i32.const 9) (i32.const 9)) (call $show (i32.const 0) (i32.const 80))", "", "" => 5, "80 pixels";
    plays_no_channels: "(call $play (i32.const 8000) (i32.const 0) (i32.const 0) (i32.const 8))", "", "" => 5, "0 channels";
    floods_the_feed: "(call $grow (i32.const 200)) (call $set_feed TEXT (i32.const 65536) (i32.const 9000000)) (call $set_feed (i32.const 240) (i32.const 2) (i32.const 65536) (i32.const 9000000))", "a", "" => 4, "the feed may hold";
}

#[test]
fn recurses_without_end() {
    let plugin = Skeleton::step("(call $hold_button) (call $again)")
        .and("items", "(func $again (call $again) (call $again))");
    ends(plugin, "", 4, "512 KiB of stack").does(&["click left"]);
}

#[test]
fn holds_a_key_when_it_traps() {
    ends(
        Skeleton::step("(call $key (i32.const 1) TEXT) unreachable").text("control"),
        "",
        5,
        "faulted",
    )
    .does(&["tap control"]);
}

#[test]
fn acts_before_the_run() {
    for hook in ["describe", "check", "start"] {
        ends(
            Skeleton::with(hook, "(call $hold_button)"),
            "",
            5,
            &format!("called `click` during `{hook}`"),
        )
        .does(&[]);
    }
}

#[test]
fn spins_while_it_is_loaded() {
    ends(
        Skeleton::with("items", "(func $spin (loop (br 0))) (start $spin)"),
        "",
        4,
        "its start-up",
    );
}

#[test]
fn spins_when_it_is_asked_its_name() {
    ends(Skeleton::with("describe", "(loop (br 0))"), "", 4, "`describe`");
}

#[test]
fn allocates_at_a_wild_address() {
    ends(Skeleton::with("realloc", "(return (i32.const -8))"), "", 5, "faulted in `check`");
}

#[test]
fn hides_a_refused_read_while_checking() {
    ends(
        Skeleton::with("check", "(call $read TEXT (i32.const 192))").text("/etc/hostname"),
        "",
        3,
        "outside the folder",
    );
}

#[test]
fn sends_escapes_to_the_terminal() {
    let evil = "\x1b]0;x\x07\u{9b}2J\r";
    let code = "(call $in_file TEXT) (call $at (i32.const 1) (i32.const 1)) (call $print TEXT) (call $notify TEXT) (call $key (i32.const 0) TEXT)";
    let case = Skeleton::step(code).text(evil).named(evil).case();
    let commands = [
        "run --dry-run --plugin plugin.wasm script.txt",
        "plugins inspect plugin.wasm",
        "check --plugin plugin.wasm script.txt",
        "check --json --plugin plugin.wasm script.txt",
    ];
    for command in commands {
        let done = case.clickhost(command);
        let shown = done.stdout + &done.stderr;
        assert!(
            shown.contains("u{1b}]0;x") && !shown.contains(|c: char| c.is_control() && c != '\n'),
            "{command}: {shown:?}"
        );
    }
}

#[test]
fn a_script_sends_no_escape_through_a_diagnostic() {
    let done = Case::new("jump \x1b[2J\n").dry_run("--dialect run");
    done.exits(1).says("jump \\u{1b}[2J");
    assert!(!done.stderr.contains('\x1b'));
}

#[test]
fn unknown_imports_are_refused_by_name() {
    for (name, item) in [
        (
            "wasi:cli/environment@0.2.0",
            "(instance (export \"get-arguments\" (func (result (list string)))))",
        ),
        ("wasi:io/poll@0.2.0", "(instance)"),
        ("clickhost:plugin/network@1.0.0", "(instance)"),
        ("clickhost:plugin/core@2.0.0", "(instance)"),
        ("open-socket", "(func)"),
    ] {
        let case =
            Case::new("").file("plugin.wat", format!("(component (import \"{name}\" {item}))"));
        case.dry_run("--plugin plugin.wat").exits(5).says(&format!("imports `{name}`"));
    }
    let invented = r#"(component (import "clickhost:plugin/core@1.0.0" (instance (export "shutdown" (func)))))"#;
    Case::new("")
        .file("plugin.wat", invented)
        .dry_run("--plugin plugin.wat")
        .exits(5)
        .says("shutdown");
}

#[test]
fn what_is_no_component_gets_one_sentence() {
    let whole = Skeleton::step("").build();
    for (content, message) in [
        (&b""[..], "is empty"),
        (b"left 1 1", "is not a WebAssembly component"),
        (b"\x89PNG\0\0", "is not a WebAssembly component"),
        (b"(module)", "core WebAssembly module"),
        (b"(component\n  (oops))", "line and column 2:4"),
        (b"(component)", "is not a clickhost plugin"),
        (&whole[..whole.len() / 2], "is not a valid WebAssembly component"),
    ] {
        let done = Case::new("").file("plugin.wasm", content).dry_run("--plugin plugin.wasm");
        done.exits(5).says("plugin.wasm").says(message);
        assert_eq!(done.stderr.lines().count(), 1, "{}", done.stderr);
    }
}

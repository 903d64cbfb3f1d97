//! Each limit, from just inside and just outside.

use std::time::Duration;

use clickhost::{Options, Runtime, Script, Session, Status};

use crate::support::{Case, Skeleton};

const MIB: usize = 1 << 20;

#[track_caller]
fn bound(inside: usize, flags: &str, message: &str, plugin: impl Fn(usize) -> Skeleton) {
    let flags = format!("--plugin plugin.wasm {flags}");
    plugin(inside).case().dry_run(&flags).exits(0);
    plugin(inside + 1).case().dry_run(&flags).exits(4).says(message);
}

fn repeat(times: usize, body: &str) -> String {
    format!(
        "(loop {body} (br_if 0 (i32.lt_u (local.tee $n (i32.add (local.get $n) (i32.const 1))) (i32.const {times}))))"
    )
}

/// Makes the text, which must be one byte, a different printable character on each pass.
const VARY_TEXT: &str = "(i32.store8 (i32.const 1024) (i32.add (local.get $n) (i32.const 65)))";

#[test]
fn time() {
    // The plugin's one call to the host takes a virtual microsecond.
    bound(1_000_000, "--timeout 1s", "the 1s that --timeout allows", |until| {
        Skeleton::step(&format!("(drop (call $sleep (i64.const {until})))"))
    });
}

#[test]
fn the_virtual_hour() {
    bound(3_600_000_000, "", "one virtual hour", |until| {
        Skeleton::step(&format!("(drop (call $sleep (i64.const {until})))"))
    });
}

/// The skeleton has one page, and takes four for the script. The component's own table fills part of a sixth.
const PAGES_IN_USE: usize = 6;

#[test]
fn memory() {
    bound(4096 - PAGES_IN_USE, "", "--max-memory", |pages| {
        Skeleton::step(&format!("(call $grow (i32.const {pages}))"))
    });
}

#[test]
fn memories_and_tables_count_together() {
    let items = "(memory $second 4) (table $table 0 funcref)";
    bound(16 - 4 - PAGES_IN_USE, "--max-memory 1MiB", "1 MiB of memory", |pages| {
        Skeleton::step(&format!(
            "(drop (table.grow $table (ref.null func) (i32.const {})))",
            pages * 8192
        ))
        .and("items", items)
    });
}

#[test]
fn the_number_of_memories() {
    bound(15, "", "too many parts", |extra| Skeleton::with("items", &"(memory 0)".repeat(extra)));
}

#[test]
fn stack() {
    // A frame's size is the compiler's choice, so these lie on either side for any from 16 to 100 bytes.
    let descend = "(func $descend (param i32) (if (local.get 0) (then (call $descend (i32.sub (local.get 0) (i32.const 1))) (call $grow (i32.const 0)))))";
    bound(0, "", "512 KiB of stack", |outside| {
        Skeleton::step(&format!("(call $descend (i32.const {}))", [5000, 33_000][outside]))
            .and("items", descend)
    });
}

#[test]
fn a_step_is_bounded_by_its_computing_and_not_by_the_run() {
    let run = |code: &str| {
        let mut options = Options::dry_run();
        (options.limits.step_time, options.messages) =
            (Duration::from_millis(200), Box::new(std::io::sink()));
        let plugin =
            Runtime::new(None).unwrap().load("test", &Skeleton::step(code).build()).unwrap();
        Session::new(&plugin, Script::from_text("script.txt", ""), options).unwrap().run().status
    };
    let count_steps =
        "(i32.store (i32.const 512) (i32.add (i32.load (i32.const 512)) (i32.const 1)))";
    let many_short_steps = format!(
        "{} {count_steps} (if (i32.lt_u (i32.load (i32.const 512)) (i32.const 2000)) (then (return (i32.const 64))))",
        repeat(1_000_000, "")
    );
    assert_eq!(run(&many_short_steps), Status::Finished);
    assert_eq!(run("(loop (br 0))"), Status::Limit);
}

#[test]
fn plugin_size() {
    let padded =
        |size: usize| {
            let mut plugin = Skeleton::step("").build();
            let section = size - plugin.len() - 6;
            plugin.push(0);
            plugin.extend((0..5).map(|group| {
                (section >> (7 * group)) as u8 & 0x7f | if group < 4 { 0x80 } else { 0 }
            }));
            plugin.resize(size, 0);
            Case::new("").file("plugin.wasm", plugin).dry_run("--plugin plugin.wasm")
        };
    padded(32 * MIB).exits(0);
    padded(32 * MIB + 1).exits(4).says("32 MiB");
}

#[test]
fn script_size() {
    let script = |size: usize| {
        Case::new(format!("move 1 2\n{}", "/".repeat(size - 9))).dry_run("--dialect run")
    };
    script(16 * MIB).exits(0).does(&["move 1 2"]);
    script(16 * MIB + 1).exits(4).says("16 MiB");
}

#[test]
fn file_size() {
    let read = |size: usize| {
        Skeleton::step("(call $read TEXT (i32.const 192))")
            .text("big")
            .case()
            .file("big", vec![0; size])
            .dry_run("--plugin plugin.wasm")
    };
    read(64 * MIB).exits(0);
    read(64 * MIB + 1).exits(4).says("64 MiB");
}

#[test]
fn bytes_in_a_host_call() {
    bound(16 * MIB, "", "16 MiB to the host in one call", |bytes| {
        Skeleton::step(&format!(
            "(call $grow (i32.const 300)) (call $save TEXT (i32.const 0) (i32.const {bytes}))"
        ))
    });
}

#[test]
fn scan_area() {
    bound(1 << 26, "", "67,108,864 pixels", |width| {
        Skeleton::step(&format!(
            "(call $scanrect (i32.const 0) (i32.const 0) (i32.const {width}) (i32.const 1) (i32.const 1) (i32.const 1) (i32.const 0) (i32.const 192))"
        ))
    });
}

#[test]
fn storage_size() {
    let eight_values =
        repeat(8, &format!("{VARY_TEXT} (call $save TEXT (i32.const 0) (i32.const {}))", 8 * MIB));
    bound(0, "", "storage is full", |extra| {
        Skeleton::step(&format!("(call $grow (i32.const 200)) {eight_values} (call $save (i32.const 240) (i32.const 2) (i32.const 0) (i32.const {extra}))")).text("a")
    });
}

#[test]
fn storage_keys() {
    let two_letters = "(i32.store16 (i32.const 1024) (i32.or (i32.and (local.get $n) (i32.const 63)) (i32.shl (i32.shr_u (local.get $n) (i32.const 6)) (i32.const 8))))";
    bound(1024, "", "storage is full", |keys| {
        Skeleton::step(&repeat(keys, &format!("{two_letters} (call $save TEXT TEXT)"))).text("aa")
    });
    bound(256, "", "256 bytes", |length| {
        Skeleton::step("(call $save TEXT TEXT)").text("k".repeat(length))
    });
}

#[test]
fn held_keys() {
    bound(16, "", "16 keys at once", |keys| {
        Skeleton::step(&repeat(keys, &format!("{VARY_TEXT} (call $key (i32.const 1) TEXT)")))
            .text("a")
    });
}

#[test]
fn stage_size() {
    bound(2048, "", "2048 pixels", |width| {
        Skeleton::step(&format!("(call $open (i32.const {width}) (i32.const 1))"))
    });
}

#[test]
fn actions_in_a_dry_run() {
    bound(5_000_000, "", "5,000,000 actions", |notches| {
        Skeleton::step(&format!("(call $click (i32.const 4) (i32.const {notches}))"))
    });
}

#[test]
fn findings() {
    // Fresh memory reads as errors with no text, so the one at the limit ends with status 1.
    let reporting = |count: u32| {
        let findings = [65_536, count, 0, 0].map(u32::to_le_bytes).concat();
        Skeleton::with("check", "(call $grow (i32.const 20)) (memory.fill (i32.const 65536) (i32.const 0) (i32.const 900000)) (return (i32.const 1024))").text(findings).case().dry_run("--plugin plugin.wasm")
    };
    reporting(20_000).exits(1);
    reporting(20_001).exits(4).says("20,000 diagnostics");
}

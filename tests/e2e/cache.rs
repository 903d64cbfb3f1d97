//! The cache of compiled plugins.

use std::{
    fs,
    os::unix::fs::{MetadataExt, PermissionsExt},
    path::PathBuf,
};

use crate::support::{Case, Skeleton};

fn printing(text: &str) -> Skeleton {
    Skeleton::step("(call $print TEXT)").text(text)
}

fn warm(text: &str) -> (Case, PathBuf) {
    let case = printing(text).case();
    case.dry_run("--plugin plugin.wasm").exits(0).prints(text);
    let entry =
        fs::read_dir(case.path("../cache/compiled")).unwrap().next().unwrap().unwrap().path();
    (case, entry)
}

#[test]
fn an_entry_is_private_and_used_again() {
    let (case, entry) = warm("a");
    let before = fs::metadata(&entry).unwrap();
    assert_eq!(
        (before.mode() & 0o777, fs::metadata(entry.parent().unwrap()).unwrap().mode() & 0o777),
        (0o600, 0o700)
    );
    case.dry_run("--plugin plugin.wasm").prints("a");
    assert_eq!(fs::metadata(&entry).unwrap().ino(), before.ino());
}

#[test]
fn a_damaged_or_exchanged_entry_is_compiled_again() {
    let ((case, entry), (_other_case, other_entry)) = (warm("a"), warm("b"));
    let sound = fs::read(&entry).unwrap();
    let mut flipped = sound.clone();
    flipped[sound.len() / 2] ^= 1;
    for damaged in
        [Vec::new(), sound[..sound.len() / 2].to_vec(), flipped, fs::read(other_entry).unwrap()]
    {
        fs::write(&entry, damaged).unwrap();
        case.dry_run("--plugin plugin.wasm").exits(0).prints("a");
        assert!(fs::read(&entry).unwrap() == sound);
    }
}

#[test]
fn a_folder_that_others_can_write_is_not_used() {
    let (case, entry) = warm("a");
    fs::remove_file(&entry).unwrap();
    fs::set_permissions(entry.parent().unwrap(), fs::Permissions::from_mode(0o777)).unwrap();
    case.dry_run("--plugin plugin.wasm").exits(0).prints("a");
    assert!(!entry.exists());
}

#[test]
fn a_cache_that_cannot_be_written_is_done_without() {
    let done = printing("a")
        .case()
        .env("CLICKHOST_CACHE_DIR", "/proc/nowhere")
        .dry_run("--plugin plugin.wasm");
    assert_eq!(done.exits(0).prints("a").stderr, "");
}

#[test]
fn precompiled_code_is_never_a_plugin() {
    let (case, entry) = warm("a");
    case.write("native.wasm", &fs::read(entry).unwrap()[32..]);
    case.dry_run("--plugin native.wasm").exits(5).prints("").says("precompiled machine code");
}

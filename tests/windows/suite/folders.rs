//! Storage and the cache.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::support::{Case, XServer};

const TINY: &str = "check --dialect clicker script.txt";

#[test]
fn a_saved_image_outlives_the_run_in_the_users_own_folder() {
    let server = XServer::take();
    let case = server
        .case("create screenshot shot 0 0 4 4\nsaveimage shot\n")
        .env("CLICKHOST_DATA_DIR", "");
    case.run("--dialect run").exits(0);
    case.write("script.txt", "loadimage shot\nprintln .loaded\n");
    case.run("--dialect run").exits(0).prints("loaded\n");
    let report = case.clickhost("doctor").exits(0).stdout.clone();
    assert!(report.contains(r"\AppData\Roaming\clickhost\data"), "{report}");
}

/// Wine keeps an access list as the mode of the file.
#[test]
fn the_cache_is_private_and_is_not_used_once_others_can_write_there() {
    let case = Case::new("").env("CLICKHOST_CACHE_DIR", r"deep\cache");
    let folder = case.path("deep/cache/compiled");
    let entries =
        || fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    let set_mode =
        |path, mode| fs::set_permissions(path, fs::Permissions::from_mode(mode)).unwrap();
    case.clickhost(TINY).exits(0);
    assert_eq!(fs::metadata(&folder).unwrap().permissions().mode() & 0o027, 0);
    let [entry] = entries().try_into().unwrap();
    let written = || fs::metadata(&entry).unwrap().modified().unwrap();

    let first = written();
    case.clickhost(TINY).exits(0);
    assert_eq!(written(), first, "a private entry is used");
    set_mode(&entry, 0o666);
    case.clickhost(TINY).exits(0);
    assert_ne!(written(), first, "an entry that others can write is replaced");

    fs::remove_file(&entry).unwrap();
    set_mode(&folder, 0o777);
    case.clickhost(TINY).exits(0);
    assert!(entries().is_empty());
}

//! The files grant, against the names that only Windows has.

use crate::support::{Case, Done};

fn load(name: &str) -> Done {
    let case = Case::new(format!("load_script 1 \"{name}\"\nstart_script 1\nend_script\n"));
    for name in ["../secret.txt", ".hidden.txt", "data/storage/value.txt"] {
        case.write(name, "log secret\nend_script\n");
    }
    case.write("lib/part.txt", "log part\nend_script\n");
    case.env("CLICKHOST_DATA_DIR", "data").dry_run("--dialect uopilot")
}

#[test]
fn files_beneath_the_root_are_read() {
    for name in ["lib/part.txt", r"lib\part.txt", r".\LIB\..\Lib\Part.TXT"] {
        load(name).exits(0).prints("part\n");
    }
}

#[test]
fn drives_and_shares_are_outside() {
    let drives = [r"C:\windows\win.ini", "C:win.ini", r"Z:lib\part.txt", r"\windows\win.ini"];
    let prefixed = [r"\\?\C:\windows\win.ini", r"\\.\NUL", r"\??\C:\windows\win.ini", r"\\?\UNC\"];
    for name in drives.into_iter().chain(prefixed).chain([r"..\secret.txt"]) {
        load(name).exits(3).prints("").says("--root");
    }
}

#[test]
fn devices_streams_and_aliases_are_refused() {
    let devices = ["NUL", "con.txt", r"lib\COM1", "CONIN$"];
    let streams = [r"lib\part.txt:hidden", r"lib\part.txt::$DATA", r"lib\C:\windows\win.ini"];
    for name in
        devices.into_iter().chain(streams).chain([r"lib\part.txt.", r"data\storage \value.txt"])
    {
        load(name).exits(3).prints("").says("a device, a stream or an alias");
    }
}

#[test]
fn dot_files_and_storage_stay_unread() {
    load(".hidden.txt").exits(3).says("dot-file");
    load(r"DATA\Storage\value.txt").exits(3).says("script storage");
}

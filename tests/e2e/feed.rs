//! Values from another program.

use std::{fs::OpenOptions, io::Write};

use crate::support::{Case, XServer};

const UNTIL_WEAK: &str =
    "log start hits\nwhile hits > 10\nwait 5\nend_while\nlog end hits\nend_script\n";
const FLAGS: &str = "--dialect uopilot --set linedelay=0 --feed feed";

#[test]
fn a_bad_line_is_reported_and_skipped_whole() {
    let done = Case::new(UNTIL_WEAK)
        .file("feed", "{\"hits\":3}\nnot json\n{\"hits\":4,\"mana\":[]}\n[1]\n")
        .dry_run(FLAGS);
    done.exits(0)
        .prints("start 3\nend 3\n")
        .says("feed:2: skipped")
        .says("feed:3: skipped")
        .says("`mana` must be")
        .says("feed:4: skipped");
}

#[test]
fn a_file_is_followed_as_it_grows() {
    let server = XServer::start();
    let case = Case::new(UNTIL_WEAK).on(&server).file("feed", "{\"hits\":90}\n");
    let mut running = case.start_script(FLAGS);
    running.until_printed("start 90");
    OpenOptions::new()
        .append(true)
        .open(case.path("feed"))
        .unwrap()
        .write_all(b"{\"HITS\":7}\n")
        .unwrap();
    running.finish().exits(0).prints("start 90\nend 7\n");
}

#[test]
fn a_fifo_outlives_each_writer() {
    let server = XServer::start();
    let case = Case::new(UNTIL_WEAK).on(&server);
    assert!(case.command("mkfifo").arg("feed").status().unwrap().success());
    let mut running = case.start_script(FLAGS);
    case.write("feed", "{\"hits\":90}\n");
    running.until_printed("start 90");
    case.write("feed", "{\"hits\":7}\n");
    running.finish().exits(0).prints("start 90\nend 7\n");
}

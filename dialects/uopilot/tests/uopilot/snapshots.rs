use crate::*;

const SCRIPT: &str = include_str!("snapshots/main.txt");
const HELPER: &str = include_str!("snapshots/helper.txt");
/// Taken by clickhost 0.1.0 after 650 ms: in a procedure, in two loops, and in the middle of a drag.
const FORMAT_1: &[u8] = include_bytes!("snapshots/format-1.bin");

#[test]
fn a_snapshot_of_the_first_release_resumes() {
    let run = finish(Trial::new(SCRIPT).file("helper.txt", HELPER).resuming(FORMAT_1));
    assert_eq!(run.events, ["up left", "move 2 2"]);
    assert_eq!(run.output, "pass 2 of oak\npass 3 of oak\ntotal 6 kept\n");
}

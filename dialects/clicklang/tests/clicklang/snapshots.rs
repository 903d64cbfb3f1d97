//! Snapshots that do not fit the program. Those that do are tested by every run.

use std::rc::Rc;

use clickhost_sdk::{Dialect, Report, Script};

use super::*;

fn restore(saved_from: (&str, &str), restored_into: (&str, &str)) -> Result<(), String> {
    let compile = |(name, text): (&str, &str)| {
        let script =
            Script { name: name.into(), text: text.into(), arguments: vec![], settings: vec![] };
        Rc::new(Clicklang::compile(&script, &mut Report::default()))
    };
    let saved = Clicklang::start(compile(saved_from)).save();
    Clicklang::restore(compile(restored_into), saved).map(drop)
}

#[test]
fn a_snapshot_of_another_program_is_rejected() {
    let original = ("a.cttm", "\n\nquit\n");
    assert_eq!(restore(original, ("a.cttm", "log 1\nlog 2\nquit\n")), Ok(()));
    assert_eq!(
        restore(original, ("b.cttm", original.1)).unwrap_err(),
        "the snapshot is of other mods"
    );
    assert_eq!(
        restore(original, ("a.cttm", "\n\n\nquit\n")).unwrap_err(),
        "line 3 holds no statement"
    );
    assert!(restore(original, ("a.cttm", "quit\n")).unwrap_err().starts_with("there is no line 3"));
}

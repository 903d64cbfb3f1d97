//! Every example in `scripts/` is detected, checks clean and runs to its end.

use std::fs;

use crate::support::{BINARY, Case, repository};

#[test]
fn every_example_runs() {
    for dialect in ["run", "clicker", "uopilot", "clicklang"] {
        let files = fs::read_dir(repository("scripts").join(dialect))
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let scripts: Vec<_> = files
            .filter(|path| path.extension().is_some_and(|end| end == "txt" || end == "cttm"))
            .collect();
        assert!(scripts.len() >= 3);
        for script in scripts {
            println!("{}", script.display());
            let case = Case::empty();
            let checked = case.spawn(case.command(BINARY).arg("check").arg(&script)).finish();
            assert!(
                checked.exits(0).stdout.contains(&format!("{dialect}, detected"))
                    && checked.stdout.contains("0 warnings"),
                "{checked:?}"
            );

            let mut command = case.command(BINARY);
            command.args(["run", "--dry-run", "--timeout", "60s", "--seed", "1"]);
            for (flag, extension) in [("--scenario", "scenario.jsonl"), ("--feed", "feed.jsonl")] {
                if script.with_extension(extension).exists() {
                    command.arg(flag).arg(script.with_extension(extension));
                }
            }
            command.args(
                fs::read_to_string(script.with_extension("flags"))
                    .unwrap_or_default()
                    .split_whitespace(),
            );
            case.spawn(command.arg(&script)).finish().exits(0).says("action");
        }
    }
}

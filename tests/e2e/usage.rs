//! The command line, and what it says about wrong input.

use crate::support::{Case, RUNTIME};

#[test]
fn all_errors_come_with_their_lines_before_any_action() {
    let done = Case::new("left 1 1\njump nowhere\n  press entr\n").dry_run("--dialect run");
    done.exits(1)
        .does(&[])
        .says("script.txt:2:6: error")
        .says("     2 | jump nowhere\n       |      ^^^^^^^\n");
    done.says("script.txt:3:9: error").says("did you mean `enter`?");
}

#[test]
fn a_run_time_error_in_a_sub_script_quotes_that_file() {
    Case::new("run lib/part\n")
        .file("lib/part.txt", "set z 0\n/= z z\n")
        .dry_run("--dialect run")
        .exits(1)
        .says("lib/part.txt:2")
        .says("| /= z z");
}

#[test]
fn each_wrong_input_gets_one_sentence_and_its_status() {
    let case = Case::new("left 1 1\n")
        .file("endless", ":again\nleft 1 1\njump again\n")
        .file("binary", b"\0\0\0\0\x01")
        .file("scenario", "\n{\"t\":0,\"fill\":[1,1,1,1]}\n");
    for (line, status, message) in [
        ("run --dialect run absent.txt", 2, "cannot read absent.txt: No such file"),
        ("run --dialect run .", 2, "cannot read .: Is a directory"),
        ("run --dialect run binary", 2, "binary:1: it holds a zero byte"),
        ("run --plugin absent.wasm script.txt", 2, "cannot read absent.wasm"),
        ("run --plugin ./run.wasm script.txt", 2, "cannot read ./run.wasm"),
        ("run --plugin script.txt script.txt", 5, "script.txt is not a WebAssembly component"),
        ("run --dialect basic script.txt", 2, "there are run, clicker, uopilot, clicklang"),
        ("run --dialect run script.txt", 6, "--dry-run"),
        ("run --dialect run --set speed=2 script.txt", 2, "no setting `speed`"),
        ("run --dialect uopilot --set script.x=a script.txt", 2, "no setting `script.x`"),
        ("run --dialect run --root absent script.txt", 2, "cannot read absent"),
        ("run --dialect run --encoding klingon script.txt", 2, "`klingon` is no encoding"),
        ("run --dialect run --screen x.png script.txt", 2, "need --dry-run"),
        ("run --dialect run --dry-run --screen binary script.txt", 2, "no sound PNG"),
        (
            "run --dialect run --dry-run --scenario scenario script.txt",
            2,
            "scenario:2: cannot use this line of the scenario: `fill` needs `rgb`",
        ),
        ("run --dialect run --dry-run --feed absent script.txt", 2, "cannot read absent"),
        ("run --dialect run --dry-run --region 5000,0,9,9 script.txt", 2, "no pixel on the screen"),
        ("run --dialect run --dry-run --pause-key esc script.txt", 2, "cannot be both"),
        ("run --dialect run --dry-run --trace script.txt script.txt", 2, "this run reads it"),
        ("run --dialect run --dry-run --trace /dev/full script.txt", 2, "cannot write the trace"),
        ("run --dialect run --dry-run --trace /dev/full endless", 2, "cannot write the trace"),
        ("run --dialect run --preview absent/out.png script.txt", 2, "its folder does not exist"),
        ("plugins export basic out.wasm", 2, "no built-in plugin is called `basic`"),
    ] {
        let done = case.clickhost(line);
        done.exits(status).says(message);
        assert_eq!(done.stderr.lines().count(), 1, "{line}: {}", done.stderr);
    }
    assert_eq!(case.read("script.txt"), "left 1 1\n");
}

#[test]
fn wrong_values_of_flags_say_what_is_expected() {
    for (flags, message) in [
        ("--allow network", "the grants are"),
        ("--allow exec", "name the program"),
        ("--region 1,2,0,4", "four whole numbers"),
        ("--timeout soon", "500ms"),
        ("--max-memory much", "64MiB"),
        ("--stop-key panic", "is no key"),
        ("--backend quartz", "no back end `quartz`, only x11"),
        ("--watch --dialect run", "--watch needs --plugin"),
        ("--dialect uopilot --set linedelay=slow", "linedelay"),
    ] {
        Case::new("left 1 1\n").dry_run(flags).exits(2).says(message);
    }
}

#[test]
fn everything_after_the_script_is_the_scripts() {
    let case = Case::new("if and input --help input --allow\nprintln .mine\n");
    case.clickhost("run --dry-run --dialect run script.txt --help --allow keyboard")
        .exits(0)
        .prints("mine\n");
}

#[test]
fn a_missing_grant_is_refused_with_its_line_and_flag_before_the_desktop_is_opened() {
    let done = Case::new("left 1 1\nsay hi\nexec notify-send hi\n").run("--dialect uopilot");
    done.exits(3)
        .does(&[])
        .says("script.txt:2: refused")
        .says("--allow keyboard")
        .says("script.txt:3")
        .says("--allow exec=notify-send");
}

#[test]
fn plugins_are_listed_inspected_and_exported() {
    let case = Case::new("left 1 1\n");
    let listed = case.clickhost("plugins");
    assert_eq!(
        listed
            .exits(0)
            .stdout
            .lines()
            .map(|line| line.split(' ').next().unwrap())
            .collect::<Vec<_>>(),
        ["run", "clicker", "uopilot", "clicklang", "replay"]
    );
    assert_eq!(case.clickhost("plugins list").stdout, listed.stdout);
    case.clickhost("plugins export uopilot copy.wasm").exits(0);
    let inspected = case.clickhost("plugins inspect copy.wasm").stdout;
    assert!(
        inspected.starts_with("uopilot ")
            && inspected.contains("linedelay")
            && inspected.contains("clickhost:plugin/exec@1.1.0")
    );
}

#[test]
fn a_file_named_like_a_built_in_is_the_file() {
    Case::new("left 1 1\n")
        .file("run.wasm", "")
        .dry_run("--plugin run.wasm")
        .exits(5)
        .says("run.wasm is empty");
}

#[test]
fn clicklang_imports_nothing_that_reaches_the_desktop() {
    let imports = RUNTIME.builtin("clicklang").unwrap().imports();
    let names: Vec<_> = imports
        .iter()
        .map(|(name, _)| name.trim_start_matches("clickhost:plugin/").trim_end_matches("@1.1.0"))
        .collect();
    assert_eq!(names, ["progress", "console", "files", "storage", "sound", "stage"]);
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let case = Case::empty();
    for line in ["--help", "run --help", "check --help"] {
        assert!(case.clickhost(line).exits(0).stdout.contains("Examples:"));
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert!(
            case.clickhost(&format!("completions {shell}")).exits(0).stdout.contains("max-rate")
        );
    }
}

#[test]
fn doctor_says_how_to_get_a_desktop() {
    let report = Case::empty().clickhost("doctor");
    assert!(
        report.exits(6).stdout.contains("DISPLAY is not set")
            && report.stdout.contains("help: run clickhost inside an X11 session")
    );
}

#[test]
fn a_safeguard_after_the_script_is_refused_unless_dashes_come_first() {
    let case = Case::new("println .ran\n");
    for option in [
        "--dry-run",
        "--preview out.png",
        "--window=Game",
        "--region 1,1,9,9",
        "--deny mouse",
        "--desktop own",
        "--background",
        "--live",
    ] {
        let run =
            |words: &str| case.clickhost(&format!("run --dry-run --dialect run {words} {option}"));
        run("script.txt first").exits(2).prints("").says("comes after the script");
        assert_eq!(run("-- script.txt").exits(0).prints("ran\n").stderr, "");
        assert_eq!(run("script.txt first --").exits(0).prints("ran\n").stderr, "");
    }
    case.clickhost("run --dry-run --dialect run script.txt --seed 1")
        .exits(0)
        .says("warning: --seed comes after the script");
}

#[test]
fn an_output_replaces_only_an_empty_file_or_its_own_kind_unless_forced() {
    let case = Case::new("left 1 1\n");
    for command in [
        "run --dry-run --dialect run FORCE --trace keep script.txt",
        "run --dialect run FORCE --preview keep script.txt",
        "plugins export FORCE run keep",
    ] {
        let write = |force: &str| case.clickhost(&command.replace("FORCE", force));
        for precious in ["left 2 2\n", "{\"t\":0,\"pointer\":[1,2]}\n"] {
            case.write("keep", precious);
            write("").exits(2).says("--force replaces it");
            assert_eq!(case.read("keep"), precious);
        }
        write("--force").exits(0);
        write("").exits(0);
        case.write("keep", "");
        write("").exits(0);
        assert!(case.read("keep").len() > 100);
        case.clickhost(&command.replace("FORCE", "").replace("keep", "/dev/null")).exits(0);
    }
    case.clickhost("run --dry-run --dialect run --force --trace script.txt script.txt")
        .exits(2)
        .says("this run reads it");
}

#[test]
fn a_slip_with_the_trace_destroys_nothing() {
    let case = Case::new("run part\n").file("part.txt", "left 1 1\n");
    case.clickhost("run --trace script.txt 5").exits(2);
    case.clickhost("run --dry-run --dialect run --force --trace part.txt script.txt")
        .exits(2)
        .says("this run reads it");
    case.clickhost("run --dialect run --trace same --preview ./same script.txt")
        .exits(2)
        .says("both the trace and the preview");
    assert_eq!([case.read("script.txt"), case.read("part.txt")], ["run part\n", "left 1 1\n"]);
}

#[test]
fn a_dash_is_not_taken_for_the_name_of_an_output() {
    let case = Case::new("left 1 1\n");
    for line in [
        "run --dry-run --trace - script.txt",
        "run --preview - script.txt",
        "record -",
        "plugins export run -",
    ] {
        case.clickhost(line).exits(2).says("cannot go to standard output");
        assert!(!case.path("-").exists());
    }
    case.clickhost("run --dry-run --dialect run --trace ./- script.txt").exits(0);
    assert!(case.read("-").contains("\"move\""));
}

#[test]
fn a_trace_never_replaces_a_macro_that_the_script_plays() {
    let recording = "{\"t\":0,\"op\":\"move\",\"x\":1,\"y\":2}\n";
    for ending in ["end_script", "a line with an error"] {
        let case = Case::new(format!("macro_load moves.jsonl\nmacro_play\n{ending}\n"))
            .file("moves.jsonl", recording);
        std::fs::hard_link(case.path("moves.jsonl"), case.path("link.jsonl")).unwrap();
        for name in ["moves.jsonl", "link.jsonl"] {
            case.clickhost(&format!(
                "run --dry-run --dialect uopilot --force --trace {name} script.txt"
            ))
            .exits(2)
            .says("this run reads it");
            assert_eq!(case.read("moves.jsonl"), recording);
        }
    }
}

#[test]
fn the_host_knows_every_key_that_the_sdk_promises() {
    let sdk = include_str!("../../guest-sdk/src/keys.rs");
    let names: Vec<&str> = sdk.split('"').skip(1).step_by(2).collect();
    assert_eq!(names.len(), 65);
    names
        .iter()
        .for_each(|name| assert_eq!(name.parse::<clickhost::Key>().unwrap().to_string(), *name));
}

#[test]
fn a_newcomer_is_told_of_run_the_dialects_and_the_keys() {
    let case = Case::new("click\n");
    case.clickhost("script.txt").exits(2).says("clickhost run script.txt");
    let help = case.clickhost("--help").exits(0).stdout.clone();
    assert!(
        help.contains("run, clicker, uopilot, clicklang, replay") && help.contains("Esc stops"),
        "{help}"
    );
}

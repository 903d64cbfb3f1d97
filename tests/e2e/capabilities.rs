//! The clipboard, prompts, folders, windows and programs in a dry run, and how each is refused.

use std::os::unix::fs::symlink;

use clickhost::{Options, Script, Session, Status};
use serde_json::json;

use crate::support::{Captured, Done, RUNTIME, Skeleton, trace};

const WINDOWS: &str = r#"{"t":0,"window":"Game","area":[100,100,400,300]}
    {"t":0,"window":"Notes","area":[300,200,400,300]}"#;

fn dry_run(calls: &str, scenario: &str, flags: &str) -> Done {
    let case = Skeleton::calling(calls).case().file("scenario", scenario);
    case.dry_run(&format!("--plugin plugin.wasm --scenario scenario {flags}"))
}

macro_rules! ends_the_run {
    ($($name:ident: $calls:literal, $flags:literal => $status:literal, $message:literal;)*) => {$(
        #[test]
        fn $name() {
            dry_run($calls, WINDOWS, $flags).exits($status).says($message);
        }
    )*};
}

ends_the_run! {
    seeks_without_the_grant: "1 1 x000000ff 0 0 9 9 0 100 0 0 0 1 out locate", "--deny screen" => 3, "--deny screen";
    seeks_past_its_region: "1 1 x000000ff 0 0 10 9 0 100 0 0 0 1 out locate", "--region 0,0,9,9" => 3, "outside";
    seeks_everywhere: "1 1 x000000ff 0 0 -1 -1 0 100 0 0 0 1 out locate", "" => 4, "one read may cover";
    seeks_a_picture_that_is_short: "-1 -1 x000000ff 0 0 9 9 0 100 0 0 0 1 out locate", "" => 5, "4 bytes for a picture";
    seeks_a_picture_that_is_too_wide: "4097 1 2048 16388 0 0 9 9 0 100 0 0 0 1 out locate", "" => 4, "4,096 pixels a side";
    anchors_outside_its_picture: "1 1 x000000ff 0 0 9 9 0 100 1 -1 0 1 out locate", "" => 5, "anchor -1, 0";
    finds_too_many: "1 1 x000000ff 0 0 1000 101 0 100 0 0 0 -1 out locate", "" => 4, "100,000 places";
    pastes_without_the_grant: "out paste", "--deny clipboard" => 3, "--allow clipboard";
    copies_without_the_grant: "'a' copy", "--deny clipboard" => 3, "--allow clipboard";
    copies_too_much: "70 grow 65536 4194305 copy", "" => 4, "4 MiB of text";
    lists_without_the_grant: "'' out entries", "--deny files" => 3, "--deny files";
    lists_above_the_root: "'..' out entries", "" => 3, "--root";
    inspects_a_dot_file: "'.ssh' out inspect", "" => 3, "dot-file";
    forgets_without_the_grant: "'a' remove drop", "--deny storage" => 3, "--deny storage";
    lists_keys_without_the_grant: "out keys", "--deny storage" => 3, "--deny storage";
    lists_windows_without_the_grant: "out all", "--deny windows" => 3, "--allow windows";
    measures_a_window_without_the_grant: "1 out frame", "--deny windows" => 3, "--allow windows";
    alters_without_the_grant: "1 2 0 0 0 0 alter drop", "--deny windows" => 3, "--allow windows";
    alters_from_a_region: "1 2 0 0 0 0 alter drop", "--region 0,0,9,9" => 3, "may not alter another window";
    alters_another_window: "2 1 'a' 0 0 alter drop", "--window Game" => 3, "may not alter another window";
    maximizes_its_window: "1 3 0 0 0 0 alter drop", "--window Game" => 3, "may not maximize";
    moves_its_window_away: "1 0 101 100 400 300 alter drop", "--window Game" => 3, "only within 400×300 at 100, 100";
    places_a_window_far_off: "1 0 -2147483648 0 -1 1 alter drop", "" => 4, "16,000 pixels";
    gives_a_long_title: "1 1 2048 1025 0 0 alter drop", "" => 4, "1,024 bytes";
    launches_without_the_grant: "'sh' 0 0 out launch", "--deny exec" => 3, "--allow exec=sh";
    launches_and_never_joins: "loop 'sh' 0 0 out launch again end", "" => 4, "1,024 programs";
    joins_twice: "'sh' 0 0 out launch 1 never out join 1 never out join", "" => 5, "program 1";
}

#[test]
fn the_clipboard_and_answers_come_from_the_scenario_and_stay_out_of_the_trace() {
    let scenario = r#"{"t":5,"clipboard":"secret 1"}
        {"t":0,"answer":"secret 2"}
        {"t":900,"answer":"secret 3"}"#;
    let calls = "out paste 0 text 9ms sleep drop out paste 0 text 'secret 4' copy out paste 0 text \
                 'Who?\nAnd why?' never out ask_line 4 text 'Soon?' 500ms out ask_line 1 numbers \
                 'Later?' never out ask_line 4 text 'More?' never out ask_line 1 numbers";
    let done = dry_run(calls, scenario, "");
    done.exits(0).prints("\nsecret 1\nsecret 4\nsecret 2\n1\nsecret 3\n1\n");
    done.says("says: Who?\nscript.txt: says: And why?\n");
    let actions = trace::of(&done.trace, "clipboard").into_iter().map(|record| &record["action"]);
    assert_eq!(Vec::from_iter(actions), ["paste", "paste", "copy", "paste"]);
    assert_eq!(trace::of(&done.trace, "ask")[3]["t"].as_f64().unwrap().floor(), 900.0);
    assert!(!json!(done.trace).to_string().contains("secret"));
}

#[test]
fn a_listing_leaves_out_what_no_script_may_read() {
    let calls = "'LIB' out entries 4 32 0 names 'lib\\B.TXT' out inspect 8 text 24 word number \
                 'lib/sub' out inspect 16 word number 'lib/none' out inspect 12 text out script_folder 0 text \
                 'lib/data' out entries 4 32 0 names 'lib/data/storage' out entries";
    let case = Skeleton::calling(calls).case().env("CLICKHOST_DATA_DIR", "lib/data");
    for name in ["b.txt", "a.txt", ".hidden", "sub/main.txt", "data/storage/x", "../../secret"] {
        case.write(&format!("lib/{name}"), "12345");
    }
    for (target, link) in
        [("a.txt", "in"), ("../../secret", "out"), (".hidden", "shown"), ("data/storage", "kept")]
    {
        symlink(target, case.path("lib").join(link)).unwrap();
    }
    let done = case.clickhost("run --dry-run --plugin plugin.wasm --root . lib/sub/main.txt");
    done.prints("a.txt b.txt data in sub\nb.txt\n5\n1\nthere is no file lib/none in the current folder\nlib/sub\n\n");
    done.exits(3).says("script storage");
}

#[test]
fn a_name_that_misses_gets_the_nearest_root_that_would_find_it() {
    let calls = "1 'IMG\\Ok.bmp' out_of_reach 2 'img/ok.bmp' out_of_reach 2 'absent' out_of_reach \
                 2 '.hidden' out_of_reach 255 'etc' out_of_reach";
    let case = Skeleton::calling_in("check", calls).case().file("pilot/Scripts/a.txt", "\n");
    ["pilot/img/ok.bmp", "img/ok.bmp", ".hidden"].iter().for_each(|name| case.write(name, ""));
    let both = case.clickhost("check --plugin plugin.wasm pilot/Scripts/a.txt");
    both.exits(0).says("--root . would find IMG\\Ok.bmp and 1 other file,");
    std::fs::remove_file(case.path("img/ok.bmp")).unwrap();
    let checked = case.clickhost("check --plugin plugin.wasm pilot/Scripts/a.txt");
    assert!(checked.stdout.contains("--root pilot pilot/Scripts/a.txt"), "{}", checked.stdout);

    case.write("plugin.wasm", Skeleton::calling(calls).build());
    let run = |flags: &str| {
        case.clickhost(&format!("run --dry-run --plugin plugin.wasm {flags} pilot/Scripts/a.txt"))
    };
    run("").exits(0).says("--root pilot would find IMG\\Ok.bmp,");
    assert_eq!(run("--root pilot").exits(0).stderr, "");
}

#[test]
fn windows_are_listed_and_altered() {
    let calls = "out monitors 4 items out all 0 12 4 names out focused 2 numbers 350 250 out window_at 2 numbers \
                 2 2 0 0 0 0 alter number 350 250 out window_at 2 numbers 0 0 out window_at 1 numbers \
                 1 0 -5 6 70 80 alter drop 1 3 0 0 0 0 alter drop 1 out frame 5 numbers \
                 1 4 0 0 0 0 alter drop 1 out frame 5 numbers \
                 1 1 'Won\x1b' 0 0 alter drop out all 0 12 4 names 7 2 0 0 0 0 alter number";
    let done = dry_run(calls, WINDOWS, "");
    done.exits(0).prints("0 0 1920 1080\nNotes Game\n1 2\n1 2\n1\n1 1\n0\n1 0 0 1920 1080\n1 -5 6 70 80\nNotes Won \n0\n");
    let placed = trace::of(&done.trace, "window")[1];
    assert_eq!((&placed["action"], &placed["area"]), (&json!("place"), &json!([-5, 6, 70, 80])));
}

#[test]
fn a_confined_script_may_shrink_its_window_and_put_it_back() {
    let calls = "1 0 150 150 50 50 alter number 1 0 100 100 400 300 alter number";
    dry_run(calls, WINDOWS, "--window Game").exits(0).prints("1\n1\n");
}

#[test]
fn keys_are_listed_in_order_and_removed() {
    let calls = "'b' 'x' save 'a' '' save out keys 0 8 0 names 'a' remove number 'a' remove number out keys 0 8 0 names";
    let done = dry_run(calls, "", "");
    done.exits(0).prints("a b\n1\n0\nb\n");
    assert_eq!(trace::of(&done.trace, "remove").len(), 1);
}

/// Runs `before` once, and swaps to a plugin that runs `after` and then traps.
fn swapped(before: &str, after: &str) -> (Option<Status>, String) {
    let load = |calls: String| RUNTIME.load("plugin", &Skeleton::calling(&calls).build()).unwrap();
    let (output, mut options) = (Captured::default(), Options::dry_run());
    (options.output, options.messages) = (Box::new(output.clone()), Box::new(std::io::sink()));
    let first = load(format!("{before} 64 return"));
    let mut session = Session::new(&first, Script::from_text("test", ""), options).unwrap();
    assert!(session.step().is_none());
    session.swap(&load(format!("{after} unreachable"))).unwrap();
    (session.step().map(|ending| ending.status), output.text())
}

#[test]
fn a_program_and_the_clipboard_outlast_a_swap() {
    let (_, output) =
        swapped("'sh' 0 0 out launch 'kept' copy", "1 never out join 2 numbers out paste 0 text");
    assert_eq!(output, "0 0\nkept\n");
}

#[test]
fn a_swap_is_not_undone_after_what_must_not_happen_twice() {
    let before = "'sh' 0 0 out launch 'a' 'x' save";
    for effect in [
        "'a' copy",
        "'a' remove drop",
        "1 never out join",
        "'?' never out ask_line",
        "1 2 0 0 0 0 alter drop",
    ] {
        assert_eq!(swapped(before, effect).0, Some(Status::PluginFault), "{effect}");
    }
    assert_eq!(swapped(before, "out paste out keys out all").0, None);
}

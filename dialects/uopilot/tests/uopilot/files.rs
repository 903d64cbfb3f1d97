use crate::*;

fn stored(run: &Run) -> Vec<String> {
    run.storage
        .iter()
        .map(|(key, value)| format!("{key}={}", String::from_utf8_lossy(value)))
        .collect()
}

#[test]
fn write_appends_to_a_stored_copy_that_reads_then_find() {
    let script = "set #n 2\nwrite (Notes.txt b\\r\\n)\nwrite (notes.TXT c #n)\nwrite (logs\\day#n_a.txt new)\n\
                  load_array %a notes.txt\nlog size(%a) %a [1] %a [2] fileexists(logs) fileexists (logs/day2_a.txt)";
    let run = finish(once(script).file("notes.txt", "a"));
    assert_eq!(run.output, "2 ab c 2 1 1\n");
    assert_eq!(stored(&run), ["file:Notes.txt=ab\r\nc 2", "file:logs/day2_a.txt=new"]);
    assert_eq!(
        logged_by(once("load_array %a n\nlog %a [1]").file("n", "old").stored("file:n", b"\xff")),
        "я"
    );
}

#[test]
fn arrays_are_loaded_and_saved_whole_or_in_part() {
    let script = "load_array %a my rows.txt\nsave_array %a 2 1 2 2 part\nload_array %a 2 4 3 2 1 2 my rows.txt\nsave_array (%a all)";
    let run = finish(once(script).file("my rows.txt", "\u{feff}a\tb\tc\r\nd\te\tf\r\ng\th\ti"));
    assert_eq!(
        stored(&run),
        ["file:all=a\tb\tc\r\nd\te\tf\r\ng\th\ti\r\n\tf\r\n\ti\r\n", "file:part=b\tc\r\ne\tf\r\n"]
    );
}

#[test]
fn a_failed_load_is_told_once_and_the_script_goes_on() {
    let run = finish(once("set %a kept\nrepeat 2\nload_array %a gone.txt\nend_repeat\nlog %a [1]"));
    assert_eq!(run.output, "kept\n");
    let notices = Vec::from_iter(run.events.iter().filter(|event| event.starts_with("notify")));
    assert_eq!(notices, ["notify `load_array`: there is no file gone.txt"]);
}

#[test]
fn files_and_folders_change_only_in_storage_and_set_errorlevel() {
    let steps = [
        ("filecopy (a.txt b.txt)", "0 1 1"),
        ("filerename (a.txt b.txt)", "183 1 1"),
        ("filedelete (b.txt)", "0 1 0"),
        ("filerename (a.txt b.txt)", "0 0 1"),
        ("filecopy (a.txt c.txt)", "2 0 1"),
        ("filedelete a.txt", "2 0 1"),
        ("dircreate (a.txt\\inner)", "0 1 1"),
        ("dirremove (a.txt)", "145 1 1"),
        ("dirremove (a.txt\\inner)", "0 0 1"),
    ];
    let script =
        String::from_iter(steps.map(|(line, _)| {
            format!("{line}\nlog errorlevel fileexists(a.txt) fileexists(b.txt)\n")
        }));
    let run = finish(once(&script).file("a.txt", "A"));
    assert_eq!(Vec::from_iter(run.output.lines()), steps.map(|(_, state)| state));
    assert_eq!(stored(&run), ["file:b.txt=A", "gone:a.txt="]);
}

#[test]
fn dir_lists_what_is_on_disk_and_what_is_stored() {
    let listed = |arguments| {
        let script = format!(
            "write (img\\c.bmp 12345)\nfiledelete (img\\old.bmp)\nset delimiter ' '\ndir (%a {arguments})\n\
             for #i 1 size(%a)\nlog %a [#i 1]\nend_for\nlog %a [1]"
        );
        let files = ["img/a.bmp", "img/b.txt", "img/old.bmp", "img/sub/d.BMP"];
        logged_by(files.iter().fold(once(&script), |trial, file| trial.file(file, "xy")))
    };
    let first = r"img\a.bmp img\ a bmp 2 A 01.01.2026 12:00:00";
    assert_eq!(listed("img *.bmp"), format!(r"img\a.bmp|img\c.bmp|img\sub\d.BMP|{first}"));
    assert_eq!(listed("img\\ norecursion"), format!(r"img\a.bmp|img\b.txt|img\c.bmp|{first}"));
    assert_eq!(listed("\"\" ?.b*p norecursion"), "");
}

#[test]
fn names_count_from_the_programs_folder_and_bare_ones_of_arrays_from_scripts() {
    let script = "write (a.txt 1)\nwrite (\\data\\b.txt 2)\nfilecopy (Scripts\\a.txt c.txt)\nload_script 1 lib.txt\n\
                  start_script 1 wait\nlog fileexists (C:\\Bots\\Scripts\\lib.txt) homepath scriptpath scriptname";
    let run = finish(
        once(script)
            .in_folder("bot/Scripts/mine")
            .file("bot/Scripts/lib.txt", "log scriptname\nend_script"),
    );
    assert_eq!(run.output, "lib.txt\n1 .\\ .\\Scripts\\mine\\ main.txt\n");
    assert_eq!(
        stored(&run),
        ["file:bot/Scripts/a.txt=1", "file:bot/c.txt=1", "file:bot/data/b.txt=2"]
    );
}

#[test]
fn with_only_its_own_folder_a_script_finds_what_is_there_and_asks_after_the_rest() {
    let run = finish(
        once("log fileexists (Scripts\\a.txt) fileexists (..\\a.txt) fileexists (.env)")
            .file("a.txt", ""),
    );
    assert_eq!(run.output, "1 0 0\n");
    assert_eq!(
        run.events,
        ["out of reach 1 a.txt", "out of reach 2 a.txt", "out of reach 3 a.txt"]
    );
    // No line has to run for that.
    assert_eq!(
        done("end_script\nset #n findimage (0 0 9 9 (\\img\\a.bmp) %a)").split('|').next(),
        Some("out of reach 1 img/a.bmp")
    );
}

#[test]
fn a_name_outside_the_root_is_stored_like_any_other() {
    let run =
        finish(once("write (..\\x 1)\nwrite (D:\\logs\\x 2)\nlog fileexists(../x) fileexists(x)"));
    assert_eq!(
        (run.output.as_str(), stored(&run)),
        ("1 0\n", vec!["file:D/logs/x=2".into(), "file:_up/x=1".into()])
    );
    assert_eq!(failure("write (.profile x)"), "1: `.profile` cannot be the name of a stored file");
}

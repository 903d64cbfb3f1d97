use crate::*;

fn note(trial: Trial) -> String {
    found_in(trial, Severity::Note).remove(0)
}

#[test]
fn a_command_or_syntax_of_2_x_makes_a_file_2_x() {
    for (line, sign) in [
        ("log hi", "log"),
        ("kleft 1 2", "kleft"),
        ("exit", "exit"),
        ("post F1", "post"),
        ("write (a.txt b)", "write"),
        ("get color #c 1 1", "get"),
        ("(*\nleft 1 1\n*)", "(*"),
        ("set linedelay 0", "linedelay"),
        ("set #n", "set #n"),
        ("set #v.#s 1", "set #v.#s 1"),
        ("set %a 1|2", "set %a 1|2"),
        ("set $s prompt (Who)", "prompt"),
        ("set $c clRed", "clRed"),
        ("set #n mod (5 2)", "mod"),
        ("if year = 2026", "year"),
        ("if #a = 1 && #b = 2", "&&"),
        ("if $a <- b", "<-"),
        ("move 5 mousepos_y", "mousepos_y"),
        ("left 1 2 3 3", "1 2 3 3"),
        ("left 1 2 nooffset", "1 2 nooffset"),
        ("wait 100 + random (50)", "100 + random (50)"),
        ("say copy($s 1 2)", "copy"),
        ("sendex ^{}", "^{}"),
        ("stop_script allex", "allex"),
        ("start_script 1 wait", "1 wait"),
        ("proc p #n", "proc p #n"),
    ] {
        let expected = format!(
            "0:0 read as UOPilot 2.x, because line 2 has `{sign}` / --set version=1 reads it the other way"
        );
        assert_eq!(note(once(&format!("left 1 1\n{line}"))), expected);
    }
}

#[test]
fn no_word_of_prose_does() {
    for line in [
        "say see you next year, good luck in the war",
        "say power (2 5) and a copy(of it) on \"day\" 1",
        "msg version 2 of the day",
        "set $s the day of the war",
        "if $s = day\nend_if",
        "if lastmsg the war <= a day\nend_if",
        "left 1 2 every day",
        "left 1 2 3",
        "left 1 2 day 3\nleft 1 2 (war chest)",
        "wait 500 (5 sec) - a day",
        "stop_script 1 wait a day",
        "write your name here\nexit when done\nget ready\npost this anywhere\nmouse must rest\nservice the cart",
        "switch to the sword\ncase of danger\nmiddle of the script\ncopy (of the old one)",
        "(* a heading *)\n(* never closed",
    ] {
        assert!(note(once(line)).contains("read as UOPilot 1.07, because no line"), "{line}");
        assert_eq!(found(line, Severity::Error), [""; 0], "{line}");
    }
}

#[test]
fn a_file_of_1_07_keeps_its_words() {
    let script = "set #a 1\nset #b 0\nsay next year #a.#b pi\nsend home now\nsend applications\nleft 1 2 3 ^\nexit when done\nstop_script 5";
    assert_eq!(
        done(script),
        "text next year 1.0 pi|tap enter|text home now|text applications|move 1 2|click left"
    );
}

#[test]
fn what_1_07_passes_over_is_pointed_out_if_it_looks_like_2_x() {
    for (line, message) in [
        ("say mousepos_x", "`mousepos_x` belongs to UOPilot 2.x, and in 1.07 it is only a word"),
        ("say power (2 5)", "`power` belongs to UOPilot 2.x, and in 1.07 it is only a word"),
        ("post hello there", "`post` belongs to UOPilot 2.x, and in 1.07 this line is a comment"),
        ("send {13}", "in 1.07, `{13}` is no key"),
        ("left 1 2 ^", "in 1.07, `^` is a comment"),
    ] {
        let warnings = found(line, Severity::Warning);
        assert!(warnings.len() == 1 && warnings[0].contains(message), "{line}: {warnings:?}");
    }
}

#[test]
fn the_setting_overrides_what_the_lines_show() {
    assert_eq!(finish(second("say next year")).events[0], "text next 2026");
    let first = |text| once(text).setting("version", "1");
    assert_eq!(logged_by(first("log next year")), "next year");
    assert!(note(first("log a")).contains("1.07, because --set version says so"));
    assert_eq!(failure_of(first("if mod (4 2) = 0")), "1: `mod` belongs to UOPilot 2.x");
}

#[test]
fn each_file_has_its_own_version() {
    let trial = once("load_script 1 old.txt\nsay year\nstart_script 1")
        .file("old.txt", "say year\nend_script");
    assert_eq!(finish(trial).events, ["text 2026", "tap enter", "text year", "tap enter"]);
}

//! Signs of the languages that people mistake for a dialect.
//!
//! Where an unknown line is a comment, a file of AutoHotkey or Python would otherwise pass for a
//! script that does nothing.

/// Enough lines to tell by.
const MOST_LINES: usize = 400;

/// The language that `text` is in instead, if its signs are half as many as the `statements` in it.
pub(crate) fn language(text: &str, statements: impl FnOnce() -> u32) -> Option<&'static str> {
    let mut signs =
        Vec::from_iter(text.lines().take(MOST_LINES).filter_map(|line| sign(line.trim())));
    signs.sort_unstable();
    let commonest = signs.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?[0];
    let scale = text.lines().count().div_ceil(MOST_LINES);
    (2 * signs.len() * scale >= statements() as usize).then_some(commonest)
}

fn sign(line: &str) -> Option<&'static str> {
    let name_length = line.find(|next: char| !next.is_ascii_alphanumeric() && next != '_');
    let (name, rest) = line.split_at(name_length.unwrap_or(line.len()));
    if is_autohotkey(line, name, rest) {
        Some("AutoHotkey")
    } else if is_python(name, rest) {
        Some("Python")
    } else if line.starts_with("#!/") && !line.contains("clickhost")
        || name == "xdotool" && rest.starts_with(' ')
    {
        Some("a shell script")
    } else if line.starts_with("{\"") || line.starts_with('"') && line.contains("\":") {
        Some("JSON")
    } else {
        is_general_code(line, name, rest).then_some("a general programming language")
    }
}

fn is_autohotkey(line: &str, name: &str, rest: &str) -> bool {
    const DIRECTIVES: [&str; 6] =
        ["#NoEnv", "#SingleInstance", "#Requires", "#Persistent", "#IfWin", "#HotIf"];
    const COMMANDS: [&str; 9] = [
        "Sleep",
        "Click",
        "MouseClick",
        "MouseMove",
        "SendInput",
        "SetTimer",
        "CoordMode",
        "PixelSearch",
        "Loop",
    ];
    let is_hotkey = line.split_once("::").is_some_and(|(keys, _)| {
        !keys.is_empty()
            && !keys.starts_with([';', '/', ':'])
            && !keys.replace(" & ", "").contains(' ')
    });
    let arguments = rest.split(';').next().unwrap_or_default().trim();
    let is_numbers =
        |text: &str| text.chars().all(|next| next.is_ascii_digit() || " ,{".contains(next));
    let has_arguments =
        arguments.starts_with(',') || !arguments.is_empty() && is_numbers(arguments);
    is_hotkey
        || DIRECTIVES.iter().any(|directive| line.starts_with(directive))
        || COMMANDS.contains(&name) && has_arguments
        || name == "Send" && rest.starts_with(',')
        || name == "ExitApp"
        || !name.is_empty() && rest.trim_start().starts_with(":=")
}

fn is_python(name: &str, rest: &str) -> bool {
    let words = Vec::from_iter(rest.split_whitespace().take(16));
    match name {
        "import" => {
            matches!(words[..], [_] | [_, "as", _]) || rest.contains(", ") && words.len() < 5
        }
        "from" => words.get(1) == Some(&"import"),
        "def" | "class" => rest.ends_with("):"),
        "for" => words.contains(&"in") && rest.ends_with(':'),
        "while" | "if" | "elif" => {
            rest.ends_with("):")
                || rest.ends_with(" True:")
                || rest.contains("==") && rest.ends_with(':')
        }
        _ => false,
    }
}

/// Calls of methods, declarations, and AutoIt's functions.
fn is_general_code(line: &str, name: &str, rest: &str) -> bool {
    let is_call = line.trim_end_matches(';').ends_with(')');
    let method = rest.strip_prefix('.').and_then(|rest| rest.split_once('('));
    let is_name =
        |text: &str| text.chars().all(|next| next.is_ascii_alphanumeric() || "_.".contains(next));
    match name {
        "" => false,
        "const" | "let" | "Local" | "Global" => rest.contains(" = "),
        "function" => rest.contains('(') && rest.ends_with('{'),
        "Sleep" | "MouseClick" | "MouseMove" | "HotKeySet" | "setInterval" | "setTimeout" => {
            rest.starts_with('(')
        }
        // Run's `type.` and `print.` are followed by any text.
        "type" | "print" | "println" => false,
        _ => is_call && method.is_some_and(|(method, _)| !method.is_empty() && is_name(method)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_languages_are_named() {
        for (text, statements, expected) in [
            ("F6::{\nLoop {\nClick 100, 200\nSleep 100\n}\n}", 2, "AutoHotkey"),
            ("#NoEnv\n^j::\nSend, hello\nreturn", 1, "AutoHotkey"),
            ("import pyautogui\nwhile True:\n    pyautogui.click(3, 4)", 1, "Python"),
            ("#!/bin/sh\nfor i in 1 2; do\nxdotool click 1\ndone", 1, "a shell script"),
            ("{\n  \"x\": 1\n}", 2, "JSON"),
            ("While 1\nMouseClick(\"left\")\nSleep(50)\nWEnd", 1, "a general programming language"),
            (
                "setInterval(() => {\n  button.click();\n}, 50);",
                1,
                "a general programming language",
            ),
        ] {
            assert_eq!(language(text, || statements), Some(expected), "{text}");
        }
    }

    #[test]
    fn prose_and_comments_are_no_signs() {
        let text = "import the list of items first\nfor each item in the bag\nif it is full:\n\
                    // time.sleep(1)\n; F6::\nClick the button\nSleep until dawn\nLoop 10 times\n#!/usr/bin/env -S clickhost run\n:a::b\nsee notes.txt (old)";
        assert_eq!(language(text, || 0), None);
    }

    #[test]
    fn a_stray_sign_does_not_outweigh_a_script() {
        assert_eq!(language("Sleep 100", || 3), None);
    }
}

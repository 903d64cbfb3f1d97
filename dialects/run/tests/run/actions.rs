use crate::{events, finished, output, trial};

#[test]
fn a_click_moves_first_or_takes_one_number() {
    assert_eq!(events("middle 3 + 2 2"), "move 3 4, click middle");
    assert_eq!(events("left -1 | left 9 | right 2"), "down left, up left, click right");
}

#[test]
fn scrolling_is_one_notch_unless_counted() {
    assert_eq!(
        events("scroll up | scroll down 6 | scroll up 0 | scroll up -2"),
        "scroll -1, scroll 6, scroll 2"
    );
}

#[test]
fn key_names_ignore_case_and_characters_keep_it() {
    assert_eq!(events("press PageUp | press Q | release ."), "press pageup, press q, release .");
}

#[test]
fn text_starts_after_the_first_period_and_keeps_its_blanks() {
    assert_eq!(events("type . | type x. a.\u{a0}b "), "text  a.\u{a0}b ");
    assert_eq!(output("print .a  | println | println\u{a0}.b\t"), "a \nb\t\n");
}

#[test]
fn long_text_is_typed_in_parts() {
    let text = "жx".repeat(70);
    let typed = finished(trial(&format!("type .{text}"))).events;
    assert_eq!((typed.len(), typed.concat().replace("text ", "")), (3, text));
}

#[test]
fn the_timestamp_pads_only_minutes_and_seconds() {
    assert_eq!(output("pause 7000 | printval .timestamp"), "12:00:07 1/1/2026");
}

#[test]
fn the_offset_shifts_moves_and_the_pointer() {
    let script = "optionon offset 10 -20 | move 5 50 | move .mousey .mousex | optionoff offset | \
                  move .screenheight - .screenwidth 1000";
    assert_eq!(events(script), "move 15 30, move 60 -15, move 1080 920");
}

#[test]
fn a_line_longer_than_one_host_call_is_printed_whole() {
    let text = "x".repeat(clickhost_sdk::limits::CALL_BYTES + 1);
    let run = crate::Trial::new(&format!("print .{text}")).run_without_swaps::<crate::Run>();
    assert!(run.output == text);
}

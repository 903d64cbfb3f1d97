use crate::*;

#[test]
fn prompt_gives_text_a_choice_or_a_row_of_choices() {
    let script = "set $s prompt (Your name?)\nset #n prompt (!Drink tea \"hot milk\" (5))\nset %a prompt (a b c)\n\
                  set %list x/y\nset #m prompt (%list)\nlog $s #n %a [1] #m";
    let run = finish(once(script).typing("Ann Lee").typing("Hot Milk").typing("3, 1").typing("2"));
    assert_eq!(run.output, "Ann Lee 2 101 2\n");
    assert_eq!(
        run.events[..2],
        ["ask Your name?", "ask Drink\n1. tea\n2. hot milk\ntype the number of your choice"]
    );
}

#[test]
fn a_prompt_that_nobody_answers_in_time_gives_nothing() {
    let trial =
        once("set #n prompt (a b (2))\nmove 1 1\nset $s prompt (who (1))\nlog #n [$s]").typing("1");
    let run = finish(trial.answering_from_ms(9000));
    assert_eq!((run.output.as_str(), run.times[1]), ("0 []\n", 2000));
}

#[test]
fn a_line_may_ask_twice_and_waits_its_delay_once() {
    let trial = Trial::new("log prompt(first) and prompt(second)\nmove 1 1\nend_script")
        .typing("a")
        .typing("b");
    let run = finish(trial.answering_from_ms(500));
    assert_eq!((run.output.as_str(), run.times), ("a and b\n", vec![100, 500, 600]));
}

#[test]
fn a_hint_shows_only_its_text_and_lines_can_be_broken() {
    let script =
        "hint (14 clRed 10 10 200 50 (low (very)))\nhint (plain (text))\nhint a\\nb\nmsg c\\nd";
    let run = finish(once(script));
    assert_eq!(
        (run.output.as_str(), run.events[0].as_str()),
        ("low (very)\nplain (text)\na\nb\n", "ask c\nd")
    );
    assert_eq!(done("msg c:\\new"), "ask c:\\new");
}

use crate::*;

#[test]
fn log_and_hint_print_but_the_log_controls_do_not() {
    let controls = "log on\nlog OFF\nlog clear\nlog open\nlog close\nlog mode compact\n";
    assert_eq!(logged(&format!("{controls}log close call\nhint hi")), "close call|hi");
}

#[test]
fn msg_asks_flash_draws_attention_and_terminate_closes() {
    assert_eq!(
        done("set #n 3\nmsg #n left\nflash\nflash game\nterminate Map #n name"),
        "ask 3 left|attention|attention window|close Map 3 name"
    );
}

#[test]
fn exec_gives_one_argument_for_each_word_of_the_script() {
    let trial = once("set $s a b\nexec \"my tool\" -x=$s #lastmsg hits \"\" c:\\d,e");
    let run = finish(trial.at(0, feed("lastmsg", "x; rm \"y\"")));
    assert_eq!(run.events, [r#"exec my tool ["-x=a b", "x; rm \"y\"", "hits", "", "c:\\d,e"]"#]);
}

#[test]
fn waitfortarget_ends_with_the_target_or_after_ten_seconds() {
    let trial = once("waitfortarget\nmove 1 1").at(0, feed("target", "0"));
    assert_eq!(finish(trial.clone()).times, [10_000]);
    assert!((300..=305).contains(&finish(trial.at(300, feed("target", "1"))).times[0]));
}

fn wave(bits_per_sample: u16, samples: &[i32]) -> Vec<u8> {
    let sample_format = hound::SampleFormat::Int;
    let format = hound::WavSpec { channels: 2, sample_rate: 8000, bits_per_sample, sample_format };
    let mut bytes = std::io::Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut bytes, format).unwrap();
    samples.iter().for_each(|sample| writer.write_sample(*sample).unwrap());
    writer.finalize().unwrap();
    bytes.into_inner()
}

#[test]
fn alarm_plays_a_wave_file_of_any_depth() {
    for (bits, samples) in [(8, [64, -128]), (16, [16_384, -32_768]), (24, [1 << 22, -1 << 23])] {
        let sound =
            finish(once("alarm a b.wav").file("a b.wav", wave(bits, &samples))).sounds.remove(0);
        assert_eq!((sound.rate, sound.channels, sound.samples), (8000, 2, vec![16_384, -32_768]));
    }
}

#[test]
fn alarm_chimes_for_no_file_or_a_bad_one_and_ignores_a_missing_one() {
    let sounds =
        finish(once("alarm\nalarm bad.wav\nalarm gone.wav").file("bad.wav", "RIFF")).sounds;
    assert_eq!(sounds.len(), 2);
    assert_eq!(sounds[0], sounds[1]);
    assert!(sounds[0].samples.iter().any(|sample| *sample > 10_000));
}

#[test]
fn words_after_a_bare_waitfortarget_are_a_comment() {
    for line in ["waitfortarget until the cursor changes", "waitfortarget - for the spell"] {
        let run = finish(once(&format!("{line}\nmove 1 1")).at(0, feed("target", "0")));
        assert_eq!(run.times, [10_000]);
    }
}

#[test]
fn other_scripts_go_on_while_a_message_waits() {
    let trial = once("start_script 1\nmsg ready?\nmove 2 2")
        .setting("script.1", "one")
        .file("one", "wait 100\nmove 1 1\nend_script");
    let run = finish(trial.answering_from_ms(500));
    assert_eq!(run.events, ["ask ready?", "move 1 1", "move 2 2"]);
    assert_eq!(run.times, [0, 100, 500]);
}

#[test]
fn the_options_of_the_log_print_nothing_and_level_zero_mutes_it() {
    let options =
        "open 1 2 300 200|save|save a.txt|save_current|clear_current|clear_all|commands|level 2";
    let script = String::from_iter(
        options.split('|').map(|option| format!("log {option}\nset logging {option}\n")),
    );
    let sentences = "log open the door\nlog save the world\nlog level up\nlog level 0\nlog no\nlog level 1\nset logging yes";
    assert_eq!(logged(&(script + sentences)), "open the door|save the world|level up|yes");
}

#[test]
fn execandwait_waits_while_other_scripts_run_and_gives_the_status() {
    let trial = once("start_script 1\nexecandwait tool a\nmove errorlevel 0")
        .setting("script.1", "one")
        .file("one", "wait 100\nmove 1 1\nend_script")
        .program("tool", 500, 3);
    let run = finish(trial);
    assert_eq!(run.events, [r#"exec tool ["a"]"#, "move 1 1", "move 3 0"]);
    assert_eq!(run.times, [0, 100, 500]);
}

#[test]
fn the_clipboard_takes_text_and_gives_text_words_or_lines() {
    let script = "get clipboard $s\nlog size($s) errorlevel\nset %a [9] old\nget clipboard %a\nlog size(%a) %a [1 3]\n\
                  get clipboard %a string\nlog size(%a) %a [1]\nset clipboard size(да)0\n\
                  get clipboard #n\nlog #n errorlevel";
    assert_eq!(logged_by(once(script).clipboard("a бв\r\nc")), "7 7|1 c|2 a бв|20 2");
    assert_eq!(needed("set clipboard a\nget clipboard $s"), "clipboard");
}

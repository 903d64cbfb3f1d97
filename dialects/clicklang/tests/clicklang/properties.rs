//! No text and no asset makes the dialect panic or hang.

use clickhost_sdk::Dialect;
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::{Config, RngSeed},
};

use super::*;

const NUMBERS: &[&str] = &["0", "1", "-1", "2.5", "-10", "40", "255", "1e-300", "1e30", "1e308"];
const SAMPLE: &str = "set a 2\nwhile a>0 3\nsetsub a a 1\nifnot a=1 1\nfunc part\n[Update]\n\
    setran b a 9\nstring.appendnumber b\nif spacekey 1\ngoto 13\naddobject a b 0 1 1 1 9 9 9 99\nsettext\n";

fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(10), failure_persistence: None, ..Config::default() }
}

fn statement() -> impl Strategy<Value = String> {
    prop_oneof![
        "(if|ifnot|while) [ab12][=<>][ab12] [0-4]",
        "set(add|sub|multi|div|ran) [ab] [ab12] [ab012]",
        "goto [1-6ab]",
        "log [ab]",
        "func part|\\[Update\\]|quit|remark",
    ]
}

fn mutate(original: &[u8], changes: &[(Index, u8)]) -> Vec<u8> {
    let mut bytes = original.to_vec();
    for (index, byte) in changes {
        *index.get_mut(&mut bytes) = *byte;
    }
    bytes
}

fn survives(text: &str) -> bool {
    Clicklang::detect("main.txt", text);
    let trial = trial(text).file("part.cttf", "setadd b b 1\n").timeout_ms(40);
    [0, 1, 4].contains(&trial.run_without_swaps::<Clicklang>().status)
}

proptest! {
    #![proptest_config(config(96))]

    #[test]
    fn arbitrary_text_is_survived(text in "((if|set|log|goto|func|addimage)?[ \u{a0}]?\\PC{0,12}\n){0,6}") {
        prop_assert!(survives(&text));
    }

    #[test]
    fn mutated_text_is_survived(changes in vec(any::<(Index, u8)>(), 1..4)) {
        prop_assert!(survives(&String::from_utf8_lossy(&mutate(SAMPLE.as_bytes(), &changes))));
    }

    #[test]
    fn any_control_flow_runs_the_same_with_swaps(lines in vec(statement(), 5..12)) {
        // Without the limit on output, a run could end at another line of an endless loop.
        let text = lines.join("\n").replace("log ", "func show") + "\n";
        let show = |name: &str| format!("setadd n n 1\nif n<20 1\nlog {name}\n");
        let trial = trial(&text).file("showa.cttf", show("a")).file("showb.cttf", show("b"));
        let run = trial.file("part.cttf", "setadd b b 1\n").timeout_ms(1).run::<Clicklang>();
        prop_assert!([0, 1, 4].contains(&run.status));
    }

    #[test]
    fn mutated_assets_are_decoded_or_refused(changes in vec(any::<(Index, u8)>(), 1..4)) {
        let png = assets::png(2, 1, png::ColorType::Rgba, &[9; 8]);
        let wav = assets::wav(1, 16, hound::SampleFormat::Int, &[1, 2, 3]);
        let text = "addimage 0 0 0 1 1 0 0\naddimage 0 0 0 1 1 0 1\nplaysound 2\nplaysound 3\n\
            addmodel 0 0 0 1 1 1 0 0 0 255 4\n";
        let files = [&png, assets::JPEG, &wav, assets::OGG, assets::TRIANGLE.as_bytes()];
        let trial = files.into_iter().enumerate().fold(trial(text), |trial, (name, file)| {
            trial.file(&name.to_string(), mutate(file, &changes))
        });
        for found in trial.check::<Clicklang>().diagnostics {
            prop_assert!(found.message.starts_with("cannot use the"), "{}", found.message);
        }
    }
}

proptest! {
    #![proptest_config(config(48))]

    #[test]
    fn any_geometry_is_drawn(numbers in vec(select(NUMBERS), 11), perspective: bool) {
        let (camera, place) = (numbers[..5].join(" "), numbers[5..].join(" "));
        let lines = format!(
            "{}\nmovecamera {camera}\naddobject {place} 9 9 9 99\naddimage {place} a.jpg\n\
             addmodel {place} 9 9 9 255 a.obj",
            if perspective { "switchperspective" } else { "" }
        );
        let trial = scene(&lines).file("a.jpg", assets::JPEG).file("a.obj", assets::TRIANGLE);
        let frame = trial.run_without_swaps::<Clicklang>().frame;
        prop_assert!(frame.len() == 800 * 600 && frame.iter().all(|pixel| *pixel <= WHITE));
    }
}

use clickhost_sdk::{
    KEY_NAMES, Rect,
    scribe::{Deed, Scribe, Spot},
    testing::{Trial, sample_deeds},
};
use clickhost_uopilot::Writer;

use crate::finish;

fn events(deeds: &[Deed]) -> Vec<String> {
    let draft = Writer::draft(deeds, None);
    let run = finish(Trial::new(&draft.text));
    assert!(
        run.diagnostics.iter().all(|found| found.severity == clickhost_sdk::Severity::Note),
        "{:?}",
        run.diagnostics
    );
    run.events
}

#[test]
fn a_written_script_does_the_deeds_in_its_window_and_names_the_rest() {
    let draft = Writer::draft(&sample_deeds(), Some(Spot { x: 100, y: 100 }));
    let run = finish(Trial::new(&draft.text).work_area(Rect {
        x: 1100,
        y: 100,
        width: 500,
        height: 500,
    }));
    assert_eq!(
        run.events.join(", "),
        "move 1110 120, down left, up left, move 1130 140, down right, up right, move 1150 160, down left, \
         move 1170 180, move 1190 200, up left, move 1210 220, scroll -3, text Hi there, tap enter, \
         press control, tap a, release control"
    );
    assert_eq!(Vec::from_iter(draft.omissions.iter().map(|omission| omission.deed)), [7, 8]);
}

#[test]
fn any_text_is_typed_as_it_is_in_either_version() {
    let signs = String::from_iter(' '..='~');
    for text in
        [&signs, " hour timer 1 + 2 ", "#a $b %c[1] // no", "enter", "size(a) Мир №5", "\"\""]
    {
        for before in
            [vec![], vec![Deed::PressKey("shift".into()), Deed::ReleaseKey("shift".into())]]
        {
            let events = events(&[before.clone(), vec![Deed::Text(text.into())]].concat());
            let typed = events[before.len()..].iter().map(|event| event.split_once(' ').unwrap().1);
            assert_eq!(String::from_iter(typed), text);
        }
    }
}

#[test]
fn every_key_can_be_tapped_and_held() {
    let signs = ('!'..='~').filter(|sign| !sign.is_ascii_uppercase()).map(String::from);
    for key in KEY_NAMES.iter().map(|name| name.to_string()).chain(signs) {
        assert_eq!(events(&[Deed::Tap(key.clone())]), [format!("tap {key}")]);
        let held = events(&[Deed::PressKey(key.clone()), Deed::ReleaseKey(key.clone())]);
        assert_eq!(held, [format!("press {key}"), format!("release {key}")]);
    }
}

use clickhost_run::Writer;
use clickhost_sdk::{
    scribe::{Deed, Scribe, Spot},
    testing::{Trial, sample_deeds},
};

use crate::finished;

#[test]
fn a_written_script_does_the_deeds_and_names_the_rest() {
    for window in [None, Some(Spot { x: 100, y: 50 })] {
        let draft = Writer::draft(&sample_deeds(), window);
        let run = finished(Trial::new(&draft.text));
        assert_eq!(run.diagnostics, []);
        assert_eq!(
            run.events.join(", "),
            "move 110 120, click left, move 130 140, click right, move 150 160, down left, move 170 180, \
             move 190 200, up left, move 210 220, scroll -3, text Hi there, press enter, release enter, \
             press control, press a, release a, release control"
        );
        assert_eq!(run.times[2], 250);
        assert_eq!(Vec::from_iter(draft.omissions.iter().map(|omission| omission.deed)), [7, 8]);
    }
}

#[test]
fn any_text_is_written_as_it_is() {
    let text = " a. // {b} мир ";
    let draft = Writer::draft(&[Deed::Text(text.into())], None);
    assert_eq!(finished(Trial::new(&draft.text)).events, [format!("text {text}")]);
}

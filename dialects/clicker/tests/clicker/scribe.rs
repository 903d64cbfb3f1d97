use clickhost_clicker::Writer;
use clickhost_sdk::{
    scribe::Scribe,
    testing::{Trial, sample_deeds},
};

use crate::finished;

#[test]
fn a_written_script_clicks_and_names_the_rest() {
    let draft = Writer::draft(&sample_deeds(), None);
    let run = finished(Trial::new(&draft.text));
    assert_eq!(run.events, ["move 110 120", "click left", "move 130 140", "click right"]);
    assert_eq!(run.times[2], 250);
    let omitted = Vec::from_iter(draft.omissions.iter().map(|omission| omission.deed));
    assert_eq!(omitted, [3, 6, 7, 8, 9, 10, 11, 12]);
}

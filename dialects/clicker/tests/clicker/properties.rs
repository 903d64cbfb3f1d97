use clickhost_clicker::Clicker;
use clickhost_sdk::{Dialect, testing::Trial};
use proptest::{collection::vec, prelude::*, sample::select, test_runner::RngSeed};

#[rustfmt::skip]
const LINES: &[&str] = &[
    "move @ @", "moverel @ @ 0.02", "move @ 1 @", "centermouse", "goback", "setoffset", "clearoffset",
    "click", "wait @", "pause", "jump top @", "jump bottom", "call bottom", "return", "var a = @",
    "var b = @ / @", "var a = @ * @", "var b = @ - @", "printvar a", "print @",
];
const VALUES: &[&str] =
    &["a", "b", "0", "2", "-3.5", "0.01", "1e308", "nan", "$MOUSE_X", "$OFFSET_Y"];

fn script() -> impl Strategy<Value = String> {
    let line = (select(LINES), vec(select(VALUES), 2)).prop_map(|(line, values)| {
        values.iter().fold(line.to_owned(), |line, value| line.replacen('@', value, 1))
    });
    vec(line, 0..10).prop_map(|lines| {
        format!("var a = 1\nvar b = 2\nlabel top\n{}\nlabel bottom", lines.join("\n"))
    })
}

fn survives(text: &str) {
    assert!(Clicker::detect("a.txt", text) as usize <= 2 * text.lines().count());
    let run = Trial::new(text).timeout_ms(50).run_without_swaps::<Clicker>();
    assert!(run.status != 1 || run.diagnostics.iter().any(|reason| reason.at.line > 0));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_text_ends_with_a_status(characters in vec(any::<char>(), 0..80)) {
        survives(&String::from_iter(characters));
    }

    #[test]
    fn a_script_and_its_mutation_end_with_a_status(text in script(), at: usize, character: char) {
        survives(&text);
        let mut characters: Vec<_> = text.chars().collect();
        let at = at % characters.len();
        characters[at] = character;
        survives(&String::from_iter(characters));
    }

    #[test]
    fn a_printed_number_reads_back_the_same(number in prop::num::f64::NORMAL) {
        let run = Trial::new(&format!("var v = {number:e}\nprintvar v")).run::<Clicker>();
        prop_assert_eq!(run.output["v = ".len()..].trim().parse(), Ok(number));
    }
}

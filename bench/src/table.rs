//! Medians, and the rows that show them. Times are seconds.

use anyhow::Result;

pub const ROUNDS: usize = 5;

pub fn header() {
    println!("| work | clickhost | compared with | target | holds |\n|---|---|---|---|---|");
}

pub fn middle(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

pub fn median(rounds: usize, mut measure: impl FnMut() -> Result<f64>) -> Result<f64> {
    Ok(middle((0..rounds).map(|_| measure()).collect::<Result<_>>()?))
}

/// Medians of things measured in turns, so that a change in the machine's speed falls on all alike.
pub fn medians<const N: usize>(
    rounds: usize,
    mut measure: impl FnMut() -> Result<[f64; N]>,
) -> Result<[f64; N]> {
    let samples = (0..rounds).map(|_| measure()).collect::<Result<Vec<_>>>()?;
    Ok(std::array::from_fn(|index| middle(samples.iter().map(|round| round[index]).collect())))
}

pub fn time(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")]
        .into_iter()
        .find(|(scale, _)| seconds >= *scale)
        .unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}

pub fn row(work: &str, figure: &str, peer: &str, target: Option<(&str, bool)>) {
    let (target, holds) =
        target.map_or(("", ""), |(target, holds)| (target, if holds { "yes" } else { "**no**" }));
    println!("| {work} | {figure} | {peer} | {target} | {holds} |");
}

/// A time that should be at most `most` times a peer's.
pub fn against(work: &str, ours: f64, (peer, theirs): (&str, f64), most: Option<f64>) {
    let target = most.map(|most| (format!("≤ {most:.2} ×"), ours <= most * theirs));
    let compared = format!("{:.2} × {peer} ({})", ours / theirs, time(theirs));
    row(work, &time(ours), &compared, target.as_ref().map(|(text, holds)| (text.as_str(), *holds)));
}

pub fn under(work: &str, ours: f64, most: f64) {
    row(work, &time(ours), "", Some((&format!("< {}", time(most)), ours < most)));
}

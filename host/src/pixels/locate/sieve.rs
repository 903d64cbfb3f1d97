//! Rules out many neighbouring places at once.

use super::{
    Pace,
    pattern::Pattern,
    probe::Probe,
    scene::{SLACK, Scene},
    stencil::Strip,
};
use crate::failure::Result;

/// How many places are sifted together.
pub const BLOCK: usize = SLACK;
const SHORTEST_BATCH: usize = 8;
/// Within a batch, misses are counted in bytes.
const LONGEST_BATCH: usize = u8::MAX as usize;

/// For each place of a block, how many more pixels may miss. Below zero it is ruled out.
type Allowances = [i32; BLOCK];

/// What is left of a block.
struct Survivors {
    count: usize,
    greatest_allowance: i32,
}

/// Those of the first `places` places from `start` where the pattern may lie, or `None` for none.
pub fn sift(
    pattern: &Pattern,
    scene: &Scene,
    start: usize,
    places: usize,
    budget: u32,
    pace: &mut Pace,
) -> Result<Option<impl Iterator<Item = usize> + use<>>> {
    let samples = &scene.samples[start..];
    let mut allowances = [budget as i32; BLOCK];
    allowances[places..].fill(-1);
    let mut left = Survivors { count: places, greatest_allowance: budget as i32 };
    if let Some(anchor) = &pattern.anchor {
        left = charge(anchor, budget as i32 + 1, samples, &mut allowances);
    }
    for stencil in &pattern.stencils {
        for batch in stencil.strips.chunks(LONGEST_BATCH / 8) {
            if left.count == 0 {
                return Ok(None);
            }
            left = charge_strips(batch, &stencil.misses[start..], &mut allowances);
            pace.spend(batch.len())?;
        }
    }
    let mut probes = pattern.probes.as_slice();
    while left.count > 0 {
        // The block cannot be ruled out by fewer, and a few places are cheaper to judge one by one.
        let needed = left.greatest_allowance as usize + 1;
        if probes.len() < needed || left.count * pattern.cost() <= needed {
            return Ok(Some((0..places).filter(move |place| allowances[*place] >= 0)));
        }
        let length = (needed + SHORTEST_BATCH).min(LONGEST_BATCH).min(probes.len());
        let (batch, rest) = probes.split_at(length);
        (left, probes) = (charge(batch, 1, samples, &mut allowances), rest);
        pace.spend(length)?;
    }
    Ok(None)
}

/// Takes `price` from a place's allowance for each probe that it fails.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn charge(probes: &[Probe], price: i32, samples: &[u8], allowances: &mut Allowances) -> Survivors {
    let mut misses = [0_u8; BLOCK];
    for &Probe { offset, low, span } in probes {
        let found = &samples[offset as usize..offset as usize + BLOCK];
        for place in 0..BLOCK {
            misses[place] += u8::from(found[place].wrapping_sub(low) > span);
        }
    }
    deduct(misses, price, allowances)
}

/// Takes one from a place's allowance for each pixel of the strips that it misses.
#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512bw+avx512bitalg",
    "x86_64+avx512f+avx512bw",
    "x86_64+avx2"
))]
fn charge_strips(strips: &[Strip], bits: &[u8], allowances: &mut Allowances) -> Survivors {
    let mut misses = [0_u8; BLOCK];
    for &Strip { offset, mask } in strips {
        let found = &bits[offset as usize..offset as usize + BLOCK];
        for place in 0..BLOCK {
            misses[place] += (found[place] & mask).count_ones() as u8;
        }
    }
    deduct(misses, 1, allowances)
}

#[inline(always)]
fn deduct(misses: [u8; BLOCK], price: i32, allowances: &mut Allowances) -> Survivors {
    let (mut count, mut greatest_allowance) = (0_u32, -1);
    for (allowance, misses) in allowances.iter_mut().zip(misses) {
        *allowance -= i32::from(misses) * price;
        count += u32::from(*allowance >= 0);
        greatest_allowance = greatest_allowance.max(*allowance);
    }
    Survivors { count: count as usize, greatest_allowance }
}

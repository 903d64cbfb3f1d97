//! A sought picture, laid out for one scene.

use super::{
    Pace, Query,
    probe::{Probe, color_of, probes_of},
    scene::{Census, Scene},
    stencil::{self, Stencil},
};
use crate::{bindings::Point, failure::Result};

const RUN: usize = 32;

/// The whole test of some pixels of a row. Any value passes for those that are not compared.
struct Run {
    offset: usize,
    low: [[u8; RUN]; 3],
    span: [[u8; RUN]; 3],
}

pub struct Pattern {
    pub compared: u32,
    pub stencils: Vec<Stencil>,
    /// The most telling test of each other pixel, with those that the scene rarely passes first.
    pub probes: Vec<Probe>,
    pub anchor: Option<[Probe; 3]>,
    runs: Vec<Run>,
}

impl Pattern {
    /// The sought picture fits in the scene.
    pub fn new(query: &Query, scene: &Scene, pace: &mut Pace) -> Result<Self> {
        let sought = &query.sought;
        let (census, width) = (scene.census(), sought.width as usize);
        let offset_of = |x: usize, y: usize| y * scene.area.width as usize + x;
        let anchor = query.anchor.map(|Point { x, y }| {
            let (x, y) = (x as usize, y as usize);
            probes_of(sought.pixels[y * width + x], offset_of(x, y), scene)
        });
        // An anchor that the scene rarely has rules out nearly all places by itself.
        let is_rare =
            |(plane, probe): (usize, &Probe)| census.grade(plane, probe.low, probe.span) == 0;
        let is_settled = anchor.is_some_and(|probes| probes.iter().enumerate().any(is_rare));
        let common = if is_settled { Vec::new() } else { stencil::common_colors(query) };
        let stencils = common.iter().map(|color| Stencil::new(*color, sought, scene, pace));
        let (stencils, mut compared) = (stencils.collect::<Result<_>>()?, 0);
        let (mut by_grade, mut runs) = (vec![Vec::new(); Census::GRADES], Vec::new());
        for (y, row) in sought.pixels.chunks(width).enumerate() {
            for (x, pixels) in (0..).step_by(RUN).zip(row.chunks(RUN)) {
                let offset = offset_of(x, y);
                let mut run = Run { offset, low: [[0; RUN]; 3], span: [[u8::MAX; RUN]; 3] };
                for (lane, pixel) in pixels.iter().enumerate() {
                    let Some(color) = color_of(*pixel) else { continue };
                    let probes = probes_of(color, offset + lane, scene);
                    let mut best = (usize::MAX, probes[0]);
                    for (plane, probe) in probes.into_iter().enumerate() {
                        (run.low[plane][lane], run.span[plane][lane]) = (probe.low, probe.span);
                        let grade = census.grade(plane, probe.low, probe.span);
                        best = if grade < best.0 { (grade, probe) } else { best };
                    }
                    by_grade[best.0].extend((!common.contains(&color)).then_some(best.1));
                    compared += 1;
                }
                runs.extend(pixels.iter().any(|pixel| color_of(*pixel).is_some()).then_some(run));
            }
            pace.spend(width)?;
        }
        Ok(Self { compared, stencils, probes: by_grade.concat(), anchor, runs })
    }

    /// What [`Self::misses_at`] costs at most, in probes.
    pub fn cost(&self) -> usize {
        self.runs.len()
    }

    /// How many pixels do not match at a place, unless that is more than `budget`.
    pub fn misses_at(&self, scene: &Scene, place: usize, budget: u32) -> Option<u32> {
        count_misses(&self.runs, &scene.samples[place..], scene.plane_length(), budget)
    }
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512bw", "x86_64+avx2"))]
fn count_misses(runs: &[Run], samples: &[u8], plane_length: usize, budget: u32) -> Option<u32> {
    let mut misses = 0;
    for run in runs {
        let mut missed = [0_u8; RUN];
        for plane in 0..3 {
            let start = plane * plane_length + run.offset;
            let (found, low, span) =
                (&samples[start..start + RUN], &run.low[plane], &run.span[plane]);
            for lane in 0..RUN {
                missed[lane] |= u8::from(found[lane].wrapping_sub(low[lane]) > span[lane]);
            }
        }
        misses += u32::from(missed.iter().sum::<u8>());
        if misses > budget {
            return None;
        }
    }
    Some(misses)
}

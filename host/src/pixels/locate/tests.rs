use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::*;
use crate::{failure::Status, pixels::picture::Pixel};

fn locate_plainly(query: &Query, screen: &Picture, area: Rect, tolerance: u8) -> Vec<Sighting> {
    let points = |x: i32, y: i32, right: i64, bottom: i64| {
        (y..bottom as i32).flat_map(move |y| (x..right as i32).map(move |x| Point { x, y }))
    };
    let pixel =
        |picture: &Picture, x: i32, y: i32| picture.pixels[(y * picture.width as i32 + x) as usize];
    let sought = &query.sought;
    let compared: Vec<Point> = points(0, 0, sought.width.into(), sought.height.into())
        .filter(|point| pixel(sought, point.x, point.y)[3] != 0)
        .collect();
    let sighting = |at: Point| {
        let matches = |Point { x, y }: Point| {
            let (wanted, found) = (pixel(sought, x, y), pixel(screen, at.x + x, at.y + y));
            (0..3).all(|channel| wanted[channel].abs_diff(found[channel]) <= tolerance)
        };
        let matched = compared.iter().filter(|point| matches(**point)).count();
        let percent = (matched * 100).checked_div(compared.len())? as u8;
        (percent >= query.percent && query.anchor.is_none_or(matches))
            .then_some(Sighting { at, percent })
    };
    points(area.x, area.y, area.right(), area.bottom())
        .filter(|at| area.encloses(Rect { x: at.x, y: at.y, ..sought.area() }))
        .filter_map(sighting)
        .take(query.most)
        .collect()
}

/// Some are near each other, and the last two are alike in the mixed plane.
fn color() -> impl Strategy<Value = Pixel> {
    let colors = [[0, 0, 0], [2, 0, 1], [255, 255, 255], [252, 255, 250], [29, 7, 9], [0, 8, 9]];
    (select(colors.to_vec()), any::<u8>())
        .prop_map(|([blue, green, red], spare)| [blue, green, red, spare])
}

/// Plain stretches, stripes and specks, as programs draw them.
fn screen() -> impl Strategy<Value = Picture> {
    let patch = (0..300, 0..20, select(vec![1, 1, 2, 9, 300]), select(vec![1, 1, 3, 20]), color());
    prop::collection::vec(patch, 0..150).prop_map(|patches| {
        let mut screen = Picture::black(300, 20);
        for (x, y, width, height, color) in patches {
            let whole = screen.area();
            let part = Rect { x, y, width, height }.intersection(whole).unwrap();
            whole.rows_of(part).for_each(|row| screen.pixels[row].fill(color));
        }
        screen
    })
}

fn scene_of(screen: &Picture, area: Rect, tolerance: u8) -> Scene {
    let mut scene = Scene::new(&[area], tolerance).unwrap();
    for top in (0..area.height).step_by(7) {
        let band = Rect { y: area.y + top as i32, height: (area.height - top).min(7), ..area };
        scene.put(&screen.frame(band));
    }
    scene
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_fast_search_agrees_with_a_plain_one(
        screen in screen(),
        (left, top, width, height) in (0..140, 0..10, select(vec![1, 2, 5, 8, 33, 40, 150, 150_u32]), select(vec![1, 2, 3, 9, 10_u32])),
        flaws in prop::collection::vec((0..1500_usize, color(), any::<bool>()), 0..12),
        (x, y, area_width, area_height) in (0..10, 0..4, select(vec![4, 128, 170, 290_u32]), 9..=16_u32),
        tolerance in select(vec![0, 0, 0, 2, 5, 30, 255_u8]),
        percent in select(vec![0, 30, 67, 80, 80, 95, 100, 100, 101_u8]),
        anchor in prop::option::of((0..40_u32, 0..8_u32)),
        most in select(vec![0, 1, 7, usize::MAX, usize::MAX, usize::MAX]),
    ) {
        let rows = screen.frame(Rect { x: left, y: top, width, height }).rows();
        let mut pixels: Vec<Pixel> = rows.flatten().map(|&[blue, green, red, _]| [blue, green, red, 1]).collect();
        for (index, [blue, green, red, _], is_compared) in flaws {
            pixels[index % (width * height) as usize] = [blue, green, red, is_compared.into()];
        }
        let anchor = anchor.map(|(x, y)| Point { x: (x % width) as i32, y: (y % height) as i32 });
        let query = Query { sought: Picture { width, height, pixels }, percent, anchor, most };
        let area = Rect { x, y, width: area_width, height: area_height };
        let found = locate(&query, &scene_of(&screen, area, tolerance), &mut || Ok(())).unwrap();
        prop_assert_eq!(found, locate_plainly(&query, &screen, area, tolerance));
    }
}

#[test]
fn a_checkpoint_ends_a_search_for_a_large_picture_or_a_small_one() {
    let screen = Picture::black(200, 200);
    for side in [1, 200] {
        let pixels = vec![[0, 0, 0, 1]; side * side];
        let sought = Picture { width: side as u32, height: side as u32, pixels };
        let query = Query { sought, percent: 100, anchor: None, most: usize::MAX };
        let stop = &mut || Err(Status::Stopped.because("stopped"));
        let ended = locate(&query, &scene_of(&screen, screen.area(), 0), stop);
        assert_eq!(ended.unwrap_err().status, Status::Stopped);
    }
}

#[test]
fn a_picture_may_span_monitors_but_not_a_gap() {
    let monitors =
        [Rect { x: -2, y: 0, width: 2, height: 3 }, Rect { x: 0, y: 1, width: 2, height: 3 }];
    let sought = Picture { width: 2, height: 2, pixels: vec![[0, 0, 0, 1]; 4] };
    let query = Query { sought, percent: 100, anchor: None, most: usize::MAX };
    let found = locate(&query, &Scene::new(&monitors, 0).unwrap(), &mut || Ok(())).unwrap();
    let places = Vec::from_iter(found.iter().map(|sighting| (sighting.at.x, sighting.at.y)));
    assert_eq!(places, [(-2, 0), (-2, 1), (-1, 1), (0, 1), (0, 2)]);
}

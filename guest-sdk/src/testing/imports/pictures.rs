//! A plain search for pictures.

use super::*;

fn color_at(picture: &Picture, x: u32, y: u32) -> &[u8] {
    &picture.pixels[(y as usize * picture.width as usize + x as usize) * 4..][..4]
}

fn assert_whole(picture: &Picture) {
    let bytes = u64::from(picture.width) * u64::from(picture.height) * 4;
    assert_eq!(picture.pixels.len() as u64, bytes, "a picture has four bytes a pixel");
}

/// The share of `sought` that matches with its top left pixel at `left`, `top`, if that is enough.
fn share(sought: &Picture, scene: &Picture, left: u32, top: u32, like: Resemblance) -> Option<u8> {
    let matches = |x: u32, y: u32| {
        let (wanted, found) = (color_at(sought, x, y), color_at(scene, left + x, top + y));
        (0..3).all(|channel| wanted[channel].abs_diff(found[channel]) <= like.tolerance)
    };
    if like.anchor.is_some_and(|anchor| !matches(anchor.x as u32, anchor.y as u32)) {
        return None;
    }
    let (mut compared, mut matched) = (0u64, 0);
    for (x, y) in (0..sought.height).flat_map(|y| (0..sought.width).map(move |x| (x, y))) {
        if color_at(sought, x, y)[3] != 0 {
            compared += 1;
            matched += u64::from(matches(x, y));
        }
    }
    Some((matched * 100).checked_div(compared)? as u8).filter(|&share| share >= like.percent)
}

pub fn locate(sought: &Picture, area: Rect, like: Resemblance, most: u32) -> Vec<Sighting> {
    let (columns, rows) = on_screen(area);
    let (width, height) = (columns.clone().count() as u32, rows.clone().count() as u32);
    let points = rows.clone().flat_map(|y| columns.clone().map(move |x| (x, y)));
    let pixels =
        world(|world| points.flat_map(|(x, y)| (world.pixel(x, y) << 8).to_be_bytes()).collect());
    let mut found = locate_in(sought, &Picture { width, height, pixels }, like, most);
    for Sighting { at, .. } in &mut found {
        *at = Point { x: at.x + columns.start as i32, y: at.y + rows.start as i32 };
    }
    found
}

pub fn locate_in(sought: &Picture, scene: &Picture, like: Resemblance, most: u32) -> Vec<Sighting> {
    assert_whole(sought);
    assert_whole(scene);
    let places = |outer: u32, inner: u32| 0..(outer + 1).saturating_sub(inner);
    places(scene.height, sought.height)
        .flat_map(|y| places(scene.width, sought.width).map(move |x| (x, y)))
        .filter_map(|(x, y)| {
            let percent = share(sought, scene, x, y, like)?;
            Some(Sighting { at: Point { x: x as i32, y: y as i32 }, percent })
        })
        .take(most as usize)
        .collect()
}

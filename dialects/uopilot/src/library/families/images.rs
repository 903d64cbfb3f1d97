//! Searching for pictures, and keeping and saving them.

use std::rc::Rc;

use clickhost_sdk::{
    Picture, Point, Rect, Resemblance, Sighting,
    limits::{CALL_BYTES, SCAN_PIXELS},
};

use super::{
    colors::{MOST_HITS, hit_limit},
    *,
};
use crate::{
    bitmap::{Bitmap, MOST_PIXELS},
    color::tolerance,
    layout::Home,
    library::{
        disk::Disk,
        surface::{Bounds, Surface},
    },
    machine::{Kept, shifted},
    reference::Reference,
    syntax::{bracketed, integer},
};

pub const TABLE: &[Builtin] = &[
    function(
        "findimage",
        &[Numbers(4, 4), Group(Wording::Path), Hits, Numbers(0, 4), Flags(&["abs"])],
        find,
    )
    .needing(&[Need::Screen, Need::Files])
    .reviewed(review_find)
    .acting(),
    function("getimage", &[Numbers(4, 4), Numbers(0, 1), Flags(&["abs"])], get)
        .needing(&[Need::Screen]),
    function("loadimage", &[Target], load).needing(&[Need::Files]).reviewed(review_load),
    function("deleteimage", &[Numbers(1, 1)], delete).acting(),
    function("saveimage", &[Numbers(1, 1), Target], save).needing(&[Need::Storage]).acting(),
    command("printscreen", &[Numbers(5, 5), Target], print_screen)
        .needing(&[Need::Screen, Need::Storage]),
];

// What the functions give when they fail.
const NO_NAME: i64 = -3;
const NO_FILE: i64 = -4;
const BAD_PICTURE: i64 = -5;
const NO_CAPTURE: i64 = -6;
const ALL_BACKGROUND: i64 = -7;

const DEFAULT_ACCURACY: i64 = 80;
const MOST_SOUGHT_PIXELS: u64 = 1 << 20;
const MOST_KEPT_BYTES: usize = 64 << 20;
const MOST_KEPT: usize = 10_000;

/// A failure's number, with its cause for the user.
type Failure = (i64, String);

fn fail(call: &mut Call, (number, cause): Failure) -> Given {
    call.complain(&format!("{cause}, which gives {number}"));
    Ok(number.into())
}

fn review_find(review: &mut Review) -> Checked {
    match bracketed(review.parts[1]).filter(|name| !name.is_empty()) {
        Some(name) => refer_to_picture(review, name, 1),
        None => review.warn("the picture's name is not in brackets, so `findimage` gives -3", ""),
    }
    Ok(())
}

fn review_load(review: &mut Review) -> Checked {
    refer_to_picture(review, review.parts[0], 0);
    Ok(())
}

fn refer_to_picture(review: &mut Review, name: &str, part: usize) {
    let name = review.literal(name).filter(|name| integer(name).is_none());
    review.references.extend(name.map(|name| (Reference::Picture(name), part)));
}

fn kept(call: &Call, number: i64) -> Option<Rc<Bitmap>> {
    let Handle::Picture(number) = Handle::from_number(number) else { return None };
    call.machine.shared.pictures.get(&number).map(|kept| kept.0.clone())
}

fn read(call: &mut Call, name: &str) -> Result<Result<Rc<Bitmap>, Failure>, Halt> {
    let mut disk = Disk::open(call)?;
    let Some(file) = disk.find_file(name, Home::Program) else {
        return Ok(Err((NO_FILE, format!("there is no file {name}"))));
    };
    let picture = disk.read(&file).and_then(|bytes| Bitmap::decode(&bytes));
    call.charge(picture.as_ref().map_or(0, |picture| picture.pixels.len()))?;
    Ok(picture
        .map(Rc::new)
        .map_err(|cause| (BAD_PICTURE, format!("{name} cannot be used: {cause}"))))
}

/// The picture in a search's brackets, by its file or its handle.
fn sought(call: &mut Call) -> Result<Result<(Picture, Point), Failure>, Halt> {
    let name = call.path_in(bracketed(call.parts[1]).unwrap_or_default())?;
    // All that `loadimage` gave may stand for the handle that it starts with.
    let picture = match name.split('|').next().and_then(integer) {
        _ if name.is_empty() => Err((NO_NAME, "no picture is named in brackets".into())),
        Some(number) => {
            kept(call, number).ok_or((NO_FILE, format!("there is no picture {number}")))
        }
        None => read(call, &name)?,
    };
    Ok(picture.and_then(|picture| {
        if Bounds::of(picture.area()).pixel_count() > MOST_SOUGHT_PIXELS {
            return Err((BAD_PICTURE, format!("{name} has more than {MOST_SOUGHT_PIXELS} pixels")));
        }
        picture
            .sought()
            .ok_or((ALL_BACKGROUND, format!("all of {name} has the colour of its top left pixel")))
    }))
}

/// Where a picture must lie wholly, for its corner and its anchor to lie in the area asked for.
fn reach(
    call: &mut Call,
    surface: &Surface,
    asked: Bounds,
    sought: &Picture,
    anchor: Point,
) -> Bounds {
    let beyond = [
        i64::from(sought.width) - 1 - i64::from(anchor.x),
        i64::from(sought.height) - 1 - i64::from(anchor.y),
    ];
    let reach =
        Bounds { last: [0, 1].map(|axis| shifted(asked.last[axis], beyond[axis])), ..asked }
            .within(surface.bounds);
    // A confined script that asks for no pixel outside its area must not be refused for the margin.
    let work_area = Bounds::of(call.host.work_area());
    let is_inside = asked.within(surface.bounds).within(work_area) == asked.within(surface.bounds);
    if surface.picture.is_none() && is_inside { reach.within(work_area) } else { reach }
}

fn find(call: &mut Call) -> Given {
    let (corners, options) = (call.numbers(0)?, call.numbers(3)?);
    let sought = sought(call)?;
    call.store_rows(2, Vec::new())?;
    let (sought, anchor) = match sought {
        Ok(sought) => sought,
        Err(failure) => return fail(call, failure),
    };
    let Some(surface) = Surface::of_type(call, 3, &options)? else { return Ok(NO_CAPTURE.into()) };
    let (asked, accuracy) = (surface.between(&corners), options.get(1).unwrap_or(DEFAULT_ACCURACY));
    let area = reach(call, &surface, asked, &sought, anchor);
    if area.pixel_count() > SCAN_PIXELS {
        return Err(call.error(format!("`findimage` searches at most {SCAN_PIXELS} pixels")));
    }
    let percent = accuracy.clamp(0, 100) as u8;
    let like = Resemblance {
        tolerance: tolerance(options.get(3).unwrap_or(0)),
        percent,
        anchor: Some(anchor),
    };
    let most = hit_limit(options.get(2).unwrap_or(1));
    let sightings = match &surface.picture {
        _ if accuracy > 100 || asked.within(surface.bounds).pixel_count() == 0 => Vec::new(),
        Some(scene) => locate_in(call, &sought, scene, area.rect(), like, most)?,
        None => call.host.locate(&sought, area.rect(), like, most as u32),
    };
    if sightings.len() > MOST_HITS {
        return Err(
            call.error(format!("`findimage` found more than {MOST_HITS} places; give it a MAX"))
        );
    }
    let [width, height] =
        [sought.width, sought.height].map(|size| i64::from(size) - i64::from(surface.has_handle));
    let rows = sightings.iter().map(|Sighting { at, percent }| {
        let [left, top] = surface.reported([at.x.into(), at.y.into()], call);
        [left, top, left.saturating_add(width), top.saturating_add(height), (*percent).into()]
            .map(Value::Number)
            .into()
    });
    let rows = rows.collect();
    call.store_rows(2, rows)?;
    Ok(match sightings[..] {
        [only] => i64::from(only.percent).into(),
        _ => sightings.len().into(),
    })
}

/// Searches a part of a kept picture in overlapping strips, each of which fits in one host call.
fn locate_in(
    call: &mut Call,
    sought: &Picture,
    scene: &Bitmap,
    area: Rect,
    like: Resemblance,
    most: usize,
) -> Result<Vec<Sighting>, Halt> {
    let rows = ((CALL_BYTES - sought.pixels.len()) / 4 / area.width as usize) as u32;
    if rows < sought.height {
        return Err(call.error("the picture is too tall to be sought in so wide an area"));
    }
    let mut sightings = Vec::new();
    let tops = (0..(area.height + 1).saturating_sub(sought.height))
        .step_by((rows - sought.height + 1) as usize);
    for top in tops {
        let strip = Rect { y: area.y + top as i32, height: rows.min(area.height - top), ..area };
        let pixels: Vec<u8> = scene.crop(strip).flatten().copied().collect();
        call.charge(pixels.len() / 16)?;
        let scene = Picture { width: strip.width, height: strip.height, pixels };
        let found = call.host.locate_in(sought, &scene, like, (most - sightings.len()) as u32);
        let placed = |found: Sighting| Sighting {
            at: Point { x: found.at.x + strip.x, y: found.at.y + strip.y },
            ..found
        };
        sightings.extend(found.into_iter().map(placed));
        if sightings.len() >= most {
            break;
        }
    }
    Ok(sightings)
}

/// Gives a picture a handle. A number gets only that, and a text or an array its size as well.
fn keep(call: &mut Call, picture: Rc<Bitmap>) -> Given {
    let shared = &mut call.machine.shared;
    let bytes = shared.pictures.values().map(|kept| kept.0.pixels.len()).sum::<usize>();
    if bytes + picture.pixels.len() > MOST_KEPT_BYTES || shared.pictures.len() >= MOST_KEPT {
        let message = format!(
            "a run keeps at most {MOST_KEPT} pictures and {} MiB of them",
            MOST_KEPT_BYTES >> 20
        );
        let error = Diagnostic::error(call.host.location(), message);
        return Err(error.with_help("free each with `deleteimage`").into());
    }
    shared.pictures_made = shared.pictures_made.wrapping_add(1);
    let (handle, Bitmap { width, height, .. }) =
        (Handle::Picture(shared.pictures_made).number(), &*picture);
    let description = format!("{handle}|{width}|{height}|{}/", (width * 3).next_multiple_of(4));
    shared.pictures.insert(shared.pictures_made, Kept(picture));
    Ok(if call.mode.is_numeric() { handle.into() } else { description.into() })
}

fn copy(call: &mut Call, surface: &Surface, area: Bounds) -> Result<Option<Bitmap>, Halt> {
    let area = area.within(surface.bounds);
    if area.pixel_count() > MOST_PIXELS {
        return Err(call.error(format!("a picture has at most {MOST_PIXELS} pixels")));
    }
    call.charge(area.pixel_count() as usize)?;
    Ok((area.pixel_count() > 0).then(|| surface.copy(area.rect(), call.host)))
}

fn get(call: &mut Call) -> Given {
    let (corners, options) = (call.numbers(0)?, call.numbers(1)?);
    let Some(surface) = Surface::of_type(call, 1, &options)? else { return Ok(NO_CAPTURE.into()) };
    match copy(call, &surface, surface.between(&corners))? {
        Some(picture) => keep(call, Rc::new(picture)),
        None => fail(call, (NO_CAPTURE, "the area has no pixel".into())),
    }
}

fn load(call: &mut Call) -> Given {
    let name = call.path(0)?;
    match read(call, &name)? {
        Ok(picture) => keep(call, picture),
        Err(failure) => fail(call, failure),
    }
}

fn delete(call: &mut Call) -> Given {
    let Handle::Picture(number) = Handle::from_number(call.number(0)?) else {
        return Ok(false.into());
    };
    Ok(call.machine.shared.pictures.remove(&number).is_some().into())
}

fn write(call: &mut Call, picture: &Bitmap) -> Done {
    let name = call.path(1)?;
    let extension = name.rsplit(['/', '\\']).next().and_then(|last| last.rsplit_once('.'));
    let file = picture.encode(&fold(extension.map_or("bmp", |(_, extension)| extension)));
    let file =
        file.ok_or_else(|| call.error(format!("{} is no bmp, jpg or png file", quote(&name))))?;
    call.charge(picture.pixels.len())?;
    let mut disk = Disk::open(call)?;
    disk.write(&disk.place(&name, Home::Program)?, &file)
}

fn save(call: &mut Call) -> Given {
    let number = call.number(0)?;
    match kept(call, number) {
        Some(picture) => write(call, &picture).map(|()| true.into()),
        None => fail(call, (0, format!("there is no picture {number}"))),
    }
}

fn print_screen(call: &mut Call) -> Done {
    let numbers = call.numbers(0)?;
    let surface = match numbers.at(0) {
        0 => Some(Surface::of_screen(call, true)?),
        1 => Surface::of_handle(call, Handle::None, false)?,
        number => Surface::of_handle(call, Handle::from_number(number), false)?,
    };
    let picture = surface.map(|surface| {
        let first = [0, 1].map(|axis| shifted(numbers.at(1 + axis), surface.origin[axis]));
        let last = [0, 1].map(|axis| match numbers.at(3 + axis) {
            0 => surface.bounds.last[axis],
            size => shifted(size, first[axis] - 1),
        });
        copy(call, &surface, Bounds { first, last })
    });
    match picture.transpose()?.flatten() {
        Some(picture) => write(call, &picture)?,
        None => call.complain("there is no such window, or the area has no pixel"),
    }
    Ok(())
}

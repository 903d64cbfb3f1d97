//! Reading pixels, searching for colours, and taking colours apart.

use clickhost_sdk::{Host, Rect, limits::SCAN_PIXELS};

use super::*;
use crate::{
    color::{self, ColorSet},
    library::{
        Parameter,
        surface::{Bounds, STRIP_PIXELS, Surface},
    },
    machine::shifted,
    syntax::bracketed,
};

const POINT: Parameter = Formula(Form::List { least: 2, most: 3, keyword: Some("abs") });

pub const TABLE: &[Builtin] = &[
    function("color", &[POINT], |call| color_at(call, 0)).needing(&[Need::Screen]).english(),
    query("color", &[Output, POINT], |call| {
        color_at(call, 1).and_then(|color| call.store(0, color))
    })
    .needing(&[Need::Screen]),
    function(
        "findcolor",
        &[Numbers(4, 6), Group(Wording::Value), Hits, Numbers(0, 3), Flags(&["abs"])],
        find,
    )
    .needing(&[Need::Screen])
    .acting(),
    function("colortored", &[Numbers(1, 1)], |call| Ok(channels(call)?[0].into())),
    function("colortogreen", &[Numbers(1, 1)], |call| Ok(channels(call)?[1].into())),
    function("colortoblue", &[Numbers(1, 1)], |call| Ok(channels(call)?[2].into())),
    function("colortorgb", &[Numbers(1, 1), Output, Numbers(0, 1)], split_into_array).acting(),
    word("clblack", |_| named(0x00_00_00)),
    word("clmaroon", |_| named(0x00_00_80)),
    word("clred", |_| named(0x00_00_ff)),
    word("clgreen", |_| named(0x00_80_00)),
    word("clolive", |_| named(0x00_80_80)),
    word("cllime", |_| named(0x00_ff_00)),
    word("clyellow", |_| named(0x00_ff_ff)),
    word("clnavy", |_| named(0x80_00_00)),
    word("clpurple", |_| named(0x80_00_80)),
    word("clteal", |_| named(0x80_80_00)),
    word("clgray cldkgray", |_| named(0x80_80_80)),
    word("clsilver clltgray", |_| named(0xc0_c0_c0)),
    word("clblue", |_| named(0xff_00_00)),
    word("clfuchsia", |_| named(0xff_00_ff)),
    word("claqua", |_| named(0xff_ff_00)),
    word("clwhite", |_| named(0xff_ff_ff)),
];

const UNREADABLE: i64 = -1;
const NO_WINDOW: i64 = -4;
const MOST_COLORS: usize = 64;
pub const MOST_HITS: usize = 500_000;

fn named(color: i64) -> Given {
    Ok(color.into())
}

fn color_at(call: &mut Call, index: usize) -> Given {
    let numbers = call.numbers(index)?;
    let (point, absolute) = ([numbers.at(0), numbers.at(1)], numbers.has_keyword());
    let handle = numbers.get(2).map(Handle::from_number).filter(|handle| *handle != Handle::None);
    let Some(handle) = handle else {
        let [x, y] = call.machine.on_screen(point, absolute, call.host)?;
        let color = color::from_rgb(call.host.pixel(x, y));
        // The host gives black for a point off the screen.
        let point = [x, y].map(i64::from);
        let shows = |monitor| {
            Bounds { first: point, last: point }.within(Bounds::of(monitor)).pixel_count() > 0
        };
        let is_shown = color != 0 || call.host.monitors().into_iter().any(shows);
        return Ok(if is_shown { color.into() } else { UNREADABLE }.into());
    };
    let Some(surface) = Surface::of_handle(call, handle, absolute)? else {
        return Ok(UNREADABLE.into());
    };
    let point = [0, 1].map(|axis| shifted(point[axis], surface.origin[axis]));
    let pixel = Bounds { first: point, last: point }.within(surface.bounds);
    let bytes =
        if pixel.pixel_count() > 0 { surface.capture(pixel.rect(), call.host) } else { Vec::new() };
    Ok(bytes.first_chunk().map_or(UNREADABLE, |pixel| packed(pixel).into()).into())
}

fn packed([red, green, blue]: &[u8; 3]) -> u32 {
    u32::from_le_bytes([*red, *green, *blue, 0])
}

fn channels(call: &mut Call) -> Result<[i64; 3], Halt> {
    let color = call.number(0)?;
    Ok([0, 8, 16].map(|shift| color >> shift & 0xff))
}

fn split_into_array(call: &mut Call) -> Given {
    let (channels, array) = (channels(call)?, call.variable(1)?);
    // The row may be written as an index, or as a further argument.
    let row = match call.parts[1].split_once('[') {
        _ if !call.parts[1].starts_with('%') => {
            return Err(call.error("`colortorgb` fills an array"));
        }
        Some((_, index)) => {
            call.numbers_in(index.strip_suffix(']').unwrap_or(index), Form::OnlyNumber)?.at(0)
        }
        None => call.numbers(2)?.get(0).unwrap_or(1),
    };
    for (column, channel) in (1..).zip(channels) {
        call.machine.set_element(array, [row, column], channel.into(), call.host)?;
    }
    Ok(true.into())
}

fn sought_colors(call: &mut Call, deviation: i64) -> Result<Vec<ColorSet>, Halt> {
    let kind = call.machine.range_kind();
    let Some(list) = bracketed(call.parts[1]) else {
        let color = call.numbers_in(call.parts[1], Form::OnlyNumber)?.at(0);
        return Ok(vec![ColorSet::new(kind, color, color, 0)]);
    };
    call.machine.evaluate(list, &[], Form::Colors, call.host)?;
    let mut sets = Vec::new();
    for &[test, first, second] in call.machine.stack.as_chunks().0 {
        match test {
            0 => sets.push(ColorSet::new(kind, first, second, deviation)),
            1..=3 => sets.push(ColorSet::ANY),
            _ => {}
        }
        if let Some(set) = sets.last_mut().filter(|_| test > 0) {
            let ends = [first, second].map(|end| end.clamp(0, 255) as u8);
            set.restrict((test as usize - 1) % 3, ends, deviation);
        }
    }
    if sets.len() > MOST_COLORS {
        return Err(call.error(format!("`findcolor` takes at most {MOST_COLORS} colours")));
    }
    Ok(sets)
}

/// How many hits to look for. It is one more than an array takes if the script sets no limit.
pub fn hit_limit(most: i64) -> usize {
    usize::try_from(most).ok().filter(|most| *most > 0).unwrap_or(usize::MAX).min(MOST_HITS + 1)
}

fn find(call: &mut Call) -> Given {
    let (corners, options) = (call.numbers(0)?, call.numbers(3)?);
    let colors = sought_colors(call, options.get(2).unwrap_or(0))?;
    let Some(surface) = Surface::of_type(call, 3, &options)? else {
        return call.store_rows(2, Vec::new()).map(|()| NO_WINDOW.into());
    };
    let steps = [4, 5].map(|index| corners.get(index).unwrap_or(1).clamp(1, i32::MAX.into()));
    let asked = surface.between(&corners);
    let mut area = asked.within(surface.bounds);
    for (axis, step) in steps.into_iter().enumerate() {
        // The steps count from the corner that was asked for, even if that is off the surface.
        area.first[axis] += (asked.first[axis] - area.first[axis]).rem_euclid(step);
    }
    if area.pixel_count() > SCAN_PIXELS {
        return Err(call.error(format!("`findcolor` searches at most {SCAN_PIXELS} pixels")));
    }
    let hits =
        scan(&surface, area, steps, &colors, hit_limit(options.get(1).unwrap_or(-1)), call.host);
    if hits.len() > MOST_HITS {
        return Err(
            call.error(format!("`findcolor` found more than {MOST_HITS} pixels; give it a MAX"))
        );
    }
    call.charge(area.pixel_count() as usize / 4)?;
    let count = hits.len();
    let rows = hits.into_iter().map(|[x, y, color]| {
        let [x, y] = surface.reported([x, y], call);
        [x, y, color].map(Value::Number).into()
    });
    let rows = rows.collect();
    call.store_rows(2, rows).map(|()| count.into())
}

/// The first `most` matching pixels in reading order, each as x, y and colour.
fn scan(
    surface: &Surface,
    area: Bounds,
    steps: [i64; 2],
    colors: &[ColorSet],
    most: usize,
    host: &mut Host,
) -> Vec<[i64; 3]> {
    let (whole, steps) = (area.rect(), steps.map(|step| step as usize));
    let mut hits = Vec::new();
    let (mut strip, mut strip_rows) = (Vec::new(), 0..0);
    for y in (area.first[1]..=area.last[1]).step_by(steps[1]).filter(|_| whole.width > 0) {
        if !strip_rows.contains(&y) {
            let height = i64::from(STRIP_PIXELS / whole.width).clamp(1, area.last[1] - y + 1);
            strip = surface.capture(Rect { y: y as i32, height: height as u32, ..whole }, host);
            strip_rows = y..y + height;
        }
        let row =
            strip.as_chunks().0.iter().skip((y - strip_rows.start) as usize * whole.width as usize);
        for (x, pixel) in
            (area.first[0]..area.last[0] + 1).step_by(steps[0]).zip(row.step_by(steps[0]))
        {
            let color = packed(pixel);
            if colors.iter().any(|set| set.contains(color)) {
                hits.push([x, y, color.into()]);
                if hits.len() == most {
                    return hits;
                }
            }
        }
    }
    hits
}

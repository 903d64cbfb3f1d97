//! Lays out the preview: marks over the screen at its own scale, and the legend below.

use super::{
    Preview,
    canvas::{Canvas, Position, Rgba},
    searches::THUMBNAIL_SIDE,
};
use crate::{
    bindings::Point,
    pixels::picture::Picture,
    text::printable::{self, count},
};

const PANEL: Rgba = [28, 30, 36, 255];
const PLATE: Rgba = [20, 20, 24, 225];
const TEXT: Rgba = [235, 235, 235, 255];
const PATH: Rgba = [190, 200, 215, 255];
const DRAG: Rgba = [255, 160, 40, 255];
const SCROLL: Rgba = [150, 160, 255, 255];
const WATCH: Rgba = [255, 230, 70, 255];
const SCAN: Rgba = [90, 220, 130, 255];
const FOUND: Rgba = [255, 90, 200, 255];
const TYPED: Rgba = [140, 235, 235, 255];
const BUTTONS: [(&str, Rgba); 5] = [
    ("left", [255, 85, 85, 255]),
    ("right", [70, 165, 255, 255]),
    ("middle", [215, 120, 255, 255]),
    ("back", [255, 150, 200, 255]),
    ("forward", [170, 220, 120, 255]),
];

const LEAST_WIDTH: u32 = 640;
const MARGIN: f32 = 14.0;
const MOST_LABELS: usize = 100;
/// Past this many, marks shrink and fade, so that a crowd shows as a pattern and not as a blot.
const CROWD: usize = 300;
/// More lines than this would hide everything else.
const MOST_LINES: usize = 2000;

#[derive(Clone, Copy)]
enum Symbol {
    Path,
    Click(Rgba),
    Drag,
    Scroll,
    Watch,
    Scan,
    Found,
}

pub fn render(preview: &Preview, caption: &str) -> Picture {
    let (width, screen_height) =
        (preview.background.width.max(LEAST_WIDTH), preview.background.height);
    let text_size = (width as f32 / 96.0).clamp(14.0, 32.0).round();
    let row_height = (text_size * 1.7).round();
    let columns = ((width as f32 - 2.0 * MARGIN) / (text_size * 0.602).round()) as usize;
    let legend = flow(legend(preview), columns);
    let typed = typed_rows(preview, columns);
    let rows = 1 + legend.last().map_or(0, |(row, ..)| row + 1) + typed.len();
    let gallery_top = screen_height as f32 + rows as f32 * row_height + MARGIN;
    let gallery = gallery(preview, width, text_size);
    let gallery_height =
        gallery.last().map_or(0.0, |((_, y), _)| y + THUMBNAIL_SIDE as f32 + MARGIN);
    let height = (gallery_top + gallery_height) as u32;

    let mut canvas = Canvas::new(width, height, PANEL, text_size);
    canvas.backdrop(&preview.background);
    marks(&mut canvas, preview);
    labels(&mut canvas, preview);

    canvas.block(
        (0.0, screen_height as f32),
        (width as f32, (height - screen_height) as f32),
        PANEL,
    );
    let middle_of =
        |row: usize| screen_height as f32 + MARGIN / 2.0 + (row as f32 + 0.5) * row_height;
    canvas.text(
        (MARGIN, middle_of(0)),
        &printable::shorten(&printable::line(caption), columns - 1),
        TEXT,
    );
    let character = canvas.character_width();
    for (row, column, symbol, text) in &legend {
        let (x, y) = (MARGIN + *column as f32 * character, middle_of(row + 1));
        draw_symbol(&mut canvas, *symbol, (x + character, y));
        canvas.text((x + 3.0 * character, y), text, TEXT);
    }
    for (row, text) in (rows - typed.len()..).zip(&typed) {
        canvas.text((MARGIN, middle_of(row)), text, TYPED);
    }
    for (((x, y), text), sought) in gallery.into_iter().zip(&preview.searches.sought) {
        let (y, side) = (gallery_top + y, THUMBNAIL_SIDE as f32);
        draw_thumbnail(&mut canvas, &sought.thumbnail, (x, y));
        let color = if sought.was_found { FOUND } else { TEXT };
        canvas.text((x + side + character, y + side / 2.0), &text, color);
    }
    canvas.into_picture()
}

/// A corner and a caption for each sought picture, in rows below the legend.
fn gallery(preview: &Preview, width: u32, text_size: f32) -> Vec<(Position, String)> {
    const CAPTION_COLUMNS: f32 = 23.0;
    let side = THUMBNAIL_SIDE as f32;
    let cell = side + CAPTION_COLUMNS * (text_size * 0.602).round();
    let in_a_row = (((width as f32 - MARGIN) / cell) as usize).max(1);
    let cells = preview.searches.sought.iter().enumerate().map(|(index, sought)| {
        let (column, row) = ((index % in_a_row) as f32, (index / in_a_row) as f32);
        let (outcome, (width, height)) =
            (if sought.was_found { "found" } else { "not found" }, sought.size);
        ((MARGIN + column * cell, row * (side + MARGIN)), format!("{width}×{height}, {outcome}"))
    });
    cells.collect()
}

/// Enlarged as far as it fits. The panel shows through its mask.
fn draw_thumbnail(canvas: &mut Canvas, thumbnail: &Picture, (left, top): Position) {
    let scale = (THUMBNAIL_SIDE / thumbnail.width.max(thumbnail.height).max(1)) as f32;
    for (index, &[blue, green, red, mask]) in (0..).zip(&thumbnail.pixels) {
        let (x, y) = ((index % thumbnail.width) as f32, (index / thumbnail.width) as f32);
        if mask != 0 {
            canvas.block(
                (left + x * scale, top + y * scale),
                (scale, scale),
                [red, green, blue, 255],
            );
        }
    }
}

/// Just outside the area, so that what was found stays visible.
fn draw_found(canvas: &mut Canvas, (left, top): Position, (width, height): Position) {
    for (x, y, across, down) in [
        (left - 2.0, top - 2.0, width + 4.0, 2.0),
        (left - 2.0, top + height, width + 4.0, 2.0),
        (left - 2.0, top, 2.0, height),
        (left + width, top, 2.0, height),
    ] {
        canvas.block((x, y), (across, down), FOUND);
    }
}

fn position(point: Point) -> Position {
    (point.x as f32 + 0.5, point.y as f32 + 0.5)
}

fn faded([red, green, blue, _]: Rgba, among: usize, most: f32) -> Rgba {
    [red, green, blue, (most * (30.0 / among as f32).sqrt().clamp(0.12, 1.0)) as u8]
}

fn button_color(button: &str) -> Rgba {
    BUTTONS.iter().find(|(name, _)| *name == button).map_or(TEXT, |(_, color)| *color)
}

fn marks(canvas: &mut Canvas, preview: &Preview) {
    let scanned = &preview.scanned.order;
    for area in scanned.iter().take(CROWD) {
        let (corner, size) =
            ((area.x as f32, area.y as f32), (area.width as f32, area.height as f32));
        canvas.block(corner, size, [SCAN[0], SCAN[1], SCAN[2], (28 / scanned.len()) as u8]);
        canvas.dashed_box(corner, size, faded(SCAN, scanned.len(), 255.0));
    }
    for area in preview.searches.found.order.iter().take(MOST_LINES) {
        draw_found(canvas, (area.x as f32, area.y as f32), (area.width as f32, area.height as f32));
    }
    for (lines, color, opacity, width) in
        [(&preview.path.order, PATH, 150.0, 1.0), (&preview.drag_path.order, DRAG, 255.0, 3.0)]
    {
        let length =
            |(from, to): &(Point, Point)| (from.x.abs_diff(to.x) + from.y.abs_diff(to.y)) as usize;
        // A glide is many short lines that cover little, so it is length that crowds a picture.
        let crowding = lines.iter().map(length).sum::<usize>() / 500 + 1;
        for (from, to) in
            lines.iter().take(if crowding > MOST_LINES { MOST_LINES } else { usize::MAX })
        {
            canvas.line(position(*from), position(*to), faded(color, crowding, opacity), width);
        }
    }
    for (from, to) in preview.drags.order.iter().take(CROWD) {
        canvas.ring(position(*from), 5.0, DRAG);
        canvas.disc(position(*to), 6.0, DRAG);
    }
    let mut points = |points: Vec<(Point, Symbol, Rgba)>| {
        let is_crowd = points.len() > CROWD;
        for (point, symbol, color) in points {
            if is_crowd {
                canvas.disc(position(point), 2.0, color)
            } else {
                draw_symbol(canvas, symbol, position(point))
            }
        }
    };
    points(preview.scrolls.order.iter().map(|point| (*point, Symbol::Scroll, SCROLL)).collect());
    points(preview.watched.order.iter().map(|point| (*point, Symbol::Watch, WATCH)).collect());
    points(
        preview
            .spots
            .iter()
            .map(|spot| {
                (spot.at, Symbol::Click(button_color(spot.button)), button_color(spot.button))
            })
            .collect(),
    );
}

fn draw_symbol(canvas: &mut Canvas, symbol: Symbol, (x, y): Position) {
    match symbol {
        Symbol::Path => canvas.line((x - 9.0, y), (x + 9.0, y), PATH, 1.0),
        Symbol::Drag => canvas.line((x - 9.0, y), (x + 9.0, y), DRAG, 3.0),
        Symbol::Scan => canvas.dashed_box((x - 8.0, y - 7.0), (16.0, 14.0), SCAN),
        Symbol::Found => draw_found(canvas, (x - 6.0, (y - 5.0).round()), (12.0, 10.0)),
        Symbol::Scroll => canvas.ring((x, y), 9.0, SCROLL),
        Symbol::Click(color) => {
            canvas.disc((x, y), 7.0, PLATE);
            canvas.disc((x, y), 5.5, color);
        }
        Symbol::Watch => {
            for (across, down) in [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)] {
                canvas.line(
                    (x + across * 4.0, y + down * 4.0),
                    (x + across * 10.0, y + down * 10.0),
                    WATCH,
                    2.0,
                );
            }
        }
    }
}

/// Numbers the clicks and quotes the typing, leaving out each label that would cover another.
fn labels(canvas: &mut Canvas, preview: &Preview) {
    let spots = &preview.spots;
    let stride = spots
        .len()
        .div_ceil(if spots.len() > CROWD { MOST_LABELS / 3 } else { MOST_LABELS })
        .max(1);
    let chosen = spots.first().into_iter().chain(spots.last().filter(|_| spots.len() > 1));
    let between = spots.iter().take(spots.len().saturating_sub(1)).step_by(stride).skip(1);
    let numbers = chosen.chain(between).map(|spot| {
        let repeats = if spot.count > 1 {
            format!(" ×{}", printable::grouped(spot.count))
        } else {
            String::new()
        };
        (spot.at, format!("{}{repeats}", spot.first), TEXT)
    });
    let typing = preview
        .typed
        .iter()
        .take(MOST_LABELS)
        .map(|typing| (typing.at, printable::shorten(&typing.text, 40).into_owned(), TYPED));
    let screen = (preview.background.width as f32, preview.background.height as f32);
    let mut taken: Vec<(Position, Position)> = Vec::new();
    for (point, text, color) in numbers.chain(typing) {
        let (x, y) = position(point);
        let size =
            (text.chars().count() as f32 * canvas.character_width() + 8.0, canvas.text_size + 6.0);
        let is_free = |corner: &Position| {
            let overlaps = |(other, extent): &(Position, Position)| {
                corner.0 < other.0 + extent.0
                    && other.0 < corner.0 + size.0
                    && corner.1 < other.1 + extent.1
                    && other.1 < corner.1 + size.1
            };
            corner.0 >= 0.0
                && corner.1 >= 0.0
                && corner.0 + size.0 <= screen.0
                && corner.1 + size.1 <= screen.1
                && !taken.iter().any(overlaps)
        };
        let (right, left, above, below) = (x + 7.0, x - 7.0 - size.0, y - 5.0 - size.1, y + 5.0);
        if let Some(corner) =
            [(right, above), (right, below), (left, above), (left, below)].into_iter().find(is_free)
        {
            canvas.block(corner, size, PLATE);
            canvas.text((corner.0 + 4.0, corner.1 + size.1 / 2.0), &text, color);
            taken.push((corner, size));
        }
    }
}

fn legend(preview: &Preview) -> Vec<(Symbol, String)> {
    let clicks = BUTTONS.map(|(button, color)| {
        let clicks =
            preview.spots.iter().filter(|spot| spot.button == button).map(|spot| spot.count).sum();
        (Symbol::Click(color), clicks, format!("{button} click"))
    });
    let others = [
        (Symbol::Drag, preview.drags.order.len(), "drag"),
        (Symbol::Scroll, preview.scrolls.order.len(), "scrolled place"),
        (Symbol::Watch, preview.watched.order.len(), "watched pixel"),
        (Symbol::Scan, preview.scanned.order.len(), "scanned area"),
        (Symbol::Found, preview.searches.found.order.len(), "found picture"),
    ];
    let counted = clicks
        .into_iter()
        .chain(others.map(|(symbol, number, noun)| (symbol, number as u64, noun.into())));
    let present = counted
        .filter(|(_, number, _)| *number > 0)
        .map(|(symbol, number, noun)| (symbol, count(number, &noun)));
    std::iter::once((Symbol::Path, "pointer path".into())).chain(present).collect()
}

/// Gives each entry of the legend a row and a column.
fn flow(entries: Vec<(Symbol, String)>, columns: usize) -> Vec<(usize, usize, Symbol, String)> {
    let (mut row, mut column) = (0, 0);
    let place = |(symbol, text): (Symbol, String)| {
        let length = text.chars().count() + 3;
        if column + length > columns {
            (row, column) = (row + 1, 0);
        }
        column += length + 3;
        (row, column - length - 3, symbol, text)
    };
    entries.into_iter().map(place).collect()
}

fn typed_rows(preview: &Preview, columns: usize) -> Vec<String> {
    if preview.typed.is_empty() {
        return Vec::new();
    }
    let all: Vec<&str> = preview.typed.iter().map(|typing| typing.text.as_str()).collect();
    let text: Vec<char> =
        printable::shorten(&format!("typed: {}", all.join(" · ")), columns * 4 - 1)
            .chars()
            .collect();
    text.chunks(columns).map(String::from_iter).collect()
}

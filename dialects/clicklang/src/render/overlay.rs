//! Lays out the text on screen and the mod menu.

use clickhost_sdk::Rgb;

use super::{HEIGHT, WIDTH, lettering::Lettering, texture::mix};
use crate::{VERSION, number, program::Mod, scene::View};

const MARGIN: usize = 20;
/// Heights of a line in pixels, from the largest.
const SIZES: [usize; 6] = [128, 80, 56, 40, 30, 22];
const SMALLEST: usize = SIZES[SIZES.len() - 1];

/// Draws the count or a mod's text, as large as fits: in the middle if it is alone, else at the top.
pub fn draw_text(view: &View, is_alone: bool, lettering: &mut Lettering, pixels: &mut [Rgb]) {
    let count = number::format(view.clicks);
    let text = view.text.as_ref().unwrap_or(&count);
    let (width, height) = (WIDTH - 2 * MARGIN, HEIGHT - 2 * MARGIN);
    let (largest, room) = if is_alone { (SIZES[0], height) } else { (56, height / 6) };
    let longest = text.lines().map(|line| line.chars().count()).max().unwrap_or(0);
    let line_count = text.lines().count();
    let fits = |&size: &usize| {
        size <= largest && longest * lettering.advance(size) <= width && line_count * size <= room
    };
    let size = SIZES.into_iter().find(fits).unwrap_or(SMALLEST);
    let advance = lettering.advance(size);
    let lines = text.lines().flat_map(|line| wrap(line, width / advance));
    let lines: Vec<_> = lines.take(height / size).collect();
    let top = if is_alone { (HEIGHT - lines.len() * size) / 2 } else { MARGIN };
    for (line, y) in lines.into_iter().zip((top..).step_by(size)) {
        let x = (WIDTH - line.chars().count() * advance) / 2;
        lettering.draw(line, size, (x, y), pixels);
    }
}

/// Draws the version, the exact count and the names of the mods on a dark panel.
pub fn draw_menu(view: &View, mods: &[Mod], lettering: &mut Lettering, pixels: &mut [Rgb]) {
    const MOST_LISTED: usize = 12;
    const PANEL_WIDTH: usize = 560;
    let (clicks, goal) = (number::format(view.clicks), number::format(view.goal));
    let mut lines = vec![
        (40, "Click To Ten".to_owned()),
        (SMALLEST, format!("clicklang {VERSION}")),
        (30, format!("Clicks: {clicks}")),
        (SMALLEST, format!("Goal: {goal}")),
        (30, format!("Mods loaded: {}", mods.len())),
    ];
    lines.extend(mods.iter().take(MOST_LISTED).map(|module| (SMALLEST, module.name.clone())));
    if mods.len() > MOST_LISTED {
        lines.push((SMALLEST, format!("and {} more", mods.len() - MOST_LISTED)));
    }
    let space_above = |size: usize| if size > SMALLEST { MARGIN } else { 2 };
    let height = MARGIN + lines.iter().map(|(size, _)| space_above(*size) + size).sum::<usize>();
    let (left, mut y) = ((WIDTH - PANEL_WIDTH) / 2, (HEIGHT - height) / 2);
    for row in pixels.chunks_exact_mut(WIDTH).skip(y).take(height) {
        for pixel in &mut row[left..left + PANEL_WIDTH] {
            *pixel = mix(*pixel, 0x0c_101a, 224);
        }
    }
    for (size, line) in lines {
        y += space_above(size);
        let columns = (PANEL_WIDTH - 2 * MARGIN) / lettering.advance(size);
        let shown: String = line.chars().take(columns).collect();
        lettering.draw(&shown, size, (left + MARGIN, y), pixels);
        y += size;
    }
}

/// Breaks a line into pieces of at most `columns` characters, at spaces where it can.
fn wrap(line: &str, columns: usize) -> impl Iterator<Item = &str> {
    let mut rest = Some(line);
    std::iter::from_fn(move || {
        let line = rest.take()?;
        let Some((limit, _)) = line.char_indices().nth(columns) else { return Some(line) };
        let space = line[..limit].rfind(' ').filter(|space| *space > 0);
        let (piece, remainder) = line.split_at(space.unwrap_or(limit));
        rest = Some(remainder.trim_start_matches(' '));
        Some(piece)
    })
}

//! Writing Run from what the user did.

use clickhost_sdk::{
    Rgb,
    scribe::{AnyButton, Deed, Page, Scribe, Spot, Stroke, Turn},
};

/// What `left N` takes.
const PRESS: u8 = 1;
const RELEASE: u8 = 3;

/// Writes scripts.
pub struct Writer {
    corner: Option<Spot>,
}

impl Scribe for Writer {
    fn begin(window: Option<Spot>, page: &mut Page) -> Self {
        page.line(
            "// Recorded by clickhost. Moving the mouse further than this in a pause ends it.",
        );
        page.line("optionon mousetolerance 20");
        if let Some(Spot { x, y }) = window {
            page.line("// The corner of the window. Change it if the window has moved.");
            page.line(format!("optionon offset {x} {y}"));
        }
        Self { corner: window }
    }

    fn write(&mut self, deed: &Deed, page: &mut Page) -> Result<(), &'static str> {
        match deed {
            Deed::Wait(milliseconds) => page.line(format!("pause {milliseconds}")),
            Deed::Move(at) => self.point("move", *at, page),
            Deed::Click(stroke) => self.point(command(stroke)?, stroke.at, page),
            Deed::PressButton(stroke) => self.edge(stroke, PRESS, page)?,
            Deed::ReleaseButton(stroke) => self.edge(stroke, RELEASE, page)?,
            Deed::Scroll(Turn { dx: 0, dy, at }) => {
                self.point("move", *at, page);
                page.line(format!(
                    "scroll {} {}",
                    if *dy < 0 { "up" } else { "down" },
                    dy.unsigned_abs()
                ));
            }
            Deed::Scroll(_) => return Err("sideways turns of the wheel"),
            Deed::Text(text) => page.line(format!("type .{text}")),
            Deed::Tap(key) => {
                page.line(format!("press {key}"));
                page.line(format!("release {key}"));
            }
            Deed::PressKey(key) => page.line(format!("press {key}")),
            Deed::ReleaseKey(key) => page.line(format!("release {key}")),
        }
        Ok(())
    }

    fn spell_color(color: Rgb) -> Option<String> {
        let [_, red, green, blue] = color.to_be_bytes();
        Some(format!("{red} {green} {blue}"))
    }
}

impl Writer {
    fn point(&self, command: &str, at: Spot, page: &mut Page) {
        let (x, y) = at.from_corner(self.corner);
        page.line(format!("{command} {x} {y}"));
    }

    fn edge(&self, stroke: &Stroke, number: u8, page: &mut Page) -> Result<(), &'static str> {
        let command = command(stroke)?;
        self.point("move", stroke.at, page);
        page.line(format!("{command} {number}"));
        Ok(())
    }
}

fn command(stroke: &Stroke) -> Result<&'static str, &'static str> {
    match stroke.button {
        AnyButton::Left => Ok("left"),
        AnyButton::Right => Ok("right"),
        AnyButton::Middle => Ok("middle"),
        AnyButton::Back | AnyButton::Forward => Err("side buttons"),
    }
}

//! Writing UOPilot from what the user did.

use clickhost_sdk::{
    Rgb,
    scribe::{AnyButton, Deed, Page, Scribe, Spot, Stroke, Turn},
};

/// Signs that mean nothing between quotes. Others start variables, comments and the like.
const PLAIN_SIGNS: &str = " .,:;!?-+*=_@'";

/// Writes scripts, with points that count from the work area.
pub struct Writer {
    corner: Option<Spot>,
}

impl Scribe for Writer {
    fn begin(window: Option<Spot>, page: &mut Page) -> Self {
        page.line(
            "// Recorded by clickhost. Without its last line, it repeats until it is stopped.",
        );
        if window.is_some() {
            page.line("// Points count from the corner of the window, so run it with --window.");
        }
        page.line("set linedelay 0");
        Self { corner: window }
    }

    fn write(&mut self, deed: &Deed, page: &mut Page) -> Result<(), &'static str> {
        match deed {
            Deed::Wait(milliseconds) => page.line(format!("wait {milliseconds}")),
            Deed::Move(at) => page.line(format!("move {}", self.point(*at))),
            Deed::Click(stroke) => page.line(self.stroke(stroke, "")?),
            Deed::PressButton(stroke) => page.line(self.stroke(stroke, "_down")?),
            Deed::ReleaseButton(stroke) => page.line(self.stroke(stroke, "_up")?),
            Deed::Scroll(Turn { dx: 0, dy, at }) => {
                let direction = if *dy < 0 { "up" } else { "down" };
                page.line(format!("wheel_{direction} {} {}", self.point(*at), dy.unsigned_abs()));
            }
            Deed::Scroll(_) => return Err("sideways turns of the wheel"),
            Deed::Text(text) => write_text(text, page),
            Deed::Tap(key) => page.line(format!("sendex {}", braced(key))),
            Deed::PressKey(key) => page.line(format!("sendex_down {}", braced(key))),
            Deed::ReleaseKey(key) => page.line(format!("sendex_up {}", braced(key))),
        }
        Ok(())
    }

    fn end(self, page: &mut Page) {
        page.line("end_script");
    }

    fn spell_color(color: Rgb) -> Option<String> {
        Some(crate::color::from_rgb(color).to_string())
    }
}

impl Writer {
    fn point(&self, at: Spot) -> String {
        let (x, y) = at.from_corner(self.corner);
        format!("{x}, {y}")
    }

    fn stroke(&self, stroke: &Stroke, ending: &str) -> Result<String, &'static str> {
        let button = match stroke.button {
            AnyButton::Left => "left",
            AnyButton::Right => "right",
            AnyButton::Middle => "middle",
            AnyButton::Back | AnyButton::Forward => return Err("side buttons"),
        };
        Ok(format!("{button}{ending} {}", self.point(stroke.at)))
    }
}

fn write_text(text: &str, page: &mut Page) {
    let is_plain =
        |character: &char| character.is_alphanumeric() || PLAIN_SIGNS.contains(*character);
    let characters = Vec::from_iter(text.chars());
    // Two quotes on a line would enclose a text, even between braces.
    for run in characters.chunk_by(|a, b| is_plain(a) == is_plain(b) && *a != '"') {
        if is_plain(&run[0]) {
            page.line(format!("send \"{}\"", String::from_iter(run)));
        } else {
            page.line(format!(
                "sendex {}",
                String::from_iter(run.iter().map(|sign| format!("{{{sign}}}")))
            ));
        }
    }
}

fn braced(key: &str) -> String {
    let name = match key {
        "control" => "ctrl",
        "meta" => "win",
        other => other,
    };
    format!("{{{name}}}")
}

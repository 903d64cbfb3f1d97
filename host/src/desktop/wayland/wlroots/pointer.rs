//! The mouse on wlroots.

use std::time::{Duration, Instant};

use wayland_client::protocol::wl_pointer::{Axis, AxisSource, ButtonState};
use wayland_protocols_wlr::virtual_pointer::v1::client::zwlr_virtual_pointer_v1::ZwlrVirtualPointerV1;

use super::{
    Wlroots,
    devices::{Devices, Sender, timestamp},
    part,
};
use crate::{
    bindings::Point,
    desktop::{
        MouseButton, Notch, Pointer,
        wayland::{debts::Debt, display::Display, evdev},
    },
    failure::{Result, Status},
};

/// Each look takes the pointer from the program beneath it for an instant, so looks are rationed.
const POSITION_LIFETIME: Duration = Duration::from_millis(50);
const CAPTURE_LIFETIME: Duration = Duration::from_secs(1);
/// Wayland's numbers have eight bits after the point.
const FRACTIONS: f64 = 256.0;
/// What libinput reports for one notch.
const NOTCH_DEGREES: f64 = 15.0;

pub struct Mouse {
    device: ZwlrVirtualPointerV1,
    pub sender: Sender,
    held: Vec<MouseButton>,
    position: Option<Point>,
    /// When the pointer was surely there. A relative move leaves only a guess, as a game may keep it still.
    certain_at: Option<Instant>,
    capture: Option<(Instant, bool)>,
    /// What relative moves have left over, being finer than Wayland's numbers.
    unsent: (f64, f64),
}

impl Mouse {
    pub fn new(display: &Display, device: ZwlrVirtualPointerV1) -> Self {
        Self {
            device,
            sender: Sender::new(display),
            held: Vec::new(),
            position: None,
            certain_at: None,
            capture: None,
            unsent: (0.0, 0.0),
        }
    }

    pub fn forget_position(&mut self) {
        self.certain_at = None;
    }

    pub fn is_pressed(&self) -> bool {
        !self.held.is_empty()
    }

    fn is_at(&mut self, point: Point) {
        (self.position, self.certain_at) = (Some(point), Some(Instant::now()));
    }

    fn slide(&mut self, (x, y): (f64, f64)) -> Result<()> {
        let (x, y) = (x + self.unsent.0, y + self.unsent.1);
        let [sent_x, sent_y] = [x, y].map(|part| (part * FRACTIONS).round() / FRACTIONS);
        self.unsent = (x - sent_x, y - sent_y);
        self.device.motion(timestamp(), sent_x, sent_y);
        self.send()
    }

    fn strike(&mut self, code: u32, state: ButtonState) -> Result<()> {
        self.device.button(timestamp(), code, state);
        self.send()
    }

    fn send(&mut self) -> Result<()> {
        self.device.frame();
        self.sender.send()
    }
}

/// With a pointer of its own, for the guardian.
pub fn release_buttons(display: &Display, codes: &[u32]) -> Result<()> {
    let mut mouse = Mouse::new(display, Devices::new(display)?.pointer(display)?);
    codes.iter().try_for_each(|code| mouse.strike(*code, ButtonState::Released))
}

impl Wlroots {
    /// Runs `act` while the veil has the pointer, or returns `None` if it cannot have it.
    pub(super) fn under_veil<T>(
        &mut self,
        act: impl FnOnce(&mut Self, Point) -> Result<T>,
    ) -> Result<Option<T>> {
        let (Ok(veil), []) = (&mut self.veil, self.mouse.held.as_slice()) else { return Ok(None) };
        let mut found = veil.draw(&self.outputs)?;
        if found.is_none() {
            // Some compositors look for the surface under the pointer only when that moves.
            self.mouse.slide((0.0, 0.0))?;
            found = veil.pointer_position(&self.outputs)?;
        }
        let result = found.map(|point| {
            self.mouse.is_at(point);
            act(self, point)
        });
        part(&mut self.veil)?.lift()?;
        if self.sway.is_none() {
            self.mouse.slide((0.0, 0.0))?;
        }
        result.transpose()
    }

    fn look(&mut self) -> Result<Option<Point>> {
        self.under_veil(|_, point| Ok(point))
    }

    /// Looks, unless the last position is recent. `None` if the compositor was not asked or did not say.
    fn look_if_due(&mut self) -> Result<Option<Point>> {
        let is_recent = self.mouse.certain_at.is_some_and(|at| at.elapsed() < POSITION_LIFETIME);
        if is_recent { Ok(None) } else { self.look() }
    }

    fn last_position(&mut self) -> Result<Point> {
        self.mouse.position.ok_or_else(|| match &self.veil {
            Err(reason) => reason.clone(),
            Ok(_) => Status::NoDesktop
                .because("the compositor does not say where the pointer is")
                .with_help(
                    "close any menu and let go of the mouse, or begin the script with a move",
                ),
        })
    }

    fn place(&mut self, target: Point) -> Result<()> {
        let layout = &self.outputs.layout;
        let (monitor, bounds) = (layout.all[layout.index_at(target)], layout.logical_bounds());
        let (corner, (x, y)) =
            (monitor.logical.origin().minus(bounds.origin()), monitor.logical_offset(target));
        let fine = |units: f64| (units * FRACTIONS).round() as u32;
        self.mouse.device.motion_absolute(
            timestamp(),
            fine(f64::from(corner.x) + x),
            fine(f64::from(corner.y) + y),
            fine(bounds.width.into()),
            fine(bounds.height.into()),
        );
        self.mouse.unsent = (0.0, 0.0);
        self.mouse.send()
    }

    /// No protocol tells, but a captured pointer stays where it is when it is pushed.
    fn resists_a_push(&mut self) -> Result<bool> {
        let Some(before) = self.look()? else { return Ok(false) };
        let monitor = self.outputs.layout.all[self.outputs.layout.index_at(before)];
        let inward = if before.x < monitor.physical.center().x { 1.0 } else { -1.0 };
        self.mouse.slide((inward, 0.0))?;
        let after = self.look()?;
        self.mouse.slide((-inward, 0.0))?;
        self.mouse.is_at(before);
        Ok(after == Some(before))
    }
}

impl Pointer for Wlroots {
    fn position(&mut self) -> Result<Point> {
        self.look_if_due()?;
        self.last_position()
    }

    fn aim(&mut self) -> Result<Point> {
        if let Some(seen) = self.look_if_due()? {
            return Ok(seen);
        }
        let believed = self.last_position()?;
        self.place(believed).map(|()| believed)
    }

    fn move_to(&mut self, target: Point) -> Result<()> {
        self.place(target)?;
        self.mouse.is_at(target);
        Ok(())
    }

    fn move_by(&mut self, offset: Point) -> Result<()> {
        let (from, is_captured) =
            (self.last_position()?, self.mouse.capture.is_some_and(|(_, is_captured)| is_captured));
        let (layout, target) = (&self.outputs.layout, from.plus(offset));
        let monitor = layout.all[layout.index_at(from)];
        // Another monitor may have another scale.
        if !monitor.physical.contains(target) && !is_captured && !self.is_captured()? {
            return self.move_to(target);
        }
        let landing = if is_captured { from } else { monitor.physical.nearest(target) };
        (self.mouse.position, self.mouse.certain_at) = (Some(landing), None);
        self.mouse.slide((f64::from(offset.x) / monitor.scale, f64::from(offset.y) / monitor.scale))
    }

    fn is_captured(&mut self) -> Result<bool> {
        match self.mouse.capture {
            Some((at, is_captured))
                if at.elapsed() < CAPTURE_LIFETIME || !self.mouse.held.is_empty() =>
            {
                Ok(is_captured)
            }
            _ => {
                let is_captured = self.resists_a_push()?;
                self.mouse.capture = Some((Instant::now(), is_captured));
                Ok(is_captured)
            }
        }
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()> {
        // The compositor counts presses, so a release too many would take one of the user's.
        if self.mouse.held.contains(&button) == down {
            return Ok(());
        }
        self.mouse.held.retain(|held| *held != button);
        self.mouse.held.extend(down.then_some(button));
        let code = evdev::button_code(button);
        if down {
            Debt::Button { code }.owe();
            return self.mouse.strike(code, ButtonState::Pressed);
        }
        // What the compositor has not read when a client dies, it drops.
        self.mouse.strike(code, ButtonState::Released)?;
        self.mouse.sender.confirm().map(|()| Debt::Button { code }.settle())
    }

    fn scroll(&mut self, notch: Notch) -> Result<()> {
        let (axis, steps) = match notch.offset() {
            (0, down) => (Axis::VerticalScroll, down),
            (right, _) => (Axis::HorizontalScroll, right),
        };
        self.mouse.device.axis_discrete(timestamp(), axis, NOTCH_DEGREES * f64::from(steps), steps);
        self.mouse.device.axis_source(AxisSource::Wheel);
        self.mouse.send()
    }
}

//! Where a script may act.

use std::time::Duration;

use super::Gate;
use crate::{
    bindings::{Instant, Point, Rect},
    desktop::{Desktop, Device, Layer, WindowId, WindowState, Windows, only_window_titled},
    failure::{Failure, Result, Status},
};

/// How often a run looks whether its window is still there.
pub const WINDOW_POLL: Duration = Duration::from_millis(50);
const FOCUS_POLL: Duration = Duration::from_millis(5);
const GRAB_ATTEMPTS: u32 = 40;
const FOCUS_ATTEMPTS: u32 = 200;
const RAISE_ATTEMPTS: u32 = 60;
const ATTEMPTS_A_REQUEST: u32 = 50;

/// The part of the desktop that a script is kept to.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Confinement {
    /// A fixed rectangle of the screen.
    Region(Rect),
    /// The client area of the one window whose title is this, or else contains this.
    Window(String),
    /// As `Window`, but its input comes as messages, so it may be covered. Only on Windows.
    Background(String),
}

#[derive(Clone, Copy)]
pub enum Bounds {
    Everywhere,
    Region(Rect),
    Window { id: WindowId, next_look: Instant },
}

impl Bounds {
    pub fn resolve(confinement: Option<&Confinement>, desktop: &mut dyn Desktop) -> Result<Self> {
        match confinement {
            None => Ok(Self::Everywhere),
            Some(Confinement::Region(region)) => {
                match desktop.monitors().shown_of(*region).first() {
                    Some(_) => Ok(Self::Region(*region)),
                    None => Err(Status::Usage
                        .because(format!("the region {region} has no pixel on the screen"))),
                }
            }
            Some(Confinement::Background(title)) => {
                let bounds = Self::resolve(Some(&Confinement::Window(title.clone())), desktop)?;
                bounds.window().map(|id| desktop.work_in_background(id)).transpose()?;
                Ok(bounds)
            }
            Some(Confinement::Window(title)) => {
                desktop.windows()?.can_confine()?;
                let id = only_window_titled(desktop.windows()?, title)?;
                desktop.windows()?.watch_grabs(id)?;
                Ok(Self::Window { id, next_look: 0 })
            }
        }
    }

    pub fn window(self) -> Option<WindowId> {
        match self {
            Self::Window { id, .. } => Some(id),
            _ => None,
        }
    }
}

impl Gate {
    pub fn work_area(&mut self) -> Result<Rect> {
        Ok(self.confined_area()?.unwrap_or_else(|| self.screen()))
    }

    pub fn work_window(&mut self) -> Result<Option<Rect>> {
        Ok(self.confined_area()?.filter(|_| self.bounds.window().is_some()))
    }

    /// Refuses unless all of `area` is inside the confinement, as that is at this moment. A window's own
    /// menus count, and they may reach beyond it.
    pub(super) fn require_inside(
        &mut self,
        area: Rect,
        action: impl FnOnce() -> String,
    ) -> Result<()> {
        let Some(allowed) = self.confined_area()?.filter(|allowed| !allowed.encloses(area)) else {
            return Ok(());
        };
        let mut outside = area.without(allowed);
        for popup in self.popups()? {
            outside = outside.into_iter().flat_map(|part| part.without(popup.area)).collect();
        }
        if outside.is_empty() {
            return Ok(());
        }
        let flag = if self.bounds.window().is_some() { "--window" } else { "--region" };
        Err(refused(format!("{} is outside the area that {flag} allows, {allowed}", action())))
    }

    /// The pointer is asked for each time, because the user moves it too.
    pub(super) fn require_pointer_on_target(&mut self) -> Result<()> {
        if matches!(self.bounds, Bounds::Everywhere) {
            return Ok(());
        }
        self.require_pointer_here()?;
        self.require_ungrabbed(Device::Pointer)?;
        let pointer: Point = self.parts.desktop.pointer()?.aim()?;
        self.require_inside(Rect::pixel(pointer), || format!("a click at {pointer}"))?;
        if self.holds_for_window_or_popup(|windows, id| windows.is_on_top_at(id, pointer))? {
            return Ok(());
        }
        Err(refused(format!(
            "another window covers the script's at {pointer}, and --window allows no click on it"
        )))
    }

    /// For an action that starts from wherever the pointer is.
    pub(super) fn require_pointer_here(&mut self) -> Result<()> {
        if !matches!(self.bounds, Bounds::Everywhere) && self.parts.desktop.pointer()?.is_away()? {
            return Err(refused(
                "the pointer is on another screen, outside the confinement".into(),
            ));
        }
        Ok(())
    }

    pub(super) fn require_focus(&mut self) -> Result<()> {
        self.require_ungrabbed(Device::Keyboard)?;
        if self.holds_for_window_or_popup(|windows, id| windows.has_focus(id))? {
            return Ok(());
        }
        self.confined_area()?;
        Err(refused(
            "the script's window does not have the focus, and --window allows no keys elsewhere"
                .into(),
        ))
    }

    /// A window manager grabs for a moment at each click and shortcut, so a grab is given time to end,
    /// unless a key is down that would repeat into it.
    pub(super) fn require_ungrabbed(&mut self, device: Device) -> Result<()> {
        let Some(id) = self.bounds.window() else { return Ok(()) };
        let is_patient = self.parts.is_real && (device == Device::Pointer || !self.held.has_keys());
        for attempt in 0.. {
            if !self.parts.desktop.windows()?.is_grabbed_from(id, device)? {
                break;
            }
            if attempt == GRAB_ATTEMPTS || !is_patient {
                let name = if device == Device::Pointer { "pointer" } else { "keyboard" };
                return Err(refused(format!(
                    "another program, such as a launcher, a menu or a locker, has grabbed the {name}, and --window allows no input to it"
                )));
            }
            self.parts.control.sleep(FOCUS_POLL)?;
        }
        Ok(())
    }

    /// True without --window.
    fn holds_for_window_or_popup(
        &mut self,
        test: impl Fn(&mut dyn Windows, WindowId) -> Result<bool>,
    ) -> Result<bool> {
        let Some(id) = self.bounds.window() else { return Ok(true) };
        if test(self.parts.desktop.windows()?, id)? {
            return Ok(true);
        }
        for popup in self.popups()? {
            if test(self.parts.desktop.windows()?, popup.id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn popups(&mut self) -> Result<Vec<Layer>> {
        let Some(id) = self.bounds.window() else { return Ok(Vec::new()) };
        let mut layers = self.parts.desktop.windows()?.layers_over(id)?;
        layers.retain(|layer| layer.is_popup);
        Ok(layers)
    }

    /// Brings the script's window forward, since the user has just been in another.
    pub(super) fn activate_window(&mut self) -> Result<()> {
        let Some(id) = self.bounds.window() else { return Ok(()) };
        self.bring_forward(id)
    }

    /// The window manager takes a moment, and may decline. It is asked again now and then, since a
    /// window that it has yet to show cannot take the focus.
    pub(super) fn bring_forward(&mut self, id: WindowId) -> Result<()> {
        for attempt in 0..FOCUS_ATTEMPTS {
            let windows = self.parts.desktop.windows()?;
            if attempt % ATTEMPTS_A_REQUEST == 0 {
                windows.raise(id)?;
            }
            if !self.parts.is_real || windows.has_focus(id)? {
                break;
            }
            self.parts.control.sleep(FOCUS_POLL)?;
        }
        // The focus can come before the raising, and what is always on top never goes.
        for _ in 0..RAISE_ATTEMPTS {
            if !self.parts.is_real
                || !is_covered(self.parts.desktop.windows()?, id).unwrap_or(false)
            {
                break;
            }
            self.parts.control.sleep(FOCUS_POLL)?;
        }
        Ok(())
    }

    /// Ends the run when its window is gone, or when a held key would repeat into another.
    pub(super) fn watch_window(&mut self, now: Instant) -> Result<()> {
        match &mut self.bounds {
            Bounds::Window { next_look, .. } if now >= *next_look => {
                *next_look = now.saturating_add(WINDOW_POLL.as_micros() as u64)
            }
            _ => return Ok(()),
        }
        self.window_state()?;
        if self.held.has_keys() { self.require_focus() } else { Ok(()) }
    }

    pub(super) fn confined_area(&mut self) -> Result<Option<Rect>> {
        match (self.bounds, self.window_state()?) {
            (Bounds::Region(region), _) => Ok(Some(region)),
            (_, Some(state)) if !state.is_shown => Err(refused(
                "the script's window is hidden, and --window allows nothing outside it".into(),
            )),
            (_, state) => Ok(state.map(|state| state.area)),
        }
    }

    fn window_state(&mut self) -> Result<Option<WindowState>> {
        let Some(id) = self.bounds.window() else { return Ok(None) };
        let state = self.parts.desktop.windows()?.state(id)?;
        self.is_over |= state.is_none();
        state.map(Some).ok_or_else(|| refused("the window that --window named has closed".into()))
    }
}

fn is_covered(windows: &mut dyn Windows, id: WindowId) -> Result<bool> {
    let Some(WindowState { area, .. }) = windows.state(id)? else { return Ok(false) };
    Ok(windows
        .layers_over(id)?
        .iter()
        .any(|layer| !layer.is_popup && layer.area.intersection(area).is_some()))
}

fn refused(message: String) -> Failure {
    Status::Refused.because(message)
}

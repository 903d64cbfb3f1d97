//! Keeps a recording to one window, as if that never moved.

use crate::{
    bindings::{Point, Rect},
    desktop::{MouseButton, UserInput, WindowId, Windows},
    failure::{Result, Status},
};

pub struct OneWindow {
    id: WindowId,
    /// Its client area at the start, which every position is given for.
    pub first_area: Rect,
    area: Rect,
    pub has_closed: bool,
    /// Presses that went elsewhere.
    pub left_out: u64,
    /// At the look before this one. A key that opens a dialog is heard after that has taken the focus.
    had_focus: bool,
    has_focus: bool,
    pointer: Point,

    held_buttons: Vec<MouseButton>,
}

impl OneWindow {
    pub fn new(windows: &mut dyn Windows, id: WindowId) -> Result<Self> {
        let area =
            windows.state(id)?.ok_or_else(|| Status::Usage.because("the window has closed"))?.area;
        Ok(Self {
            id,
            first_area: area,
            area,
            has_closed: false,
            left_out: 0,
            had_focus: false,
            has_focus: false,
            pointer: area.origin(),
            held_buttons: Vec::new(),
        })
    }

    pub fn look(&mut self, windows: &mut dyn Windows) -> Result<()> {
        self.had_focus = std::mem::replace(&mut self.has_focus, windows.has_focus(self.id)?);
        match windows.state(self.id)? {
            Some(state) => self.area = state.area,
            None => self.has_closed = true,
        }
        Ok(())
    }

    /// What to record for an input. The recorder drops the release of what it did not see pressed.
    pub fn admit(&mut self, windows: &mut dyn Windows, input: UserInput) -> Result<Vec<UserInput>> {
        let is_ours = match input {
            UserInput::Pointer(point) => {
                self.pointer = point;
                let is_followed = self.area.contains(point) || !self.held_buttons.is_empty();
                return Ok(Vec::from_iter(
                    is_followed.then(|| self.position(self.area.nearest(point))),
                ));
            }
            UserInput::Button { button, down: false } => {
                self.held_buttons.retain(|held| *held != button);
                true
            }
            UserInput::Button { .. } | UserInput::Scroll(_) => {
                if self.is_under_pointer(windows)? {
                    if let UserInput::Button { button, .. } = input {
                        self.held_buttons.push(button);
                    }
                    return Ok(vec![self.position(self.pointer), input]);
                }
                false
            }
            UserInput::Key { down: true, .. } => {
                self.had_focus
                    || self.or_its_popups(windows, |windows, id| windows.has_focus(id))?
            }
            _ => true,
        };
        self.left_out += u64::from(!is_ours);
        Ok(Vec::from_iter(is_ours.then_some(input)))
    }

    fn position(&self, point: Point) -> UserInput {
        UserInput::Pointer(point.minus(self.area.origin()).plus(self.first_area.origin()))
    }

    /// The click that closed the window is heard after it has gone.
    fn is_under_pointer(&self, windows: &mut dyn Windows) -> Result<bool> {
        let (pointer, is_inside) = (self.pointer, self.area.contains(self.pointer));
        if self.has_closed {
            return Ok(is_inside);
        }
        self.or_its_popups(windows, |windows, id| {
            Ok((is_inside || id != self.id) && windows.is_on_top_at(id, pointer)?)
        })
    }

    fn or_its_popups(
        &self,
        windows: &mut dyn Windows,
        test: impl Fn(&mut dyn Windows, WindowId) -> Result<bool>,
    ) -> Result<bool> {
        let popups = windows.layers_over(self.id)?.into_iter().filter(|layer| layer.is_popup);
        for id in popups.map(|popup| popup.id).chain([self.id]) {
            if test(windows, id)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

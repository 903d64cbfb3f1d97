//! Other programs' windows. A dry run has only those of its scenario.

use super::{Gate, confinement::Bounds};
use crate::{
    bindings::Rect,
    desktop::{WindowId, windows_titled},
    failure::{Result, Status},
    journal::Op,
    os,
    policy::grants::Grant,
};

impl Gate {
    pub fn find_window(&mut self, title: &str) -> Result<Option<WindowId>> {
        self.parts.grants.require(&Grant::Windows)?;
        let found = windows_titled(&self.parts.desktop.windows()?.list()?, title)
            .first()
            .map(|window| window.id);
        self.note(Op::window("find", Some(title), found));
        self.wait_for_readers().map(|()| found)
    }

    pub fn window_area(&mut self, id: WindowId) -> Result<Option<Rect>> {
        self.parts.grants.require(&Grant::Windows)?;
        Ok(self.parts.desktop.windows()?.state(id)?.map(|state| state.area))
    }

    pub fn raise_window(&mut self, id: WindowId) -> Result<()> {
        self.parts.grants.require(&Grant::Windows)?;
        // Raising would put any window under the area that the script may click.
        if !matches!(self.bounds, Bounds::Everywhere) && self.bounds.window() != Some(id) {
            return Err(Status::Refused.because(
                "a script confined by --region or --window may not raise another window",
            ));
        }
        self.take_turn(1)?;
        if self.parts.desktop.windows()?.list()?.iter().any(|window| window.id == id) {
            self.bring_forward(id)?;
        }
        self.record(Op::window("raise", None, Some(id)))
    }

    pub fn close_window(&mut self, title: &str) -> Result<bool> {
        self.parts.grants.require(&Grant::Windows)?;
        self.take_turn(1)?;
        let wanted = title.to_lowercase();
        let found = self
            .parts
            .desktop
            .windows()?
            .list()?
            .into_iter()
            .find(|window| window.title.to_lowercase() == wanted)
            .map(|window| window.id);
        found.map(|id| self.parts.desktop.windows()?.close(id)).transpose()?;
        self.record(Op::window("close", Some(title), found))?;
        Ok(found.is_some())
    }

    /// Needs no grant: it reaches only the terminal and the window that the user named.
    pub fn attention(&mut self, work_window: bool) -> Result<()> {
        self.take_turn(1)?;
        match self.bounds.window().filter(|_| work_window) {
            Some(id) => self.parts.desktop.windows()?.ask_for_attention(id)?,
            None if self.parts.is_real => {
                self.point_to_terminal()?;
                self.remark("attention", "the script wants a look");
            }
            None => {}
        }
        self.record(Op::Attention)
    }

    pub(super) fn point_to_terminal(&mut self) -> Result<()> {
        match os::own_window() {
            Some(id) => {
                // Only a courtesy, which a desktop that hides its windows goes without.
                self.parts
                    .desktop
                    .windows()
                    .map_or(Ok(()), |windows| windows.ask_for_attention(id))?
            }
            // Terminals that do not name their window mark it themselves when the bell rings.
            None if self.parts.paint.0 => self.parts.messages.write("\x07"),
            None => {}
        }
        Ok(())
    }
}

//! Which pixels a read may see: those that a monitor shows and, under --window, that are the program's.

use super::Gate;
use crate::{
    bindings::{Point, Rect},
    desktop::{Layer, Screen, WindowId},
    failure::Result,
};

/// A part of a read that comes from one source.
#[derive(Clone, Copy)]
pub struct View {
    pub area: Rect,
    /// A window and its corner, unless it is the screen as a whole.
    source: Option<(WindowId, Point)>,
}

impl Gate {
    /// `area` is inside the confinement.
    pub(super) fn views_of(&mut self, area: Rect) -> Result<Vec<View>> {
        let mut rest = self.parts.desktop.monitors().shown_of(area);
        let (Some(id), Some(client)) = (self.bounds.window(), self.confined_area()?) else {
            return Ok(rest.into_iter().map(|area| View { area, source: None }).collect());
        };
        let (windows, mut views, mut is_covered) =
            (self.parts.desktop.windows()?, Vec::new(), false);
        let own = Layer { id, area: client, is_popup: true };
        for layer in windows.layers_over(id)?.into_iter().chain([own]) {
            let parts =
                Vec::from_iter(rest.iter().filter_map(|part| part.intersection(layer.area)));
            if parts.is_empty() {
                continue;
            }
            rest = rest.into_iter().flat_map(|part| part.without(layer.area)).collect();
            is_covered |= !layer.is_popup;
            let inside = if layer.id == id {
                Some(client)
            } else {
                windows.state(layer.id)?.map(|state| state.area)
            };
            if let Some(inside) = inside.filter(|_| layer.is_popup) {
                let source = Some((layer.id, inside.origin()));
                views.extend(
                    parts
                        .iter()
                        .filter_map(|part| Some(View { area: part.intersection(inside)?, source })),
                );
            }
        }
        if is_covered && !std::mem::replace(&mut self.told_of_cover, true) {
            self.warn_at_line("another window covers part of the script's, and --window makes its pixels read as black".into());
        }
        Ok(views)
    }

    pub(super) fn screen_for(&mut self, view: View) -> Result<&mut dyn Screen> {
        let screen = self.parts.desktop.screen()?;
        screen.read_from(view.source);
        Ok(screen)
    }
}

//! What a run did: as a trace, a listing, a picture and a few live figures.

mod listing;
pub mod preview;
mod record;

use std::sync::{
    Arc,
    atomic::{AtomicU32, AtomicU64},
};

pub use listing::Listing;
pub use record::{Op, Record};

use self::preview::Preview;
use crate::{
    bindings::{Instant, Location, Rect, Rgb, Sighting},
    pixels::picture::Picture,
    text::outlet::Outlet,
};

/// Figures that another thread may show while the script runs.
#[derive(Default)]
pub struct Gauges {
    pub actions: AtomicU64,
    pub line: AtomicU32,
}

#[derive(Default)]
pub struct Journal {
    pub trace: Option<Outlet>,
    pub listing: Option<Listing>,
    pub preview: Option<Preview>,
    pub gauges: Arc<Gauges>,
    /// A text or a scroll that is still going on.
    growing: Option<Record>,
}

impl Journal {
    pub fn record(&mut self, time: Instant, op: Op, at: Option<&Location>) {
        self.end_parts();
        self.emit(&Record::new(time, op, at));
    }

    /// Adds a character or a notch to the record that [`Self::end_parts`] will finish.
    pub fn record_part(&mut self, time: Instant, part: Op, at: &Location) {
        match (self.growing.as_mut().map(|record| &mut record.op), part) {
            (Some(Op::Text { text }), Op::Text { text: more }) => text.push_str(&more),
            (Some(Op::Scroll { dy, dx }), Op::Scroll { dy: down, dx: right }) => {
                (*dy, *dx) = (*dy + down, *dx + right)
            }
            (_, part) => self.growing = Some(Record::new(time, part, Some(at))),
        }
    }

    pub fn end_parts(&mut self) {
        if let Some(record) = self.growing.take() {
            self.emit(&record);
        }
    }

    pub fn looked_at(&mut self, area: Option<Rect>) {
        if let (Some(preview), Some(area)) = (&mut self.preview, area) {
            preview.looked_at(area);
        }
    }

    pub fn searched_for(&mut self, sought: &Picture, found: &[Sighting]) {
        if let Some(preview) = &mut self.preview {
            preview.searched_for(sought, found);
        }
    }

    pub fn showed(&mut self, width: u32, height: u32, pixels: Vec<Rgb>) {
        if let Some(preview) = &mut self.preview {
            preview.showed(width, height, &pixels);
        }
    }

    pub fn has_room(&self) -> bool {
        self.trace.as_ref().is_none_or(Outlet::has_room)
    }

    fn emit(&mut self, record: &Record) {
        if let Some(trace) = &self.trace {
            trace.write(&record.json_line());
        }
        if let Some(listing) = &mut self.listing {
            listing.add(record);
        }
        if let Some(preview) = &mut self.preview {
            preview.add(&record.op);
        }
    }
}

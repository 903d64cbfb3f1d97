//! The end of a run: let go, tidy up, report.

use std::{fs, path::PathBuf, sync::atomic::Ordering, time::Duration};

use super::Session;
use crate::{
    data::sources::Paint,
    failure::{Failure, Result, Status},
    os,
    text::{outlet::Outlet, printable},
};

/// How long a write may be stuck before a run that must end gives up on it.
pub const PATIENCE: Duration = Duration::from_millis(500);
/// A busy disk is slow, but unlike a reader it does not stop for good.
const PATIENCE_WITH_A_DISK: Duration = Duration::from_secs(10);
const PATIENCE_WITH_OUTPUT_AT_A_STOP: Duration = Duration::from_millis(25);

/// How a run ended.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ending {
    /// The exit status.
    pub status: Status,
    /// Why, unless the script finished or chose to be silent. It has been written to the messages.
    pub reason: Option<Failure>,
    /// The script's clock at the end.
    pub elapsed: Duration,
    /// How many input actions it made, counted as the rate limit counts them.
    pub actions: u64,
}

pub struct Outputs {
    pub output: Outlet,
    pub messages: Outlet,
    pub trace: Option<Outlet>,
    pub is_trace_on_disk: bool,
    pub preview: Option<PathBuf>,
    pub paint: Paint,
}

impl Session {
    pub(super) fn finish(&mut self, status: Status, reason: Option<Failure>) -> Ending {
        // A plugin that has trapped refuses the call, and the preview then has no frame.
        if self.outputs.preview.is_some() && self.gate().has_stage() {
            let _ = self
                .instance
                .with_gate(&mut self.gate, |instance| instance.redraw(status.is_stop()));
        }
        let gate = self.gate();
        let (elapsed, actions) = (
            Duration::from_micros(gate.now()),
            gate.journal().gauges.actions.load(Ordering::Relaxed),
        );
        let mut ending = Ending { status, reason, elapsed, actions };
        gate.close(status);
        let (journal, used_terminal) = (std::mem::take(gate.journal()), gate.used_terminal());
        self.gate = None;
        self.close_swaps();

        self.flush(&self.outputs.output, status, PATIENCE_WITH_OUTPUT_AT_A_STOP);
        let mut report = journal.listing.map(|listing| listing.render()).unwrap_or_default();
        report.extend(
            ending
                .reason
                .iter()
                .map(|reason| self.sources.quoter(self.outputs.paint).failure(reason)),
        );
        let wider_root = self.sources.files.take_wider_root();
        report.extend(wider_root.map(|root| self.outputs.paint.remark("note", &root.note())));
        let previewed = journal
            .preview
            .map_or(Ok(()), |preview| self.save_preview(preview.into_png(&self.caption(&ending))));
        if let (Some(path), Ok(())) = (&self.outputs.preview, &previewed) {
            report += &self
                .outputs
                .paint
                .remark("note", &format!("the preview is in {}", path.display()));
        }
        if let Some(trace) = &self.outputs.trace {
            if self.outputs.is_trace_on_disk {
                trace.flush(&self.control, || PATIENCE_WITH_A_DISK);
            } else {
                self.flush(trace, status, PATIENCE);
            }
        }
        // Output that could not be written, or a stop while it was, still counts against a finished script.
        if let (Err(late), true) =
            (previewed.and_then(|()| self.control.check_stop()), ending.status == Status::Finished)
        {
            report += &self.outputs.paint.failure(&late);
            (ending.status, ending.reason) = (late.status, Some(late));
        }
        self.outputs.messages.write(&report);
        self.flush(&self.outputs.messages, status, PATIENCE);
        if used_terminal || status == Status::Stopped && self.is_real {
            os::drain_terminal();
        }
        ending
    }

    /// Waits for a slow reader as any program would, unless the run was told to end.
    fn flush(&self, outlet: &Outlet, status: Status, patience_at_a_stop: Duration) {
        outlet.flush(&self.control, || match self.control.check_stop() {
            Err(_) => patience_at_a_stop,
            Ok(()) if status == Status::Limit => PATIENCE,
            Ok(()) => Duration::MAX,
        });
    }

    fn caption(&self, ending: &Ending) -> String {
        let (name, actions) =
            (self.sources.script.name(), printable::count(ending.actions, "action"));
        let end = ending.reason.as_ref().map_or("numbers give the order of clicks", |reason| {
            if reason.is_still_running { "still running" } else { &reason.message }
        });
        format!("{name}: {actions} in {}; {end}", printable::duration(ending.elapsed))
    }

    fn save_preview(&self, png: Result<Vec<u8>, png::EncodingError>) -> Result<()> {
        let Some(path) = &self.outputs.preview else { return Ok(()) };
        let bytes = png.map_err(|error| Failure::unwritable(path, error))?;
        fs::write(path, bytes).map_err(|error| Failure::unwritable(path, error))
    }
}

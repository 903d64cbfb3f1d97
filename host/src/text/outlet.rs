//! Output that is written on its own thread, so that a reader who stops reading cannot hold up a stop.

use std::{
    io::Write,
    sync::{Arc, Condvar, Mutex, PoisonError},
    thread::JoinHandle,
    time::{Duration, Instant},
};

use crate::{
    control::{Control, lock},
    failure::{Result, Status, plain},
    os,
};

/// With this much unwritten, the script waits for the reader.
const BACKLOG_BYTES: usize = 1 << 16;

/// Clones write to the same place. The thread ends when the last is dropped and all is written.
#[derive(Clone)]
pub struct Outlet(Arc<Handle>);

struct Handle {
    shared: Arc<Shared>,
    writer: Option<JoinHandle<()>>,
}

#[derive(Default)]
struct Shared {
    queue: Mutex<Queue>,
    filled: Condvar,
}

#[derive(Default)]
struct Queue {
    bytes: Vec<u8>,
    writing_since: Option<Instant>,
    closed: bool,
    awaited: bool,
}

impl Outlet {
    /// If `vital_as` names the output, a failure to write it ends the run.
    pub fn new(
        mut sink: Box<dyn Write + Send>,
        control: Control,
        vital_as: Option<&'static str>,
    ) -> Result<Self> {
        let shared = Arc::new(Shared::default());
        let kept = shared.clone();
        let writer = os::start_thread(move || {
            while let Some(bytes) = shared.take() {
                if let (Err(error), Some(name)) =
                    (sink.write_all(&bytes).and_then(|()| sink.flush()), vital_as)
                {
                    control.stop_because(
                        Status::Usage.because(format!("cannot write {name}: {}", plain(error))),
                    );
                }
                let mut queue = lock(&shared.queue);
                queue.writing_since = None;
                if std::mem::take(&mut queue.awaited) {
                    control.wake();
                }
            }
        })?;
        Ok(Self(Arc::new(Handle { shared: kept, writer: Some(writer) })))
    }

    /// Never blocks.
    pub fn write(&self, text: &str) {
        let mut queue = lock(&self.0.shared.queue);
        if queue.is_flushed() {
            self.0.shared.filled.notify_one();
        }
        queue.bytes.extend_from_slice(text.as_bytes());
    }

    /// If this is false, the run's `Control` is woken when it may have changed.
    pub fn has_room(&self) -> bool {
        self.test(|queue| queue.bytes.len() < BACKLOG_BYTES)
    }

    /// Waits until all is written, or until one write has been stuck for longer than `patience` says.
    pub fn flush(&self, control: &Control, patience: impl Fn() -> Duration) {
        loop {
            let seen = control.changes();
            let writing_since = lock(&self.0.shared.queue).writing_since;
            let is_stuck = writing_since.is_some_and(|since| since.elapsed() > patience());
            if is_stuck || self.test(Queue::is_flushed) {
                return;
            }
            control.wait(seen, Duration::from_millis(10));
        }
    }

    fn test(&self, condition: impl Fn(&Queue) -> bool) -> bool {
        let mut queue = lock(&self.0.shared.queue);
        let holds = condition(&queue);
        queue.awaited |= !holds;
        holds
    }
}

impl Queue {
    fn is_flushed(&self) -> bool {
        self.bytes.is_empty() && self.writing_since.is_none()
    }
}

impl Shared {
    fn take(&self) -> Option<Vec<u8>> {
        let waited = self
            .filled
            .wait_while(lock(&self.queue), |queue| queue.bytes.is_empty() && !queue.closed);
        let mut queue = waited.unwrap_or_else(PoisonError::into_inner);
        queue.writing_since = (!queue.bytes.is_empty()).then(Instant::now);
        queue.writing_since.map(|_| std::mem::take(&mut queue.bytes))
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        let mut queue = lock(&self.shared.queue);
        queue.closed = true;
        let is_idle = queue.is_flushed();
        drop(queue);
        self.shared.filled.notify_one();
        // Wine can crash a process that exits while one of its threads is ending.
        if let Some(writer) = self.writer.take().filter(|_| cfg!(windows) && is_idle) {
            let _ = writer.join();
        }
    }
}

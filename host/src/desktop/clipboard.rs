//! The clipboard of X11, Windows and macOS. It is served on a thread of its own, since the program
//! that owns the text may take seconds to answer, or never do.

use std::{
    sync::mpsc::{self, Receiver, Sender},
    time::Duration,
};

use arboard::Error;

use super::{Clipboard, Pending};
use crate::{
    failure::{Result, Status},
    os,
};

/// On X11, copied text goes with the process unless a clipboard manager takes it over in this time.
const HAND_OVER_TIME: Duration = Duration::from_millis(200);

type Job = Box<dyn FnOnce(&mut Option<arboard::Clipboard>) + Send>;

/// Opens nothing until it is used.
#[derive(Default)]
pub struct SystemClipboard {
    server: Option<Server>,
    has_copied: bool,
}

struct Server {
    jobs: Sender<Job>,
    /// Disconnects when the thread has closed the clipboard.
    closed: Receiver<()>,
}

impl Server {
    fn start() -> Result<Self> {
        let ((jobs, queue), (open, closed)) = (mpsc::channel::<Job>(), mpsc::channel());
        os::start_thread(move || {
            let mut clipboard = None;
            queue.into_iter().for_each(|job| job(&mut clipboard));
            drop(clipboard);
            drop(open);
        })?;
        Ok(Self { jobs, closed })
    }
}

impl SystemClipboard {
    fn request<T: Send + 'static>(
        &mut self,
        action: impl FnOnce(&mut arboard::Clipboard) -> Result<T, Error> + Send + 'static,
    ) -> Pending<T> {
        let (answer, pending) = mpsc::channel();
        let server = match self.server.take().map_or_else(Server::start, Ok) {
            Ok(server) => self.server.insert(server),
            Err(failure) => {
                let _ = answer.send(Err(failure));
                return pending;
            }
        };
        let job = move |kept: &mut Option<arboard::Clipboard>| {
            let opened = kept.take().map_or_else(arboard::Clipboard::new, Ok);
            let result = opened.and_then(|clipboard| action(kept.insert(clipboard)));
            let _ = answer.send(result.map_err(|error| {
                Status::NoDesktop.because(format!("the clipboard cannot be used: {error}"))
            }));
        };
        let _ = server.jobs.send(Box::new(job));
        pending
    }
}

impl Clipboard for SystemClipboard {
    fn paste(&mut self) -> Pending<String> {
        self.request(|clipboard| match clipboard.get_text() {
            Err(Error::ContentNotAvailable | Error::ConversionFailure) => Ok(String::new()),
            text => text,
        })
    }

    fn copy(&mut self, text: String) -> Pending<()> {
        self.has_copied = true;
        self.request(|clipboard| clipboard.set_text(text))
    }
}

impl Drop for SystemClipboard {
    fn drop(&mut self) {
        if let Some(Server { jobs, closed }) = self.server.take().filter(|_| self.has_copied) {
            drop(jobs);
            let _ = closed.recv_timeout(HAND_OVER_TIME);
        }
    }
}

//! The clipboard of X11, Windows and macOS. It is served on a thread of its own, since the program
//! that owns the text may take seconds to answer, or never do.

use std::{
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::Duration,
};

use arboard::Error;

use super::{Clipboard, Pending};
use crate::failure::Status;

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
    fn start() -> Self {
        let ((jobs, queue), (open, closed)) = (mpsc::channel::<Job>(), mpsc::channel());
        thread::spawn(move || {
            let mut clipboard = None;
            queue.into_iter().for_each(|job| job(&mut clipboard));
            drop(clipboard);
            drop(open);
        });
        Self { jobs, closed }
    }
}

impl SystemClipboard {
    fn request<T: Send + 'static>(
        &mut self,
        action: impl FnOnce(&mut arboard::Clipboard) -> Result<T, Error> + Send + 'static,
    ) -> Pending<T> {
        let (answer, pending) = mpsc::channel();
        let job = move |kept: &mut Option<arboard::Clipboard>| {
            let opened = kept.take().map_or_else(arboard::Clipboard::new, Ok);
            let result = opened.and_then(|clipboard| action(kept.insert(clipboard)));
            let _ = answer.send(result.map_err(|error| {
                Status::NoDesktop.because(format!("the clipboard cannot be used: {error}"))
            }));
        };
        let _ = self.server.get_or_insert_with(Server::start).jobs.send(Box::new(job));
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

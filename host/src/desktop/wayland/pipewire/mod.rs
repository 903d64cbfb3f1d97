//! Receiving the screen through PipeWire. Its library is loaded when a portal's session begins, so
//! clickhost needs it neither to be built nor to start. The `pipewire` crate would link it.

mod library;
mod pod;
mod stream;

use std::{
    ffi::c_void,
    os::fd::{IntoRawFd, OwnedFd},
    ptr::{self, NonNull},
};

use self::library::Library;
pub use self::stream::Stream;
use crate::failure::{Failure, Result, Status};

/// A connection, with the thread on which PipeWire fills the streams.
pub struct Receiver {
    library: &'static Library,
    thread: NonNull<c_void>,
    context: *mut c_void,
    #[allow(clippy::vec_box, reason = "PipeWire keeps the address of each")]
    streams: Vec<Box<Stream>>,
}

// SAFETY: PipeWire's objects are used only before its thread starts, on that thread, and after it has
// stopped. What the streams share with others is behind a mutex.
unsafe impl Send for Receiver {}

impl Receiver {
    pub fn connect(socket: OwnedFd, nodes: &[u32]) -> Result<Self> {
        let library = Library::get()?;
        // SAFETY: each object is checked for null before it is used, and the thread is started last.
        // PipeWire takes the descriptor over.
        unsafe {
            let thread = (library.pw_thread_loop_new)(c"screen".as_ptr(), ptr::null());
            let thread =
                NonNull::new(thread).ok_or_else(|| failed("its modules cannot be loaded"))?;
            let events = (library.pw_thread_loop_get_loop)(thread.as_ptr());
            let context = (library.pw_context_new)(events, ptr::null_mut(), 0);
            let mut receiver = Self { library, thread, context, streams: Vec::new() };
            NonNull::new(context).ok_or_else(|| failed("its configuration cannot be loaded"))?;
            let core =
                (library.pw_context_connect_fd)(context, socket.into_raw_fd(), ptr::null_mut(), 0);
            let core = NonNull::new(core).ok_or_else(|| failed("it refuses the connection"))?;
            for node in nodes {
                receiver.streams.push(Stream::connect(library, core, *node)?);
            }
            let has_started = (library.pw_thread_loop_start)(thread.as_ptr()) == 0;
            has_started.then_some(receiver).ok_or_else(|| failed("its thread cannot be started"))
        }
    }

    /// In the order of the nodes.
    pub fn streams(&self) -> impl Iterator<Item = &Stream> {
        self.streams.iter().map(Box::as_ref)
    }
}

impl Drop for Receiver {
    fn drop(&mut self) {
        // SAFETY: the thread has stopped before anything goes. The context takes the connection and
        // its streams with it, while ours, which their last callbacks use, are still there.
        unsafe {
            (self.library.pw_thread_loop_stop)(self.thread.as_ptr());
            if !self.context.is_null() {
                (self.library.pw_context_destroy)(self.context);
            }
            (self.library.pw_thread_loop_destroy)(self.thread.as_ptr());
        }
    }
}

pub fn failed(cause: &str) -> Failure {
    Status::NoDesktop
        .because(format!("the screen cannot be read through PipeWire: {cause}"))
        .with_help("install the packages pipewire and wireplumber, and log in again")
}

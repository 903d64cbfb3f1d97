//! A plugin's own window.

use std::{
    panic::{self, AssertUnwindSafe},
    sync::{Arc, Mutex, OnceLock, mpsc},
    time::Duration,
};

use winit::{
    event_loop::{EventLoop, EventLoopProxy},
    window::Window,
};

use super::{
    app::App,
    link,
    link::{Request, Shared},
    system,
};
use crate::{
    bindings::{Point, Rgb, StageEvent},
    control::{Control, lock},
    failure::{Result, Status},
    os,
};

/// winit allows a process one event loop, so every stage shares this one's thread.
static EVENT_LOOP: OnceLock<Result<Mutex<EventLoopProxy<Request>>, String>> = OnceLock::new();

/// The window closes when this is dropped.
pub struct StageWindow(Arc<Shared>);

impl StageWindow {
    /// Closing the window stops `control`.
    pub fn open(title: String, size: (u32, u32), center: Point, control: Control) -> Result<Self> {
        let stage = Shared::new(size, control.clone());
        let (reply, opened) = mpsc::channel();
        send(Request::Open { stage: stage.clone(), title, center, reply })
            .and_then(|()| await_reply(&opened, &control))
            .or_else(|cause| {
                control.check_stop()?;
                Err(Status::NoDesktop
                    .because(format!("cannot open a window ({cause}); --dry-run needs none")))
            })?;
        Ok(Self(stage))
    }

    /// Whether windows can be opened here, or why not.
    pub fn probe() -> Result<(), String> {
        EVENT_LOOP.get_or_init(start_event_loop).as_ref()?;
        system::prepare_window(Window::default_attributes()).map(drop)
    }

    /// A frame that was not yet drawn is replaced, so a fast plugin builds no queue.
    pub fn show(&self, pixels: Vec<Rgb>) {
        if lock(&self.0.next_frame).replace(pixels).is_none() {
            let _ = send(Request::Show(self.0.clone()));
        }
    }

    pub fn take_events(&self) -> Vec<StageEvent> {
        std::mem::take(&mut lock(&self.0.events))
    }
}

impl Drop for StageWindow {
    fn drop(&mut self) {
        let _ = send(Request::Close(self.0.clone()));
    }
}

/// The window thread never answers once the display has gone.
fn await_reply(
    reply: &mpsc::Receiver<Result<(), String>>,
    control: &Control,
) -> Result<(), String> {
    loop {
        match reply.recv_timeout(Duration::from_millis(20)) {
            Err(mpsc::RecvTimeoutError::Timeout) => {
                control.check_stop().map_err(|stop| stop.message)?
            }
            answer => return answer.map_err(|error| error.to_string())?,
        }
    }
}

fn send(request: Request) -> Result<(), String> {
    let proxy = EVENT_LOOP.get_or_init(start_event_loop).as_ref()?;
    lock(proxy).send_event(request).map_err(|error| error.to_string())
}

fn start_event_loop() -> Result<Mutex<EventLoopProxy<Request>>, String> {
    let (reply, started) = mpsc::channel();
    os::start_thread(move || {
        let mut builder = EventLoop::with_user_event();
        match system::prepare_event_loop(&mut builder)
            .and_then(|()| builder.build().map_err(|error| error.to_string()))
        {
            Ok(event_loop) => {
                let _ = reply.send(Ok(Mutex::new(event_loop.create_proxy())));
                let _ = panic::catch_unwind(AssertUnwindSafe(|| {
                    event_loop.run_app(&mut App::default())
                }));
                link::lose_display();
            }
            Err(cause) => drop(reply.send(Err(cause))),
        }
    })
    .map_err(|failure| failure.message)?;
    started.recv().map_err(|_| "a library of the window system is missing".to_owned())?
}

//! A plugin's own window.

use std::{
    sync::{Arc, Mutex, OnceLock, mpsc},
    thread,
};

use winit::event_loop::{EventLoop, EventLoopProxy};

use super::{
    app::App,
    link::{Request, Shared},
    system,
};
use crate::{
    bindings::{Point, Rgb, StageEvent},
    control::{Control, lock},
    failure::{Result, Status},
};

/// winit allows a process one event loop, so every stage shares this one's thread.
static EVENT_LOOP: OnceLock<Result<Mutex<EventLoopProxy<Request>>, String>> = OnceLock::new();

/// The window closes when this is dropped.
pub struct StageWindow(Arc<Shared>);

impl StageWindow {
    /// Closing the window stops `control`.
    pub fn open(title: String, size: (u32, u32), center: Point, control: Control) -> Result<Self> {
        let stage = Arc::new(Shared {
            size,
            control,
            next_frame: Mutex::default(),
            events: Mutex::default(),
        });
        let (reply, opened) = mpsc::channel();
        send(Request::Open { stage: stage.clone(), title, center, reply })
            .and_then(|()| opened.recv().map_err(|error| error.to_string())?)
            .map_err(|cause| {
                Status::NoDesktop
                    .because(format!("cannot open a window ({cause}); --dry-run needs none"))
            })?;
        Ok(Self(stage))
    }

    /// Whether windows can be opened here, or why not.
    pub fn probe() -> Result<(), String> {
        EVENT_LOOP.get_or_init(start_event_loop).as_ref().map(drop).map_err(String::clone)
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

fn send(request: Request) -> Result<(), String> {
    let proxy = EVENT_LOOP.get_or_init(start_event_loop).as_ref()?;
    lock(proxy).send_event(request).map_err(|error| error.to_string())
}

fn start_event_loop() -> Result<Mutex<EventLoopProxy<Request>>, String> {
    let (reply, started) = mpsc::channel();
    thread::spawn(move || {
        let mut builder = EventLoop::with_user_event();
        match system::allow_any_thread(&mut builder)
            .and_then(|()| builder.build().map_err(|error| error.to_string()))
        {
            Ok(event_loop) => {
                let _ = reply.send(Ok(Mutex::new(event_loop.create_proxy())));
                let _ = event_loop.run_app(&mut App::default());
            }
            Err(cause) => drop(reply.send(Err(cause))),
        }
    });
    started.recv().map_err(|_| "a library of the window system is missing".to_owned())?
}

//! The stage's side of the event loop: its windows, and drawing into them.

use std::{error::Error, num::NonZero, sync::Arc};

use softbuffer::{Context, Surface};
use winit::{
    application::ApplicationHandler,
    dpi::{PhysicalPosition, PhysicalSize},
    event::WindowEvent,
    event_loop::{ActiveEventLoop, DeviceEvents},
    window::{Window, WindowButtons, WindowId},
};

use super::{
    input,
    link::{Request, Shared},
    system,
};
use crate::{
    bindings::{Point, Rgb},
    control::lock,
    failure::Status,
};

#[derive(Default)]
pub struct App {
    open: Vec<Open>,
}

struct Open {
    stage: Arc<Shared>,
    surface: Surface<Arc<Window>, Arc<Window>>,
    frame: Vec<Rgb>,
    /// Kept, since winit panics if it is asked while the display is going.
    size: PhysicalSize<u32>,
    keys: input::KeysDown,
}

impl ApplicationHandler<Request> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        // A stage hears its own window only.
        event_loop.listen_device_events(DeviceEvents::Never);
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, request: Request) {
        match request {
            Request::Open { stage, title, center, reply } => {
                let opened =
                    Open::new(event_loop, stage, title, center).map(|open| self.open.push(open));
                let _ = reply.send(opened.map_err(|error| error.to_string()));
            }
            // Not drawn here: winit reads no input while requests keep coming.
            Request::Show(stage) => {
                if let Some(open) = self.open.iter().find(|open| Arc::ptr_eq(&open.stage, &stage)) {
                    open.surface.window().request_redraw();
                }
            }
            Request::Close(stage) => self.open.retain(|open| !Arc::ptr_eq(&open.stage, &stage)),
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        let Some(open) = self.open.iter_mut().find(|open| open.surface.window().id() == id) else {
            return;
        };
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => {
                open.stage.control.stop_because(Status::Stopped.because("the window was closed"))
            }
            WindowEvent::RedrawRequested => open.draw(),
            WindowEvent::Resized(size) => open.size = size,
            // Wayland tells the scale only once the window is shown.
            WindowEvent::ScaleFactorChanged { mut inner_size_writer, .. } => {
                let size = PhysicalSize::<u32>::from(open.stage.size);
                let _ = inner_size_writer.request_inner_size(size);
                open.surface.window().set_min_inner_size(Some(size));
                open.surface.window().set_max_inner_size(Some(size));
            }
            event => input::queue(&event, &mut open.keys, &mut lock(&open.stage.events)),
        }
    }
}

impl Open {
    fn new(
        event_loop: &ActiveEventLoop,
        stage: Arc<Shared>,
        title: String,
        center: Point,
    ) -> Result<Self, Box<dyn Error>> {
        let (width, height) = stage.size;
        let corner = PhysicalPosition::new(
            (center.x - width as i32 / 2).max(0),
            (center.y - height as i32 / 2).max(0),
        );
        let attributes = Window::default_attributes()
            .with_title(title)
            .with_inner_size(PhysicalSize::new(width, height))
            .with_position(corner)
            .with_resizable(false)
            .with_enabled_buttons(WindowButtons::CLOSE | WindowButtons::MINIMIZE);
        let window = Arc::new(event_loop.create_window(system::prepare_window(attributes)?)?);
        let surface = Surface::new(&Context::new(window.clone())?, window)?;
        let (frame, size) = (vec![0; (width * height) as usize], PhysicalSize::new(width, height));
        Ok(Self { stage, surface, frame, size, keys: input::KeysDown::new() })
    }

    /// A tiling window manager may impose its own size, in which case the frame keeps to the top left.
    fn draw(&mut self) {
        if let Some(frame) = lock(&self.stage.next_frame).take() {
            self.frame = frame;
        }
        let size = self.size;
        let Some((width, height)) = NonZero::new(size.width).zip(NonZero::new(size.height)) else {
            return;
        };
        let Ok(mut buffer) =
            self.surface.resize(width, height).and_then(|()| self.surface.buffer_mut())
        else {
            return;
        };
        for (target, source) in buffer
            .chunks_mut(size.width as usize)
            .zip(self.frame.chunks(self.stage.size.0 as usize))
        {
            target
                .iter_mut()
                .zip(source)
                .for_each(|(pixel, color)| *pixel = color & 0xff_ffff | system::OPAQUE);
        }
        let _ = buffer.present();
    }
}

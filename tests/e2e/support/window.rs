use std::cell::RefCell;

use x11rb::{
    connection::Connection,
    properties::{WmSizeHints, WmSizeHintsSpecification},
    protocol::{Event, xproto::*},
    rust_connection::RustConnection,
    wrapper::ConnectionExt as _,
};

use super::{XServer, eventually};

/// A separate X client, which notes what its window receives.
pub struct TestWindow {
    pub id: u32,
    connection: RustConnection,
    root: u32,
    received: RefCell<Vec<String>>,
}

impl TestWindow {
    pub fn open(server: &XServer, title: &str, area: (i16, i16, u16, u16)) -> Self {
        let window = Self::create(server, title, area);
        window.connection.map_window(window.id).unwrap();
        eventually("the window is shown", || {
            window.connection.get_window_attributes(window.id).unwrap().reply().unwrap().map_state
                == MapState::VIEWABLE
        });
        window
    }

    pub fn create(
        server: &XServer,
        title: &str,
        (x, y, width, height): (i16, i16, u16, u16),
    ) -> Self {
        let (connection, _) = x11rb::connect(Some(&server.display)).unwrap();
        let id = connection.generate_id().unwrap();
        let events = EventMask::BUTTON_PRESS
            | EventMask::BUTTON_RELEASE
            | EventMask::KEY_PRESS
            | EventMask::KEY_RELEASE;
        let attributes = CreateWindowAux::new().event_mask(events).background_pixel(0);
        connection
            .create_window(
                0,
                id,
                server.root,
                x,
                y,
                width,
                height,
                0,
                WindowClass::INPUT_OUTPUT,
                0,
                &attributes,
            )
            .unwrap();
        connection
            .change_property8(
                PropMode::REPLACE,
                id,
                AtomEnum::WM_NAME,
                AtomEnum::STRING,
                title.as_bytes(),
            )
            .unwrap();
        // Static gravity makes a window manager put the client area, not its frame, at the position.
        let position = Some((WmSizeHintsSpecification::UserSpecified, x.into(), y.into()));
        WmSizeHints { position, win_gravity: Some(Gravity::STATIC), ..WmSizeHints::new() }
            .set_normal_hints(&connection, id)
            .unwrap();
        connection.sync().unwrap();
        Self { id, connection, root: server.root, received: RefCell::default() }
    }

    pub fn paint(&self, (x, y, width, height): (i16, i16, u16, u16), color: u32) {
        let context = self.connection.generate_id().unwrap();
        self.connection.create_gc(context, self.id, &CreateGCAux::new().foreground(color)).unwrap();
        self.connection
            .poly_fill_rectangle(self.id, context, &[Rectangle { x, y, width, height }])
            .unwrap()
            .check()
            .unwrap();
    }

    pub fn move_to(&self, x: i16, y: i16) {
        self.connection
            .configure_window(self.id, &ConfigureWindowAux::new().x(i32::from(x)).y(i32::from(y)))
            .unwrap();
        eventually("the window has moved", || {
            let corner = self
                .connection
                .translate_coordinates(self.id, self.root, 0, 0)
                .unwrap()
                .reply()
                .unwrap();
            (corner.dst_x, corner.dst_y) == (x, y)
        });
    }

    /// Gives it a title of any type, and no other.
    pub fn retitle(&self, kind: &str, title: &[u8]) {
        let kind =
            self.connection.intern_atom(false, kind.as_bytes()).unwrap().reply().unwrap().atom;
        self.connection
            .change_property8(PropMode::REPLACE, self.id, AtomEnum::WM_NAME, kind, title)
            .unwrap()
            .check()
            .unwrap();
    }

    pub fn destroy(&self) {
        self.connection.destroy_window(self.id).unwrap().check().unwrap();
    }

    /// All so far: `down BUTTON X Y` and `up ...` in the window's coordinates, `press KEYCODE`,
    /// `release KEYCODE`, and `close`.
    pub fn received(&self) -> Vec<String> {
        self.connection.sync().unwrap();
        let mut received = self.received.borrow_mut();
        while let Some(event) = self.connection.poll_for_event().unwrap() {
            received.extend(match event {
                Event::ButtonPress(event) => {
                    Some(format!("down {} {} {}", event.detail, event.event_x, event.event_y))
                }
                Event::ButtonRelease(event) => {
                    Some(format!("up {} {} {}", event.detail, event.event_x, event.event_y))
                }
                Event::KeyPress(event) => Some(format!("press {}", event.detail)),
                Event::KeyRelease(event) => Some(format!("release {}", event.detail)),
                Event::ClientMessage(_) => Some("close".into()),
                _ => None,
            });
        }
        received.clone()
    }

    pub fn count(&self, start: &str) -> usize {
        self.received().iter().filter(|event| event.starts_with(start)).count()
    }

    /// A window manager may hold a click back for a moment.
    #[track_caller]
    pub fn receives(&self, events: &[&str]) {
        eventually(&format!("the window received {events:?}"), || {
            self.received().len() >= events.len()
        });
        assert_eq!(self.received(), events);
    }
}

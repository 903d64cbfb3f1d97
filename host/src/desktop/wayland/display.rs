//! The connection to the compositor.

use std::{
    env,
    fs::File,
    io::{ErrorKind, Read},
    net::Shutdown,
    os::unix::{fs::FileExt, net::UnixStream},
    path::PathBuf,
    sync::Arc,
    time::{Duration, Instant},
};

use rustix::{
    event::{PollFd, PollFlags, Timespec, poll},
    net::{UCred, sockopt::socket_peercred},
};
use wayland_client::{
    Connection, Dispatch, EventQueue, Proxy, QueueHandle, WEnum,
    backend::WaylandError,
    globals::{GlobalList, GlobalListContents, registry_queue_init},
    protocol::{
        wl_keyboard::{self, WlKeyboard},
        wl_registry::{self, WlRegistry},
        wl_seat::{self, Capability, WlSeat},
    },
};

use super::events::on_event;
use crate::{
    desktop::{OnEnd, broken, unavailable},
    failure::{Failure, Result, Status, plain},
    os,
};

/// A seat without a pointer or a keyboard announces its first, and a program hears that only once it
/// has asked to. Nothing tells when they all have.
pub const FIRST_DEVICE_DELAY: Duration = Duration::from_millis(300);

pub struct Display {
    pub connection: Connection,
    pub path: PathBuf,
    pub compositor: UCred,
    globals: GlobalList,
    queue: EventQueue<Seat>,
    seat: Seat,
    /// A second connection, on which nothing is ever sent, and so only its end arrives.
    lifeline: Option<Arc<UnixStream>>,
}

/// The user's devices, as they were when clickhost connected.
#[derive(Default)]
pub struct Seat {
    pub has_pointer: bool,
    pub has_keyboard: bool,
    keymap: Option<(File, u32)>,
}

impl Display {
    pub fn connect() -> Result<Self> {
        let name = env::var_os("WAYLAND_DISPLAY").filter(|name| !name.is_empty());
        let name = name.ok_or_else(|| unavailable("WAYLAND_DISPLAY is not set"))?;
        let path = PathBuf::from(env::var_os("XDG_RUNTIME_DIR").unwrap_or_default()).join(name);
        let unreachable = |cause: String| {
            unavailable(format!("cannot reach a compositor at {}: {cause}", path.display()))
        };
        let socket = UnixStream::connect(&path).map_err(|error| unreachable(plain(error)))?;
        let compositor = socket_peercred(&socket).map_err(|error| unreachable(plain(error)))?;
        let connection =
            Connection::from_socket(socket).map_err(|error| unreachable(plain(error)))?;
        let (globals, queue) =
            registry_queue_init(&connection).map_err(|error| unreachable(plain(error)))?;
        let seat = Seat::default();
        Ok(Self { connection, path, compositor, globals, queue, seat, lifeline: None })
    }

    pub fn offers<I: Proxy>(&self) -> bool {
        !self.names_of::<I>().is_empty()
    }

    /// Each global of this kind, with its version.
    pub fn names_of<I: Proxy>(&self) -> Vec<(u32, u32)> {
        self.globals.contents().with_list(|globals| {
            let fitting = globals.iter().filter(|global| global.interface == I::interface().name);
            fitting.map(|global| (global.name, global.version)).collect()
        })
    }

    pub fn registry(&self) -> &WlRegistry {
        self.globals.registry()
    }

    pub fn bind<I, State>(&self, queue: &EventQueue<State>, newest: u32) -> Result<I>
    where
        I: Proxy + 'static,
        State: Dispatch<I, ()> + 'static,
    {
        self.globals.bind(&queue.handle(), 1..=newest, ()).map_err(|_| {
            Status::NoDesktop
                .because(format!("the compositor does not offer {}", I::interface().name))
                .with_help("`clickhost desktop` gives a program a desktop that has everything")
        })
    }

    pub fn read_seat(&mut self) -> Result<&Seat> {
        let seat: WlSeat = self.bind(&self.queue, 5)?;
        self.queue.roundtrip(&mut self.seat).map_err(broken)?;
        if self.seat.has_keyboard {
            seat.get_keyboard(&self.queue.handle(), ());
            self.queue.roundtrip(&mut self.seat).map_err(broken)?;
        }
        Ok(&self.seat)
    }

    /// The text of the keymap that came last, unless that has been taken.
    pub fn take_keymap(&mut self) -> Option<Vec<u8>> {
        let (file, length) = self.seat.keymap.take()?;
        let mut text = vec![0; length as usize];
        file.read_exact_at(&mut text, 0).ok().map(|()| text)
    }

    /// Takes in what the compositor has sent, without waiting for more.
    pub fn catch_up(&mut self) -> Result<()> {
        receive(&mut self.queue, &mut self.seat, Duration::ZERO)
    }

    pub fn watch_end(&mut self, on_end: OnEnd) {
        let Ok(mut socket) = UnixStream::connect(&self.path) else { return };
        self.lifeline = socket.try_clone().ok().map(Arc::new);
        let lifeline = self.lifeline.as_ref().map(Arc::downgrade).unwrap_or_default();
        let _ = os::start_thread(move || {
            let _ = socket.read_to_end(&mut Vec::new());
            if lifeline.strong_count() > 0 {
                on_end(Failure::lost_desktop());
            }
        });
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        // The compositor drops what it has not read when a client leaves.
        let _ = self.connection.roundtrip();
        if let Some(lifeline) = self.lifeline.take().and_then(Arc::into_inner) {
            let _ = lifeline.shutdown(Shutdown::Both);
        }
    }
}

/// Handles events until `is_done`, and returns false if that takes longer than `patience`.
pub fn await_events<State>(
    queue: &mut EventQueue<State>,
    state: &mut State,
    patience: Duration,
    is_done: impl Fn(&State) -> bool,
) -> Result<bool> {
    let start = Instant::now();
    while !is_done(state) {
        let Some(left) = patience.checked_sub(start.elapsed()) else { return Ok(false) };
        receive(queue, state, left)?;
    }
    Ok(true)
}

fn receive<State>(queue: &mut EventQueue<State>, state: &mut State, most: Duration) -> Result<()> {
    queue.flush().map_err(broken)?;
    if let Some(reading) = queue.prepare_read() {
        let (socket, most) = (reading.connection_fd(), Timespec::try_from(most).ok());
        if poll(&mut [PollFd::new(&socket, PollFlags::IN)], most.as_ref()) == Ok(1) {
            match reading.read() {
                Err(WaylandError::Io(error)) if error.kind() == ErrorKind::WouldBlock => {}
                read => drop(read.map_err(broken)?),
            }
        }
    }
    queue.dispatch_pending(state).map(drop).map_err(broken)
}

impl Dispatch<WlRegistry, GlobalListContents> for Seat {
    /// The list of globals keeps itself up to date.
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: wl_registry::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

on_event!(Seat, WlSeat, |seat, _, event| {
    if let wl_seat::Event::Capabilities { capabilities: WEnum::Value(devices) } = event {
        seat.has_pointer = devices.contains(Capability::Pointer);
        seat.has_keyboard = devices.contains(Capability::Keyboard);
    }
});

on_event!(Seat, WlKeyboard, |seat, _, event| {
    if let wl_keyboard::Event::Keymap { fd, size, .. } = event {
        seat.keymap = Some((fd.into(), size));
    }
});

//! One monitor's video. Frames come only when something changes, so the last is kept: not as a
//! copy, but by giving its buffer back only when the next has come.

use std::{
    cell::UnsafeCell,
    ffi::{CStr, c_char, c_int, c_void},
    ptr::NonNull,
    slice,
    sync::{Condvar, Mutex, PoisonError},
    time::{Duration, Instant},
};

use super::{
    failed,
    library::{Buffer, Cursor, Hook, Library, StreamEvents},
    pod,
};
use crate::{
    bindings::{Point, Rect},
    control::lock,
    failure::Result,
    pixels::picture::{Frame, Pixel},
};

const INPUT: u32 = 0;
/// To the given node and to no other, with the buffers mapped.
const CONNECTION_FLAGS: u32 = 1 | 1 << 7 | 1 << 2;
const UNCONNECTED: c_int = 0;
const CORRUPTED: i32 = 1;
const PATIENCE: Duration = Duration::from_secs(20);

static EVENTS: StreamEvents = StreamEvents {
    version: 0,
    destroy: None,
    state_changed,
    control_info: None,
    io_changed: None,
    param_changed,
    add_buffer: None,
    remove_buffer,
    process,
    drained: None,
};

pub struct Stream {
    library: &'static Library,
    object: NonNull<c_void>,
    hook: UnsafeCell<Hook>,
    latest: Mutex<Latest>,
    changed: Condvar,
}

#[derive(Default)]
struct Latest {
    size: (u32, u32),
    frame: Option<Kept>,
    /// Where the pointer is on this monitor, and since when.
    pointer: Option<(Instant, Point)>,
    trouble: Option<String>,
}

struct Kept {
    buffer: *mut Buffer,
    pixels: *const [Pixel],
    stride: usize,
}

impl Stream {
    /// # Safety
    ///
    /// `core` is a connection whose thread is not running, and it goes before the stream does.
    pub unsafe fn connect(
        library: &'static Library,
        core: NonNull<c_void>,
        node: u32,
    ) -> Result<Box<Self>> {
        let role = c"media.type=Video media.category=Capture media.role=Screen";
        // SAFETY: the caller vouches for the connection, and the box keeps the address that PipeWire
        // is given. A failure to connect is recorded in the box, so that it is not dropped early.
        unsafe {
            let properties = (library.pw_properties_new_string)(role.as_ptr());
            let object = (library.pw_stream_new)(core.as_ptr(), c"clickhost".as_ptr(), properties);
            let stream = Box::new(Self {
                library,
                object: NonNull::new(object).ok_or_else(|| failed("it makes no stream"))?,
                hook: UnsafeCell::default(),
                latest: Mutex::default(),
                changed: Condvar::new(),
            });
            let address = (&raw const *stream).cast();
            (library.pw_stream_add_listener)(object, stream.hook.get(), &EVENTS, address);
            let format = pod::wanted_format();
            if (library.pw_stream_connect)(
                object,
                INPUT,
                node,
                CONNECTION_FLAGS,
                &format.as_ptr(),
                1,
            ) < 0
            {
                lock(&stream.latest).trouble = Some("it cannot connect the stream".into());
            }
            Ok(stream)
        }
    }

    /// Shows the last frame with its corner at `origin`, and waits if there is none yet.
    pub fn look<T>(&self, origin: Point, look: impl FnOnce(&Frame) -> T) -> Result<T> {
        let is_empty = |latest: &mut Latest| latest.frame.is_none() && latest.trouble.is_none();
        let waited = self.changed.wait_timeout_while(lock(&self.latest), PATIENCE, is_empty);
        let (latest, _) = waited.unwrap_or_else(PoisonError::into_inner);
        match (&latest.trouble, &latest.frame) {
            (Some(trouble), _) => Err(failed(trouble)),
            (None, None) => Err(failed("no frame comes")),
            (None, Some(kept)) => {
                let (Point { x, y }, (width, height)) = (origin, latest.size);
                // SAFETY: the buffer is ours until it is given back or removed, and both take the lock.
                let pixels = unsafe { &*kept.pixels };
                Ok(look(&Frame { area: Rect { x, y, width, height }, pixels, stride: kept.stride }))
            }
        }
    }

    pub fn pointer(&self) -> Option<(Instant, Point)> {
        lock(&self.latest).pointer
    }

    /// # Safety
    ///
    /// This is PipeWire's thread, and the buffer was taken from this stream.
    unsafe fn give_back(&self, buffer: *mut Buffer) {
        // SAFETY: the caller vouches for that.
        unsafe { (self.library.pw_stream_queue_buffer)(self.object.as_ptr(), buffer) };
    }
}

/// `None` for a buffer that only tells of the cursor, or is too small.
///
/// # Safety
///
/// The buffer has been taken from a stream, and not given back.
unsafe fn frame_in(buffer: *mut Buffer, (width, height): (u32, u32)) -> Option<Kept> {
    // SAFETY: PipeWire keeps such a buffer's parts valid, and maps `length` bytes.
    let (bytes, chunk) = unsafe {
        let contents = &*(*buffer).contents;
        let data = contents
            .datas
            .as_ref()
            .filter(|data| contents.data_count > 0 && !data.bytes.is_null())?;
        (slice::from_raw_parts(data.bytes, data.length as usize), data.chunk.as_ref()?)
    };
    let stride = usize::try_from(chunk.stride).ok()? / size_of::<Pixel>();
    let count = stride * (height as usize).checked_sub(1)? + width as usize;
    let pixels = bytes.get(chunk.offset as usize..)?.as_chunks().0.get(..count)?;
    let is_whole =
        chunk.size > 0 && chunk.flags & CORRUPTED == 0 && stride >= width.max(1) as usize;
    is_whole.then_some(Kept { buffer, pixels, stride })
}

/// # Safety
///
/// As for [`frame_in`].
unsafe fn pointer_in(buffer: *mut Buffer) -> Option<Point> {
    // SAFETY: PipeWire keeps such a buffer's metadata valid, and the cursor's size is checked.
    let cursor = unsafe {
        let contents = &*(*buffer).contents;
        let mut metas = (0..contents.meta_count as usize).map(|index| &*contents.metas.add(index));
        let meta = metas.find(|meta| {
            meta.kind == pod::CURSOR_METADATA && meta.size as usize >= size_of::<Cursor>()
        })?;
        meta.data.cast::<Cursor>().as_ref()?
    };
    (cursor.id != 0).then_some(Point { x: cursor.x, y: cursor.y })
}

unsafe extern "C" fn process(stream: *const c_void) {
    // SAFETY: PipeWire calls this on its thread, with the address that it was given. Each buffer is
    // read only between being taken and being given back.
    unsafe {
        let stream = &*stream.cast::<Stream>();
        let take =
            || NonNull::new((stream.library.pw_stream_dequeue_buffer)(stream.object.as_ptr()));
        while let Some(buffer) = take().map(NonNull::as_ptr) {
            let mut latest = lock(&stream.latest);
            let pointer = pointer_in(buffer);
            if pointer != latest.pointer.map(|(_, point)| point) {
                latest.pointer = pointer.map(|point| (Instant::now(), point));
            }
            let spent = match frame_in(buffer, latest.size) {
                Some(frame) => latest.frame.replace(frame).map(|old| old.buffer),
                None => Some(buffer),
            };
            drop(latest);
            spent.into_iter().for_each(|buffer| stream.give_back(buffer));
        }
        stream.changed.notify_all();
    }
}

unsafe extern "C" fn remove_buffer(stream: *const c_void, buffer: *mut Buffer) {
    // SAFETY: it is the address that PipeWire was given.
    let stream = unsafe { &*stream.cast::<Stream>() };
    lock(&stream.latest).frame.take_if(|kept| kept.buffer == buffer);
}

unsafe extern "C" fn param_changed(stream: *const c_void, parameter: u32, value: *const u32) {
    if parameter != pod::CHOSEN_FORMAT || value.is_null() {
        return;
    }
    // SAFETY: PipeWire calls this on its thread, with the address that it was given. A value starts
    // with the length of its body, which follows a header of two words.
    unsafe {
        let stream = &*stream.cast::<Stream>();
        let format = slice::from_raw_parts(value, 2 + *value as usize / 4);
        let (size, mut latest) =
            (pod::video_size(format).unwrap_or_default(), lock(&stream.latest));
        let outgrown = if latest.size == size { None } else { latest.frame.take() };
        latest.size = size;
        drop(latest);
        outgrown.into_iter().for_each(|kept| stream.give_back(kept.buffer));
        let wanted = [pod::wanted_buffers(), pod::wanted_cursor()];
        let addresses = wanted.each_ref().map(|pod| pod.as_ptr());
        (stream.library.pw_stream_update_params)(stream.object.as_ptr(), addresses.as_ptr(), 2);
    }
}

unsafe extern "C" fn state_changed(
    stream: *const c_void,
    _: c_int,
    new: c_int,
    why: *const c_char,
) {
    // SAFETY: it is the address that PipeWire was given, and a reason is a C string.
    let (stream, why) =
        unsafe { (&*stream.cast::<Stream>(), (!why.is_null()).then(|| CStr::from_ptr(why))) };
    if new <= UNCONNECTED {
        let why = why.unwrap_or(c"the stream has ended");
        lock(&stream.latest).trouble = Some(why.to_string_lossy().into());
        stream.changed.notify_all();
    }
}

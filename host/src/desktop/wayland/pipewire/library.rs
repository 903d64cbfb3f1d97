//! The part of libpipewire's interface that a video stream needs. It has not changed since 0.3.

use std::{
    ffi::{c_char, c_int, c_void},
    ptr,
    sync::OnceLock,
};

use super::failed;
use crate::failure::Result;

type Object = *mut c_void;

macro_rules! functions {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        pub struct Library {
            $(pub $name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
            _file: libloading::Library,
        }

        fn load() -> Result<Library, libloading::Error> {
            // SAFETY: loading it runs nothing but its own set-up, the signatures are its headers',
            // and the functions are kept together with the file.
            unsafe {
                let file = libloading::Library::new("libpipewire-0.3.so.0")?;
                Ok(Library { $($name: *file.get(stringify!($name).as_bytes())?,)* _file: file })
            }
        }
    };
}

functions! {
    pw_init(*mut c_int, *mut c_void);
    pw_thread_loop_new(*const c_char, *const c_void) -> Object;
    pw_thread_loop_get_loop(Object) -> Object;
    pw_thread_loop_start(Object) -> c_int;
    pw_thread_loop_stop(Object);
    pw_thread_loop_destroy(Object);
    pw_context_new(Object, Object, usize) -> Object;
    pw_context_connect_fd(Object, c_int, Object, usize) -> Object;
    pw_context_destroy(Object);
    pw_properties_new_string(*const c_char) -> Object;
    pw_stream_new(Object, *const c_char, Object) -> Object;
    pw_stream_add_listener(Object, *mut Hook, *const StreamEvents, *const c_void);
    pw_stream_connect(Object, u32, u32, u32, *const *const u64, u32) -> c_int;
    pw_stream_update_params(Object, *const *const u64, u32) -> c_int;
    pw_stream_dequeue_buffer(Object) -> *mut Buffer;
    pw_stream_queue_buffer(Object, *mut Buffer) -> c_int;
}

impl Library {
    pub fn get() -> Result<&'static Self> {
        static LIBRARY: OnceLock<Result<Library>> = OnceLock::new();
        let loaded = LIBRARY.get_or_init(|| {
            let library = load().map_err(|error| failed(&error.to_string()))?;
            // SAFETY: it accepts having no command line.
            unsafe { (library.pw_init)(ptr::null_mut(), ptr::null_mut()) };
            Ok(library)
        });
        loaded.as_ref().map_err(Clone::clone)
    }
}

/// `spa_hook`, which is PipeWire's to fill.
pub type Hook = [usize; 6];

/// `pw_stream_events`, in version 0.
#[repr(C)]
pub struct StreamEvents {
    pub version: u32,
    pub destroy: Option<unsafe extern "C" fn()>,
    pub state_changed: unsafe extern "C" fn(*const c_void, c_int, c_int, *const c_char),
    pub control_info: Option<unsafe extern "C" fn()>,
    pub io_changed: Option<unsafe extern "C" fn()>,
    pub param_changed: unsafe extern "C" fn(*const c_void, u32, *const u32),
    pub add_buffer: Option<unsafe extern "C" fn()>,
    pub remove_buffer: unsafe extern "C" fn(*const c_void, *mut Buffer),
    pub process: unsafe extern "C" fn(*const c_void),
    pub drained: Option<unsafe extern "C" fn()>,
}

/// The start of `pw_buffer`.
#[repr(C)]
pub struct Buffer {
    pub contents: *const Contents,
}

/// `spa_buffer`.
#[repr(C)]
pub struct Contents {
    pub meta_count: u32,
    pub data_count: u32,
    pub metas: *const Meta,
    pub datas: *const Data,
}

/// `spa_meta`.
#[repr(C)]
pub struct Meta {
    pub kind: u32,
    pub size: u32,
    pub data: *const c_void,
}

/// The start of `spa_meta_cursor`.
#[repr(C)]
pub struct Cursor {
    /// 0 if there is none.
    pub id: u32,
    pub flags: u32,
    pub x: i32,
    pub y: i32,
}

/// `spa_data`.
#[repr(C)]
pub struct Data {
    pub kind: u32,
    pub flags: u32,
    pub descriptor: i64,
    pub map_offset: u32,
    pub length: u32,
    pub bytes: *const u8,
    pub chunk: *const Chunk,
}

/// `spa_chunk`.
#[repr(C)]
pub struct Chunk {
    pub offset: u32,
    pub size: u32,
    pub stride: i32,
    pub flags: i32,
}

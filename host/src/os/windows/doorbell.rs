//! A way to call a process that needs no process number, since those are reused. It is a named event,
//! announced by a file. Windows removes both when their owner ends.

use std::{
    env,
    fs::{self, File},
    io,
    os::windows::{
        fs::OpenOptionsExt,
        io::{AsRawHandle, HandleOrNull, OwnedHandle},
    },
    path::{Path, PathBuf},
    ptr, thread,
};

use directories::BaseDirs;
use windows_sys::Win32::{
    Foundation::{HANDLE, WAIT_OBJECT_0},
    Storage::FileSystem::FILE_FLAG_DELETE_ON_CLOSE,
    System::Threading::{
        CreateEventW, EVENT_MODIFY_STATE, INFINITE, OpenEventW, SetEvent, WaitForSingleObject,
    },
};

use super::succeeded;

pub fn usual_runtime_folder() -> PathBuf {
    let local =
        BaseDirs::new().map_or_else(env::temp_dir, |folders| folders.data_local_dir().into());
    local.join("clickhost").join("runtime")
}

/// Answers at its path until it is dropped.
pub struct Doorbell {
    _announcement: File,
}

impl Doorbell {
    pub fn install(
        folder: &Path,
        name: &str,
        answer: impl Fn() + Send + 'static,
    ) -> io::Result<Self> {
        let path = folder.join(name);
        // SAFETY: the name ends in a zero, and the handle is new. With no attributes, the event is
        // this user's alone.
        let event = unsafe { own(CreateEventW(ptr::null(), 0, 0, event_name(&path).as_ptr())) }?;
        let mut options = File::options();
        options.write(true).create_new(true).custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
        let announcement = options.open(&path)?;
        thread::Builder::new().spawn(move || {
            // SAFETY: this thread owns the handle.
            while unsafe { WaitForSingleObject(event.as_raw_handle(), INFINITE) } == WAIT_OBJECT_0 {
                answer();
            }
        })?;
        Ok(Self { _announcement: announcement })
    }

    /// Whether its owner lives. A file that a power cut has left is removed.
    pub fn is_answered(path: &Path) -> bool {
        !matches!(open(path), Ok(None))
    }

    pub fn ring(path: &Path) -> io::Result<()> {
        // SAFETY: the handle is open.
        open(path)?.map_or(Ok(()), |event| succeeded(unsafe { SetEvent(event.as_raw_handle()) }))
    }
}

fn open(path: &Path) -> io::Result<Option<OwnedHandle>> {
    // SAFETY: the name ends in a zero, and the handle is new.
    match unsafe { own(OpenEventW(EVENT_MODIFY_STATE, 0, event_name(path).as_ptr())) } {
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let _ = fs::remove_file(path);
            Ok(None)
        }
        opened => opened.map(Some),
    }
}

/// Global, so that the user's other sessions reach it too.
fn event_name(path: &Path) -> Vec<u16> {
    let hash = blake3::hash(path.file_name().unwrap_or_default().as_encoded_bytes());
    format!("Global\\clickhost-{hash}\0").encode_utf16().collect()
}

/// # Safety
///
/// `handle` must be null, or open and nobody else's.
unsafe fn own(handle: HANDLE) -> io::Result<OwnedHandle> {
    // SAFETY: the caller has promised that.
    unsafe { HandleOrNull::from_raw_handle(handle) }
        .try_into()
        .map_err(|_| io::Error::last_os_error())
}

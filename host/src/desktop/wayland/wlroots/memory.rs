//! Pixels that the compositor can read and write.

use std::{fs::File, io, os::fd::AsFd};

use memmap2::MmapMut;
use rustix::fs::{self, MemfdFlags, SealFlags};
use wayland_client::{
    Dispatch, QueueHandle,
    protocol::{
        wl_buffer::WlBuffer,
        wl_shm::{Format, WlShm},
        wl_shm_pool::WlShmPool,
    },
};

use crate::{
    desktop::broken,
    failure::{Result, plain},
};

#[derive(Clone, Copy, PartialEq)]
pub struct Shape {
    pub format: Format,
    pub width: u32,
    pub height: u32,
    /// In bytes.
    pub stride: u32,
}

pub struct SharedBuffer {
    pub object: WlBuffer,
    pub shape: Shape,
    pub bytes: MmapMut,
}

impl SharedBuffer {
    pub fn new<State>(shm: &WlShm, queue: &QueueHandle<State>, shape: Shape) -> Result<Self>
    where
        State: Dispatch<WlShmPool, ()> + Dispatch<WlBuffer, ()> + 'static,
    {
        let Shape { format, width, height, stride } = shape;
        let length = i32::try_from(u64::from(stride) * u64::from(height)).map_err(broken)?;
        let (file, bytes) = share(length as u64).map_err(|error| {
            broken(format!("no memory can be shared with it: {}", plain(error)))
        })?;
        let pool = shm.create_pool(file.as_fd(), length, queue, ());
        let object =
            pool.create_buffer(0, width as i32, height as i32, stride as i32, format, queue, ());
        pool.destroy();
        Ok(Self { object, shape, bytes })
    }
}

impl Drop for SharedBuffer {
    fn drop(&mut self) {
        self.object.destroy();
    }
}

fn share(length: u64) -> io::Result<(File, MmapMut)> {
    let file =
        File::from(fs::memfd_create("pixels", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?);
    file.set_len(length)?;
    fs::fcntl_add_seals(&file, SealFlags::SHRINK)?;
    // SAFETY: the file cannot shrink. The compositor writes to it only during a copy, and it is read
    // only once that is over.
    let bytes = unsafe { MmapMut::map_mut(&file)? };
    Ok((file, bytes))
}

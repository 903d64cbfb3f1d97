//! The machine code that the build script has made of a built-in plugin.
//!
//! Copying it takes longer than all the rest of detection. So where it can, it runs where it lies in
//! clickhost's own file, and only the pages that are used are ever read.

use std::{
    ptr::NonNull,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use wasmtime::{Config, CustomCodeMemory, Engine, component::Component};

const PAGE: usize = 4096;
/// Other processors have larger pages, or an instruction cache that would have to be flushed.
const CAN_RUN_IN_PLACE: bool = cfg!(all(target_os = "linux", target_arch = "x86_64"));

/// Bytes that start a page.
#[repr(C, align(4096))]
pub struct Aligned<T: ?Sized>(pub T);

pub struct Precompiled {
    /// The code and then the plugin's hash, or nothing.
    file: &'static [u8],
    /// Wasmtime knows code by its address, so only one component can use these pages.
    is_taken: AtomicBool,
}

impl Precompiled {
    /// # Safety
    ///
    /// `file` must be what the build script wrote, since it runs as native code. It must start a page.
    pub const unsafe fn new(file: &'static [u8]) -> Self {
        Self { file, is_taken: AtomicBool::new(false) }
    }

    /// `None` if there is no code, or it is for other settings or needs more of the processor.
    pub fn load(&self, engine: &Engine) -> Option<(Component, blake3::Hash)> {
        let (code, digest) = self.file.split_last_chunk()?;
        let is_in_place = CAN_RUN_IN_PLACE && !self.is_taken.swap(true, Ordering::Relaxed);
        // SAFETY: Wasmtime has made this code, and it is a constant that outlives every component.
        let component = unsafe {
            if is_in_place {
                Component::deserialize_raw(engine, NonNull::from(code))
            } else {
                Component::deserialize(engine, code)
            }
        };
        Some((component.ok()?, blake3::Hash::from_bytes(*digest)))
    }
}

/// By itself, Wasmtime makes only its own copies of code executable.
pub fn allow_running_in_place(config: &mut Config) {
    if CAN_RUN_IN_PLACE {
        config.with_custom_code_memory(Some(Arc::new(AnyPages)));
    }
}

struct AnyPages;

impl CustomCodeMemory for AnyPages {
    fn required_alignment(&self) -> usize {
        PAGE
    }

    #[cfg(unix)]
    fn publish_executable(&self, code: *const u8, length: usize) -> wasmtime::Result<()> {
        let access = libc::PROT_READ | libc::PROT_EXEC;
        // SAFETY: Wasmtime passes whole pages that hold only its code, and has finished writing them.
        match unsafe { libc::mprotect(code.cast_mut().cast(), length, access) } {
            0 => Ok(()),
            _ => Err(std::io::Error::last_os_error().into()),
        }
    }

    #[cfg(not(unix))]
    fn publish_executable(&self, _code: *const u8, _length: usize) -> wasmtime::Result<()> {
        Err(std::io::Error::from(std::io::ErrorKind::Unsupported).into())
    }

    /// A copy is about to be unmapped, and a constant must never become writable.
    fn unpublish_executable(&self, _code: *const u8, _length: usize) -> wasmtime::Result<()> {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use wasmtime::{Store, component::Linker};

    use super::*;
    use crate::plugin::{compiler, settings};

    const SEVEN: &str = r#"(component
        (core module $m (func (export "f") (result i32) i32.const 7))
        (core instance $i (instantiate $m))
        (func (export "seven") (result u32) (canon lift (core func $i "f"))))"#;

    fn precompiled_with(config: &Config) -> Precompiled {
        let source = wat::parse_str(SEVEN).unwrap();
        let code = Engine::new(config).unwrap().precompile_component(&source).unwrap();
        let file = [&code[..], blake3::hash(b"seven").as_bytes()].concat();
        let pages = &mut Box::leak(Box::new(Aligned([0; 1 << 18]))).0[..file.len()];
        pages.copy_from_slice(&file);
        // SAFETY: it is laid out as the build script does it.
        unsafe { Precompiled::new(pages) }
    }

    #[test]
    fn code_runs_in_place_and_again_as_a_copy() {
        let (engine, precompiled) =
            (compiler::engine().unwrap(), precompiled_with(&settings::usual()));
        let loads = [(); 2].map(|()| precompiled.load(&engine).unwrap());
        let is_in_place =
            |component: &Component| component.image_range().start == precompiled.file.as_ptr();
        assert_eq!([is_in_place(&loads[0].0), is_in_place(&loads[1].0)], [CAN_RUN_IN_PLACE, false]);
        for (component, digest) in loads {
            let mut store = Store::new(&engine, ());
            store.set_epoch_deadline(1);
            let instance = Linker::new(&engine).instantiate(&mut store, &component).unwrap();
            let seven = instance.get_typed_func::<(), (u32,)>(&mut store, "seven").unwrap();
            assert_eq!(
                (seven.call(&mut store, ()).unwrap(), digest),
                ((7,), blake3::hash(b"seven"))
            );
        }
    }

    #[test]
    fn code_that_cannot_be_interrupted_is_refused() {
        let precompiled = precompiled_with(settings::usual().epoch_interruption(false));
        assert!(precompiled.load(&compiler::engine().unwrap()).is_none());
    }
}

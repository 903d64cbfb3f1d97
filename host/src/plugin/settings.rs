//! What machine code depends on. The build script compiles with the same.

use wasmtime::Config;

pub fn usual() -> Config {
    let mut config = Config::new();
    config.epoch_interruption(true).wasm_backtrace_max_frames(None);
    // Every start would load these tables. Only Windows reads any, to pass a trap up to the host.
    config.generate_address_map(false).native_unwind_info(cfg!(windows));
    // A plugin is instantiated once or twice, so copying its data costs less than making an image of it.
    config.memory_init_cow(false);
    config
}

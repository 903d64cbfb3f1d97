//! From WebAssembly to machine code, in bounded time and memory.
//!
//! Cranelift cannot be interrupted, and a small function can cost it gigabytes. So it runs in a helper
//! process, which ends itself at either bound.

use std::{
    io::{self, Read, Write},
    process::{self, Command, Stdio},
    thread,
    time::{Duration, Instant},
};

use wasmtime::{Engine, component::Component};

use super::{memory, precompiled, settings, source};
use crate::{
    failure::{Failure, Result, Status, plain},
    os::{self, Helper},
    policy::limits,
};

const WATCH_INTERVAL: Duration = Duration::from_millis(5);

pub fn engine() -> wasmtime::Result<Engine> {
    let mut config = settings::usual();
    config.max_wasm_stack(limits::STACK_BYTES);
    precompiled::allow_running_in_place(&mut config);
    if os::is_address_space_limited() {
        // Each memory would reserve over 4 GiB, to spare its code the checks of bounds.
        config
            .memory_reservation(0)
            .memory_guard_size(1 << 16)
            .memory_reservation_for_growth(16 << 20);
    }
    Engine::new(&config)
}

/// The component, and its machine code for the cache.
pub fn compile(engine: &Engine, origin: &str, bytes: &[u8]) -> Result<(Component, Vec<u8>)> {
    let named =
        |failure: Failure| Failure { message: format!("{origin} {}", failure.message), ..failure };
    let code = Helper::Compiler
        .command()
        .map_or_else(|| compile_here(engine, bytes), |helper| ask(helper, bytes))
        .map_err(named)?;
    // SAFETY: Wasmtime has just made this code, in this process or in a copy of this program.
    let component = unsafe { Component::deserialize(engine, &code) };
    Ok((component.map_err(|error| named(explain(&error)))?, code))
}

/// The helper's side. It writes the code, or else the failure's message, and exits with the status.
pub fn serve() -> ! {
    let mut length = [0; size_of::<usize>()];
    let mut bytes = Vec::new();
    let received = io::stdin().read_exact(&mut length).and_then(|()| {
        io::stdin().take(usize::from_ne_bytes(length) as u64).read_to_end(&mut bytes)
    });
    let end_with_clickhost = || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        answer(Err(Status::Terminated.because("is no longer wanted")))
    };
    answer(
        received
            .and_then(|_| thread::Builder::new().spawn(end_with_clickhost))
            .and_then(|_| thread::Builder::new().spawn(|| answer(Err(await_bound()))))
            .map_err(unstarted)
            .and_then(|_| engine().map_err(|error| explain(&error)))
            .and_then(|engine| compile_here(&engine, &bytes)),
    )
}

fn compile_here(engine: &Engine, bytes: &[u8]) -> Result<Vec<u8>> {
    let binary = source::binary_form(bytes).map_err(|cause| Status::PluginFault.because(cause))?;
    let code = engine.precompile_component(&binary).map_err(|error| explain(&error))?;
    if code.len() > limits::CODE_BYTES {
        return Err(too_much(&format!("the {} of machine code", limits::size(limits::CODE_BYTES))));
    }
    Ok(code)
}

fn ask(mut helper: Command, bytes: &[u8]) -> Result<Vec<u8>> {
    let mut child = helper.stdout(Stdio::piped()).spawn().map_err(unstarted)?;
    // Kept open, since the helper takes its closing for clickhost's end.
    let mut input = child.stdin.take();
    if let Some(input) = &mut input {
        let _ = input.write_all(&bytes.len().to_ne_bytes()).and_then(|()| input.write_all(bytes));
    }
    let output = child.wait_with_output().map_err(unstarted)?;
    let mut statuses = [Status::Finished, Status::Limit, Status::PluginFault].into_iter();
    match statuses.find(|status| output.status.code() == Some(status.code().into())) {
        Some(Status::Finished) => Ok(output.stdout),
        Some(status) => Err(status.because(String::from_utf8_lossy(&output.stdout))),
        None => Err(Status::Limit
            .because(format!("is more than the compiler could take here ({})", output.status))),
    }
}

fn await_bound() -> Failure {
    let start = Instant::now();
    loop {
        thread::sleep(WATCH_INTERVAL);
        // On a busy machine, time passes that the plugin has not cost.
        if start.elapsed() > limits::COMPILING_TIME && os::processor_time() > limits::COMPILING_WORK
        {
            return too_much(&format!(
                "the {}",
                humantime::format_duration(limits::COMPILING_TIME)
            ));
        }
        if os::resident_memory().is_some_and(|bytes| bytes > limits::COMPILING_BYTES) {
            return too_much(&format!("the {} of memory", limits::size(limits::COMPILING_BYTES)));
        }
    }
}

/// The lock is held to the end, so only the first of the helper's threads answers.
fn answer(result: Result<Vec<u8>>) -> ! {
    let (status, bytes) = result.map_or_else(
        |failure| (failure.status, failure.message.into_bytes()),
        |code| (Status::Finished, code),
    );
    let mut output = io::stdout().lock();
    let written = output.write_all(&bytes).and_then(|()| output.flush());
    process::exit(if written.is_ok() { status } else { Status::Terminated }.code().into())
}

fn explain(error: &wasmtime::Error) -> Failure {
    match memory::system_refusal(error) {
        Some(refusal) => {
            Failure { message: format!("cannot be loaded: {}", refusal.message), ..refusal }
        }
        None => {
            let cause = error.root_cause().to_string();
            Status::PluginFault.because(format!(
                "is not a valid WebAssembly component: {}",
                source::first_line(&cause)
            ))
        }
    }
}

fn too_much(bound: &str) -> Failure {
    Status::Limit.because(format!("needs more than {bound} that compiling a plugin may take"))
}

fn unstarted(error: io::Error) -> Failure {
    Status::Limit.because(format!(
        "cannot be compiled, since the system gives no process for that: {}",
        plain(error)
    ))
}

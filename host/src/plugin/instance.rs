//! One live copy of a plugin. Every call into it is bounded, and every way to fail becomes a `Failure`.

use std::{sync::Arc, time::Duration};

use wasmtime::{Store, Trap, UpdateDeadline, component};

use super::{
    Plugin, memory,
    state::{Imports, Phase},
};
use crate::{
    bindings::{
        self, Deed, Description, Draft, Findings, Outcome, Rgb, Spot,
        exports::clickhost::plugin::dialect::Guest,
        writer::{Writer, exports::clickhost::plugin::scribe},
    },
    control::Control,
    data::{files::Files, script::Script},
    failure::{Failure, Result, Status},
    gate::Gate,
    policy::{limits, limits::Limits},
    text::printable,
};

/// A 16 MiB script takes longer to compile than any step should take.
const CHECK_TIME_FACTOR: u32 = 4;
const REDRAW_TIME_AT_A_STOP: Duration = Duration::from_millis(250);

pub struct Instance {
    pub plugin: Plugin,
    store: Store<Imports>,
    exports: bindings::Plugin,
    component: component::Instance,

    limits: Limits,
}

impl Instance {
    pub fn new(plugin: &Plugin, limits: &Limits, control: Control) -> Result<Self> {
        let mut store = Store::new(plugin.runtime.engine(), Imports::new(limits.memory, control));
        store.limiter(Imports::limiter);
        store.set_hostcall_fuel(limits::HOST_CALL_BYTES);
        store.epoch_deadline_callback(|mut store| {
            store.data_mut().tick()?;
            Ok(UpdateDeadline::Continue(1))
        });
        begin(&mut store, Phase::Load, limits.step_time);
        let (exports, component) = plugin
            .linked
            .instance_pre()
            .instantiate(&mut store)
            .and_then(|component| Ok((bindings::Plugin::new(&mut store, &component)?, component)))
            .map_err(|error| explain(plugin, store.data_mut(), error))?;
        Ok(Self { plugin: plugin.clone(), store, exports, component, limits: limits.clone() })
    }

    pub fn describe(&mut self) -> Result<Description> {
        let mut description =
            self.call(Phase::Describe, |guest, store| guest.call_describe(store))?;
        for text in [&mut description.name, &mut description.version] {
            *text = printable::line(&printable::shorten(text, 64));
        }
        Ok(description)
    }

    pub fn detect(&mut self, name: &str, text: &str) -> Result<u32> {
        self.call(Phase::Detect, |guest, store| guest.call_detect(store, name, text))
    }

    /// Also returns the first read that was refused, which the plugin saw only as an error.
    pub fn check(
        &mut self,
        script: &Script,
        files: Arc<Files>,
    ) -> Result<(Findings, Option<Failure>)> {
        self.store.data_mut().offer_files(files);
        let findings =
            self.call(Phase::Check, |guest, store| guest.call_check(store, &script.source()))?;
        Ok((findings, self.store.data_mut().take_refused_read()))
    }

    /// The run may have another `control` than the check had.
    pub fn start(&mut self, seed: u64, control: Control) -> Result<()> {
        self.store.data_mut().obey(control);
        self.call(Phase::Start, |guest, store| guest.call_start(store, seed))
    }

    pub fn step(&mut self, budget: u32) -> Result<Outcome> {
        self.call(Phase::Step, |guest, store| guest.call_step(store, budget))
    }

    pub fn snapshot(&mut self) -> Result<Vec<u8>> {
        // A snapshot may hold screenshots, so only the memory that it came from bounds it.
        self.store.set_hostcall_fuel(self.limits.memory);
        let state = self.call(Phase::Snapshot, |guest, store| guest.call_snapshot(store));
        self.store.set_hostcall_fuel(limits::HOST_CALL_BYTES);
        state
    }

    pub fn restore(&mut self, state: &[u8]) -> Result<()> {
        self.call(Phase::Restore, |guest, store| guest.call_restore(store, state))?.map_err(
            |cause| {
                Status::PluginFault
                    .because(format!("{} rejects the snapshot: {cause}", self.plugin.origin))
            },
        )
    }

    /// A user who has stopped the run does not wait long for its last frame.
    pub fn redraw(&mut self, is_stopped: bool) -> Result<()> {
        if is_stopped {
            self.limits.step_time = self.limits.step_time.min(REDRAW_TIME_AT_A_STOP);
        }
        self.call(Phase::Redraw, |guest, store| guest.call_redraw(store))
    }

    /// `None` if the plugin does not write its language.
    pub fn write(&mut self, deeds: &[Deed], window: Option<Spot>) -> Result<Option<Draft>> {
        self.call_scribe(|scribe, store| scribe.call_write(store, deeds, window))
    }

    pub fn spell_color(&mut self, color: Rgb) -> Result<Option<String>> {
        let spelling = self.call_scribe(|scribe, store| scribe.call_spell_color(store, color))?;
        Ok(spelling.flatten().map(|text| printable::line(&printable::shorten(&text, 64))))
    }

    fn call_scribe<T>(
        &mut self,
        call: impl FnOnce(&scribe::Guest, &mut Store<Imports>) -> wasmtime::Result<T>,
    ) -> Result<Option<T>> {
        let Ok(writer) = Writer::new(&mut self.store, &self.component) else { return Ok(None) };
        self.call(Phase::Scribe, |_, store| call(writer.clickhost_plugin_scribe(), store)).map(Some)
    }

    /// Lends the gate for one call. An instance without it can reach nothing but the files.
    pub fn with_gate<T>(
        &mut self,
        gate: &mut Option<Box<Gate>>,
        call: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.store.data_mut().exchange_gate(gate);
        let result = call(self);
        self.store.data_mut().exchange_gate(gate);
        result
    }

    fn call<T>(
        &mut self,
        phase: Phase,
        call: impl FnOnce(&Guest, &mut Store<Imports>) -> wasmtime::Result<T>,
    ) -> Result<T> {
        let factor = if phase == Phase::Check { CHECK_TIME_FACTOR } else { 1 };
        begin(&mut self.store, phase, self.limits.step_time.saturating_mul(factor));
        call(self.exports.clickhost_plugin_dialect(), &mut self.store)
            .map_err(|error| explain(&self.plugin, self.store.data_mut(), error))
    }
}

fn begin(store: &mut Store<Imports>, phase: Phase, time: Duration) {
    store.data_mut().begin(phase, time);
    store.set_epoch_deadline(1);
}

fn explain(plugin: &Plugin, imports: &mut Imports, error: wasmtime::Error) -> Failure {
    if let Some(failure) = error.downcast_ref::<Failure>() {
        return failure.clone();
    }
    if error.downcast_ref::<Trap>() == Some(&Trap::StackOverflow) {
        return Status::Limit.because(format!(
            "the plugin overflowed its {} of stack",
            limits::size(limits::STACK_BYTES)
        ));
    }
    if let Some(failure) = memory::system_refusal(&error) {
        return failure;
    }
    let cause = error.root_cause().to_string();
    // Wasmtime keeps the types of these two errors private. Tests pin their wording.
    if cause.contains("fuel allocated for hostcalls") {
        return Status::Limit.because(format!(
            "the plugin passed more than {} to the host in one call",
            limits::size(limits::HOST_CALL_BYTES)
        ));
    }
    if cause.contains("resource limit exceeded") {
        return Status::Limit.because(format!("the plugin has too many parts: {cause}"));
    }
    let cause = imports.take_panic_message().map_or(cause, |message| message.replace('\n', " "));
    Status::PluginFault.because(format!(
        "{} faulted in {}: {cause}",
        plugin.origin,
        imports.phase().name()
    ))
}

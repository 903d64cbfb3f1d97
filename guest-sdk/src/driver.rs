//! Drives a [`Dialect`] through the calls of the plugin interface.

use std::{any::Any, cell::RefCell, marker::PhantomData, rc::Rc};

use crate::{
    Description, Diagnostic, Dialect, Findings, Halt, Host, Location, Report, Script,
    bindings::exports::clickhost::plugin::dialect::{Guest, Outcome},
    foreign,
    host::{Carried, imports},
    snapshot,
};

const SAMPLE_BYTES: usize = 16 << 10;

/// A checked script, and its machine once that has been started or restored.
pub(crate) struct Driver<D: Dialect> {
    program: Rc<D::Program>,
    running: Option<(D, Host)>,
}

impl<D: Dialect> Driver<D> {
    pub(crate) fn check(script: &Script) -> (Self, Findings) {
        let mut report = Report::default();
        let program = Rc::new(D::compile(script, &mut report));
        warn_of_another_language::<D>(script, &mut report);
        (Self { program, running: None }, report.into_findings())
    }

    pub(crate) fn start(&mut self, seed: u64) {
        self.running = Some((D::start(self.program.clone()), Host::new(Carried::new(seed))));
    }

    pub(crate) fn step(&mut self, budget: u32) -> Outcome {
        let (machine, host) = self.running();
        match host.step(budget, |host| machine.run(host)) {
            Ok(()) | Err(Halt::Yield) => Outcome::Running,
            Err(Halt::Finished) => Outcome::Finished,
            Err(Halt::Failed(reason)) => Outcome::Failed(reason.map(|reason| reason.shortened())),
            Err(Halt::Stopped(reason)) => Outcome::Stopped(reason.map(|reason| reason.shortened())),
        }
    }

    pub(crate) fn snapshot(&mut self) -> Vec<u8> {
        let (machine, host) = self.running();
        snapshot::encode::<D>(host.carried(), &machine.save())
    }

    pub(crate) fn restore(&mut self, bytes: &[u8]) -> Result<(), String> {
        // Dropped first, so that two states never count against the memory limit together.
        self.running = None;
        let (carried, saved) = snapshot::decode::<D>(bytes)?;
        self.running = Some((D::restore(self.program.clone(), saved)?, Host::new(carried)));
        Ok(())
    }

    pub(crate) fn redraw(&mut self) {
        let (machine, host) = self.running();
        machine.redraw(host);
    }

    fn running(&mut self) -> &mut (D, Host) {
        self.running.as_mut().expect("the host calls start or restore first")
    }
}

/// The user has chosen the dialect, since detection would not have, and may know better.
fn warn_of_another_language<D: Dialect>(script: &Script, report: &mut Report) {
    let sample = &script.text[..script.text.floor_char_boundary(SAMPLE_BYTES)];
    let statements = || if D::detect(&script.name, sample) > 0 { u32::MAX } else { 0 };
    if let Some(language) = foreign::language(sample, statements) {
        let message = format!("this looks like {language}, which is no dialect of clickhost");
        report.push(Diagnostic::warning(Location::new("", 0, 0), message));
    }
}

thread_local! {
    // Boxed as `Any` because a static cannot be generic over the dialect.
    static DRIVER: RefCell<Option<Box<dyn Any>>> = const { RefCell::new(None) };
}

/// What [`export!`](crate::export) exports.
pub struct Exported<D>(PhantomData<D>);

impl<D: Dialect> Exported<D> {
    fn with_driver<T>(action: impl FnOnce(&mut Driver<D>) -> T) -> T {
        DRIVER.with_borrow_mut(|driver| {
            action(
                driver
                    .as_mut()
                    .and_then(|driver| driver.downcast_mut())
                    .expect("the host calls check first"),
            )
        })
    }
}

impl<D: Dialect> Guest for Exported<D> {
    fn describe() -> Description {
        D::describe()
    }

    fn detect(name: String, text: String) -> u32 {
        D::detect(&name, &text)
    }

    fn check(source: Script) -> Findings {
        std::panic::set_hook(Box::new(|panic| imports::progress::panicked(&panic.to_string())));
        let (driver, findings) = Driver::<D>::check(&source);
        DRIVER.set(Some(Box::new(driver)));
        findings
    }

    fn start(seed: u64) {
        Self::with_driver(|driver| driver.start(seed));
    }

    fn step(budget: u32) -> Outcome {
        Self::with_driver(|driver| driver.step(budget))
    }

    fn snapshot() -> Vec<u8> {
        Self::with_driver(Driver::snapshot)
    }

    fn restore(state: Vec<u8>) -> Result<(), String> {
        Self::with_driver(|driver| driver.restore(&state))
    }

    fn redraw() {
        Self::with_driver(Driver::redraw);
    }
}

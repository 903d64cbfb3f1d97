//! Pauses.

use clickhost_sdk::{Answer, Halt, Host, Instant, Point, Rect};
use serde::{Deserialize, Serialize};

use super::{Machine, ending::Cause};
use crate::{clause::Term, options::channels};

// In microseconds.
const PIXEL_INTERVAL: u64 = 3_000;
/// Waking up for the pointer is all that a pause costs.
const POINTER_INTERVAL: u64 = 100_000;
/// The last look at the pointer comes this long before the end, so that it does not make the pause late.
const LAST_LOOK: u64 = 300;

const NEVER: Instant = Instant::MAX;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Wait {
    Enter,
    Pause(Pause),
}

/// A wait for a time, a pixel or both, which a moved mouse cuts short.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Pause {
    pixel: Option<Pixel>,
    ends_at: Instant,
    gives_up_at: Instant,
    /// Where the pointer was at the start, or after the user paused the run.
    anchor: Point,
    #[serde(default)]
    anchored_at: Instant,
    pointer_due: Instant,
    wakes_at: Instant,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
struct Pixel {
    x: i32,
    y: i32,
    color: [i32; 3],
    /// Whether the pause is for the colour to come, rather than to go.
    wanted: bool,
}

impl Pause {
    fn scheduled(self, now: Instant) -> Self {
        let pixel_due = self.pixel.map_or(NEVER, |_| now + PIXEL_INTERVAL);
        let last_look = self.deadline().saturating_sub(LAST_LOOK);
        let pointer_due = if now < last_look { self.pointer_due.min(last_look) } else { NEVER };
        Self { wakes_at: pixel_due.min(pointer_due).min(self.deadline()), pointer_due, ..self }
    }

    fn deadline(&self) -> Instant {
        self.ends_at.min(self.gives_up_at)
    }
}

impl Machine {
    /// Starts a `pause` or, if the colour is not `wanted`, a `pausenot`.
    pub(super) fn pause(
        &mut self,
        values: &[Term],
        wanted: bool,
        host: &mut Host,
    ) -> Result<(), Halt> {
        self.evaluate(values, host)?;
        // Read first, so that the reads below are part of the pause and add nothing to it.
        let now = host.now();
        // A negative limit on a pixel wait is none.
        let after =
            |milliseconds: i32| u64::try_from(milliseconds).map_or(NEVER, |it| now + it * 1000);
        let pixel = if wanted && self.stack.len() == 1 {
            None
        } else {
            let Point { x, y } = self.take_point(host)?;
            Some(Pixel { x, y, color: self.stack.take(host)?, wanted })
        };
        let ends_at = match (self.stack.len(), pixel) {
            (0, _) => NEVER,
            (_, Some(_)) => after(self.stack.take::<1>(host)?[0]),
            (_, None) => after(self.stack.take::<1>(host)?[0].max(0)),
        };
        if let Some(pixel @ Pixel { x, y, color: [red, green, blue], .. }) = pixel {
            self.frame.skipped = false;
            if self.has_come(pixel, host) {
                return Ok(());
            }
            let verb = if wanted { "be" } else { "stop being" };
            host.waiting_for(&format!("pixel {x}, {y} to {verb} {red}, {green}, {blue}"));
        }
        let pause = Pause {
            pixel,
            ends_at,
            gives_up_at: pixel.and(self.frame.options.quit_after).map_or(NEVER, after),
            anchor: host.pointer(),
            anchored_at: now,
            pointer_due: now + POINTER_INTERVAL,
            wakes_at: now,
        };
        self.wait = Some(Wait::Pause(pause.scheduled(now)));
        Ok(())
    }

    /// Sleeps until there is something to look at, and looks.
    pub(super) fn keep_waiting(&mut self, host: &mut Host) -> Result<(), Halt> {
        let Some(Wait::Pause(mut pause)) = self.wait else {
            host.await_answer("", Answer::Enter)?;
            self.wait = None;
            return Ok(());
        };
        match pause.pixel {
            Some(Pixel { x, y, .. }) => host.await_change(
                Rect { x, y, width: 1, height: 1 },
                pause.wakes_at,
                pause.pointer_due.min(pause.deadline()),
            )?,
            None => host.sleep_until(pause.wakes_at)?,
        }
        self.wait = None;
        let now = host.now();
        let has_come = pause.pixel.is_some_and(|pixel| self.has_come(pixel, host));
        let is_over = has_come || now >= pause.deadline();
        if has_come || now >= pause.pointer_due {
            if self.has_strayed(pause.anchor, host) {
                let Some(paused_at) = host.last_pause().filter(|at| *at >= pause.anchored_at)
                else {
                    return self.abort(Cause::MouseMoved, host);
                };
                (pause.anchor, pause.anchored_at) = (host.pointer(), paused_at + 1);
            }
            pause.pointer_due = now + POINTER_INTERVAL;
        }
        if !is_over {
            self.wait = Some(Wait::Pause(pause.scheduled(now)));
        } else if pause.pixel.is_some() && !has_come {
            if pause.gives_up_at <= pause.ends_at {
                return self.abort(Cause::QuitAfter, host);
            }
            self.frame.skipped = true;
        }
        Ok(())
    }

    fn has_come(&self, pixel: Pixel, host: &mut Host) -> bool {
        let shades = self.frame.options.shades_of(pixel.color);
        shades.contain(channels(host.pixel(pixel.x, pixel.y))) == pixel.wanted
    }

    fn has_strayed(&self, Point { x, y }: Point, host: &mut Host) -> bool {
        let (pointer, [across, down]) = (host.pointer(), self.frame.options.mouse_tolerance);
        i64::from(pointer.x.abs_diff(x)) > across.into()
            || i64::from(pointer.y.abs_diff(y)) > down.into()
    }
}

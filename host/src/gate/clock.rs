//! The script's clock, real or virtual, and its time limit.

use std::time::{self, Duration};

use chrono::{Datelike, Local, NaiveDate, TimeDelta, Timelike};

use crate::{
    bindings::{DateTime, Instant},
    failure::{Failure, Result, Status},
    policy::limits,
};

/// A dry run may use this much real time even if its virtual limit is shorter.
const LEAST_REAL_TIME: Duration = Duration::from_secs(10);

pub struct Clock {
    /// Real time that has counted so far, and since when it has been counting again.
    counted: Duration,
    running_since: Option<time::Instant>,
    virtual_now: Option<Instant>,
    limit: Option<Duration>,
    limit_is_default: bool,
    readings: u32,
}

impl Clock {
    pub fn new(is_real: bool, timeout: Option<Duration>) -> Self {
        Self {
            counted: Duration::ZERO,
            running_since: None,
            virtual_now: (!is_real).then_some(0),
            limit: timeout.or((!is_real).then_some(limits::DRY_RUN_TIME)),
            limit_is_default: timeout.is_none(),
            readings: 0,
        }
    }

    pub fn start(&mut self) {
        self.running_since = Some(time::Instant::now());
    }

    pub fn freeze(&mut self) {
        self.counted = self.real_time();
        self.running_since = None;
    }

    pub fn now(&self) -> Instant {
        self.virtual_now.unwrap_or_else(|| microseconds(self.real_time()))
    }

    pub fn after(&self, delay: Duration) -> Instant {
        self.now().saturating_add(microseconds(delay))
    }

    /// The first instant that is past the limit.
    pub fn expiry(&self) -> Instant {
        self.limit.map_or(Instant::MAX, |limit| microseconds(limit).saturating_add(1))
    }

    /// The time, unless it is up.
    pub fn check(&mut self) -> Result<Instant> {
        let now = self.now();
        let Some(limit) = self.limit else { return Ok(now) };
        if now >= self.expiry() {
            return Err(self.time_is_up(limit));
        }
        // A plugin could otherwise compute for days while it reports only microseconds.
        self.readings = self.readings.wrapping_add(1);
        if self.virtual_now.is_some()
            && self.readings.is_multiple_of(8)
            && self.real_time() > limit.max(LEAST_REAL_TIME)
        {
            return Err(
                Status::Limit.because("the dry run took longer in real time than its time limit")
            );
        }
        Ok(now)
    }

    /// Lets virtual time pass. Real time passes by itself.
    pub fn work(&mut self, microseconds: u64) {
        if let Some(now) = self.virtual_now {
            self.jump_to(now.saturating_add(microseconds));
        }
    }

    pub fn jump_to(&mut self, time: Instant) {
        self.virtual_now = self.virtual_now.map(|now| now.max(time.min(self.expiry())));
    }

    pub fn local_time(&self) -> DateTime {
        // Fixed in a dry run, which must give the same trace on any day.
        let noon = NaiveDate::from_ymd_opt(2026, 1, 1)
            .and_then(|day| day.and_hms_opt(12, 0, 0))
            .unwrap_or_default();
        let time = self.virtual_now.map_or_else(
            || Local::now().naive_local(),
            |now| {
                noon.checked_add_signed(TimeDelta::microseconds(now.try_into().unwrap_or(i64::MAX)))
                    .unwrap_or(noon)
            },
        );
        let [month, day, hour, minute, second] =
            [time.month(), time.day(), time.hour(), time.minute(), time.second()]
                .map(|part| part as u8);
        DateTime { year: time.year(), month, day, hour, minute, second }
    }

    fn real_time(&self) -> Duration {
        self.counted + self.running_since.map_or(Duration::ZERO, |since| since.elapsed())
    }

    fn time_is_up(&self, limit: Duration) -> Failure {
        let failure = Status::Limit.because(if self.limit_is_default {
            "the script had not ended after one virtual hour, where a dry run stops; --timeout sets another length".into()
        } else {
            format!(
                "the script ran for the {} that --timeout allows",
                humantime::format_duration(limit)
            )
        });
        if self.virtual_now.is_some() { failure.still_running() } else { failure }
    }
}

pub fn microseconds(duration: Duration) -> u64 {
    duration.as_micros().try_into().unwrap_or(u64::MAX)
}

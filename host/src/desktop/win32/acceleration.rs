//! Windows scales relative motion by the user's pointer speed and "enhanced precision".
//!
//! Correcting the pointer afterwards would turn a game twice if it had put the pointer back in
//! between. So both settings are suspended for the one event, and never saved.

use std::ptr;

use windows_sys::Win32::UI::WindowsAndMessaging::{
    SPI_GETMOUSE, SPI_GETMOUSESPEED, SPI_SETMOUSE, SPI_SETMOUSESPEED, SystemParametersInfoW,
};

const NEUTRAL: Settings = Settings { acceleration: [0; 3], speed: 10 };

#[derive(Clone, Copy)]
struct Settings {
    /// Two thresholds, and whether they are used.
    acceleration: [i32; 3],
    speed: i32,
}

/// Puts the user's settings back when it is dropped.
pub struct Unaccelerated(Settings);

impl Unaccelerated {
    /// `None` if there is nothing to suspend.
    pub fn begin() -> Option<Self> {
        let mut users = NEUTRAL;
        // SAFETY: each pointer is to as many integers as that action writes.
        unsafe {
            SystemParametersInfoW(SPI_GETMOUSE, 0, users.acceleration.as_mut_ptr().cast(), 0);
            SystemParametersInfoW(SPI_GETMOUSESPEED, 0, (&raw mut users.speed).cast(), 0);
        }
        (users.acceleration[2] != 0 || users.speed != NEUTRAL.speed).then(|| {
            apply(NEUTRAL);
            Self(users)
        })
    }
}

impl Drop for Unaccelerated {
    fn drop(&mut self) {
        apply(self.0);
    }
}

fn apply(mut settings: Settings) {
    // SAFETY: the first action reads three integers, and the second takes its number in place of a pointer.
    unsafe {
        SystemParametersInfoW(SPI_SETMOUSE, 0, settings.acceleration.as_mut_ptr().cast(), 0);
        SystemParametersInfoW(
            SPI_SETMOUSESPEED,
            0,
            ptr::without_provenance_mut(settings.speed as usize),
            0,
        );
    }
}

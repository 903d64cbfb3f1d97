use std::{
    env,
    process::Command,
    sync::{Mutex, MutexGuard, PoisonError},
};

use super::{Case, eventually};

/// Where `tools/windows/with-wine` puts the main monitor on the X screen.
const ORIGIN: (i32, i32) = (600, 100);

/// The one Xvfb that Wine runs on, and the user who sits at it. Tests take turns with it.
pub struct XServer {
    pub display: String,
    _turn: MutexGuard<'static, ()>,
}

impl XServer {
    pub fn take() -> Self {
        static TURN: Mutex<()> = Mutex::new(());
        // Set by that script alone, so that these tests never drive a person's own desktop.
        let display =
            env::var("CLICKHOST_WINE_DISPLAY").expect("run these with tools/windows/test");
        Self { display, _turn: TURN.lock().unwrap_or_else(PoisonError::into_inner) }
    }

    pub fn case(&self, script: &str) -> Case {
        Case::new(script).on(self)
    }

    /// Does what the words say, through xdotool.
    pub fn user(&self, words: &str) -> String {
        let mut xdotool = Command::new("xdotool");
        let output = xdotool.args(words.split(' ')).env("DISPLAY", &self.display).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    }

    /// In Windows' coordinates.
    pub fn move_pointer(&self, x: i32, y: i32) {
        self.user(&format!("mousemove {} {}", x + ORIGIN.0, y + ORIGIN.1));
    }

    /// As the X server has it, in Windows' coordinates.
    pub fn pointer(&self) -> (i32, i32) {
        let answer = self.user("getmouselocation");
        let mut numbers = answer.split([':', ' ']).filter_map(|word| word.parse::<i32>().ok());
        (numbers.next().unwrap() - ORIGIN.0, numbers.next().unwrap() - ORIGIN.1)
    }

    /// Waits for a window, and gives it the focus.
    pub fn activate(&self, title: &str) {
        eventually(&format!("{title} has the focus"), || {
            let id = self.user(&format!("search --onlyvisible --name ^{title}")).trim().to_owned();
            let is_focused = !id.is_empty() && self.user("getwindowfocus").trim() == id;
            // A needless request could arrive late, and take the focus from the next window.
            if !is_focused {
                self.user(&format!("windowactivate {id}"));
            }
            is_focused
        });
    }
}

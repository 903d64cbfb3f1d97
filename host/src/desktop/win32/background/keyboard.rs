//! Keys and text as messages.
//!
//! A program makes characters of key messages itself, by a keyboard state that is not the script's.
//! So text is posted as finished characters, and only keys and shortcuts as keys.

use std::{collections::HashMap, ptr, thread, time::Duration};

use windows_sys::Win32::UI::{
    Input::KeyboardAndMouse::{VK_CONTROL, VK_LWIN, VK_MENU},
    WindowsAndMessaging::*,
};

use super::{
    messages::{Click, Message, Recipient, pack},
    modifiers::{self, SharedState},
};
use crate::{
    desktop::{
        Key, Keyboard, WindowId,
        keys::Kind,
        win32::{
            layout::{self, KeyCode},
            windows::{self, handle, id_of},
        },
    },
    failure::{Result, Status},
};

const READING_TIME: Duration = Duration::from_millis(10);
/// Each takes 20 ms at most, and a stop waits for them.
const MOST_ENQUIRIES: usize = 5;

pub struct PostedKeyboard {
    recipient: Recipient,
    /// Each with its releases, for the control that got the press.
    held: HashMap<Key, Vec<(KeyCode, Message)>>,
    typing: Option<Key>,
    /// While a modifier is down.
    shared_state: Option<SharedState>,
    has_unread_press: bool,
}

impl PostedKeyboard {
    pub fn new(recipient: Recipient) -> Self {
        Self {
            recipient,
            held: HashMap::new(),
            typing: None,
            shared_state: None,
            has_unread_press: false,
        }
    }

    /// A program in the background often has no focus at all, and moves it some time after a click.
    fn control(&self) -> WindowId {
        let (window, focus) = (self.recipient.id, focus_within(self.recipient.id));
        match self.recipient.shared().latest_click {
            Some(Click { control, focus: before })
                if (focus.is_none() || focus == before) && is_part_of(window, control) =>
            {
                control
            }
            _ => focus.unwrap_or(window),
        }
    }

    fn message(&self, to: WindowId, code: KeyCode, down: bool) -> Message {
        let has_alt = self.recipient.holds(VK_MENU);
        let is_system =
            (has_alt || code.virtual_key == VK_MENU) && !self.recipient.holds(VK_CONTROL);
        let kind = match (is_system, down) {
            (false, true) => WM_KEYDOWN,
            (false, false) => WM_KEYUP,
            (true, true) => WM_SYSKEYDOWN,
            (true, false) => WM_SYSKEYUP,
        };
        let flags =
            [(code.is_extended, KF_EXTENDED), (has_alt, KF_ALTDOWN), (!down, KF_REPEAT | KF_UP)];
        let flags: u32 = flags.into_iter().filter_map(|(holds, flag)| holds.then_some(flag)).sum();
        let details = flags | u32::from(layout::scan_code(code.virtual_key) & 0xff);
        Message { to, kind, word: code.virtual_key.into(), long: pack(1, details as i32) }
    }

    fn press(&mut self, key: Key) -> Result<()> {
        self.recipient.require_enabled()?;
        let Some(chord) = layout::chord(key) else { return self.post_character(key) };
        let control = self.control();
        for code in chord {
            let was_down = self.recipient.shared().keys_down.contains(&code);
            self.recipient.shared().keys_down.push(code);
            let release = self.message(control, code, false);
            self.held.entry(key).or_default().push((code, release));
            if !was_down {
                release.owe();
                self.share_modifiers(code);
                self.message(control, code, true).post()?;
                self.has_unread_press = true;
            }
        }
        Ok(())
    }

    fn release(&mut self, key: Key) -> Result<()> {
        // A script may release a key that it never pressed, to free one that is stuck.
        let bare = || {
            let code = layout::chord(key)?.pop()?;
            self.recipient.shared().keys_down.push(code);
            Some(vec![(code, self.message(self.control(), code, false))])
        };
        let releases = self.held.get(&key).cloned().or_else(bare).unwrap_or_default();
        self.held.remove(&key);
        for (code, owed) in releases.into_iter().rev() {
            let is_still_needed = {
                let down = &mut self.recipient.shared().keys_down;
                down.iter().position(|other| *other == code).map(|index| down.remove(index));
                down.contains(&code)
            };
            if !is_still_needed {
                self.share_modifiers(code);
                self.message(owed.to, code, false).post()?;
            }
            owed.settle();
        }
        Ok(())
    }

    fn post_character(&mut self, key: Key) -> Result<()> {
        let character = character_of(key)
            .ok_or_else(|| Status::ScriptError.because(format!("Windows has no key `{key}`")))?;
        self.let_program_read();
        let to = self.control();
        let post = |unit: &u16| Message { to, kind: WM_CHAR, word: (*unit).into(), long: 1 }.post();
        character.encode_utf16(&mut [0; 2]).iter().try_for_each(post)
    }

    /// After `changed` has gone down or up.
    fn share_modifiers(&mut self, changed: KeyCode) {
        if modifiers::is_modifier(changed) {
            self.let_program_read();
            let mut down = self.recipient.shared().keys_down.clone();
            down.retain(|code| modifiers::is_modifier(*code));
            let state =
                self.shared_state.take().unwrap_or_else(|| SharedState::of(self.recipient.id));
            state.hold(&down);
            self.shared_state = (!down.is_empty()).then_some(state);
        }
    }

    /// The character that a program makes of a press depends on the modifiers of that moment, and
    /// goes behind all that has been posted since. Nothing tells when a posted message has been read.
    fn let_program_read(&mut self) {
        if std::mem::take(&mut self.has_unread_press) {
            for pause in [READING_TIME, Duration::ZERO] {
                (0..MOST_ENQUIRIES).any(|_| windows::has_caught_up(self.recipient.id));
                thread::sleep(pause);
            }
        }
    }
}

impl Keyboard for PostedKeyboard {
    fn key(&mut self, key: Key, down: bool) -> Result<()> {
        if down { self.press(key) } else { self.release(key) }
    }

    fn begin_typing(&mut self, key: Key) -> Result<()> {
        let is_shortcut =
            [VK_CONTROL, VK_MENU, VK_LWIN].into_iter().any(|code| self.recipient.holds(code));
        if !is_shortcut && character_of(key).is_some() {
            self.recipient.require_enabled()?;
            return self.post_character(key);
        }
        // A held key must come up to type again, and stays held afterwards.
        if self.held.contains_key(&key) {
            self.release(key)?;
        } else {
            self.typing = Some(key);
        }
        self.press(key)
    }

    fn end_typing(&mut self) -> Result<()> {
        self.typing.take().map_or(Ok(()), |key| self.release(key))
    }
}

fn character_of(key: Key) -> Option<char> {
    match key.0 {
        Kind::Character(character) => Some(character),
        Kind::Named(_) => (key == Key::SPACE).then_some(' '),
    }
}

/// Where the window's thread has its focus, if that is in this window.
pub fn focus_within(window: WindowId) -> Option<WindowId> {
    let mut state =
        GUITHREADINFO { cbSize: size_of::<GUITHREADINFO>() as u32, ..GUITHREADINFO::default() };
    // SAFETY: `state` can be written and states its size, and the place for the process may be null.
    unsafe {
        GetGUIThreadInfo(GetWindowThreadProcessId(handle(window), ptr::null_mut()), &mut state)
    };
    id_of(state.hwndFocus).filter(|focus| is_part_of(window, *focus))
}

fn is_part_of(window: WindowId, control: WindowId) -> bool {
    // SAFETY: it takes no pointer to memory.
    control == window || unsafe { IsChild(handle(window), handle(control)) } != 0
}

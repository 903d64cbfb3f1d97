//! The keyboard commands.

use clickhost_sdk::{Halt, Host};

use super::{Machine, expansion::Expansion, substitute::Mode, task::Chore};
use crate::{
    input::{Input, Switch},
    keys,
    syntax::{Form, first_word},
};

impl Machine {
    pub(super) fn say(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let text = self.substitute(text, Mode::Text, host)?.text;
        self.plan(Input::typing(&text).chain([Input::Tap("enter".into())]).map(Chore::Input));
        Ok(())
    }

    pub(super) fn send(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let is_quoted = text.starts_with('"');
        let text = self.substitute(text, Mode::Text, host)?.text;
        let (word, rest) = first_word(&text);
        if let Some(key) = keys::for_send(word).filter(|_| !is_quoted) {
            let pause = self.pause(rest, host)?;
            // `send a letter` and `send home again` are text, but no sentence starts with `F5`.
            let is_no_word = word.starts_with('{')
                || (key.len() > 1 && word.ends_with(|last: char| last.is_ascii_digit()));
            if rest.is_empty() || pause.is_some() || is_no_word {
                self.plan(
                    [Chore::Input(Input::Tap(key))].into_iter().chain(pause.map(Chore::Wait)),
                );
                return Ok(());
            }
        }
        self.plan(Input::typing(&text).map(Chore::Input));
        Ok(())
    }

    pub(super) fn sendex(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let text = self.substitute(text, Mode::Name, host)?.text;
        self.plan(keys::sequence(&text, &host.location())?.into_iter().map(Chore::Input));
        Ok(())
    }

    pub(super) fn key_down(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let (key, rest) = self.held_key(text, host)?;
        let time = self.pause(&rest, host)?;
        self.plan([Chore::Input(Input::Press(key.clone()))]);
        if let Some(time) = time {
            self.plan([Chore::Wait(time), Chore::Input(Input::Release(key))]);
        }
        Ok(())
    }

    pub(super) fn key_up(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        Input::Release(self.held_key(text, host)?.0).perform(host);
        Ok(())
    }

    /// The key that a text starts with, and the rest of the text.
    fn held_key(&mut self, text: &str, host: &mut Host) -> Result<(Switch, String), Halt> {
        let text = self.substitute(text, Mode::Text, host)?.text;
        let (word, rest) = first_word(&text);
        Ok((Switch::Key(keys::required(word, &host.location())?), rest.into()))
    }

    /// The time that stands after a key, if one does.
    fn pause(&mut self, text: &str, host: &mut Host) -> Result<Option<i64>, Halt> {
        if !text.starts_with(|first: char| first.is_ascii_digit() || first == '(') {
            return Ok(None);
        }
        let expansion = Expansion { text: text.into(), sealed: Vec::new() };
        Ok(self
            .evaluate_text(&expansion, Form::Duration, host)?
            .ok()
            .and_then(|_| self.stack.pop()))
    }
}

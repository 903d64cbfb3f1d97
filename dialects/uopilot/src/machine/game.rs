//! Game variables, which the feed supplies.

use clickhost_sdk::{Halt, Host};

use super::{Machine, Mode, Watched};
use crate::syntax::{GameVariable, Kind, Lexer, fold, missing_feed};

impl Machine {
    /// The feed's name for a variable of one script's character.
    fn qualified_name(&self, name: &str, script: Option<u8>) -> String {
        format!("{}.{}", name, script.map_or(self.shared.current, usize::from))
    }

    /// The value for the script's own character, or else the one that all scripts share.
    pub fn game_value(
        &mut self,
        name: &str,
        script: Option<u8>,
        host: &mut Host,
    ) -> Option<String> {
        self.watched = Some(Watched::Game(name.into()));
        let own = host.feed_value(&self.qualified_name(name, script));
        own.or_else(|| host.feed_value(name))
    }

    /// Like [`Self::game_value`], but a feed that has not named it yet gives 0 or no text.
    pub fn game_value_or_default(
        &mut self,
        name: &str,
        script: Option<u8>,
        host: &mut Host,
    ) -> Option<String> {
        self.game_value(name, script, host).or_else(|| {
            if !host.feed_connected() {
                return None;
            }
            if GameVariable::is_text(name) {
                return Some(String::new());
            }
            if self.shared.missed.insert(name.into()) {
                host.notify(&format!("the feed has not given `{name}` yet, so it counts as 0"));
            }
            Some("0".into())
        })
    }

    pub fn required_game_value(
        &mut self,
        name: &str,
        script: Option<u8>,
        host: &mut Host,
    ) -> Result<String, Halt> {
        let value = self.game_value_or_default(name, script, host);
        value.ok_or_else(|| missing_feed(name, host.location()).into())
    }

    /// Writes the value that a read with the same words would find.
    pub fn set_game_value(&mut self, name: &str, script: Option<u8>, value: i64, host: &mut Host) {
        let own = self.qualified_name(name, script);
        let is_own = script.is_some() || host.feed_value(&own).is_some();
        host.set_feed_value(if is_own { &own } else { name }, &value.to_string());
    }

    /// The condition `lastmsg TEXT`.
    pub fn message_contains(&mut self, condition: &str, host: &mut Host) -> Result<bool, Halt> {
        let mut lexer = Lexer::new(condition);
        let script = match lexer.next().map(|first| first.kind) {
            Some(Kind::Reserved(_, script)) => script,
            _ => None,
        };
        let message = self.required_game_value(GameVariable::LAST_MESSAGE.name(), script, host)?;
        let part = self.substitute(lexer.rest(), Mode::Name, host)?.text;
        Ok(fold(&message).contains(&*fold(&part)))
    }
}

//! Game variables, which the feed supplies.

use clickhost_sdk::{Halt, Host};

use super::{Machine, Watched, substitute::Mode};
use crate::syntax::{GameVariable, Kind, Lexer, fold, missing_feed};

impl Machine {
    /// The feed's name for a variable of one script's character.
    fn qualified_name(&self, variable: GameVariable, script: Option<u8>) -> String {
        format!("{}.{}", variable.name(), script.map_or(self.shared.current, usize::from))
    }

    /// The value for the script's own character, or else the one that all scripts share.
    pub(super) fn game_value(
        &mut self,
        variable: GameVariable,
        script: Option<u8>,
        host: &mut Host,
    ) -> Option<String> {
        self.watched = Some(Watched::Game(variable.name()));
        let own = host.feed_value(&self.qualified_name(variable, script));
        own.or_else(|| host.feed_value(variable.name()))
    }

    /// Like [`Self::game_value`], but a feed that has not named it yet gives 0 or no text.
    pub(super) fn game_value_or_default(
        &mut self,
        variable: GameVariable,
        script: Option<u8>,
        host: &mut Host,
    ) -> Option<String> {
        self.game_value(variable, script, host).or_else(|| {
            if !host.feed_connected() {
                return None;
            }
            if variable.is_text() {
                return Some(String::new());
            }
            let name = variable.name();
            if self.shared.missed.insert(name.into()) {
                host.notify(&format!("the feed has not given `{name}` yet, so it counts as 0"));
            }
            Some("0".into())
        })
    }

    pub(super) fn required_game_value(
        &mut self,
        variable: GameVariable,
        script: Option<u8>,
        host: &mut Host,
    ) -> Result<String, Halt> {
        let value = self.game_value_or_default(variable, script, host);
        value.ok_or_else(|| missing_feed(variable, host.location()).into())
    }

    /// Writes the value that a read with the same words would find.
    pub(super) fn set_game_value(
        &mut self,
        variable: GameVariable,
        script: Option<u8>,
        value: i64,
        host: &mut Host,
    ) {
        let own = self.qualified_name(variable, script);
        let is_own = script.is_some() || host.feed_value(&own).is_some();
        host.set_feed_value(if is_own { &own } else { variable.name() }, &value.to_string());
    }

    /// The condition `lastmsg TEXT`.
    pub(super) fn message_contains(
        &mut self,
        condition: &str,
        host: &mut Host,
    ) -> Result<bool, Halt> {
        let mut lexer = Lexer::new(condition);
        let script = match lexer.next().map(|first| first.kind) {
            Some(Kind::Reserved(_, script)) => script,
            _ => None,
        };
        let message = self.required_game_value(GameVariable::LAST_MESSAGE, script, host)?;
        let part = self.substitute(lexer.rest(), Mode::Name, host)?.text;
        Ok(fold(&message).contains(&*fold(&part)))
    }
}

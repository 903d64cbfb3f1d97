//! Conditions, loops, jumps and procedures.

use clickhost_sdk::quote;

use super::{
    UnitCompiler,
    keywords::{self, Flow},
    parameters::Wording,
    unit::Compiled,
};
use crate::{
    program::{Action, BlockKind, Condition, Procedure},
    syntax::{Form, GameVariable, Kind, Lexer, Reserved, first_word, fold, with_lower_case},
};

impl<'a> UnitCompiler<'a> {
    /// A block is opened before its parameters are read, so that a mistake is reported once.
    pub(super) fn flow(&mut self, flow: Flow, rest: &'a str) -> Compiled<Action> {
        let index = self.next_index();
        Ok(match flow {
            Flow::Test { kind, negated } => {
                let block = self.blocks.open(kind, index);
                Action::Test { condition: self.condition(rest)?, negated, block }
            }
            Flow::Else => {
                self.warn_of_second_command(rest);
                let block = self.blocks.divide(BlockKind::If, index).unwrap_or_else(|| {
                    self.warn_of_line("this `else` has no `if`, so its lines never run");
                    self.blocks.open(BlockKind::If, index)
                });
                Action::Skip { block }
            }
            Flow::For => {
                let block = self.blocks.open(BlockKind::For, index);
                let mut lexer = Lexer::new(rest);
                let counter = self.target(&mut lexer, &['#'])?;
                let bounds = self.parameters(lexer.rest(), Form::LOOP_BOUNDS)?;
                Action::For { counter, bounds, block }
            }
            Flow::Repeat => {
                let block = self.blocks.open(BlockKind::Repeat, index);
                Action::Repeat { count: self.parameters(rest, Form::Number)?, block }
            }
            Flow::Switch => {
                let block = self.blocks.open(BlockKind::Switch, index);
                let value = self.required(rest, "a value")?;
                Action::Switch { value: self.text(value, Wording::Formula)?, block }
            }
            Flow::Case => self.case(rest)?,
            Flow::Procedure => self.procedure(rest)?,
            Flow::End(kind) => self.end(kind),
            Flow::Break => {
                let levels = self.parameters(rest, Form::OPTIONAL_NUMBER)?;
                match self.blocks.breakable() {
                    Some(block) => Action::Break { levels, block },
                    None => self.stray("break", "loop"),
                }
            }
            Flow::Continue => match self.blocks.innermost_loop() {
                Some(block) => Action::Continue { block },
                None => self.stray("continue", "loop"),
            },
            Flow::Jump { returns } => {
                let label = self.required(rest, "a label")?;
                Action::Jump { label: self.text(label, Wording::Name)?, target: None, returns }
            }
            Flow::Return => Action::Return,
            Flow::Call => {
                let call = self.required(rest, "a procedure's name")?;
                Action::Call(self.text(call, Wording::Value)?)
            }
        })
    }

    pub(super) fn required(&self, text: &'a str, what: &str) -> Compiled<&'a str> {
        if text.is_empty() { Err(self.error(text, format!("{what} is missing"))) } else { Ok(text) }
    }

    fn condition(&mut self, text: &'a str) -> Compiled<Condition> {
        const LAST_MESSAGE: Reserved = Reserved::Game(GameVariable::LAST_MESSAGE);
        let mut lexer = Lexer::new(text);
        if lexer.next().is_some_and(|first| matches!(first.kind, Kind::Reserved(LAST_MESSAGE, _)))
            && lexer.peek().is_none_or(|second| !matches!(second.kind, Kind::Comparison(_)))
        {
            self.required(lexer.rest(), "the text to look for")?;
            self.note_feed(text);
            return self.text(text, Wording::Name).map(Condition::Message);
        }
        self.parameters(text, Form::Condition).map(Condition::Formula)
    }

    fn case(&mut self, rest: &'a str) -> Compiled<Action> {
        let colon = Lexer::new(rest).find(|token| token.text == ":");
        let (value, after) = rest.split_at(colon.map_or(rest.len(), |colon| colon.start));
        self.warn_of_second_command(after.trim_start_matches(':'));
        let value = self.text(value.trim_end(), Wording::Value)?;
        Ok(match self.blocks.divide(BlockKind::Switch, self.next_index()) {
            Some(_) => Action::Case(value),
            None => self.stray("case", "`switch`"),
        })
    }

    fn procedure(&mut self, rest: &'a str) -> Compiled<Action> {
        let opener = self.next_index();
        let block = self.blocks.open(BlockKind::Procedure, opener);
        let (name, list) = first_word(rest);
        self.required(name, "the procedure's name")?;
        let mut lexer = Lexer::new(list);
        let mut parameters = Vec::new();
        while lexer.peek().is_some_and(|next| matches!(next.kind, Kind::Variable(_))) {
            parameters.push(self.target(&mut lexer, &['#', '$'])?.slot);
        }
        self.unit.uses_version_2 |= !parameters.is_empty();
        let result = self.intern(&format!("${name}"));
        if self.unit.procedures.contains_key(&*fold(name)) {
            self.warn(
                name,
                format!("the procedure {} is repeated; the first one counts", quote(name)),
            );
        } else {
            self.unit
                .procedures
                .insert(fold(name).into(), Procedure { opener, parameters, result });
        }
        Ok(Action::Skip { block })
    }

    fn end(&mut self, kind: BlockKind) -> Action {
        match (kind, self.blocks.close(kind, self.next_index())) {
            // A procedure may leave early through a second `end_proc`.
            (BlockKind::Procedure, None) => {
                self.warn_of_line("this `end_proc` has no `proc`");
                Action::EndProcedure
            }
            (_, None) => self.stray(&format!("end_{}", kind.word()), &format!("`{}`", kind.word())),
            (BlockKind::If | BlockKind::Switch, _) => Action::Nothing,
            (BlockKind::Procedure, _) => Action::EndProcedure,
            (_, Some(block)) => Action::EndLoop { block },
        }
    }

    fn stray(&mut self, word: &str, owner: &str) -> Action {
        self.warn_of_line(format!("this `{word}` belongs to no {owner}, so it does nothing"));
        Action::Nothing
    }

    fn warn_of_second_command(&mut self, rest: &'a str) {
        let word = first_word(rest).0;
        if with_lower_case(word, keywords::look_up).is_some() {
            self.warn(
                word,
                format!("a line holds one command, so this {} is a comment", quote(word)),
            );
        }
    }
}

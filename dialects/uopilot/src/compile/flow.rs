//! Conditions, loops, jumps and procedures.

use clickhost_sdk::quote;

use super::{
    UnitCompiler,
    keywords::{Flow, Keyword},
    unit::Compiled,
};
use crate::{
    program::{Action, BlockKind, Branch, Condition, Procedure, Span},
    syntax::{Form, GameVariable, Kind, Lexer, Reserved, Wording, first_word, fold},
    version::Version,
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
                let branch = Branch { start: index + 1, value: Span::default() };
                let block = self.blocks.divide(BlockKind::If, branch).unwrap_or_else(|| {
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
        let value = self.text(value.trim_end(), Wording::Value)?;
        let after = after.trim_start_matches(':').trim_start();
        let command = Keyword::starting(after).filter(|_| self.unit.version == Version::Two);
        // A line is one statement, so that a snapshot can name it. Here that is the command.
        let branch = Branch { start: self.next_index() + u32::from(command.is_none()), value };
        if self.blocks.divide(BlockKind::Switch, branch).is_none() {
            return Ok(self.stray("case", "`switch`"));
        }
        match command {
            Some((Keyword::Flow(Flow::Case), word, _)) => {
                Err(self.error(word.text, "each `case` needs a line of its own"))
            }
            Some((keyword, _, rest)) => self.statement(keyword, rest),
            None => {
                self.warn_of_second_command(after);
                Ok(Action::Nothing)
            }
        }
    }

    fn procedure(&mut self, rest: &'a str) -> Compiled<Action> {
        let opener = self.next_index();
        let block = self.blocks.open(BlockKind::Procedure, opener);
        let (name, list) = first_word(rest);
        self.required(name, "the procedure's name")?;
        let mut lexer = Lexer::new(list);
        let mut parameters = Vec::new();
        while lexer.peek().is_some_and(|next| matches!(next.kind, Kind::Variable(_))) {
            parameters.push(self.target(&mut lexer, &['#', '$', '%'])?.slot);
        }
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
        if let Some((keyword, word, rest)) = Keyword::starting(rest)
            && keyword.is_evident(rest)
        {
            let word = word.text;
            self.warn(
                word,
                format!("a line holds one command, so this {} is a comment", quote(word)),
            );
        }
    }
}

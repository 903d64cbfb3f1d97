//! Reads the words after a command.

use clickhost_sdk::{Word, did_you_mean, limits::STORAGE_KEY_BYTES};

use super::symbols::Symbols;
use crate::{
    machine::LONGEST_STRING,
    number,
    program::{Instruction, Slot, Text, game},
};

/// In bytes, for variables, files and saved values.
const LONGEST_NAME: usize = STORAGE_KEY_BYTES;
const COMPARISONS: [char; 3] = ['=', '<', '>'];

/// What is wrong with a line.
pub struct Mistake {
    pub column: u32,
    pub message: String,
    /// Empty where the command's usage is the best help.
    pub help: String,
}

impl Mistake {
    fn new(column: u32, message: impl Into<String>) -> Self {
        Self { column, message: message.into(), help: String::new() }
    }
}

#[derive(Clone, Copy)]
pub enum Condition {
    Less(Slot, Slot),
    Equal(Slot, Slot),
}

impl Condition {
    /// The instruction that goes to `target` if this condition is `when`.
    pub fn jump(self, when: bool, target: u32) -> Instruction {
        match self {
            Self::Less(left, right) => Instruction::JumpOnLess { left, right, when, target },
            Self::Equal(left, right) => Instruction::JumpOnEqual { left, right, when, target },
        }
    }
}

/// The rest of a line.
pub struct Operands<'a, 's> {
    rest: &'a str,
    /// Where `rest` starts.
    column: u32,
    pub symbols: &'s mut Symbols,
}

impl<'a, 's> Operands<'a, 's> {
    pub fn new(line: &'a str, symbols: &'s mut Symbols) -> Self {
        let mut operands = Self { rest: line.trim_end(), column: 1, symbols };
        operands.skip(0);
        operands
    }

    /// Drops this many bytes and the blanks after them.
    fn skip(&mut self, bytes: usize) {
        let rest = self.rest[bytes..].trim_start();
        self.column += self.rest[..self.rest.len() - rest.len()].chars().count() as u32;
        self.rest = rest;
    }

    pub fn column(&self) -> u32 {
        self.column
    }

    pub fn peek(&self) -> Option<&'a str> {
        self.rest.split_whitespace().next()
    }

    pub fn word(&mut self, what: &str) -> Result<Word<'a>, Mistake> {
        self.take(self.peek().unwrap_or_default(), what, LONGEST_NAME)
    }

    fn take(&mut self, text: &'a str, what: &str, longest: usize) -> Result<Word<'a>, Mistake> {
        let column = self.column;
        if text.is_empty() {
            return Err(Mistake::new(column, format!("{what} is missing")));
        }
        if text.len() > longest {
            return Err(Mistake::new(
                column,
                format!("{what} cannot be over {longest} bytes long"),
            ));
        }
        self.skip(text.len());
        Ok(Word { text, column, offset: 0 })
    }

    /// The rest of the line, so that names may hold spaces.
    pub fn file(&mut self) -> Result<&'a str, Mistake> {
        Ok(self.take(self.rest, "a file name", LONGEST_NAME)?.text)
    }

    pub fn literal(&mut self) -> Result<Text, Mistake> {
        let text = match self.rest {
            "" => "",
            rest => self.take(rest, "a text", LONGEST_STRING)?.text,
        };
        Ok(Text::Literal(text.into()))
    }

    /// What `log` and `settext` take: nothing, a value or text.
    pub fn text(&mut self) -> Result<Text, Mistake> {
        match self.peek() {
            None => Ok(Text::Stored),
            Some(word) if word == self.rest && word.len() <= LONGEST_NAME => {
                self.skip(word.len());
                Ok(match number::parse(word) {
                    Some(value) => Text::Number(self.symbols.constant(value)),
                    None => Text::VariableOrWord(self.symbols.mention(word), word.into()),
                })
            }
            Some(_) => self.literal(),
        }
    }

    pub fn value(&mut self) -> Result<Slot, Mistake> {
        let word = self.word("a value")?;
        Ok(self.resolve(word.text, word.column))
    }

    pub fn values<const COUNT: usize>(&mut self) -> Result<[Slot; COUNT], Mistake> {
        let mut slots = [0; COUNT];
        for slot in &mut slots {
            *slot = self.value()?;
        }
        Ok(slots)
    }

    fn resolve(&mut self, text: &str, column: u32) -> Slot {
        match number::parse(text) {
            Some(value) => self.symbols.constant(value),
            None => self.symbols.read(text, column),
        }
    }

    /// The variable that a command sets.
    pub fn target(&mut self) -> Result<Slot, Mistake> {
        let Word { text, column, .. } = self.word("a variable")?;
        if number::parse(text).is_some() || text.contains(COMPARISONS) {
            return Err(Mistake::new(column, format!("`{text}` cannot name a variable")));
        }
        match self.symbols.assign(text) {
            game::DELTA_TIME | game::INT_LIMIT => Err(Mistake {
                help: "choose another name".into(),
                ..Mistake::new(column, format!("`{text}` belongs to the game and cannot be set"))
            }),
            slot => Ok(slot),
        }
    }

    pub fn condition(&mut self) -> Result<Condition, Mistake> {
        let Word { text, column, .. } = self.word("a condition")?;
        if let Some(index) = game::INPUTS.iter().position(|input| *input == text) {
            let slot = game::LEFT_CLICKED + index as Slot;
            return Ok(Condition::Equal(slot, self.symbols.constant(1.0)));
        }
        let is_operand =
            |side: &str| !side.is_empty() && !side.contains(COMPARISONS) && !side.ends_with('!');
        let sides = text.split_once(COMPARISONS);
        let Some((left, right)) =
            sides.filter(|(left, right)| is_operand(left) && is_operand(right))
        else {
            let mut help = did_you_mean(text, game::INPUTS);
            if help.is_empty() {
                help = "compare with `a=b`, `a<b` or `a>b`, without spaces; `ifnot` negates".into();
            }
            return Err(Mistake {
                help,
                ..Mistake::new(column, format!("`{text}` is no condition"))
            });
        };
        let first = self.resolve(left, column);
        let second = self.resolve(right, column + left.chars().count() as u32 + 1);
        Ok(match text.as_bytes()[left.len()] {
            b'=' => Condition::Equal(first, second),
            b'<' => Condition::Less(first, second),
            _ => Condition::Less(second, first),
        })
    }

    pub fn line_count(&mut self) -> Result<u32, Mistake> {
        let Word { text, column, .. } = self.word("the number of lines")?;
        let count = number::parse(text).filter(|count| *count >= 0.0 && count.fract() == 0.0);
        let count = count.map(|count| count as u32);
        count.ok_or_else(|| Mistake::new(column, format!("`{text}` is no whole number of lines")))
    }
}

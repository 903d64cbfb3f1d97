//! The grammar of one line.

use clickhost_sdk::{
    Button, Diagnostic, Location, MouseAction, Report, Severity, Word, suggest_or_list, words,
};

use super::Symbols;
use crate::{
    number,
    program::{Action, Command, Operand, Operator, Special},
};

/// Each command, and how it is written.
const FORMS: &[(&str, &str)] = &[
    ("move", "`move X Y [SECONDS]`"),
    ("moverel", "`moverel DX DY [SECONDS]`"),
    ("centermouse", "`centermouse` alone"),
    ("goback", "`goback` alone"),
    ("setoffset", "`setoffset` alone"),
    ("clearoffset", "`clearoffset` alone"),
    ("click", "`click`, `click left` or `click right`"),
    ("doubleclick", "`doubleclick` alone"),
    ("wait", "`wait SECONDS`"),
    ("waitinput", "`waitinput` alone"),
    ("pause", "`pause` alone, or `wait SECONDS`"),
    ("label", "`label NAME`"),
    ("jump", "`jump LABEL [COUNT]`"),
    ("call", "`call LABEL`"),
    ("return", "`return` alone"),
    ("end", "`end` alone"),
    ("var", "`var NAME = VALUE` or `var NAME = VALUE OPERATOR VALUE`, with the spaces"),
    ("print", "`print TEXT`"),
    ("printvar", "`printvar NAME`"),
];

const SPECIALS: [(&str, Special); 4] = [
    ("$MOUSE_X", Special::MouseX),
    ("$MOUSE_Y", Special::MouseY),
    ("$OFFSET_X", Special::OffsetX),
    ("$OFFSET_Y", Special::OffsetY),
];

/// One more than any form takes, which is enough to tell that a line has too many.
const MOST_ARGUMENTS: usize = 6;
/// In bytes. It keeps every message about a word short.
const LONGEST_WORD: usize = 1024;
/// In bytes. A message is printed in one call to the host.
const LONGEST_MESSAGE: usize = 1 << 20;

/// A line that has more than blanks and a comment.
pub struct Line<'a> {
    pub number: u32,
    code: &'a str,
    command: Word<'a>,
}

pub enum Parsed<'a> {
    Label(Word<'a>),
    Command(Command),
}

/// What is wrong with a line. It is put into words only when somebody will read them.
pub enum Mistake<'a> {
    Unknown { word: Word<'a>, what: &'static str, choices: Vec<&'static str> },
    Form { command: Word<'a>, form: &'static str },
    Misplaced { word: Word<'a>, why: &'static str },
    TooLong { word: Word<'a>, what: &'static str, most: usize },
}

impl<'a> Line<'a> {
    pub fn new(number: u32, text: &'a str) -> Option<Self> {
        let code = text.split_once(';').map_or(text, |(code, _)| code);
        Some(Self { number, code, command: words(code).next()? })
    }

    pub fn start(&self) -> Location {
        Location::new("", self.number, self.command.column)
    }

    pub fn has_command(&self) -> bool {
        self.form().is_some()
    }

    fn form(&self) -> Option<&'static str> {
        FORMS.iter().find(|(name, _)| *name == self.command.text).map(|(_, form)| *form)
    }

    /// The targets of jumps and calls are numbers of labels, until `symbols` resolves them.
    pub fn parse(&self, symbols: &mut Symbols) -> Result<Parsed<'a>, Mistake<'a>> {
        if self.command.text == "print" {
            return Ok(Parsed::Command(Command::Action(self.print()?)));
        }
        let words: Vec<_> = words(self.code).take(1 + MOST_ARGUMENTS).collect();
        if let Some(&word) = words.iter().find(|word| word.text.len() > LONGEST_WORD) {
            return Err(Mistake::TooLong { word, what: "word", most: LONGEST_WORD });
        }
        Ok(Parsed::Command(match (self.command.text, &words[1..]) {
            ("label", &[name]) => return Ok(Parsed::Label(name)),
            ("jump", &[label, ref count @ ..]) if count.len() <= 1 => Command::Jump {
                target: symbols.use_label(label, self.number),
                count: count.first().map(|count| self.operand(*count, symbols)).transpose()?,
            },
            ("call", &[label]) => Command::Call { target: symbols.use_label(label, self.number) },
            ("return", []) => Command::Return,
            ("end", []) => Command::End,
            ("var", &[name, Word { text: "=", .. }, value]) => Command::Assign {
                slot: symbols.set_variable(settable(name)?),
                value: self.operand(value, symbols)?,
            },
            ("var", &[name, Word { text: "=", .. }, left, sign, right]) => Command::Compute {
                slot: symbols.set_variable(settable(name)?),
                left: self.operand(left, symbols)?,
                operator: operator(sign)?,
                right: self.operand(right, symbols)?,
            },
            (_, arguments) => Command::Action(self.action(arguments, symbols)?),
        }))
    }

    fn action(&self, arguments: &[Word<'a>], symbols: &mut Symbols) -> Result<Action, Mistake<'a>> {
        let mut operand = |word: &Word<'a>| self.operand(*word, symbols);
        Ok(match (self.command.text, arguments) {
            (name @ ("move" | "moverel"), [x, y, seconds @ ..]) if seconds.len() <= 1 => {
                Action::Move {
                    relative: name == "moverel",
                    x: operand(x)?,
                    y: operand(y)?,
                    seconds: seconds.first().map_or(Ok(Operand::Number(0.0)), operand)?,
                }
            }
            ("centermouse", []) => Action::CenterMouse,
            ("goback", []) => Action::GoBack,
            ("setoffset", []) => Action::SetOffset,
            ("clearoffset", []) => Action::ClearOffset,
            ("click", []) => Action::Click(MouseAction::Click(Button::Left)),
            ("click", [name]) => {
                let buttons = [("left", Button::Left), ("right", Button::Right)];
                Action::Click(MouseAction::Click(choose(*name, "button", &buttons)?))
            }
            ("doubleclick", []) => Action::Click(MouseAction::DoubleClick(Button::Left)),
            ("wait", [seconds]) => Action::Wait(operand(seconds)?),
            ("waitinput" | "pause", []) => Action::AwaitUser,
            ("printvar", [name]) => match operand(name)? {
                Operand::Number(_) => {
                    return Err(Mistake::Misplaced { word: *name, why: A_NUMBER });
                }
                value => Action::PrintVariable { name: name.text.into(), value },
            },
            _ => {
                let form = choose(self.command, "command", FORMS)?;
                return Err(Mistake::Form { command: self.command, form });
            }
        })
    }

    /// Runs of spaces and tabs become one space. Other characters stay, no-break spaces too.
    fn print(&self) -> Result<Action, Mistake<'a>> {
        let message = self.code[self.command.offset + self.command.text.len()..].trim();
        if message.len() > LONGEST_MESSAGE {
            let (word, most) = (self.command, LONGEST_MESSAGE);
            return Err(Mistake::TooLong { word, what: "message", most });
        }
        let parts: Vec<_> = message.split_ascii_whitespace().collect();
        Ok(Action::Print((parts.join(" ") + "\n").into()))
    }

    fn operand(&self, word: Word<'a>, symbols: &mut Symbols) -> Result<Operand, Mistake<'a>> {
        if word.text.starts_with('$') {
            return choose(word, "special variable", &SPECIALS).map(Operand::Special);
        }
        let variable = || Operand::Variable(symbols.read_variable(word, self.number));
        Ok(number::parse(word.text).map_or_else(variable, Operand::Number))
    }
}

const A_NUMBER: &str = "is a number, not a variable";

fn settable(word: Word<'_>) -> Result<&str, Mistake<'_>> {
    if word.text.starts_with('$') {
        Err(Mistake::Misplaced { word, why: "starts with `$`, and so cannot be set" })
    } else if number::parse(word.text).is_some() {
        Err(Mistake::Misplaced { word, why: A_NUMBER })
    } else {
        Ok(word.text)
    }
}

fn operator(sign: Word<'_>) -> Result<Operator, Mistake<'_>> {
    use Operator::{Add, Divide, Multiply, Subtract};
    choose(sign, "operator", &[("+", Add), ("-", Subtract), ("*", Multiply), ("/", Divide)])
}

fn choose<'a, T: Copy>(
    word: Word<'a>,
    what: &'static str,
    table: &[(&'static str, T)],
) -> Result<T, Mistake<'a>> {
    let chosen = table.iter().find(|(name, _)| *name == word.text).map(|(_, meaning)| *meaning);
    let choices = || table.iter().map(|(name, _)| *name).collect();
    chosen.ok_or_else(|| Mistake::Unknown { word, what, choices: choices() })
}

impl Mistake<'_> {
    pub fn report(self, line: u32, report: &mut Report) {
        if report.is_full(Severity::Error) {
            return;
        }
        let error =
            |word: Word, message| Diagnostic::error(Location::new("", line, word.column), message);
        report.push(match self {
            Self::Unknown { word, what, choices } => {
                let help = suggest_or_list(word.text, &choices);
                error(word, format!("there is no {what} `{}`", word.text)).with_help(help)
            }
            Self::Form { command, form } => {
                let message = format!("the arguments do not fit `{}`", command.text);
                error(command, message).with_help(format!("write {form}"))
            }
            Self::Misplaced { word, why } => error(word, format!("`{}` {why}", word.text)),
            Self::TooLong { word, what, most } => {
                error(word, format!("a {what} may be at most {most} bytes long"))
            }
        });
    }
}

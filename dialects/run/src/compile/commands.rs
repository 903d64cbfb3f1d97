//! The grammar of each command.

use clickhost_sdk::{Button, Grant, KEY_NAMES, Word, did_you_mean, is_key};

use super::parser::{Parsed, Parser};
use crate::{
    clause::{Binary, Term},
    program::{Action, Command},
};

const PAUSE_FORMS: &str = "`pause`, `pause MILLISECONDS` or `pause X Y COLOR [MILLISECONDS]`";

impl Parser<'_, '_> {
    /// `if`, `for`, `end` and `break` get their places to go to later.
    pub(super) fn command(&mut self, command: &str, words: &[Word]) -> Parsed<Command> {
        Ok(match command {
            "jump" => Command::Jump(self.label(words, "`jump LABEL`")?),
            "call" => Command::Call(self.label(words, "`call LABEL`")?),
            "if" => {
                Command::If { condition: self.values(words, &[1], "`if CLAUSE`")?, otherwise: 0 }
            }
            "for" => self.for_loop(words)?,
            "run" => self.run(words)?,
            "jumpback" => self.bare(Command::JumpBack, words),
            "end" => self.bare(Command::End { start: 0 }, words),
            "break" => self.bare(Command::Break { start: 0 }, words),
            "return" => self.bare(Command::Return, words),
            "quit" => self.bare(Command::Quit, words),
            "create" => self.create(words)?,
            "set" => self.set(words)?,
            "setargto" => self.set_from_argument(words)?,
            "loadimage" => self.load_image(words)?,
            "+=" => self.change(Binary::Add, words)?,
            "-=" => self.change(Binary::Subtract, words)?,
            "*=" => self.change(Binary::Multiply, words)?,
            "/=" => self.change(Binary::Divide, words)?,
            "%=" => self.change(Binary::Remainder, words)?,
            "optionon" => self.option_on(words)?,
            "optionoff" => self.option_off(words)?,
            _ => Command::Action(self.action(command, words)?),
        })
    }

    fn action(&mut self, command: &str, words: &[Word]) -> Parsed<Action> {
        Ok(match command {
            "left" => self.click(Button::Left, words)?,
            "right" => self.click(Button::Right, words)?,
            "middle" => self.click(Button::Middle, words)?,
            "move" => {
                self.need(Grant::Mouse);
                Action::Move(self.values(words, &[2], "`move X Y`")?)
            }
            "scroll" => self.scroll(words)?,
            "pause" if words.is_empty() => Action::AwaitEnter,
            "pause" => {
                let values = self.values(words, &[1, 5, 6], PAUSE_FORMS)?;
                if self.may_give_several(&values) {
                    self.need(Grant::Screen);
                }
                Action::Pause(values)
            }
            "pausenot" => {
                self.need(Grant::Screen);
                let form = "`pausenot X Y COLOR [MILLISECONDS]`";
                Action::PauseNot(self.values(words, &[5, 6], form)?)
            }
            "press" => Action::Press(self.key(words, "`press KEY`")?),
            "release" => Action::Release(self.key(words, "`release KEY`")?),
            "saveimage" => self.save_image(words)?,
            "printval" => match words {
                [Word { text: ".timestamp", .. }, extra @ ..] => {
                    self.ignore(extra);
                    Action::PrintTimestamp
                }
                [only] if let Some(slot) = self.survey.variables.slot(only.text) => {
                    Action::PrintValue([Term::Variable(slot)].into())
                }
                _ => Action::PrintValue(self.values(words, &[1], "`printval NAME`")?),
            },
            _ => unreachable!("`{command}` is listed as a command but has no grammar"),
        })
    }

    pub(super) fn text_command(&mut self, command: &str) -> Parsed<Command> {
        let text = self.line.text.split_once('.').map(|(_, text)| text);
        let next = self.line.rest().next();
        if text.is_none() && (command != "println" || next.is_some()) {
            let help = format!("text starts after a period: `{command} .TEXT`");
            self.doubt(next.unwrap_or(self.line.first), "this line has no text", &help);
        }
        let text = text.unwrap_or("");
        Ok(match command {
            "print" => Command::Action(Action::Print(text.into())),
            "println" => Command::Action(Action::Print(format!("{text}\n").into())),
            _ => {
                self.need(Grant::Keyboard);
                if let Some(control) = text.chars().find(|next| next.is_control() && *next != '\t')
                {
                    return Err(self.error(self.line.first, format!("{control:?} cannot be typed")));
                }
                Command::Type(text.into())
            }
        })
    }

    fn bare(&mut self, command: Command, extra: &[Word]) -> Command {
        self.ignore(extra);
        command
    }

    fn click(&mut self, button: Button, words: &[Word]) -> Parsed<Action> {
        self.need(Grant::Mouse);
        let forms = "X and Y, or one number: 1 to press, 2 to click, 3 to release";
        Ok(Action::Click(button, self.values(words, &[1, 2], forms)?))
    }

    fn scroll(&mut self, words: &[Word]) -> Parsed<Action> {
        const FORMS: &str = "`scroll up [NOTCHES]` or `scroll down [NOTCHES]`";
        self.need(Grant::Mouse);
        let (direction, count) = words.split_first().ok_or_else(|| self.incomplete(FORMS))?;
        let up = direction.text.eq_ignore_ascii_case("up");
        if !up && !direction.text.eq_ignore_ascii_case("down") {
            return Err(self.unknown(*direction, "direction to scroll in", &["up", "down"]));
        }
        let notches = match count {
            [] => [Term::Number(1)].into(),
            _ => self.values(count, &[1], FORMS)?,
        };
        Ok(Action::Scroll { up, notches })
    }

    fn key(&mut self, words: &[Word], form: &str) -> Parsed<Box<str>> {
        self.need(Grant::Keyboard);
        let [word] = self.exactly(words, form)?;
        // A capital names its key, and adds no Shift.
        let key = Some(word.text.to_lowercase()).filter(|key| is_key(key) || !is_key(word.text));
        let key = key.unwrap_or_else(|| word.text.into());
        if !is_key(&key) {
            let help = did_you_mean(&key, KEY_NAMES.iter().copied());
            return Err(self
                .error(word, format!("there is no key `{}`", word.text))
                .with_help(help));
        }
        Ok(key.into())
    }

    fn for_loop(&mut self, words: &[Word]) -> Parsed<Command> {
        let [name, range @ ..] = self.exactly::<4>(words, "`for NAME FIRST LIMIT STEP`")?;
        let slot = self.variable(name)?;
        let range = range.into_iter().map(|word| match self.term(word)? {
            term if !term.is_operator() && word.text != "input" => Ok(term),
            _ => Err(self
                .error(word, "`for` takes no clauses")
                .with_help("set a variable to the clause first")),
        });
        Ok(Command::For { slot, range: range.collect::<Parsed<_>>()?, end: 0 })
    }

    fn run(&mut self, words: &[Word]) -> Parsed<Command> {
        let (name, arguments) =
            words.split_first().ok_or_else(|| self.incomplete("`run SCRIPT [ARGUMENT]...`"))?;
        self.need(Grant::Files);
        let (path, at) = (name.text.replace('\\', "/") + ".txt", self.at(*name));
        let script = match &mut self.context {
            Some(context) => context.shared.script(&path, at)?,
            None => 0,
        };
        let arguments = arguments.iter().map(|word| word.text.to_owned()).collect();
        Ok(Command::Run { script, arguments })
    }
}

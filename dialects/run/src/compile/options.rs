//! The grammar of `optionon` and `optionoff`.

use clickhost_sdk::Word;

use super::parser::{Parsed, Parser};
use crate::{
    clause::Term,
    options::Order,
    program::{Command, OptionChange},
};

pub const OPTIONS: &[&str] = &[
    "quitafter",
    "endingcall",
    "variance",
    "mousetolerance",
    "scanorder",
    "offset",
    "endmessages",
];

impl Parser<'_, '_> {
    pub(super) fn option_on(&mut self, words: &[Word]) -> Parsed<Command> {
        let [name, rest @ ..] = words else { return Err(self.incomplete("`optionon OPTION ...`")) };
        Ok(Command::Option(match name.text {
            "quitafter" => {
                let form = "`optionon quitafter MILLISECONDS`";
                OptionChange::QuitAfter(Some(self.values(rest, &[1], form)?))
            }
            "endingcall" => {
                OptionChange::EndingCall(Some(self.label(rest, "`optionon endingcall LABEL`")?))
            }
            "variance" => {
                let forms = "one variance, or one each for red, green and blue";
                OptionChange::Variance(self.values(rest, &[1, 3], forms)?)
            }
            "mousetolerance" => {
                let forms = "one tolerance, or one each for x and y";
                OptionChange::MouseTolerance(self.values(rest, &[1, 2], forms)?)
            }
            "scanorder" => return self.scan_order(rest),
            "offset" => OptionChange::Offset(self.values(rest, &[2], "`optionon offset X Y`")?),
            "endmessages" => {
                self.ignore(rest);
                OptionChange::EndMessages(true)
            }
            _ => return Err(self.unknown(*name, "option", OPTIONS)),
        }))
    }

    pub(super) fn option_off(&mut self, words: &[Word]) -> Parsed<Command> {
        let [name] = self.exactly(words, "`optionoff OPTION`")?;
        let zeros = |count| vec![Term::Number(0); count].into();
        Ok(Command::Option(match name.text {
            "quitafter" => OptionChange::QuitAfter(None),
            "endingcall" => OptionChange::EndingCall(None),
            "variance" => OptionChange::Variance(zeros(3)),
            "mousetolerance" => OptionChange::MouseTolerance(zeros(2)),
            "scanorder" => OptionChange::ScanOrder(Order::default()),
            "offset" => OptionChange::Offset(zeros(2)),
            "endmessages" => OptionChange::EndMessages(false),
            _ => return Err(self.unknown(name, "option", OPTIONS)),
        }))
    }

    fn scan_order(&mut self, words: &[Word]) -> Parsed<Command> {
        const HELP: &str = "give one of up and down and one of left and right, in either order";
        let Some(first) = words.first() else {
            return Err(self.incomplete("`optionon scanorder DIRECTION DIRECTION`"));
        };
        let Some(order) = Order::new(first.text, words.get(1).map_or("", |word| word.text)) else {
            self.doubt(*first, "this is no direction, so the order stays as it is", HELP);
            return Ok(Command::Nothing);
        };
        if let [_, second, extra @ ..] = words {
            self.ignore(extra);
            if Order::new(second.text, "").is_none_or(|other| other.by_column == order.by_column) {
                let fallback = if order.by_column { "right" } else { "down" };
                self.doubt(*second, &format!("`{fallback}` is used instead of this"), HELP);
            }
        }
        Ok(Command::Option(OptionChange::ScanOrder(order)))
    }
}

//! Getting the user's attention, and asking them.

use super::*;
use crate::{
    layout::Home,
    library::disk::Disk,
    machine::later,
    sound,
    syntax::{LONGEST_TEXT, bracketed},
};

pub const TABLE: &[Builtin] = &[
    command("msg", &[Rest(Wording::Prose)], message).old(),
    command("flash", &[Rest(Wording::Name)], flash).old(),
    command("alarm", &[Rest(Wording::Path)], alarm)
        .needing(&[Need::Stage])
        .reviewed(review_alarm)
        .old(),
    function("prompt", &[Rest(Wording::Value)], prompt).english().acting(),
];

pub fn with_line_breaks(text: String, call: &Call) -> String {
    if call.machine.version() == Version::Two { text.replace("\\n", "\n") } else { text }
}

fn message(call: &mut Call) -> Done {
    let text = with_line_breaks(call.text(0)?, call);
    call.plan([Chore::Ask(text)]);
    Ok(())
}

fn flash(call: &mut Call) -> Done {
    call.host.attention(!call.parts[0].is_empty());
    Ok(())
}

fn review_alarm(review: &mut Review) -> Checked {
    review.needs.extend((!review.parts[0].is_empty()).then_some(Need::Files));
    Ok(())
}

fn alarm(call: &mut Call) -> Done {
    let name = call.path(0)?;
    let mut sound = None;
    if !name.is_empty() {
        let mut disk = Disk::open(call)?;
        let Some(file) = disk.find(&name, Home::Root) else { return Ok(()) };
        sound = disk.read(&file).ok().and_then(|bytes| sound::decode(&bytes));
    }
    call.host.play(&sound.unwrap_or_else(sound::chime));
    Ok(())
}

struct Question {
    caption: Option<String>,
    items: Vec<String>,
    seconds: Option<i64>,
}

impl Question {
    fn read(call: &mut Call) -> Result<Self, Halt> {
        let mut words = Vec::from_iter(split::words(call.parts[0]));
        let is_time = |last: &mut &str| {
            let number = bracketed(last).and_then(split::next_number);
            number.is_some_and(|(_, rest)| rest.is_empty())
        };
        let seconds = words.pop_if(is_time).map(|time| call.numbers_in(time, Form::OnlyNumber));
        let seconds =
            seconds.transpose()?.map(|numbers| numbers.at(0)).filter(|seconds| *seconds > 0);
        let caption = words.first().and_then(|first| first.strip_prefix('!'));
        let mut items = Vec::new();
        for word in &words[usize::from(caption.is_some())..] {
            // Each element of a whole array is an item.
            if word.starts_with('%') && !word.contains('[') {
                let array = call.array_named(word)?;
                call.machine.charge(array.bytes(), call.host)?;
                items.extend(array.rows().iter().flatten().map(Value::to_string));
            } else {
                items.push(call.text_in(word)?);
            }
        }
        Ok(Self {
            caption: caption.map(|caption| call.text_in(caption)).transpose()?,
            items,
            seconds,
        })
    }

    fn text(&self, mode: Mode) -> String {
        let numbered = (1..).zip(&self.items).map(|(number, item)| format!("{number}. {item}"));
        let body = match mode {
            Mode::Array => numbered.chain(["type the numbers of your choices".into()]).collect(),
            _ if mode.is_numeric() => {
                numbered.chain(["type the number of your choice".into()]).collect()
            }
            _ => vec![self.items.join(" ")],
        };
        Vec::from_iter(self.caption.iter().cloned().chain(body)).join("\n")
    }

    /// The number of the item that an answer names, by that number or by its text.
    fn choice(&self, answer: &str) -> Option<usize> {
        let answer = fold(answer.trim());
        let by_text =
            || self.items.iter().position(|item| fold(item) == answer).map(|index| index + 1);
        answer
            .parse()
            .ok()
            .filter(|number| (1..=self.items.len()).contains(number))
            .or_else(by_text)
    }
}

/// Gives up the statement until the user has answered. It then runs again, and finds the answer.
fn prompt(call: &mut Call) -> Given {
    let question = Question::read(call)?;
    let index = call.machine.prompts;
    call.machine.prompts += 1;
    let Some(answer) = call.machine.task().progress.answers.get(index).cloned() else {
        let message = with_line_breaks(question.text(call.mode), call);
        let until =
            later(call.host.now(), question.seconds.unwrap_or(i64::MAX).saturating_mul(1000));
        call.plan([Chore::Prompt { message, until }]);
        return Err(Halt::Yield);
    };
    let answer = answer.filter(|answer| answer.len() <= LONGEST_TEXT).unwrap_or_default();
    Ok(match call.mode {
        Mode::Array => {
            let words = answer.split([' ', ',']).take(1000).chain([&*answer]);
            let chosen = Vec::from_iter(words.filter_map(|word| question.choice(word)));
            Value::from_iter([(1..=question.items.len())
                .map(|item| chosen.contains(&item).into())
                .collect()])
        }
        mode if mode.is_numeric() => {
            let choice = question.choice(&answer);
            if choice.is_none() && !answer.is_empty() {
                call.complain(&format!("{} is none of the choices, which gives 0", quote(&answer)));
            }
            choice.unwrap_or(0).into()
        }
        _ => answer.into(),
    })
}

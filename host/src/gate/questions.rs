//! Waiting for the user.

use std::{
    io::{self, BufRead, IsTerminal, Read},
    sync::{Arc, Mutex},
    time::{self, Duration},
};

use super::Gate;
use crate::{
    bindings::{Answer, Instant, Reply},
    control::{Control, lock},
    desktop::Key,
    failure::{Result, Status},
    journal::Op,
    os,
    policy::limits,
    text::encoding,
};

/// Enter in the terminal arrives twice: as a key, and within this time as a line.
const ECHO: Duration = Duration::from_millis(150);

pub struct Question {
    message: String,
    told_of_closed_input: bool,
}

/// Answers from the keyboard and from standard input. Clones share them.
#[derive(Clone)]
pub struct Inbox {
    mail: Arc<Mutex<Mail>>,
    control: Control,
}

#[derive(Default)]
struct Mail {
    hears_keys: bool,
    input_closed: bool,
    reading: bool,
    line: Option<String>,
    enter: bool,
    space: bool,
    answered_by_key: Option<time::Instant>,
}

impl Inbox {
    pub fn new(control: Control, may_read_input: bool) -> Self {
        Self {
            mail: Arc::new(Mutex::new(Mail { input_closed: !may_read_input, ..Mail::default() })),
            control,
        }
    }

    pub fn keys_are_watched(&self) {
        lock(&self.mail).hears_keys = true;
    }

    pub fn user_pressed(&self, key: Key) {
        let mut mail = lock(&self.mail);
        mail.enter |= key.counts_as(Key::ENTER);
        mail.space |= key == Key::SPACE;
        drop(mail);
        self.control.wake();
    }

    pub(super) fn has_line(&self) -> bool {
        lock(&self.mail).line.is_some()
    }

    pub(super) fn take_line(&self) -> Option<String> {
        lock(&self.mail).line.take()
    }

    pub(super) fn is_closed(&self) -> bool {
        lock(&self.mail).input_closed
    }

    /// Forgets what came before the question. Lines from a pipe are kept, one for each question.
    pub(super) fn open(&self) -> Result<()> {
        let mut mail = lock(&self.mail);
        (mail.enter, mail.space) = (false, false);
        if io::stdin().is_terminal() {
            mail.line = None;
            os::discard_typed_input();
        }
        if !mail.input_closed && mail.line.is_none() && !std::mem::replace(&mut mail.reading, true)
        {
            let inbox = self.clone();
            os::start_thread(move || inbox.read_line())?;
        }
        Ok(())
    }

    fn read_line(&self) {
        loop {
            let line = next_line();
            let closed = line.is_none();
            let mut mail = lock(&self.mail);
            let is_echo = io::stdin().is_terminal()
                && mail.answered_by_key.take().is_some_and(|time| time.elapsed() < ECHO);
            if closed || !is_echo {
                (mail.reading, mail.input_closed, mail.line) = (false, closed, line);
                drop(mail);
                return self.control.wake();
            }
        }
    }
}

/// `None` at the end of the input. Of a line that is past the limit, only enough is kept to show that.
fn next_line() -> Option<String> {
    let (mut input, mut bytes) = (io::stdin().lock(), Vec::new());
    let most = limits::ANSWER_BYTES + "\r\n".len();
    input
        .by_ref()
        .take(most as u64)
        .read_until(b'\n', &mut bytes)
        .ok()
        .filter(|length| *length > 0)?;
    if bytes.len() == most && !bytes.ends_with(b"\n") {
        let _ = input.skip_until(b'\n');
    }
    let text = encoding::decode(&bytes, None)
        .map_or_else(|_| String::from_utf8_lossy(&bytes).into_owned(), |decoded| decoded.text);
    Some(text.trim_end_matches(['\r', '\n']).into())
}

impl Mail {
    fn answers(&self, accept: Answer) -> bool {
        match accept {
            Answer::Enter => self.line.is_some() || self.enter && self.input_closed,
            Answer::SpaceOrEnter => self.line.is_some() || self.enter || self.space,
        }
    }
}

impl Gate {
    pub fn ask(&mut self, message: &str, accept: Answer, until: Instant) -> Result<Reply> {
        if self.question.as_ref().is_none_or(|open| open.message != message) {
            self.open_question(message, accept)?;
        }
        if !self.parts.is_real {
            self.question = None;
            return Ok(Reply::Answered);
        }
        loop {
            let has_news = |gate: &Self| {
                let mail = lock(&gate.parts.inbox.mail);
                mail.answers(accept)
                    || mail.input_closed
                        && gate.question.as_ref().is_some_and(|open| !open.told_of_closed_input)
            };
            let is_due = self.wait(until, |gate| has_news(gate) || gate.is_swap_waiting())?;
            if self.take_answer(accept)? {
                return Ok(Reply::Answered);
            } else if is_due {
                return Ok(Reply::Pending);
            } else if self.is_swap_waiting() {
                return Ok(Reply::Interrupted);
            }
        }
    }

    fn open_question(&mut self, message: &str, accept: Answer) -> Result<()> {
        self.take_turn(0)?;
        self.prompt = None;
        self.question = Some(Question { message: message.into(), told_of_closed_input: false });
        if !message.is_empty() {
            self.say_for_script(message);
        }
        if self.parts.is_real {
            self.used_terminal = true;
            self.parts.inbox.open()?;
            if !message.is_empty() {
                self.point_to_terminal()?;
            }
            self.remark(
                "waiting",
                if accept == Answer::Enter {
                    "press Enter here to go on"
                } else {
                    "press Space or Enter to go on"
                },
            );
        }
        self.record(Op::Ask { message: message.into() })
    }

    fn take_answer(&mut self, accept: Answer) -> Result<bool> {
        let mut mail = lock(&self.parts.inbox.mail);
        if mail.answers(accept) {
            mail.answered_by_key =
                (mail.line.take().is_none() && mail.enter).then(time::Instant::now);
            self.question = None;
            self.effects += 1;
            return Ok(true);
        }
        if mail.input_closed && !mail.hears_keys {
            return Err(Status::NoDesktop.because("the script waits for the user, but standard input is closed and the keyboard cannot be watched"));
        }
        let must_tell = mail.input_closed
            && self
                .question
                .as_mut()
                .is_some_and(|open| !std::mem::replace(&mut open.told_of_closed_input, true));
        if must_tell && accept == Answer::Enter {
            self.remark("waiting", "standard input is closed, so Enter counts in any window");
        }
        Ok(false)
    }
}

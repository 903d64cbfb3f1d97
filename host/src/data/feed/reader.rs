//! Reads a feed from a file, a FIFO or standard input.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
    time::{Duration, SystemTime},
};

use encoding_rs::Encoding;

use super::{Feed, Flow, values_of};
use crate::{
    control::Control,
    data::folders,
    failure::{Failure, Result},
    os,
    policy::limits,
    text::{encoding, json_lines},
};

const LONGEST_LINE: usize = 1 << 20;
const FILE_POLL: Duration = Duration::from_millis(50);

/// Fills `feed` until `control` is stopped. A bad line goes to `report` and is skipped.
pub fn follow(
    path: &Path,
    chosen: Option<&'static Encoding>,
    feed: &Feed,
    control: &Control,
    report: impl Fn(String) + Send + 'static,
) -> Result<()> {
    feed.reach(Flow::Silent);
    let is_standard_input = path == Path::new("-");
    let path = if is_standard_input { Path::new("standard input") } else { path };
    let mut reader = Reader {
        path: path.into(),
        feed: feed.clone(),
        control: control.clone(),
        report: Box::new(report),
        line: 0,
        chosen,
        guessed: None,
    };
    if is_standard_input {
        os::start_thread(move || reader.read_stream(io::stdin()))?;
        return Ok(());
    }
    let metadata = fs::metadata(path).map_err(|error| Failure::unreadable(path, error))?;
    if metadata.is_file() || metadata.is_dir() {
        let stamp = folders::stamp(path);
        let text = reader.read_file("", true)?;
        feed.reach(Flow::CaughtUp);
        os::start_thread(move || reader.follow_file(text, stamp))?;
    } else {
        os::start_thread(move || reader.follow_pipe())?;
    }
    Ok(())
}

struct Reader {
    path: PathBuf,
    feed: Feed,
    control: Control,
    report: Box<dyn Fn(String) + Send>,
    line: usize,
    chosen: Option<&'static Encoding>,
    guessed: Option<&'static Encoding>,
}

impl Reader {
    /// Applies what the file has beyond `known`, or all of it if it was rewritten. Returns what is known now.
    fn read_file(&mut self, known: &str, is_whole: bool) -> Result<String> {
        let bytes = limits::read_at_most(&self.path, limits::SCRIPT_BYTES, "a feed file")?;
        let mut text = match self.decode(&bytes) {
            Ok(text) => text,
            // One bad byte should cost its line, not the file.
            Err(_) => encoding::normalize(
                &encoding::utf16_form(&bytes).unwrap_or(encoding_rs::UTF_8).decode(&bytes).0,
            ),
        };
        let last_line = text.lines().last().unwrap_or_default();
        let is_ended =
            bytes.iter().rev().find(|byte| **byte != 0).is_some_and(|byte| b"\r\n".contains(byte));
        if !is_whole && !is_ended && json_lines::parse::<serde_json::Value>(last_line).is_err() {
            // Its writer is still at it.
            text.truncate(text.len() - last_line.len() - 1);
        }
        let fresh = text.strip_prefix(known).unwrap_or_else(|| {
            self.line = 0;
            &text
        });
        fresh.lines().for_each(|line| self.apply(Ok(line)));
        Ok(text)
    }

    fn follow_file(mut self, mut known: String, mut seen: Option<(u64, SystemTime)>) {
        while self.control.sleep(FILE_POLL).is_ok() {
            let current = folders::stamp(&self.path);
            if current.is_some() && std::mem::replace(&mut seen, current) != current {
                match self.read_file(&known, false) {
                    Ok(text) => known = text,
                    Err(failure) => {
                        return (self.report)(format!(
                            "{}; the feed is no longer followed",
                            failure.message
                        ));
                    }
                }
            }
        }
    }

    /// Each `echo` into a FIFO opens and closes it, so its end is not the feed's.
    fn follow_pipe(mut self) {
        loop {
            let before = self.line;
            match File::open(&self.path) {
                Ok(pipe) => self.read_stream(pipe),
                Err(error) => return (self.report)(Failure::unreadable(&self.path, error).message),
            }
            let pause = if self.line == before { FILE_POLL } else { Duration::ZERO };
            if self.control.sleep(pause).is_err() {
                return;
            }
        }
    }

    fn read_stream(&mut self, mut stream: impl Read) {
        let (mut chunk, mut line) = ([0; 8192], Vec::new());
        let (mut wide_decoder, mut after_return) = (None, false);
        while self.control.check_stop().is_ok() {
            let bytes = match stream.read(&mut chunk) {
                Ok(0) => break,
                Ok(length) => &chunk[..length],
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                Err(error) => {
                    (self.report)(Failure::unreadable(&self.path, error).message);
                    break;
                }
            };
            let mut narrowed = String::with_capacity(bytes.len() * 3 + 16);
            let bytes = match wide_decoder
                .get_or_insert_with(|| encoding::utf16_form(bytes).map(|form| form.new_decoder()))
            {
                Some(decoder) => {
                    let _ = decoder.decode_to_string(bytes, &mut narrowed, false);
                    narrowed.as_bytes()
                }
                None => bytes,
            };
            for &byte in bytes {
                match (std::mem::replace(&mut after_return, byte == b'\r'), byte) {
                    (true, b'\n') => {}
                    (_, b'\n' | b'\r') => self.apply_bytes(&std::mem::take(&mut line)),
                    _ if line.len() <= LONGEST_LINE => line.push(byte),
                    _ => {}
                }
            }
        }
        if !line.is_empty() {
            self.apply_bytes(&line);
        }
        self.feed.reach(Flow::CaughtUp);
        self.control.wake();
    }

    fn apply_bytes(&mut self, line: &[u8]) {
        if line.len() > LONGEST_LINE {
            return self.apply(Err(format!("it is longer than {}", limits::size(LONGEST_LINE))));
        }
        match self.decode(line) {
            Ok(text) => self.apply(Ok(text.trim_end())),
            Err(cause) => self.apply(Err(cause)),
        }
    }

    fn decode(&mut self, bytes: &[u8]) -> Result<String, String> {
        // A stream comes line by line, and a short line alone says less than those before it did.
        let earlier = self.guessed.filter(|_| self.chosen.is_none());
        let decoded = encoding::decode_companion(bytes, self.chosen)
            .or_else(|_| encoding::decode_companion(bytes, self.chosen.or(earlier)))
            .map_err(|error| error.cause)?;
        if let Some(guessed) =
            decoded.guessed.filter(|guessed| self.guessed.replace(guessed) != Some(guessed))
        {
            (self.report)(encoding::guess_note(self.path.display(), guessed));
        }
        Ok(decoded.text)
    }

    fn apply(&mut self, line: Result<&str, String>) {
        self.line += 1;
        let applied = line.and_then(|line| {
            if line.contains(char::REPLACEMENT_CHARACTER) {
                return Err(
                    "it holds bytes that are no text, unless --encoding names their code page"
                        .into(),
                );
            }
            json_lines::parse(line)?.map(|object| self.feed.set(values_of(object)?)).transpose()
        });
        match applied {
            Ok(Some(())) if self.feed.flow() == Flow::Silent => {
                self.feed.reach(Flow::Flowing);
                self.control.wake();
            }
            Ok(_) => {}
            Err(cause) => (self.report)(format!(
                "{}:{}: skipped this line of the feed: {cause}",
                self.path.display(),
                self.line
            )),
        }
    }
}

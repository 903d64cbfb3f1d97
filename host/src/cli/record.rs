//! `clickhost record`.

use std::{
    collections::{BTreeMap, HashSet},
    fs::File,
    io::{self, Write},
    path::Path,
    time::{Duration, Instant},
};

use super::{args, listening::Listening, outputs, reading, terminal};
use crate::{
    bindings::{Deed, Draft, Rect, Spot},
    control::Control,
    data::folders,
    desktop::{UserInput, only_window_titled},
    failure::{Failure, Result, Status},
    journal::{Op, Record},
    os::shell_word,
    plugin::{Instance, catalog},
    policy::limits::Limits,
    recording::{self, Act, Moment, OneWindow, Recorder},
    text::printable::{self, count},
};

const POLL: Duration = Duration::from_millis(20);
const MOST_KINDS_OMITTED: usize = 20;

pub fn record(arguments: &args::Record) -> Result<Status> {
    let (path, stop_key) = (&arguments.file, arguments.stop.stop_key);
    outputs::require_new(path, arguments.force)?;
    let scribe = arguments.dialect.as_deref().map(load_scribe).transpose()?;
    let mut listening = Listening::start("record", &arguments.target, stop_key)?;
    let mut window = None;
    if let Some(title) = &arguments.window {
        let windows = listening.desktop.windows()?;
        let id = only_window_titled(windows, title)?;
        window = Some(OneWindow::new(windows, id)?);
    }
    let area = window.as_ref().map(|window| window.first_area);
    let mut output = Output::create(path, area, scribe.is_some())?;
    let start = Instant::now();
    let mut recorder = Recorder::new(start, stop_key);
    let mut heard = vec![(start, UserInput::Pointer(listening.desktop.pointer()?.position()?))];
    let place = match arguments.target.private_desktop() {
        _ if window.is_some() => "in that window".into(),
        Some(name) => format!("on {name}"),
        None => "in any window".into(),
    };
    terminal::remark(
        "recording",
        &format!("everything that you click and type, {place}, until {stop_key}"),
    );
    let stop = loop {
        let stop = listening.control.sleep(POLL).err();
        heard.extend(listening.inputs.try_iter());
        if let Err(failure) =
            pass_on(heard.drain(..), &mut listening, window.as_mut(), &mut recorder)
        {
            listening.control.stop_because(failure);
        }
        if let Some(stop) = stop {
            break stop.status;
        }
        output.add(recorder.take_settled())?;
    };
    output.add(recorder.end(stop == Status::Stopped))?;
    output.write_record(start.elapsed(), Op::End { status: stop.code() })?;
    let (actions, time) = (
        count(output.moments.iter().filter_map(|moment| moment.act.op()).count() as u64, "action"),
        printable::duration(start.elapsed()),
    );
    let status = listening.finish();
    let mut has_keys = output.moments.iter().any(|moment| matches!(moment.act, Act::Key(..)));
    if let Some(scribe) = scribe {
        has_keys = output.rewrite_as_script(scribe, area)?;
    }
    terminal::remark("recorded", &format!("{actions} in {time}, as {}", path.display()));
    if let Some(left_out @ 1..) = window.map(|window| window.left_out) {
        terminal::remark(
            "note",
            &format!("left out {} that went to other windows", count(left_out, "input")),
        );
    }
    terminal::remark("note", &format!("to play it: {}", play_command(arguments, has_keys)));
    status
}

fn pass_on(
    heard: impl Iterator<Item = (Instant, UserInput)>,
    listening: &mut Listening,
    window: Option<&mut OneWindow>,
    recorder: &mut Recorder,
) -> Result<()> {
    let Some(window) = window else {
        heard.for_each(|(time, input)| recorder.hear(time, input));
        return Ok(());
    };
    let windows = listening.desktop.windows()?;
    window.look(windows)?;
    for (time, input) in heard {
        window.admit(windows, input)?.into_iter().for_each(|input| recorder.hear(time, input));
    }
    if window.has_closed {
        listening.control.stop_because(Status::Finished.because(""));
    }
    Ok(())
}

fn load_scribe(dialect: &str) -> Result<Instance> {
    let plugin = catalog::named(dialect)?.load(&reading::runtime()?)?;
    let mut scribe = Instance::new(&plugin, &Limits::default(), Control::default())?;
    match scribe.write(&[], None)? {
        Some(_) => Ok(scribe),
        None => Err(Status::Usage
            .because(format!("{} does not write scripts", plugin.origin()))
            .with_help("choose another dialect, or leave out --as to get a trace")),
    }
}

fn play_command(arguments: &args::Record, has_keys: bool) -> String {
    let flags = [
        ("--dialect", arguments.dialect.as_deref()),
        ("--desktop", arguments.target.private_desktop()),
        ("--window", arguments.window.as_deref()),
        ("--allow", has_keys.then_some("keyboard")),
    ];
    let flags = flags
        .into_iter()
        .filter_map(|(flag, value)| Some(format!("{flag} {} ", shell_word(value?))));
    format!(
        "clickhost run {}{}",
        String::from_iter(flags),
        shell_word(&arguments.file.to_string_lossy())
    )
}

/// The file holds a trace as it grows, so that a kill or a faulty plugin loses nothing.
struct Output<'a> {
    path: &'a Path,
    /// `None` for a device or a pipe that is to get a script, since that cannot be rewritten.
    file: Option<File>,
    moments: Vec<Moment>,
}

impl<'a> Output<'a> {
    fn create(path: &'a Path, window: Option<Rect>, is_for_script: bool) -> Result<Self> {
        let takes_trace = !is_for_script || path.is_file() || !path.exists();
        let file = takes_trace
            .then(|| create_private(path))
            .transpose()
            .map_err(|error| Failure::unwritable(path, error))?;
        let mut output = Self { path, file, moments: Vec::new() };
        output.write_record(Duration::ZERO, Op::recording_start(window))?;
        Ok(output)
    }

    fn add(&mut self, moments: Vec<Moment>) -> Result<()> {
        for moment in moments {
            self.moments.push(moment);
            moment.act.op().map_or(Ok(()), |op| self.write_record(moment.time, op))?;
        }
        Ok(())
    }

    fn write_record(&mut self, time: Duration, op: Op) -> Result<()> {
        let line = Record::new(time.as_micros() as u64, op, None).json_line();
        self.file
            .iter_mut()
            .try_for_each(|file| file.write_all(line.as_bytes()))
            .map_err(|error| Failure::unwritable(self.path, error))
    }

    /// True if the script uses the keyboard.
    fn rewrite_as_script(&mut self, mut scribe: Instance, window: Option<Rect>) -> Result<bool> {
        let deeds = recording::condense(&self.moments);
        let draft = scribe.write(&deeds, window.map(|area| Spot { x: area.x, y: area.y }));
        let kept = format!("{} holds the recording as a trace", self.path.display());
        let Some(Draft { text, omissions }) = draft.map_err(|failure| failure.with_help(kept))?
        else {
            return Ok(false);
        };
        self.file = None;
        create_private(self.path)
            .and_then(|mut file| file.write_all(text.as_bytes()))
            .map_err(|error| Failure::unwritable(self.path, error))?;
        let mut kinds = BTreeMap::<&str, u64>::new();
        omissions.iter().for_each(|omission| *kinds.entry(&omission.what).or_default() += 1);
        for (what, times) in kinds.into_iter().take(MOST_KINDS_OMITTED) {
            let what = printable::shorten(what, 100);
            terminal::remark(
                "warning",
                &format!(
                    "the dialect has no way to say {what}, so the script lacks {times}; a trace keeps all"
                ),
            );
        }
        let omitted = HashSet::<u32>::from_iter(omissions.iter().map(|omission| omission.deed));
        let is_typing =
            |deed: &Deed| matches!(deed, Deed::Text(_) | Deed::Tap(_) | Deed::PressKey(_));
        Ok((0..).zip(&deeds).any(|(number, deed)| is_typing(deed) && !omitted.contains(&number)))
    }
}

/// A recording holds whatever was typed, passwords too.
fn create_private(path: &Path) -> io::Result<File> {
    if path.exists() && !path.is_file() {
        return File::create(path);
    }
    // A link stays, and what it leads to is replaced.
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    Ok(tempfile::NamedTempFile::new_in(folders::parent(&path))?.persist(path)?)
}

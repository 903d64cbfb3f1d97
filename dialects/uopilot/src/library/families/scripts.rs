//! Waiting, and what scripts do to themselves and to each other.

use super::{
    programs::{file_name, file_to_load},
    *,
};
use crate::{
    compile,
    library::{Parameter, table},
    machine::{later, task::Status},
    program::SCRIPT_COUNT,
    reference::Reference,
    syntax::{first_word, integer, is_remark},
};

const WHICH: &[Parameter] = &[Rest(Wording::Path)];

pub const TABLE: &[Builtin] = &[
    command("wait", &[Formula(Form::Duration)], wait).old().signed(computed_time),
    command("end_script", &[Rest(Wording::Name)], end).old(),
    command("exit", &[Remark], |_| Err(Halt::Finished)).english(),
    command("start_script stop_script pause_script resume_script", WHICH, control)
        .reviewed(review_control)
        .old()
        .signed(new_target),
    command("restart_script", WHICH, control).reviewed(review_control),
    command("load_script", &[Numbers(1, 1), Target], load)
        .needing(&[Need::Files])
        .reviewed(review_load),
    command("eval", &[Rest(Wording::Name)], run_text).reviewed(review_text).acting(),
    function("eval", &[Rest(Wording::Name)], substitute_twice),
    word("current_script", |call| Ok(call.machine.shared.current.into())),
    word("scriptname", script_name),
    word("homepath", |_| Ok(".\\".into())),
    word("scriptpath", |call| Ok(call.machine.program.layout.script_path().into())),
    word("version", |_| Ok("2.42".into())).english(),
];

/// 1.07 waits for a plain number only.
fn computed_time(text: &str) -> Option<&str> {
    let is_prose = |word: &str| word.starts_with(char::is_alphabetic);
    let mut tokens = Lexer::new(text);
    let (first, second, third) = (tokens.next()?, tokens.next()?, tokens.next()?);
    let is_sum = matches!(second.kind, Kind::Arithmetic(_))
        && (!is_prose(third.text) || third.is_word("random"));
    (is_sum || first.kind == Kind::Open || first.is_word("random")).then_some(text)
}

fn wait(call: &mut Call) -> Done {
    let time = call.number(0)?;
    call.machine.sleep_until(later(call.host.now(), time));
    Ok(())
}

fn end(call: &mut Call) -> Done {
    call.machine.stop_script(call.machine.shared.current, call.host);
    Ok(())
}

/// The scripts that a line means.
#[derive(Clone, Copy)]
enum Which<'a> {
    Caller,
    All,
    Others,
    /// A number, or a variable that may hold a number or a name.
    Computed(&'a str),
    Named(&'a str),
}

/// Reads `N`, `all`, `allex` or a name, and whether `wait` follows. An error has the surplus word.
fn which(text: &str, version: Version) -> Result<(Which<'_>, bool), &str> {
    let (word, after) = first_word(text);
    if version == Version::One && !word.is_empty() && !word.eq_ignore_ascii_case("all") {
        return Ok((Which::Computed(text), false));
    }
    let (which, rest) = match &*fold(word) {
        "" => (Which::Caller, after),
        "all" => (Which::All, after),
        "allex" => (Which::Others, after),
        _ if let Some((number, rest)) = split::next_number(text) => (Which::Computed(number), rest),
        _ if is_remark(text) && !text.contains('.') && !text.ends_with(" wait") => {
            (Which::Caller, "")
        }
        _ => {
            let last = text
                .rsplit_once(char::is_whitespace)
                .filter(|(_, last)| last.eq_ignore_ascii_case("wait"));
            last.map_or((Which::Named(text), ""), |(name, last)| {
                (Which::Named(name.trim_end()), last)
            })
        }
    };
    match first_word(rest) {
        _ if version == Version::One => Ok((which, false)),
        (word, after) if word.eq_ignore_ascii_case("wait") && is_remark(after) => Ok((which, true)),
        _ if is_remark(rest) => Ok((which, false)),
        (word, _) => Err(word),
    }
}

fn new_target(text: &str) -> Option<&str> {
    let is_new = match which(text, Version::Two).ok()? {
        (Which::Named(name), _) => fold(name).ends_with(".txt") || name.starts_with('"'),
        (Which::Computed(number), _) if number.eq_ignore_ascii_case("current_script") => true,
        (which, waits) => {
            matches!(which, Which::Others) || (waits && split::words(text).count() == 2)
        }
    };
    is_new.then_some(text)
}

fn review_control(review: &mut Review) -> Checked {
    let is_start = review.name == "start_script";
    let surplus = |word: &str| {
        review.error(format!("{} has no parameter for {}", quote(review.name), quote(word)))
    };
    let reference = match which(review.parts[0], review.version).map_err(surplus)? {
        (_, true) if !is_start => return Err(surplus("wait")),
        (Which::Caller, _) if review.name == "resume_script" => {
            return Err(review.error("a script's number or `all` is missing"));
        }
        (Which::Caller | Which::All | Which::Others, _) if is_start => {
            return Err(review.error("`start_script` needs one script's number"));
        }
        (Which::Computed(text), _) if is_start && split::next_number(text).is_none() => {
            return Err(
                review.error(format!("expected a number, found {}", quote(first_word(text).0)))
            );
        }
        (Which::Computed(number), _) if !number.starts_with('"') => {
            integer(number).map(Reference::ScriptNumber)
        }
        (Which::Computed(name) | Which::Named(name), _) => {
            review.needs.extend(is_start.then_some(Need::Files));
            review.literal(name).map(|file| Reference::NamedScript { file, is_started: is_start })
        }
        _ => None,
    };
    review.references.extend(reference.map(|reference| (reference, 0)));
    Ok(())
}

/// The scripts that have this file. One that is to start gets a free number if it has none.
fn named(call: &mut Call, name: &str) -> Result<Vec<usize>, Halt> {
    let machine = &mut *call.machine;
    let has_file = |script: &usize| {
        machine.tasks[*script].home.is_some_and(|unit| machine.program.is_named(unit, name))
    };
    let scripts = Vec::from_iter((0..SCRIPT_COUNT).filter(has_file));
    if !scripts.is_empty() || call.name != "start_script" {
        return Ok(scripts);
    }
    // From the top, since scripts number their own from the bottom. 99 is for procedures.
    let free = (1..SCRIPT_COUNT - 1).rev().find(|script| machine.tasks[*script].home.is_none());
    let script = free.ok_or_else(|| call.host.error("every script's number is taken"))?;
    machine.tasks[script].home =
        Some(compile::load_script(&mut machine.program, name, call.host.location())?);
    Ok(vec![script])
}

fn targets(call: &mut Call, which: Which) -> Result<Vec<usize>, Halt> {
    let caller = call.machine.shared.current;
    Ok(match which {
        Which::Caller => vec![caller],
        Which::All => (0..SCRIPT_COUNT).collect(),
        Which::Others => (0..SCRIPT_COUNT).filter(|script| *script != caller).collect(),
        Which::Named(name) => call.path_in(name).and_then(|name| named(call, &name))?,
        Which::Computed(text) => {
            // A comment after a plain number must not read the feed.
            let (number, comment) = first_word(text);
            let is_plain = integer(number).is_some() && comment.starts_with(char::is_alphabetic);
            let mode = if is_plain { Mode::Name } else { Mode::Formula };
            let text = call.machine.substitute(text, mode, call.host)?;
            let form = match call.name {
                "start_script" => Form::Number,
                _ => Form::List { least: 0, most: 1, keyword: Some("all") },
            };
            if call.machine.version() == Version::Two {
                match &*fold(&text.text) {
                    "all" => return targets(call, Which::All),
                    "allex" => return targets(call, Which::Others),
                    name if name.starts_with(char::is_alphabetic) || name.ends_with(".txt") => {
                        return named(call, &text.text);
                    }
                    _ => {}
                }
            }
            let options = call.machine.evaluate_text(&text, form, call.host)??;
            match call.machine.stack.first() {
                _ if options.has(crate::syntax::Options::KEYWORD) => targets(call, Which::All)?,
                Some(&number) => {
                    Vec::from_iter(usize::try_from(number).ok().filter(|it| *it < SCRIPT_COUNT))
                }
                None => vec![caller],
            }
        }
    })
}

fn control(call: &mut Call) -> Done {
    let reading = which(call.parts[0], call.machine.version());
    let (which, waits) =
        reading.map_err(|word| call.error(format!("did not expect {} here", quote(word))))?;
    let is_many = matches!(which, Which::All | Which::Others);
    for script in targets(call, which)? {
        let Call { machine, host, .. } = call;
        match (call.name, machine.tasks[script].progress.status) {
            ("restart_script", Status::Stopped) if is_many => {}
            ("start_script" | "restart_script", _) => {
                machine.stop_script(script, host);
                machine.start_script(script, host.now());
            }
            ("stop_script", _) => machine.stop_script(script, host),
            ("pause_script", Status::Running) => machine.set_status(script, Status::Paused),
            ("resume_script", Status::Paused) => machine.set_status(script, Status::Running),
            _ => {}
        }
        if waits && script != machine.shared.current {
            host.waiting_for(&format!("script {script} to end"));
            machine.plan([Chore::AwaitScript(script)]);
        }
    }
    Ok(())
}

fn script_number(number: i64) -> Result<usize, String> {
    let script = usize::try_from(number).ok().filter(|script| *script < SCRIPT_COUNT);
    script.ok_or_else(|| format!("scripts are numbered from 0 to 99, not {number}"))
}

fn review_load(review: &mut Review) -> Checked {
    let number = integer(review.parts[0])
        .map(script_number)
        .transpose()
        .map_err(|cause| review.error(cause))?;
    let reference = file_to_load(review, 1)?
        .map_or(Reference::Unknown, |file| Reference::Script { number, file });
    review.references.push((reference, 1));
    Ok(())
}

fn load(call: &mut Call) -> Done {
    let script = script_number(call.number(0)?).map_err(|cause| call.error(cause))?;
    let file = file_name(call, 1)?;
    let home = compile::load_script(&mut call.machine.program, &file, call.host.location())?;
    call.machine.tasks[script].home = Some(home);
    call.machine.stop_script(script, call.host);
    Ok(())
}

fn script_name(call: &mut Call) -> Given {
    let unit = call.machine.task().home.unwrap_or_default();
    let program = &call.machine.program;
    let path = if unit == 0 { &program.name } else { &program.units[unit].file };
    Ok(path.rsplit(['/', '\\']).next().unwrap_or_default().into())
}

fn review_text(review: &mut Review) -> Checked {
    match table::command(first_word(review.parts[0].trim_start_matches('"')).0) {
        Some(entry) => review.needs.extend(entry.needs),
        None => review.note("`eval` makes up its line, so the grants that it needs are not listed"),
    }
    review.references.push((Reference::Unknown, 0));
    Ok(())
}

fn run_text(call: &mut Call) -> Done {
    let text = call.parts[0];
    let mut replaced =
        |text| call.machine.substitute(text, Mode::Name, call.host).map(|it| it.text);
    let (command, rest) = first_word(text);
    let (target, value) = first_word(rest);
    // The variable after a written `set` is the one to set, unless it holds a variable's name.
    let is_plain = command.eq_ignore_ascii_case("set") && Lexer::new(target).count() == 1;
    let line = match is_plain && !replaced(target)?.starts_with(['#', '$', '%']) {
        true => format!("set {target} {}", replaced(value)?),
        false => replaced(text)?,
    };
    call.machine.run_line(&line, call.host)
}

fn substitute_twice(call: &mut Call) -> Given {
    let text = call.machine.substitute(call.parts[0], Mode::Name, call.host)?.text;
    // Words that spell a variable's name together are joined without their blanks.
    let joined: String = text.split_whitespace().collect();
    let mut tokens = Lexer::new(&joined);
    let is_name = tokens.next().is_some_and(|first| match first.kind {
        Kind::Variable(script) => call.machine.value_of(first.name(), script).is_set(),
        _ => false,
    });
    Ok(call.text_in(if is_name && tokens.next().is_none() { &joined } else { &text })?.into())
}

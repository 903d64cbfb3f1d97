//! Other programs, and recorded macros.

use clickhost_sdk::Grant;

use super::*;
use crate::{compile, machine::task::Playback, reference::Reference, syntax::literal};

pub const TABLE: &[Builtin] = &[
    command("exec", &[Rest(Wording::Name)], start).reviewed(review_program).old(),
    command("execandwait", &[Rest(Wording::Name)], start).reviewed(review_program),
    command("macro_load", &[Rest(Wording::Path)], load_macro)
        .needing(&[Need::Files])
        .reviewed(review_macro)
        .old(),
    command("macro_play", &[Formula(Form::OPTIONAL_NUMBER)], play_macro).old(),
];

fn review_program(review: &mut Review) -> Checked {
    let text = review.parts[0];
    let second = Lexer::new(text).find(|token| text[..token.start].ends_with(char::is_whitespace));
    match literal(text[..second.map_or(text.len(), |second| second.start)].trim_end()) {
        Some(program) if program.is_empty() => return Err(review.error("a program is missing")),
        Some(program) => {
            let line = clickhost_sdk::Location { column: 0, ..review.at.clone() };
            review.report.need(Grant::Exec(program), line);
        }
        None => {
            review.warn("a variable names the program", "it starts only with --allow exec=PROGRAM")
        }
    }
    Ok(())
}

fn start(call: &mut Call) -> Done {
    let words = call.machine.substitute(call.parts[0], Mode::Arguments, call.host)?.words();
    let Some((program, arguments)) = words.split_first().filter(|(first, _)| !first.is_empty())
    else {
        return Err(call.error("a program is missing"));
    };
    let started = match call.name {
        "exec" => call.host.spawn(program, arguments),
        _ => call.host.launch(program, arguments).map(|number| call.plan([Chore::Join(number)])),
    };
    started.map_err(|cause| call.error(format!("{} did not start: {cause}", quote(program))))
}

/// The file that a part names, unless that is known only when the line runs.
pub fn file_to_load(review: &mut Review, part: usize) -> Result<Option<String>, Diagnostic> {
    let file = review.literal(review.parts[part]);
    match file.as_deref() {
        Some("") => return Err(review.error("a file's name is missing")),
        None => {
            review.note("a variable names this file, so the grants that it needs are not listed")
        }
        Some(_) => {}
    }
    Ok(file)
}

pub fn file_name(call: &mut Call, part: usize) -> Result<String, Halt> {
    let file = call.path(part)?;
    if file.is_empty() { Err(call.error("a file's name is missing")) } else { Ok(file) }
}

fn review_macro(review: &mut Review) -> Checked {
    let file = file_to_load(review, 0)?;
    review.references.extend(file.map(|file| (Reference::Macro(file), 0)));
    Ok(())
}

fn load_macro(call: &mut Call) -> Done {
    let file = file_name(call, 0)?;
    compile::load_macro(&mut call.machine.program, &file, call.host.location())?;
    call.machine.shared.recording = Some(file);
    Ok(())
}

fn play_macro(call: &mut Call) -> Done {
    let passes = call.numbers(0)?.get(0).unwrap_or(1);
    let file = call.machine.shared.recording.clone();
    let file = file.ok_or_else(|| call.error("no macro is loaded; use `macro_load` first"))?;
    if let Ok(passes) = u64::try_from(passes) {
        let (started, passes_left) = (call.host.now(), (passes > 0).then_some(passes));
        call.plan([Chore::Play(Playback { file, started, played: 0, passes_left })]);
    }
    Ok(())
}

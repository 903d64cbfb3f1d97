//! Other programs' windows, and the screen's size.

use clickhost_sdk::{Point, Rect, WindowChange};

use super::*;
use crate::{
    library::{Parameter, surface::Bounds},
    machine::{MOST_WORK, shifted},
};

const WINDOWS: &[Need] = &[Need::Windows];
const STATES: Parameter = Flags(&["hide", "minimize", "maximize", "restore", "show", "top"]);
const MORE: Parameter = Optional(&Output);

pub const TABLE: &[Builtin] = &[
    command("terminate", &[Rest(Wording::Path)], terminate)
        .needing(WINDOWS)
        .reviewed(review_title)
        .old(),
    command("showwindow", &[Numbers(0, 1), STATES, Remark], show).needing(WINDOWS),
    setting("workwindow", &[Formula(Form::Number)], set_work_window).needing(WINDOWS),
    setting("windowpos", &[Numbers(2, 5), Remark], place).needing(WINDOWS),
    query("windowpos", &[Numbers(1, 1), Output, Output, MORE, MORE, MORE, Remark], get_place)
        .needing(WINDOWS),
    function("findwindow", &[Rest(Wording::Path)], find).needing(WINDOWS),
    word("windowfromcursor", |call| {
        let pointer = call.host.pointer();
        Ok(handle(call.host.window_at(pointer)))
    })
    .needing(WINDOWS),
    function("windowfrompoint", &[Numbers(2, 2)], from_point).needing(WINDOWS),
    function("getwindowtext", &[Numbers(1, 1)], title).needing(WINDOWS),
    function("setwindowtext", &[Numbers(1, 1), Rest(Wording::Value)], rename)
        .needing(WINDOWS)
        .acting(),
    function("getwindow", &[Numbers(1, 1), Text], relative).needing(WINDOWS),
    word("screenwidth screenheight", |call| Ok(measure(call.host.screen(), call.name))),
    word("desktopwidth desktopheight desktopleft desktoptop", |call| {
        let screen = Bounds::of(call.host.screen());
        Ok(measure(
            call.host.monitors().into_iter().map(Bounds::of).fold(screen, Bounds::around).rect(),
            call.name,
        ))
    }),
    word("monitorwidth monitorheight monitorleft monitortop", |call| {
        Ok(measure(call.host.screen(), call.name))
    }),
    word("monitorcount", |call| Ok(call.host.monitors().len().into())),
];

/// The measure of an area that a word ends with.
fn measure(area: Rect, word: &str) -> Value {
    Value::Number(match word {
        _ if word.ends_with("width") => area.width.into(),
        _ if word.ends_with("height") => area.height.into(),
        _ if word.ends_with("left") => area.x.into(),
        _ => area.y.into(),
    })
}

fn handle(window: Option<u32>) -> Value {
    window.map_or(Handle::None, Handle::Window).number().into()
}

/// The host's number for a window, where 0 is the work window.
fn window(call: &mut Call, number: i64) -> Option<u32> {
    match Handle::from_number(number) {
        Handle::None if let Some(window) = call.machine.task().progress.window => Some(window),
        Handle::None | Handle::WorkArea => {
            // The host names the area that confines the run, but not its window.
            let is_confined = call.host.work_area() != call.host.screen();
            let area = is_confined.then(|| call.host.work_area())?;
            let mut windows = call.host.windows().into_iter().map(|window| window.id);
            windows.find(|window| call.host.window_area(*window) == Some(area))
        }
        Handle::Window(window) => Some(window),
        Handle::Picture(_) | Handle::Invalid => None,
    }
}

fn review_title(review: &mut Review) -> Checked {
    if review.parts[0].is_empty() {
        Err(review.error("a window's title is missing"))
    } else {
        Ok(())
    }
}

fn terminate(call: &mut Call) -> Done {
    let title = call.path(0)?;
    if !title.is_empty() {
        call.host.close_window(&title);
    }
    Ok(())
}

fn show(call: &mut Call) -> Done {
    // 0 is what `findwindow` gives for no window, and here means none.
    let number = call.numbers(0)?.get(0);
    let window = if number == Some(0) { None } else { window(call, number.unwrap_or(0)) };
    let Some(window) = window else { return Ok(()) };
    if call.has(1, "hide") || call.has(1, "minimize") {
        call.host.alter_window(window, &WindowChange::Minimize);
        return Ok(());
    }
    if call.has(1, "maximize") {
        call.host.alter_window(window, &WindowChange::Maximize);
    } else if call.has(1, "restore") {
        call.host.alter_window(window, &WindowChange::Restore);
    }
    call.host.raise_window(window);
    Ok(())
}

fn set_work_window(call: &mut Call) -> Done {
    call.machine.task().progress.window = match Handle::from_number(call.number(0)?) {
        Handle::Window(window) => Some(window),
        _ => None,
    };
    Ok(())
}

fn place(call: &mut Call) -> Done {
    let numbers = call.numbers(0)?;
    if numbers.all().len() == 3 {
        return Err(call.error("`set windowpos` takes a width only with a height"));
    }
    let window = window(call, numbers.at(4));
    let Some((window, frame)) =
        window.and_then(|window| Some((window, call.host.window_frame(window)?)))
    else {
        call.complain("there is no such window");
        return Ok(());
    };
    let keeps_size = numbers.get(2).is_none_or(|width| width < 0);
    let size = |index: usize, old: u32| match numbers.at(index) {
        size @ 1.. if !keeps_size => size.min(u16::MAX.into()) as u32,
        _ => old,
    };
    let [x, y] = [0, 1].map(|index| shifted(numbers.at(index), 0) as i32);
    let area = Rect { x, y, width: size(2, frame.width), height: size(3, frame.height) };
    call.host.alter_window(window, &WindowChange::Place(area));
    Ok(())
}

fn get_place(call: &mut Call) -> Done {
    let number = call.number(0)?;
    let frame = match window(call, number) {
        Some(window) => call.host.window_frame(window),
        None => call.machine.area_of(Handle::from_number(number), call.host)?,
    };
    if frame.is_none() && call.parts[5].is_empty() {
        call.complain(&format!("there is no window {number}"));
    }
    let Rect { x, y, width, height } = frame.unwrap_or(Rect { x: 0, y: 0, width: 0, height: 0 });
    let values: [i64; 5] =
        [x.into(), y.into(), width.into(), height.into(), frame.is_none().into()];
    (1..).zip(values).try_for_each(|(output, value)| call.store(output, value))
}

fn find(call: &mut Call) -> Given {
    let title = call.path(0)?;
    call.charge(MOST_WORK / 1000)?;
    let is_active = call.parts[0].is_empty();
    if call.mode != Mode::Array {
        return Ok(handle(match is_active {
            true => call.host.focused_window(),
            false if title.is_empty() => None,
            false => call.host.find_window(&title),
        }));
    }
    let (part, focused) = (fold(&title), is_active.then(|| call.host.focused_window()));
    let mut windows = call.host.windows();
    windows.retain(|window| match focused {
        Some(focused) => focused == Some(window.id),
        None => !part.is_empty() && fold(&window.title).contains(&*part),
    });
    // The first row is the window that a plain `findwindow` gives.
    let (exact, others): (Vec<_>, _) =
        windows.into_iter().partition(|window| fold(&window.title) == part);
    Ok(exact
        .into_iter()
        .chain(others)
        .map(|window| vec![handle(Some(window.id)), window.title.into()])
        .collect())
}

fn from_point(call: &mut Call) -> Given {
    let numbers = call.numbers(0)?;
    let [x, y] = [0, 1].map(|index| shifted(numbers.at(index), 0) as i32);
    Ok(handle(call.host.window_at(Point { x, y })))
}

/// The window that a function's first argument names, where 0 is none.
fn subject(call: &mut Call) -> Result<Option<u32>, Halt> {
    let number = call.number(0)?;
    Ok(if number == 0 { None } else { window(call, number) })
}

fn title(call: &mut Call) -> Given {
    let wanted = subject(call)?;
    let window = call.host.windows().into_iter().find(|window| Some(window.id) == wanted);
    Ok(window.map(|window| window.title).unwrap_or_default().into())
}

fn rename(call: &mut Call) -> Given {
    let (window, change) = (subject(call)?, WindowChange::Rename(call.text(1)?));
    Ok(window.is_some_and(|window| call.host.alter_window(window, &change)).into())
}

fn relative(call: &mut Call) -> Given {
    let (window, relation) = (subject(call)?, call.text(1)?);
    let mut windows = call.host.windows().into_iter().map(|window| window.id);
    Ok(handle(match &*fold(&relation) {
        "first" => windows.next(),
        "next" => windows.skip_while(|other| Some(*other) != window).nth(1),
        "owner" | "child" => {
            call.complain("only top-level windows are known here, so `owner` and `child` give 0");
            None
        }
        _ => {
            return Err(call.error(format!(
                "`getwindow` takes owner, child, first or next, not {}",
                quote(&relation)
            )));
        }
    }))
}

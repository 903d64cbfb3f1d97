//! Moving, clicking, scrolling and dragging.

use clickhost_sdk::{
    Button, Point,
    playback::{Input, MOST_NOTCHES, Switch},
};

use super::*;
use crate::{
    library::{Parameter, surface::Bounds},
    machine::{Numbers, random, shifted},
    syntax::Options,
};

const MOVE: &[Parameter] = &[Formula(Form::Pointer { is_wheel: false, has_modifiers: false })];
const CLICK: &[Parameter] = &[Formula(Form::Pointer { is_wheel: false, has_modifiers: true })];
const WHEEL: &[Parameter] = &[Formula(Form::Pointer { is_wheel: true, has_modifiers: true })];
const DRAG: &[Parameter] = &[Formula(Form::List { least: 4, most: 5, keyword: Some("all") })];

pub const TABLE: &[Builtin] = &[
    mouse("move", MOVE, move_to).old().signed(sign),
    mouse("move_smooth", MOVE, glide),
    mouse(
        "left right double_left double_right left_down left_up right_down right_up",
        CLICK,
        click,
    )
    .old()
    .signed(sign),
    mouse("middle", CLICK, click).english(),
    mouse(
        "double_middle middle_down middle_up \
         kleft double_kleft kleft_down kleft_up pleft double_pleft pleft_down pleft_up \
         kright double_kright kright_down kright_up pright double_pright pright_down pright_up \
         kmiddle double_kmiddle kmiddle_down kmiddle_up pmiddle double_pmiddle pmiddle_down pmiddle_up",
        CLICK,
        click,
    ),
    mouse("wheel_up wheel_down kwheel_up kwheel_down pwheel_up pwheel_down", WHEEL, wheel),
    command("drag", DRAG, drag).needing(&[Need::Mouse]).reviewed(review_drag).old(),
    query("mouse_pos", &[Output, Output, Flags(&["abs"]), Remark], get_position),
    word("mousepos_x mousepos_y mouseposabs_x mouseposabs_y", |call| {
        let position = position(call, call.name.contains("abs"))?;
        Ok(position[usize::from(call.name.ends_with('y'))].into())
    }),
];

const CLICK_DELAY_MS: i64 = 10;
const DRAG_PAUSE_MS: i64 = 350;
const GLIDE_STEP_PIXELS: i64 = 20;
const GLIDE_STEP_MS: i64 = 8;
const MOST_GLIDE_STEPS: i64 = 30;

const fn mouse(
    names: &'static str,
    signature: &'static [Parameter],
    run: fn(&mut Call) -> Done,
) -> Builtin {
    command(names, signature, run).needing(&[Need::Mouse]).reviewed(review_modifiers)
}

/// Random offsets, or `nooffset`.
fn sign(text: &str) -> Option<&str> {
    // Most lines have only a point.
    text.split([' ', ',', ';', '\t', '\u{a0}']).filter(|word| !word.is_empty()).nth(2)?;
    let (mut rest, mut count) = (text, 0);
    // A word that 2.x would replace may start a comment in 1.07.
    let is_figure = |(number, _): &(&str, &str)| {
        !number.starts_with(char::is_alphabetic) || number.contains('(')
    };
    while let Some((_, after)) = split::next_number(rest).filter(|it| count < 4 && is_figure(it)) {
        (rest, count) = (after, count + 1);
    }
    let has_option = split::words(rest).take(2).any(|word| word.eq_ignore_ascii_case("nooffset"));
    (count == 4 || has_option).then_some(text)
}

fn is_k_family(name: &str) -> bool {
    name.trim_start_matches("double_").starts_with('k')
}

fn review_modifiers(review: &mut Review) -> Checked {
    let text = review.parts[0];
    if !text.contains(['^', '~']) || is_k_family(review.name) {
        return Ok(());
    }
    let is_modifier = |word: &&str| word.contains(['^', '~']) && Options::modifiers(word).is_some();
    match (split::words(text).find(is_modifier), review.version) {
        (Some(_), Version::Two) => review.needs.push(Need::Keyboard),
        (Some(word), Version::One) if text.ends_with(word) => {
            let message = format!("in 1.07, {} is a comment and holds no key", quote(word));
            review.warn(message, "--set version=2 reads the file as 2.x");
        }
        _ => {}
    }
    Ok(())
}

/// The point on the screen that `x y [+x +y [-x -y]] [handle]` means.
fn aim(call: &mut Call, numbers: &[i64], options: Options) -> Result<[i32; 2], Halt> {
    let (pairs, handle) = numbers.as_chunks::<2>();
    let handle = handle.first().filter(|_| call.machine.version() == Version::Two);
    let mut point = pairs[0];
    for axis in (0..2).filter(|_| pairs.len() > 1) {
        let (up, down) =
            (pairs[1][axis], pairs.get(2).map_or(0, |down| down[axis].saturating_abs()));
        let span = up.saturating_add(down);
        let offset = random(span.saturating_abs().saturating_add(1), call.host) * span.signum();
        point[axis] = point[axis].saturating_sub(down).saturating_add(offset);
    }
    if !options.has(Options::NO_OFFSET) {
        let offset = call.machine.preferences().click_offset;
        point = [0, 1].map(|axis| point[axis].saturating_add(offset[axis]));
    }
    let absolute = options.has(Options::KEYWORD);
    let Some(&handle) = handle.filter(|_| !absolute) else {
        return call.machine.on_screen(point, absolute, call.host);
    };
    if handle == 0 && !fold(call.parts[0]).contains("workwindow") {
        call.complain("0 is no window, so the point counts from the work area");
    }
    let area = call.machine.area_of(Handle::from_number(handle), call.host)?;
    let area = area.ok_or_else(|| {
        call.error(format!("there is no window {handle} for the point to count from"))
    })?;
    Ok([shifted(point[0], area.x.into()) as i32, shifted(point[1], area.y.into()) as i32])
}

fn go(call: &mut Call, numbers: &[i64], options: Options) -> Done {
    let [x, y] = aim(call, numbers, options)?;
    call.host.move_to(x, y);
    Ok(())
}

fn move_to(call: &mut Call) -> Done {
    let numbers = call.numbers(0)?;
    go(call, numbers.all(), numbers.options)
}

fn glide(call: &mut Call) -> Done {
    let numbers = call.numbers(0)?;
    let end = aim(call, numbers.all(), numbers.options)?.map(i64::from);
    let Point { x, y } = call.host.pointer();
    let start = [x, y].map(i64::from);
    let distance = (end[0] - start[0]).abs().max((end[1] - start[1]).abs());
    let steps = (distance / GLIDE_STEP_PIXELS).clamp(1, MOST_GLIDE_STEPS);
    let work_area = Bounds::of(call.host.work_area());
    let is_inside =
        |point| Bounds { first: point, last: point }.within(work_area).pixel_count() > 0;
    for step in 1..=steps {
        let point = [0, 1].map(|axis| start[axis] + (end[axis] - start[axis]) * step / steps);
        // The pointer may start outside a confined script's area, where it may not move.
        if is_inside(point) || !is_inside(end) {
            call.plan([Chore::Input(Input::Move(point[0] as i32, point[1] as i32))]);
            call.plan((step < steps).then_some(Chore::Hold(GLIDE_STEP_MS)));
        }
    }
    Ok(())
}

pub fn click_delay(call: &mut Call) -> i64 {
    let default = if call.machine.version() == Version::Two { CLICK_DELAY_MS } else { 0 };
    call.machine.preferences().click_delay.unwrap_or(default)
}

fn click(call: &mut Call) -> Done {
    let (name, numbers) = (call.name, call.numbers(0)?);
    go(call, numbers.all(), numbers.options)?;
    let button = Switch::button(match name {
        _ if name.contains("left") => Button::Left,
        _ if name.contains("right") => Button::Right,
        _ => Button::Middle,
    });
    let (delay, is_double) = (click_delay(call), name.starts_with("double"));
    let [press, release] =
        [Input::Press, Input::Release].map(|input| Chore::Input(input(button.clone())));
    let chores = match name {
        _ if name.ends_with("_down") => vec![press],
        _ if name.ends_with("_up") => vec![release],
        _ if delay <= 0 && is_double => vec![Chore::Input(Input::DoubleClick(button.clone()))],
        _ if delay <= 0 => vec![Chore::Input(Input::Click(button.clone()))],
        _ => {
            let once = [press, Chore::Hold(delay), release];
            let between = Vec::from_iter(is_k_family(name).then_some(Chore::Hold(delay)));
            if is_double { [&once[..], &between, &once].concat() } else { once.into() }
        }
    };
    with_modifiers(call, &numbers, Some(button), chores);
    Ok(())
}

fn wheel(call: &mut Call) -> Done {
    let numbers = call.numbers(0)?;
    // The count comes last, after the point and any window or random offsets.
    let (place, count) = match numbers.all() {
        [place @ .., count] if place.len() >= 2 => (place, count.saturating_abs()),
        place => (place, 1),
    };
    if count > MOST_NOTCHES {
        return Err(call.error(format!("the wheel turns at most {MOST_NOTCHES} notches")));
    }
    go(call, place, numbers.options)?;
    let notches = if call.name.ends_with("down") { count } else { -count } as i32;
    let chores = Vec::from_iter((notches != 0).then_some(Chore::Input(Input::Scroll(notches))));
    with_modifiers(call, &numbers, None, chores);
    Ok(())
}

/// Plans some chores with the line's modifiers held around them.
fn with_modifiers(
    call: &mut Call,
    numbers: &Numbers,
    used: Option<Switch>,
    mut chores: Vec<Chore>,
) {
    let held = &call.machine.shared.held;
    let key = |name: &str| (!held.contains(name)).then(|| Switch::Key(name.into()));
    let modifiers = [
        ("~", key("shift")),
        ("^", key("control")),
        ("l", Some(Switch::LeftButton)),
        ("r", Some(Switch::RightButton)),
        ("m", Some(Switch::MiddleButton)),
    ];
    let is_wanted = |sign| numbers.options.has_modifier(sign) && !is_k_family(call.name);
    let modifiers =
        modifiers.into_iter().filter(|(sign, switch)| is_wanted(sign) && *switch != used);
    for switch in Vec::from_iter(modifiers.filter_map(|(_, switch)| switch)).into_iter().rev() {
        chores.insert(0, Chore::Input(Input::Press(switch.clone())));
        chores.push(Chore::Input(Input::Release(switch)));
    }
    // One input alone follows the move at once, with no pause or swap between them.
    match <[Chore; 1]>::try_from(chores) {
        Ok([Chore::Input(input)]) => call.machine.perform(input, call.host),
        Ok(chore) => call.plan(chore),
        Err(chores) => call.plan(chores),
    }
}

fn drag(call: &mut Call) -> Done {
    let numbers = call.numbers(0)?;
    call.plan([
        Chore::MoveWithin(numbers.at(0), numbers.at(1)),
        Chore::Input(Input::Press(Switch::LeftButton)),
        Chore::Wait(DRAG_PAUSE_MS),
        Chore::MoveWithin(numbers.at(2), numbers.at(3)),
        Chore::Wait(DRAG_PAUSE_MS),
    ]);
    let amount = numbers.get(4).filter(|_| !numbers.has_keyword());
    let enter = (amount.is_some() || numbers.has_keyword()).then(|| Input::Tap("enter".into()));
    let typed = amount.map(|amount| Input::Text(amount.to_string()));
    let ending = [typed, enter, Some(Input::Release(Switch::LeftButton))];
    call.plan(ending.into_iter().flatten().map(Chore::Input));
    Ok(())
}

/// An amount is typed. It is there if five numbers are, or if taking each text variable and each
/// row of an array for a point makes five.
fn review_drag(review: &mut Review) -> Checked {
    let (mut rest, mut count, mut points) = (review.parts[0], 0, 0);
    while let Some((number, after)) = split::next_number(rest) {
        let mut tokens = Lexer::new(number);
        let is_point = tokens.next().is_some_and(|first| {
            first.is_variable('$') || (first.is_variable('%') && tokens.count() == 3)
        });
        (rest, count, points) = (after, count + 1, points + usize::from(is_point));
    }
    if count >= 5 || count + points == 5 || Lexer::new(rest).any(|token| token.is_word("all")) {
        review.needs.push(Need::Keyboard);
    }
    Ok(())
}

fn position(call: &mut Call, absolute: bool) -> Result<[i64; 2], Halt> {
    let (origin, pointer) = (call.machine.origin(absolute, call.host)?, call.host.pointer());
    Ok([i64::from(pointer.x) - origin[0], i64::from(pointer.y) - origin[1]])
}

fn get_position(call: &mut Call) -> Done {
    let [x, y] = position(call, call.has(2, "abs"))?;
    call.store(0, x)?;
    call.store(1, y)
}

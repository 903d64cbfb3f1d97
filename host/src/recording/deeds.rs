//! Condenses a recording to what a person would say was done.

use std::{collections::HashSet, time::Duration};

use super::{Act, Moment, path};
use crate::{
    bindings::{AnyButton, Deed, Point, Spot, Stroke, Turn},
    desktop::{Key, MouseButton},
};

/// A longer press is meant as one, and a pointer that rests longer may be opening a menu.
const DELIBERATE: Duration = Duration::from_millis(400);
/// A longer gap in typing may be a wait for the program.
const GAP_IN_TEXT: Duration = Duration::from_secs(1);
const WAIT_STEP_MS: u128 = 10;
/// In pixels: how far a hand slips in a click.
const SLIP: u32 = 3;
/// In pixels: a pointer that has gone further before a key was aimed, as for a spell in a game.
const AIM: u32 = 12;

struct Condenser<'a> {
    moments: &'a [Moment],
    deeds: Vec<Deed>,
    /// Places in `moments` that an earlier deed has said.
    said: HashSet<usize>,
    /// Those of the moves that shape a drag.
    bends: HashSet<usize>,
    pointer: Point,
    /// Where the deeds so far leave it.
    last_place: Option<Point>,
    held_modifiers: u32,
    last_deed: Option<Duration>,
}

/// Every press in `moments` has its release.
pub fn condense(moments: &[Moment]) -> Vec<Deed> {
    let mut condenser = Condenser {
        moments,
        deeds: Vec::new(),
        said: HashSet::new(),
        bends: HashSet::new(),
        pointer: Point::ORIGIN,
        last_place: None,
        held_modifiers: 0,
        last_deed: None,
    };
    (0..moments.len()).for_each(|index| condenser.take(index));
    condenser.deeds
}

impl Condenser<'_> {
    fn take(&mut self, index: usize) {
        let Moment { time, act } = self.moments[index];
        if let Act::Move(point) = act {
            self.pointer = point;
            self.last_place.get_or_insert(point);
        }
        if self.said.remove(&index) {
            return;
        }
        let deed = match act {
            Act::Move(point) => (self.bends.contains(&index) || self.is_hover(index, point))
                .then(|| Deed::Move(spot(point))),
            Act::Button(button, true) => Some(self.press_button(index, button)),
            Act::Button(button, false) => Some(Deed::ReleaseButton(self.stroke(button))),
            Act::Key(key, true) => self.press_key(index, key),
            Act::Key(key, false) => {
                self.held_modifiers = self.held_modifiers.saturating_sub(key.is_modifier().into());
                Some(Deed::ReleaseKey(key.to_string()))
            }
            Act::Scroll(notch) => {
                let (dx, dy) = notch.offset();
                Some(Deed::Scroll(Turn { dx, dy, at: spot(self.pointer) }))
            }
            Act::Typed(_) => None,
        };
        let Some(deed) = deed else { return };
        let is_aimed = self.last_place.is_some_and(|place| place.minus(self.pointer).reach() > AIM);
        if matches!(act, Act::Key(_, true)) && is_aimed {
            self.add(time, Deed::Move(spot(self.pointer)));
        }
        if !matches!(act, Act::Key(..)) || matches!(act, Act::Key(_, true)) && is_aimed {
            self.last_place = Some(self.pointer);
        }
        self.add(time, deed);
    }

    /// Waits count from one deed's start to the next, since a click's length comes out of the wait after it.
    fn add(&mut self, time: Duration, deed: Deed) {
        let gap =
            self.last_deed.replace(time).map_or(Duration::ZERO, |last| time.saturating_sub(last));
        match (self.deeds.last_mut(), &deed) {
            (Some(Deed::Text(text)), Deed::Text(more)) if gap < GAP_IN_TEXT => {
                return text.push_str(more);
            }
            (Some(Deed::Scroll(turn)), Deed::Scroll(more))
                if gap < DELIBERATE
                    && turn.at == more.at
                    && (turn.dx.signum(), turn.dy.signum()) == (more.dx, more.dy) =>
            {
                return (turn.dx, turn.dy) = (turn.dx + more.dx, turn.dy + more.dy);
            }
            _ => {}
        }
        let milliseconds = (gap.as_millis() + WAIT_STEP_MS / 2) / WAIT_STEP_MS * WAIT_STEP_MS;
        self.deeds.extend(
            (milliseconds > 0).then(|| Deed::Wait(milliseconds.try_into().unwrap_or(u32::MAX))),
        );
        self.deeds.push(deed);
    }

    /// The pointer came here, rested, and went on without a click.
    fn is_hover(&self, index: usize, point: Point) -> bool {
        let (now, later) = (self.moments[index].time, &self.moments[index + 1..]);
        if index == 0 || later.first().is_none_or(|next| next.time.saturating_sub(now) < DELIBERATE)
        {
            return false;
        }
        let mut pointer = point;
        for Moment { act, .. } in later {
            match *act {
                Act::Move(further) => pointer = further,
                Act::Button(..) | Act::Scroll(_) => return pointer.minus(point).reach() > SLIP,
                _ => {}
            }
        }
        false
    }

    fn press_button(&mut self, index: usize, button: MouseButton) -> Deed {
        let release = self.release_of(index, Act::Button(button, false));
        let moves = (index..release).filter_map(|index| {
            if let Act::Move(point) = self.moments[index].act { Some((index, point)) } else { None }
        });
        let (places, path): (Vec<usize>, Vec<Point>) =
            [(index, self.pointer)].into_iter().chain(moves).unzip();
        let is_still = path.iter().all(|point| point.minus(self.pointer).reach() <= SLIP);
        if is_still && index + places.len() == release && self.is_short(index, release) {
            self.said.insert(release);
            return Deed::Click(self.stroke(button));
        }
        self.bends.extend(path::bends(&path).into_iter().map(|bend| places[bend]));
        Deed::PressButton(self.stroke(button))
    }

    fn press_key(&mut self, index: usize, key: Key) -> Option<Deed> {
        let release = self.release_of(index, Act::Key(key, false));
        let is_modifier = key.is_modifier();
        if key == Key::SHIFT && self.only_makes_capitals(index, release) {
            self.said.insert(release);
            return None;
        }
        let is_mouse = |moment: &Moment| matches!(moment.act, Act::Button(..) | Act::Scroll(_));
        let is_held_for_more = if is_modifier {
            release > index + 1
        } else {
            self.moments[index..release].iter().any(is_mouse)
        };
        if is_held_for_more || !self.is_short(index, release) {
            self.held_modifiers += u32::from(is_modifier);
            return Some(Deed::PressKey(key.to_string()));
        }
        self.said.insert(release);
        let character = self.character_at(index).filter(|_| self.held_modifiers == 0);
        Some(
            character.map_or_else(
                || Deed::Tap(key.to_string()),
                |character| Deed::Text(character.into()),
            ),
        )
    }

    /// Whether a Shift does nothing that the text will not say.
    fn only_makes_capitals(&self, press: usize, release: usize) -> bool {
        let mut presses = (press + 1..release)
            .filter(|index| {
                !matches!(
                    self.moments[*index].act,
                    Act::Move(_) | Act::Typed(_) | Act::Key(_, false)
                )
            })
            .peekable();
        let is_space = |index: &usize| self.moments[*index].act == Act::Key(Key::SPACE, true);
        self.held_modifiers == 0
            && presses.peek().is_some_and(|first| !is_space(first))
            && presses.all(|index| match self.moments[index].act {
                Act::Key(key, _) => {
                    self.character_at(index).is_some()
                        && self.is_short(index, self.release_of(index, Act::Key(key, false)))
                }
                _ => false,
            })
    }

    /// A game tells the number pad's keys from the others, so they are never text.
    fn character_at(&self, press: usize) -> Option<char> {
        match (self.moments[press].act, self.moments.get(press + 1)?.act) {
            (Act::Key(key, _), Act::Typed(character)) if !key.is_on_number_pad() => Some(character),
            _ => None,
        }
    }

    fn release_of(&self, press: usize, release: Act) -> usize {
        (press..self.moments.len())
            .find(|index| self.moments[*index].act == release)
            .unwrap_or(self.moments.len())
    }

    fn is_short(&self, press: usize, release: usize) -> bool {
        self.moments
            .get(release)
            .is_some_and(|up| up.time.saturating_sub(self.moments[press].time) < DELIBERATE)
    }

    fn stroke(&self, button: MouseButton) -> Stroke {
        let button = match button {
            MouseButton::Left => AnyButton::Left,
            MouseButton::Right => AnyButton::Right,
            MouseButton::Middle => AnyButton::Middle,
            MouseButton::Back => AnyButton::Back,
            MouseButton::Forward => AnyButton::Forward,
        };
        Stroke { button, at: spot(self.pointer) }
    }
}

fn spot(Point { x, y }: Point) -> Spot {
    Spot { x, y }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::desktop::Notch;

    /// Each word is a moment 20 ms after the last: `3,4`, `+left`, `-shift`, `=A`, `wheel`, or `rest` for 500 ms.
    fn condensed(words: &str) -> String {
        let (mut moments, mut time) = (Vec::new(), Duration::ZERO);
        for word in words.split_whitespace() {
            time += Duration::from_millis(if word == "rest" { 500 } else { 20 });
            let act = match (word.split_once(','), word.split_at(1)) {
                _ if word == "rest" => continue,
                _ if word == "wheel" => Act::Scroll(Notch::Down),
                (Some((x, y)), _) => {
                    Act::Move(Point { x: x.parse().unwrap(), y: y.parse().unwrap() })
                }
                (_, ("=", character)) => Act::Typed(character.parse().unwrap()),
                (_, (sign, "left")) => Act::Button(MouseButton::Left, sign == "+"),
                (_, (sign, key)) => Act::Key(key.parse().unwrap(), sign == "+"),
            };
            moments.push(Moment { time, act });
        }
        let describe = |deed: Deed| match deed {
            Deed::Wait(milliseconds) => milliseconds.to_string(),
            Deed::Move(at) => format!("move {},{}", at.x, at.y),
            Deed::Click(Stroke { at, .. }) => format!("click {},{}", at.x, at.y),
            Deed::PressButton(Stroke { at, .. }) => format!("down {},{}", at.x, at.y),
            Deed::ReleaseButton(Stroke { at, .. }) => format!("up {},{}", at.x, at.y),
            Deed::Scroll(turn) => format!("scroll {}", turn.dy),
            Deed::Text(text) => format!("'{text}'"),
            Deed::Tap(key) => format!("tap {key}"),
            Deed::PressKey(key) => format!("+{key}"),
            Deed::ReleaseKey(key) => format!("-{key}"),
        };
        Vec::from_iter(condense(&moments).into_iter().map(describe)).join(" ")
    }

    #[test]
    fn twitches_go_and_bends_and_hovers_stay() {
        for (moments, deeds) in [
            (
                "0,0 rest 5,5 9,9 +left 10,9 -left 30,30 +left -left 50,50 rest",
                "click 9,9 80 click 30,30",
            ),
            ("0,0 +left 20,1 40,0 40,20 41,40 -left", "down 0,0 40 move 40,0 60 up 41,40"),
            ("0,0 +left rest -left", "down 0,0 520 up 0,0"),
            ("0,0 50,0 rest 50,30 rest +left -left", "move 50,0 1040 click 50,30"),
            ("0,0 wheel wheel rest wheel", "scroll 2 520 scroll 1"),
        ] {
            assert_eq!(condensed(moments), deeds);
        }
    }

    #[test]
    fn typing_becomes_text_and_shortcuts_stay_keys() {
        for (moments, deeds) in [
            ("+shift +h =H -shift +i =i -h -i +enter -enter", "'Hi' 80 tap enter"),
            ("0,0 50,0 +q =q -q 52,0 +w =w -w", "move 50,0 'qw'"),
            (
                "+shift +space =_ -space -shift +numpad1 =1 -numpad1",
                "+shift 20 tap space 60 -shift 20 tap numpad1",
            ),
            ("+control +a -a -control", "+control 20 tap a 40 -control"),
            ("+shift +a =A -a +end -end -shift", "+shift 20 tap a 60 tap end 40 -shift"),
            ("+w =w rest -w +alt -alt", "+w 540 -w 20 tap alt"),
            ("0,0 +shift +left -left -shift", "+shift 20 click 0,0 40 -shift"),
        ] {
            assert_eq!(condensed(moments), deeds);
        }
    }
}

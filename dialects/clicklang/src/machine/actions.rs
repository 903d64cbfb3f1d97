//! The statements that reach beyond variables.

use clickhost_sdk::{Diagnostic, Halt, Host, Random};

use super::{LONGEST_STRING, Machine, Phase};
use crate::{
    number,
    program::{Action, Placement, Slot, Text},
    scene::{Object, Shape},
};

/// Copying this many bytes of text counts as one more statement.
const BYTES_A_STATEMENT: usize = 256;

impl Machine {
    pub(super) fn act(&mut self, action: &Action, host: &mut Host) -> Result<(), Halt> {
        match action {
            Action::Win => return Err(self.win(host)),
            Action::Quit => return Err(self.quit(host)),
            Action::GotoLineIn(slot) => {
                let found =
                    self.program.find_line(self.program.file_of(self.next), self.get(*slot));
                self.next = found.map_err(|message| host.error(message))?;
            }
            Action::Random { target, bounds } => {
                let [first, second] = self.finite(*bounds, host)?;
                self.set(*target, between(first.min(second), first.max(second), host.random()));
            }
            Action::Background { channel, value } => {
                self.scene.view.background[*channel] = self.channel(*value);
            }
            Action::ClearString => self.strings[self.turn].clear(),
            Action::Append(text) => {
                let text = self.text(text, host);
                let string = &mut self.strings[self.turn];
                if string.len() + text.len() > LONGEST_STRING {
                    let message = format!("the string cannot be over {LONGEST_STRING} bytes long");
                    return Err(fail(host, message, "`string.clear` empties it"));
                }
                string.push_str(&text);
            }
            Action::SetText(_) | Action::ShowMenu if self.phase != Phase::Update => {}
            Action::SetText(text) => self.scene.view.text = Some(self.text(text, host)),
            Action::ShowMenu => self.scene.view.menu = true,
            Action::Log(text) => {
                let line = self.text(text, host) + "\n";
                host.print(&line);
            }
            Action::SwitchPerspective => self.scene.view.camera.perspective ^= true,
            Action::MoveCamera(slots) => {
                let [x, y, z, yaw, roll] = self.finite(*slots, host)?;
                let camera = &mut self.scene.view.camera;
                (camera.position, camera.yaw, camera.roll) = ([x, y, z], yaw, roll);
            }
            Action::Add(placement) => {
                let object = self.object(placement, host)?;
                let help = "objects stay from frame to frame until `clearobjects` removes them";
                let added = self.scene.add(object, &self.program.assets);
                added.map_err(|message| fail(host, message, help))?;
            }
            Action::ClearObjects => self.scene.clear(),
            Action::PlaySound(file) => {
                let sound = self.program.assets.sounds.get(file);
                if let Some(sound) = sound.filter(|sound| !sound.samples.is_empty()) {
                    host.play(sound);
                }
            }
            Action::Save { value, key } => {
                host.save(key, number::format(self.get(*value)).as_bytes());
            }
            Action::Load { target, default, key } => {
                let saved =
                    host.load(key).and_then(|text| str::from_utf8(&text).ok()?.parse().ok());
                self.set(*target, saved.unwrap_or(self.get(*default)));
            }
        }
        Ok(())
    }

    fn text(&self, text: &Text, host: &mut Host) -> String {
        let text = match text {
            Text::Stored => self.strings[self.turn].clone(),
            Text::Literal(text) => text.to_string(),
            Text::VariableOrWord(slot, word) if !self.cells[*slot as usize].is_set => {
                word.to_string()
            }
            Text::Number(slot) | Text::VariableOrWord(slot, _) => number::format(self.get(*slot)),
        };
        host.spend((text.len() / BYTES_A_STATEMENT) as u32);
        text
    }

    fn object(&self, placement: &Placement, host: &Host) -> Result<Object, Halt> {
        let paint = |color: &[Slot; 4]| color.map(|slot| self.channel(slot));
        let (position, size, shape) = match placement {
            Placement::Box { position, size, color } => {
                (position, self.finite(*size, host)?, Shape::Box { color: paint(color) })
            }
            Placement::Model { position, size, color, file } => {
                let shape = Shape::Model { color: paint(color), file: file.clone() };
                (position, self.finite(*size, host)?, shape)
            }
            Placement::Picture { position, size: [width, height], rotation, file } => {
                let [width, height, rotation] = self.finite([*width, *height, *rotation], host)?;
                (position, [width, height, 0.0], Shape::Picture { rotation, file: file.clone() })
            }
        };
        Ok(Object { position: self.finite(*position, host)?, size, shape })
    }

    fn channel(&self, slot: Slot) -> u8 {
        self.get(slot).round() as u8
    }

    fn finite<const COUNT: usize>(
        &self,
        slots: [Slot; COUNT],
        host: &Host,
    ) -> Result<[f64; COUNT], Halt> {
        let values = slots.map(|slot| self.get(slot));
        let Some(bad) = values.into_iter().find(|value| !value.is_finite()) else {
            return Ok(values);
        };
        let message = format!("this needs finite numbers, and one is {}", number::format(bad));
        Err(fail(host, message, "look for a division by 0"))
    }
}

fn fail(host: &Host, message: String, help: &str) -> Halt {
    Diagnostic::error(host.location(), message).with_help(help).into()
}

fn between(low: f64, high: f64, random: &mut Random) -> f64 {
    let are_whole = low.fract() == 0.0 && high.fract() == 0.0;
    if are_whole && high - low < i64::MAX as f64 {
        return (low + random.below((high - low) as u64 + 1) as f64).min(high);
    }
    // Weighting the bounds cannot overflow, as their difference can.
    let share = random.fraction();
    (low * (1.0 - share) + high * share).clamp(low, high)
}

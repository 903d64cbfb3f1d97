//! The commands that act.

use clickhost_sdk::{FileError, Halt, Host, MouseAction, quote};

use super::{
    Machine,
    evaluate::{Numbers, random},
    later,
    substitute::Mode,
    task::{Chore, Playback},
};
use crate::{
    command::Command,
    compile,
    input::{Input, MOST_NOTCHES, Switch},
    program::{Parameters, Unit},
    sound,
};

const DRAG_PAUSE_MS: i64 = 350;
const TARGET_WAIT_MS: i64 = 10_000;

impl Machine {
    pub(super) fn command(
        &mut self,
        unit: &Unit,
        command: Command,
        parameters: Parameters,
        host: &mut Host,
    ) -> Result<(), Halt> {
        match command.form(!parameters.text.is_empty()) {
            Some(form) => {
                let numbers = self.numbers(unit, parameters, form, host)?;
                self.numeric_command(command, &numbers, host)
            }
            None => self.text_command(command, unit.text(parameters.text), host),
        }
    }

    fn numeric_command(
        &mut self,
        command: Command,
        numbers: &Numbers,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let first = numbers.at(0);
        match command {
            Command::Mouse(action) => self.use_mouse(numbers, action, host)?,
            Command::Wheel { down } => {
                // The count comes last, after the point and any random offsets.
                let notches =
                    numbers.get(4).or(numbers.get(2).filter(|_| numbers.get(3).is_none()));
                let notches = notches.unwrap_or(1);
                if !(-MOST_NOTCHES..=MOST_NOTCHES).contains(&notches) {
                    return Err(
                        host.error(format!("the wheel turns at most {MOST_NOTCHES} notches"))
                    );
                }
                let scroll = MouseAction::Scroll(if down { notches } else { -notches } as i32);
                self.use_mouse(numbers, (notches != 0).then_some(scroll), host)?;
            }
            Command::Drag => self.drag(numbers),
            Command::Wait => self.sleep_until(later(host.now(), first)),
            Command::WaitForTarget => self.await_target(first, host),
            Command::PlayMacro => self.play_macro(numbers.get(0).unwrap_or(1), host)?,
            Command::Control(control) => self.control(control, numbers, host),
            Command::ShowWindow => {
                let window = numbers.get(0).map_or(self.task().progress.window, window_number);
                window.into_iter().for_each(|window| host.raise_window(window));
            }
            Command::SetWorkWindow => self.task().progress.window = window_number(first),
            Command::SetLineDelay => self.task().progress.line_delay = later(0, first),
            Command::SetTimer { timer, script } => {
                let task = &mut self.tasks[script.map_or(self.shared.current, usize::from)];
                task.progress.timers[usize::from(timer)] =
                    (host.now() as i64).saturating_sub(first.saturating_mul(1000));
            }
            Command::SetGame { variable, script } => {
                self.set_game_value(variable, script, first, host)
            }
            _ => {}
        }
        Ok(())
    }

    fn text_command(&mut self, command: Command, text: &str, host: &mut Host) -> Result<(), Halt> {
        match command {
            Command::Say => self.say(text, host)?,
            Command::Send => self.send(text, host)?,
            Command::Sendex => self.sendex(text, host)?,
            Command::KeyDown => self.key_down(text, host)?,
            Command::KeyUp => self.key_up(text, host)?,
            Command::WaitForTarget => self.await_target(TARGET_WAIT_MS, host),
            Command::EndScript => self.stop_script(self.shared.current, host),
            Command::Flash => host.attention(!text.is_empty()),
            Command::Alarm => self.alarm(text, host)?,
            Command::Exec => self.exec(text, host)?,
            Command::Print => {
                let line = self.substitute(text, Mode::Text, host)?.text + "\n";
                host.print(&line);
            }
            Command::Message => {
                let message = self.substitute(text, Mode::Text, host)?.text;
                self.plan([Chore::Ask(message)]);
            }
            Command::Terminate => {
                let title = self.substitute(text, Mode::Name, host)?.text;
                if !title.is_empty() {
                    host.close_window(&title);
                }
            }
            Command::LoadMacro => {
                let file = self.file_name(text, host)?;
                compile::load_macro(&mut self.program, &file, host.location())?;
                self.shared.recording = Some(file);
            }
            _ => {}
        }
        Ok(())
    }

    fn use_mouse(
        &mut self,
        numbers: &Numbers,
        action: Option<MouseAction>,
        host: &mut Host,
    ) -> Result<(), Halt> {
        let mut point = [numbers.at(0), numbers.at(1)];
        if let Some(spreads) = numbers.all().get(2..4) {
            for (coordinate, spread) in point.iter_mut().zip(spreads) {
                let offset = random(spread.saturating_abs().saturating_add(1), host);
                *coordinate = coordinate.saturating_add(offset * spread.signum());
            }
        }
        let [x, y] = self.on_screen(point, numbers.keyword, host)?;
        host.move_to(x, y);
        action.into_iter().for_each(|action| host.click(action));
        Ok(())
    }

    fn drag(&mut self, numbers: &Numbers) {
        self.plan([
            Chore::MoveWithin(numbers.at(0), numbers.at(1)),
            Chore::Input(Input::Press(Switch::LeftButton)),
            Chore::Wait(DRAG_PAUSE_MS),
            Chore::MoveWithin(numbers.at(2), numbers.at(3)),
            Chore::Wait(DRAG_PAUSE_MS),
        ]);
        let amount = numbers.get(4).filter(|_| !numbers.keyword);
        let enter = (amount.is_some() || numbers.keyword).then(|| Input::Tap("enter".into()));
        let typed = amount.map(|amount| Input::Text(amount.to_string()));
        let ending = [typed, enter, Some(Input::Release(Switch::LeftButton))];
        self.plan(ending.into_iter().flatten().map(Chore::Input));
    }

    fn await_target(&mut self, milliseconds: i64, host: &mut Host) {
        let until = later(host.now(), milliseconds);
        host.waiting_for("the feed to set target to 1");
        self.plan([Chore::AwaitTarget { until }]);
    }

    fn play_macro(&mut self, passes: i64, host: &mut Host) -> Result<(), Halt> {
        let file = self.shared.recording.clone();
        let file = file.ok_or_else(|| host.error("no macro is loaded; use `macro_load` first"))?;
        if let Ok(passes) = u64::try_from(passes) {
            let passes_left = (passes > 0).then_some(passes);
            self.plan([Chore::Play(Playback {
                file,
                started: host.now(),
                played: 0,
                passes_left,
            })]);
        }
        Ok(())
    }

    fn alarm(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let file = self.substitute(text, Mode::Name, host)?.text;
        let sound = match (!file.is_empty()).then(|| host.read_file(&file)) {
            Some(Err(FileError::Missing(_))) => return Ok(()),
            Some(Ok(bytes)) => sound::decode(&bytes),
            _ => None,
        };
        host.play(&sound.unwrap_or_else(sound::chime));
        Ok(())
    }

    fn exec(&mut self, text: &str, host: &mut Host) -> Result<(), Halt> {
        let words = self.substitute(text, Mode::Arguments, host)?.words();
        let Some((program, arguments)) = words.split_first().filter(|(first, _)| !first.is_empty())
        else {
            return Err(host.error("a program is missing"));
        };
        let started = host.spawn(program, arguments);
        started.map_err(|cause| host.error(format!("{} did not start: {cause}", quote(program))))
    }
}

/// 0, which `findwindow` gives for no window, and numbers that no window can have are none.
fn window_number(number: i64) -> Option<u32> {
    u32::try_from(number).ok().filter(|window| *window != 0)
}

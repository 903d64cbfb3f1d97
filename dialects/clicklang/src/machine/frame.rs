//! The game's loop: read input, count the click, give each mod its turn, test for the win, draw.

use clickhost_sdk::{Halt, Host, Instant};
use serde::{Deserialize, Serialize};

use super::Machine;
use crate::{
    number,
    program::game,
    render::{HEIGHT, Renderer, WIDTH},
};

const FRAMES_A_SECOND: u64 = 60;
const SECOND: Instant = 1_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Phase {
    /// The window is not open yet.
    Opening,
    /// The lines before `[Update]` are running.
    Setup,
    /// Between two frames.
    Waiting,
    /// The lines after `[Update]` are running.
    Update,
}

impl Machine {
    pub(super) fn open(&mut self, host: &mut Host) {
        host.open_stage(WIDTH as u32, HEIGHT as u32);
        self.phase = Phase::Setup;
    }

    pub(super) fn begin_frame(&mut self, host: &mut Host) -> Result<(), Halt> {
        let tick = host.wait_on_stage(next_frame(self.last_tick))?;
        self.set(game::DELTA_TIME, tick.now.saturating_sub(self.last_tick) as f64 / 1000.0);
        self.last_tick = tick.now;
        self.visible = tick.visible;
        for (slot, is_true) in (game::LEFT_CLICKED..).zip(self.input.read(&tick.events)) {
            self.set(slot, u8::from(is_true).into());
        }
        if self.get(game::LEFT_CLICKED) == 1.0 {
            self.set(game::CLICKS, self.get(game::CLICKS) + self.get(game::INTERVAL));
        }
        self.scene.begin_frame();
        self.phase = Phase::Update;
        self.begin_turn(0);
        Ok(())
    }

    fn begin_turn(&mut self, turn: usize) {
        let module = &self.program.mods[turn];
        self.turn = turn;
        self.next = match self.phase {
            Phase::Update => module.update,
            _ => self.program.files[module.files.start].code.start,
        };
    }

    pub(super) fn end_turn(&mut self, host: &mut Host) -> Result<(), Halt> {
        if self.turn + 1 < self.program.mods.len() {
            self.begin_turn(self.turn + 1);
            return Ok(());
        }
        // What happens between the mods' turns is no line's doing.
        host.in_file("");
        host.at(0);
        if self.phase == Phase::Update && self.get(game::CLICKS) >= self.get(game::GOAL) {
            return Err(self.win(host));
        }
        self.end_frame(host);
        self.phase = Phase::Waiting;
        Ok(())
    }

    fn end_frame(&mut self, host: &mut Host) {
        self.scene.end_frame(self.get(game::CLICKS), self.get(game::GOAL));
        if self.visible {
            self.draw(host);
        }
    }

    pub(super) fn win(&mut self, host: &mut Host) -> Halt {
        let [clicks, goal] = [game::CLICKS, game::GOAL].map(|slot| number::format(self.get(slot)));
        host.notify(&format!("the game is won, with the count at {clicks} of {goal}"));
        self.quit(host)
    }

    pub(super) fn quit(&mut self, host: &mut Host) -> Halt {
        self.end_frame(host);
        Halt::Finished
    }

    pub(crate) fn draw(&mut self, host: &mut Host) {
        if self.phase != Phase::Opening {
            let (view, objects) = self.scene.last_frame();
            let renderer = self.renderer.get_or_insert_with(Renderer::new);
            host.show_frame(renderer.draw(view, objects, &self.program));
        }
    }
}

/// Frames keep to a fixed grid of times, so they never drift, and those that a late one covers are
/// left out instead of being caught up on.
fn next_frame(last: Instant) -> Instant {
    let frame = last.saturating_mul(FRAMES_A_SECOND) / SECOND;
    (frame + 1).saturating_mul(SECOND).div_ceil(FRAMES_A_SECOND)
}

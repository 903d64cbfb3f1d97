//! Other programs.

use super::*;

pub fn spawn(program: &str, arguments: &[String]) -> Result<(), String> {
    record(format!("exec {program} {arguments:?}"));
    Ok(())
}

pub fn launch(program: &str, arguments: &[String]) -> Result<u32, String> {
    spawn(program, arguments)?;
    world(|world| {
        let (duration, status) = world.programs.get(program).copied().unwrap_or_default();
        world.launched.push(Some((world.now + duration, status)));
        Ok(world.launched.len() as u32)
    })
}

pub fn join(program: u32, until: Instant) -> ProgramState {
    world(|world| {
        let index = program as usize - 1;
        let (end, status) = world.launched[index].expect("the program's number is spent");
        if !world.wait_until(until.min(end)) {
            return ProgramState::Interrupted;
        }
        if world.now < end {
            return ProgramState::Running;
        }
        world.launched[index] = None;
        ProgramState::Ended(status)
    })
}

//! All the processes beneath this one, on Linux. Only children that have yet to be reaped are ever
//! signalled, since no other process can have their numbers.

use std::{
    collections::HashSet,
    fs, io,
    os::unix::process::{CommandExt, ExitStatusExt},
    process::{Command, ExitStatus},
    thread,
    time::{Duration, Instant},
};

use rustix::process::{self, Pid, Signal, WaitOptions};

const POLL: Duration = Duration::from_millis(10);
/// How long a program has to save its work.
const GRACE: Duration = Duration::from_secs(2);
/// One that has become another user's cannot be killed.
const PATIENCE: Duration = Duration::from_secs(5);

/// Makes every orphan beneath this process its child, even one that has left the session.
pub fn adopt_orphans() -> io::Result<()> {
    Ok(process::set_child_subreaper(Some(process::getpid()))?)
}

/// Keeps what is sent to this process's group or terminal from it.
pub fn start_own_session(command: &mut Command) -> &mut Command {
    // SAFETY: the closure makes one system call, and neither allocates nor locks.
    unsafe { command.pre_exec(|| Ok(process::setsid().map(drop)?)) }
}

/// Starts a child that the system asks to end when the calling thread does, and gives its number.
pub fn start_dependent(command: &mut Command) -> io::Result<u32> {
    let parent = process::getpid();
    let tie = move || {
        process::set_parent_process_death_signal(Some(Signal::TERM))?;
        if process::getppid() == Some(parent) { Ok(()) } else { Err(io::ErrorKind::Other.into()) }
    };
    // SAFETY: the closure makes two system calls, and neither allocates nor locks.
    Ok(unsafe { command.pre_exec(tie) }.spawn()?.id())
}

/// A child that has ended, if there is one.
pub fn reap() -> Option<(u32, ExitStatus)> {
    let (child, status) = process::wait(WaitOptions::NOHANG).ok()??;
    Some((child.as_raw_pid() as u32, ExitStatus::from_raw(status.as_raw())))
}

pub fn children() -> Vec<u32> {
    let parent_of = |process: u32| {
        let status = fs::read(format!("/proc/{process}/stat")).ok()?;
        // The name before the bracket may hold anything.
        let fields = status.rsplit(|byte| *byte == b')').next()?;
        str::from_utf8(fields).ok()?.split_whitespace().nth(1)?.parse::<u32>().ok()
    };
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    let processes = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    processes.filter(|process| parent_of(*process) == Some(std::process::id())).collect()
}

/// Asks them to end and then kills them, generation by generation, apart from one child.
pub fn end_descendants(spared: Option<u32>) {
    let (start, mut asked) = (Instant::now(), HashSet::new());
    while start.elapsed() < PATIENCE {
        while reap().is_some() {}
        let left = children().into_iter().filter(|child| Some(*child) != spared);
        let left = Vec::from_iter(left.filter_map(|child| Pid::from_raw(child as i32)));
        if left.is_empty() {
            return;
        }
        for child in left {
            if start.elapsed() > GRACE {
                let _ = process::kill_process(child, Signal::KILL);
            } else if asked.insert(child) {
                let _ = process::kill_process(child, Signal::TERM);
            }
        }
        thread::sleep(POLL);
    }
}

//! A desktop takes two processes, so that whichever is killed, the other clears up. The one that the
//! user started only waits. The keeper, in a session of its own, holds the server and the program.

use std::{
    env, io,
    os::unix::process::CommandExt,
    path::Path,
    process::{Command, Stdio},
    sync::Mutex,
};

use super::OwnDesktop;
use crate::{
    cli::{
        target::{LONGEST_NAME, fits_in_name},
        terminal,
    },
    control::{Control, lock},
    desktop::private::{self, Hosting, News, Plan, ServerKind},
    failure::{Failure, Result, Status, plain},
    os::{self, Signal, family},
};

/// Every status that the keeper reports by itself.
const REPORTED: [Status; 6] = [
    Status::Finished,
    Status::ScriptError,
    Status::Usage,
    Status::NoDesktop,
    Status::Stopped,
    Status::Terminated,
];

pub fn desktop(arguments: OwnDesktop) -> Result<Status> {
    family::adopt_orphans().map_err(unkept)?;
    if arguments.as_keeper { keep(plan(arguments)) } else { await_keeper() }
}

fn await_keeper() -> Result<Status> {
    // The keeper stays for as long as this pipe is open.
    let (lifeline, holder) = io::pipe().map_err(unkept)?;
    let (control, holder) = (Control::default(), Mutex::new(Some(holder)));
    stop_on_signal(&control, move || drop(lock(&holder).take()))?;
    let mut command =
        Command::new(os::own_program().ok_or(io::ErrorKind::NotFound.into()).map_err(unkept)?);
    // Under another name, so that what kills every clickhost leaves it to clear up.
    command.arg0("autoclick-keeper").args(["desktop", "--as-keeper"]).args(env::args_os().skip(2));
    let ended = family::start_own_session(command.stdin(Stdio::from(lifeline))).status();
    family::end_descendants(None);
    // Listing them removes a name that has no keeper.
    let _ = private::names();
    let ended = ended.map_err(unkept)?;
    let reported = REPORTED.into_iter().find(|status| ended.code() == Some(status.code().into()));
    control.check_stop().err().map(|stop| stop.status).or(reported).ok_or_else(|| {
        Status::NoDesktop.because(format!("the process that keeps the desktop has ended ({ended})"))
    })
}

fn keep(plan: Plan) -> Result<Status> {
    let control = Control::default();
    stop_on_signal(&control, || {})?;
    let stopper = control.clone();
    os::start_thread(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        stopper.stop();
    })?;
    let name = plan.name.clone();
    let tell = |news| match news {
        News::Ready => terminal::remark(
            "ready",
            &format!("run a script on this desktop with `clickhost run --desktop {name} SCRIPT`"),
        ),
        News::NoWindow(Failure { message, help, .. }) => {
            terminal::remark("warning", &message);
            terminal::remark("help", &help);
        }
    };
    match Hosting::new(plan)?.serve(&control, tell) {
        Err(stop) if stop.status.is_stop() => Ok(stop.status),
        served => served.map(|()| Status::Finished),
    }
}

fn stop_on_signal(control: &Control, then: impl Fn() + Send + Sync + 'static) -> Result<()> {
    let control = control.clone();
    let stop = move |signal| {
        match signal {
            Signal::Suspend => return,
            Signal::Interrupt => control.stop(),
            _ => control.stop_because(Status::Terminated.because("")),
        }
        then();
    };
    os::on_signal(stop).map_err(unkept)
}

fn plan(arguments: OwnDesktop) -> Plan {
    let OwnDesktop { name, size, headless, mut program_and_arguments, .. } = arguments;
    let program = program_and_arguments.remove(0);
    Plan {
        name: name.unwrap_or_else(|| name_after(Path::new(&program))),
        size,
        server: if headless { ServerKind::Headless } else { ServerKind::Windowed },
        program,
        arguments: program_and_arguments,
    }
}

fn name_after(program: &Path) -> String {
    let file = program.file_name().unwrap_or_default().to_string_lossy();
    let name = file.replace(|character| !fits_in_name(character), "-");
    let name = name.trim_start_matches(['.', '-']);
    let name = &name[..name.floor_char_boundary(LONGEST_NAME)];
    if name.is_empty() { "desktop" } else { name }.into()
}

fn unkept(error: io::Error) -> Failure {
    Status::NoDesktop.because(format!("cannot keep a desktop: {}", plain(error)))
}

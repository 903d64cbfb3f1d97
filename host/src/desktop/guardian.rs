//! A second process that undoes what clickhost leaves behind if it is killed.
//!
//! A back end writes down each debt, such as a key that is down, before it incurs it. The ledger is a
//! file that both processes have open, so the guardian sleeps until its input closes. It is started
//! at the first debt, and a run that has none never pays for it.

use std::{
    fs::File,
    io::{self, Read, Seek, Write},
    process::Child,
    sync::Mutex,
};

use crate::{
    control::lock,
    os::{self, Helper},
};

static LEDGER: Mutex<Ledger> = Mutex::new(Ledger { debts: Vec::new(), watch: Watch::Off });

struct Ledger {
    /// A line each, which starts with the back end's name.
    debts: Vec<String>,
    watch: Watch,
}

enum Watch {
    Off,
    /// With the way to tell the user that the guardian could not be started.
    Wanted(fn(io::Error)),
    Kept(Child, File),
}

pub fn enable(complain: fn(io::Error)) {
    lock(&LEDGER).watch = Watch::Wanted(complain);
}

/// `debt` is one line that the back end of that name can pay.
pub fn owe(backend: &str, debt: &str) {
    let mut ledger = lock(&LEDGER);
    if let Watch::Wanted(complain) = ledger.watch {
        ledger.watch = start().map_err(complain).unwrap_or(Watch::Off);
    }
    let line = format!("{backend} {debt}\n");
    if !ledger.debts.contains(&line) {
        ledger.debts.push(line);
        ledger.write();
    }
}

pub fn settle(backend: &str, debt: &str) {
    let (mut ledger, line) = (lock(&LEDGER), format!("{backend} {debt}\n"));
    ledger.debts.retain(|owed| *owed != line);
    ledger.write();
}

/// Around a press or a release that `send` makes.
#[cfg(any(not(target_os = "linux"), feature = "xcap"))]
pub fn cover<T, E>(
    backend: &str,
    debt: &str,
    down: bool,
    send: impl FnOnce() -> Result<T, E>,
) -> Result<T, E> {
    if down {
        owe(backend, debt);
    }
    send().inspect(|_| {
        if !down {
            settle(backend, debt);
        }
    })
}

/// Ends a guardian that has nothing left to do. Any other stays to do it.
pub fn dismiss() {
    let mut ledger = lock(&LEDGER);
    if let Watch::Kept(mut guardian, _) = std::mem::replace(&mut ledger.watch, Watch::Off)
        && ledger.debts.is_empty()
    {
        let _ = guardian.kill().and_then(|()| guardian.wait());
    }
}

/// In the guardian: waits for clickhost to end, and gives the ledger, latest debt first.
pub fn await_debts() -> io::Result<Vec<String>> {
    io::copy(&mut io::stdin(), &mut io::sink())?;
    let (mut file, mut bytes) = (os::standard_output()?, Vec::new());
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    let text = String::from_utf8_lossy(&bytes);
    let mut debts =
        Vec::from_iter(text.lines().take_while(|line| !line.is_empty()).map(String::from));
    debts.reverse();
    Ok(debts)
}

fn start() -> io::Result<Watch> {
    let mut command = Helper::Guardian.command().ok_or(io::ErrorKind::NotFound)?;
    let file = os::unnamed_file()?;
    Ok(Watch::Kept(command.stdout(file.try_clone()?).spawn()?, file))
}

impl Ledger {
    /// In one write, which a kill cannot split. An empty line ends it, and hides a longer one before.
    fn write(&mut self) {
        if let Watch::Kept(_, file) = &mut self.watch {
            let _ = file
                .rewind()
                .and_then(|()| file.write_all((self.debts.concat() + "\n").as_bytes()));
        }
    }
}

//! Swaps the plugin whenever its file changes.

use std::{
    collections::BTreeSet,
    fs,
    path::{Path, PathBuf},
    sync::mpsc::{self, Receiver, RecvTimeoutError, Sender},
    time::{Duration, Instant, SystemTime},
};

use notify::{RecommendedWatcher, RecursiveMode, Watcher as _};

use super::Swapper;
use crate::{
    data::folders,
    failure::{Failure, Result, Status},
    os,
    policy::limits,
};

/// A save is a burst of events, and the file is read once they have stopped for this long.
const QUIET: Duration = Duration::from_millis(60);
/// For changes that raise no event here, as on a network disk or when the folder itself is replaced.
const FALLBACK_POLL: Duration = Duration::from_secs(1);
const MOST_LINKS: usize = 40;

/// Watches a plugin's file until this is dropped.
pub struct Watcher(Sender<Notice>);

enum Notice {
    Changed(Vec<PathBuf>),
    Close,
}

struct Watch {
    file: PathBuf,
    swapper: Swapper,
    /// Absent where the system has none to spare, which leaves the poll.
    watcher: Option<RecommendedWatcher>,
    /// The file, and each link on the way to it.
    route: BTreeSet<PathBuf>,
    stamp: Option<(u64, SystemTime)>,
    /// What was last found there, so that one bad file is reported once.
    last_tried: Result<blake3::Hash, String>,
}

impl Watcher {
    /// Hands each new content of `file` to `swapper`. The file need not exist yet.
    pub fn new(file: &Path, swapper: Swapper) -> Result<Self> {
        if !folders::parent(file).is_dir() {
            return Err(Status::Usage
                .because(format!("cannot watch {}: its folder does not exist", file.display())));
        }
        let (sender, notices) = mpsc::channel();
        let events = sender.clone();
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Reading the file is an event too.
            if let Some(event) = event.ok().filter(|event| !event.kind.is_access()) {
                let _ = events.send(Notice::Changed(event.paths));
            }
        });
        let last_tried = Ok(swapper.running().digest());
        let mut watch = Watch {
            file: file.into(),
            swapper,
            watcher: watcher.ok(),
            route: BTreeSet::new(),
            stamp: None,
            last_tried,
        };
        watch.follow_route();
        os::start_thread(move || watch.serve(&notices))?;
        Ok(Self(sender))
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        let _ = self.0.send(Notice::Close);
    }
}

impl Watch {
    fn serve(mut self, notices: &Receiver<Notice>) {
        // The file may have changed between being loaded and being watched.
        let (mut due, mut is_changed) = (Instant::now(), false);
        loop {
            match notices.recv_timeout(due.saturating_duration_since(Instant::now())) {
                Ok(Notice::Changed(paths))
                    if paths.is_empty() || paths.iter().any(|path| self.is_on_route(path)) =>
                {
                    (due, is_changed) = (Instant::now() + QUIET, true)
                }
                Ok(Notice::Changed(_)) => {}
                Ok(Notice::Close) | Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    let stamp = folders::stamp(&self.file);
                    if (std::mem::replace(&mut self.stamp, stamp) != stamp)
                        | std::mem::take(&mut is_changed)
                    {
                        self.follow_route();
                        self.try_file();
                    }
                    due = Instant::now() + FALLBACK_POLL;
                }
            }
        }
    }

    /// By name, since systems differ in how they spell an event's folder.
    fn is_on_route(&self, path: &Path) -> bool {
        self.route.iter().any(|stop| stop.file_name() == path.file_name())
    }

    fn try_file(&mut self) {
        let bytes = match fs::metadata(&self.file) {
            Ok(metadata) if !metadata.is_file() => {
                Err(Failure::unreadable(&self.file, "it is not a regular file"))
            }
            _ => limits::read_at_most(&self.file, limits::PLUGIN_BYTES, "a plugin"),
        };
        let found = bytes
            .as_ref()
            .map(|bytes| blake3::hash(bytes))
            .map_err(|failure| failure.message.clone());
        let running = self.swapper.running();
        if std::mem::replace(&mut self.last_tried, found.clone()) == found
            || found == Ok(running.digest())
        {
            return;
        }
        match bytes
            .and_then(|bytes| running.runtime().load(&self.file.display().to_string(), &bytes))
        {
            Ok(plugin) => drop(self.swapper.swap(&plugin)),
            Err(failure) => self.swapper.decline(&failure),
        }
    }

    /// Watches folders, because a save by rename replaces the file that a watch would be on.
    fn follow_route(&mut self) {
        let folders = |route: &BTreeSet<PathBuf>| {
            route
                .iter()
                .filter_map(|stop| stop.parent().map(PathBuf::from))
                .collect::<BTreeSet<_>>()
        };
        let before = folders(&std::mem::replace(&mut self.route, route_to(&self.file)));
        let after = folders(&self.route);
        let Some(watcher) = &mut self.watcher else { return };
        for left in before.difference(&after) {
            let _ = watcher.unwatch(left);
        }
        for folder in &after {
            let _ = watcher.watch(folder, RecursiveMode::NonRecursive);
        }
    }
}

fn route_to(file: &Path) -> BTreeSet<PathBuf> {
    let mut route = BTreeSet::new();
    let mut path = std::path::absolute(file).unwrap_or_else(|_| file.into());
    for _ in 0..MOST_LINKS {
        let outermost_link = path
            .ancestors()
            .filter_map(|part| Some((part.to_owned(), fs::read_link(part).ok()?)))
            .last();
        let Some((link, target)) = outermost_link else { break };
        let rest = path.strip_prefix(&link).unwrap_or(&path).to_owned();
        path = link
            .parent()
            .unwrap_or(&link)
            .join(target)
            .components()
            .chain(rest.components())
            .collect();
        route.insert(link);
    }
    route.insert(path);
    route
}

//! Where a file lies that a script names.
//!
//! UOPilot keeps scripts in the folder `Scripts` of its own folder, and counts most names from its
//! own. The root may hold all of that, or only the script's folder.

/// How many folders above the root a missing file is asked about.
const LEVELS_ABOVE_ROOT: usize = 3;
/// Stands for a `..` that would leave the root, so that such a file can still be stored.
const ABOVE: &str = "_up";
const LONGEST_NAME: usize = 1024;
const SCRIPTS: &str = "Scripts";

/// The folder that a name counts from first.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    Program,
    /// `Scripts` for a name without a folder, and otherwise the program's folder.
    Scripts,
    Root,
}

#[derive(Clone, Default)]
pub struct Layout {
    /// The names from the root down to the main script's folder.
    folder: Vec<String>,
}

impl Layout {
    pub fn new(script_folder: &str) -> Self {
        Self { folder: names(script_folder).map(String::from).collect() }
    }

    fn scripts_index(&self) -> Option<usize> {
        self.folder.iter().rposition(|name| is_scripts(name))
    }

    /// The script's folder as a script would name it, with a backslash at its end.
    pub fn script_path(&self) -> String {
        let beneath = &self.folder[self.scripts_index().unwrap_or(self.folder.len())..];
        beneath.iter().fold(".\\".into(), |path, name| path + name + "\\")
    }

    /// The paths beneath the root that a name may mean, likeliest first. A write goes to the first.
    /// There are none for a name that the host would refuse.
    pub fn candidates(&self, name: &str, home: Home) -> Vec<String> {
        let (own, index) = (&self.folder[..], self.scripts_index());
        let (program, scripts) = index.map_or((own, own), |at| (&own[..at], &own[..=at]));
        let bases = match home {
            Home::Root => [&[], scripts, own, program],
            Home::Scripts if !name.contains(['/', '\\']) => [scripts, own, program, &[]],
            _ => [program, own, scripts, &[]],
        };
        let names = portable(name);
        let mut paths: Vec<_> = bases.iter().map(|base| join(base, &names)).collect();
        if index.is_none() && names.first().is_some_and(|first| is_scripts(first)) {
            // The script's own folder then stands for `Scripts`.
            paths.insert(usize::from(home == Home::Root), join(own, &names[1..]));
        }
        let mut distinct = Vec::new();
        for path in paths.into_iter().flatten().filter(|_| name.len() <= LONGEST_NAME) {
            if !distinct.contains(&path) {
                distinct.push(path);
            }
        }
        distinct
    }

    /// Gives each place above the root where a missing file may lie, as `out-of-reach` takes it.
    pub fn beyond_root(&self, name: &str, mut ask: impl FnMut(u8, &str)) {
        let names = portable(name);
        let climbs = names.iter().take_while(|name| **name == "..").count();
        let Some(path) = join(&[], &names[climbs..]).filter(|path| !path.is_empty()) else {
            return;
        };
        if name.len() <= LONGEST_NAME && (climbs > 0 || self.scripts_index().is_none()) {
            let levels = self.folder.len() + 1..=self.folder.len() + LEVELS_ABOVE_ROOT;
            levels.filter_map(|level| level.try_into().ok()).for_each(|level| ask(level, &path));
        }
    }
}

fn is_scripts(name: &str) -> bool {
    name.eq_ignore_ascii_case(SCRIPTS)
}

fn names(path: &str) -> impl Iterator<Item = &str> {
    path.split(['/', '\\']).filter(|name| !["", "."].contains(name))
}

/// A path's names. One from its author's own disk counts from `Scripts` if it leads through that.
fn portable(path: &str) -> Vec<&str> {
    let mut names: Vec<_> = names(path).collect();
    if let Some(drive) = names.first().and_then(|first| first.strip_suffix(':')) {
        names[0] = drive;
        names.drain(..names.iter().rposition(|name| is_scripts(name)).unwrap_or(0));
    }
    names
}

fn join(base: &[String], names: &[&str]) -> Option<String> {
    let mut path: Vec<_> = base.iter().map(String::as_str).collect();
    for &name in names {
        match name {
            ".." if path.last().is_none_or(|last| *last == ABOVE) => path.push(ABOVE),
            ".." => _ = path.pop(),
            _ if name.starts_with('.') || name.contains([':', '\0']) => return None,
            _ => path.push(name),
        }
    }
    Some(path.join("/"))
}

//! Looking names up, whatever their case.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Entry, Role, builtin::Run, families};
use crate::syntax::with_lower_case;

/// Functions and words share their names, and so one table.
const TABLES: [&[Role]; 4] =
    [&[Role::Command], &[Role::Function, Role::Word], &[Role::Setting], &[Role::Query]];
/// Whatever starts like these is refused like them.
const PREFIXES: [&str; 2] = ["service", "plugin"];

static ENTRIES: LazyLock<[FxHashMap<&str, Entry>; 4]> =
    LazyLock::new(|| TABLES.map(|roles| entries(roles).map(|entry| (entry.name, entry)).collect()));

fn entries(roles: &[Role]) -> impl Iterator<Item = Entry> {
    let builtins = families::ALL.iter().copied().flatten();
    builtins.filter(|builtin| roles.contains(&builtin.role)).flat_map(|builtin| {
        builtin.names.split_whitespace().map(move |name| Entry { name, builtin })
    })
}

fn look_up(table: usize, word: &str) -> Option<&'static Entry> {
    let table = &ENTRIES[table];
    with_lower_case(word, |word| {
        let prefix = || PREFIXES.into_iter().find(|prefix| word.starts_with(prefix));
        table.get(word).or_else(|| table.get(prefix()?))
    })
}

pub fn command(word: &str) -> Option<&'static Entry> {
    look_up(0, word)
}

/// A function or a word.
pub fn value(word: &str) -> Option<&'static Entry> {
    look_up(1, word)
}

pub fn setting(word: &str) -> Option<&'static Entry> {
    look_up(2, word)
}

pub fn query(word: &str) -> Option<&'static Entry> {
    look_up(3, word)
}

/// The names that work in a role.
pub fn names(role: Role) -> impl Iterator<Item = &'static str> {
    let builtins = families::ALL.iter().copied().flatten();
    builtins
        .filter(move |builtin| builtin.role == role && !matches!(builtin.run, Run::Refused(_)))
        .flat_map(|builtin| builtin.names.split_whitespace())
}

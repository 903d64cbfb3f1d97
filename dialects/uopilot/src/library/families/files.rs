//! Files. What a script writes goes to its storage, and its reads look there first.

use clickhost_sdk::Entry;

use super::*;
use crate::{
    calendar,
    layout::Home,
    library::{
        Parameter,
        disk::{Disk, child},
    },
    machine::out_of_room,
};

pub const TABLE: &[Builtin] = &[
    files("load_array", &[Array, Numbers(0, 6), Source(Home::Scripts)], load_array),
    files("save_array", &[Array, Numbers(0, 4), Target], save_array),
    files("write", &[Path, Rest(Wording::Value)], append).english(),
    files("filecopy filerename", &[Path, Target], |call| change(call, copy)),
    files("filedelete", &[Target], |call| change(call, delete)),
    files("dircreate", &[Target], |call| change(call, make_folder)),
    files("dirremove", &[Target], |call| change(call, remove_folder)),
    function("fileexists", &[Source(Home::Program)], exists).needing(NEEDS),
    function("dir", &[Array, Optional(&Path), Optional(&Path), Flags(&["norecursion"])], list)
        .needing(NEEDS)
        .english()
        .acting(),
];

const NEEDS: &[Need] = &[Need::Files, Need::Storage];
const MOST_CELLS: usize = 1 << 21;
const MOST_ENTRIES: usize = 20_000;
const LONGEST_MASK: usize = 256;

// Windows' own numbers, for `errorlevel`.
const SUCCESS: i64 = 0;
const NOT_FOUND: i64 = 2;
const UNREADABLE: i64 = 5;
const NOT_EMPTY: i64 = 145;
const EXISTS: i64 = 183;

const fn files(
    names: &'static str,
    signature: &'static [Parameter],
    run: fn(&mut Call) -> Done,
) -> Builtin {
    command(names, signature, run).needing(NEEDS).acting()
}

fn exists(call: &mut Call) -> Given {
    let name = call.path(0)?;
    Ok((!name.is_empty() && Disk::open(call)?.find(&name, Home::Program).is_some()).into())
}

/// The items from a place on, which counts from 1, and at most `count` of them if that is above 0.
fn part<T>(
    items: impl Iterator<Item = T>,
    first: Option<i64>,
    count: Option<i64>,
) -> impl Iterator<Item = T> {
    let size = |number: i64| usize::try_from(number).unwrap_or(usize::MAX);
    let count = count.filter(|count| *count > 0).map_or(usize::MAX, size);
    items.skip(size(first.unwrap_or(1).max(1) - 1)).take(count)
}

fn load_array(call: &mut Call) -> Done {
    let (array, numbers, name) = (call.variable(0)?, call.numbers(1)?, call.path(2)?);
    let mut disk = Disk::open(call)?;
    let file =
        disk.find_file(&name, Home::Scripts).ok_or_else(|| format!("there is no file {name}"));
    let text = match file.and_then(|file| disk.read_text(&file)) {
        Ok(text) => text,
        Err(cause) => {
            call.complain(&cause);
            return Ok(());
        }
    };
    call.charge(text.len())?;
    if text.bytes().filter(|byte| matches!(byte, b'\t' | b'\n')).count() > MOST_CELLS {
        return Err(out_of_room(call.host));
    }
    let lines = part(text.lines(), numbers.get(3), numbers.get(5));
    let rows =
        lines.map(|line| part(line.split('\t'), numbers.get(2), numbers.get(4)).map(Value::from));
    if numbers.all().is_empty() {
        return call.store_rows(0, rows.map(Vec::from_iter).collect());
    }
    let [left, top] = [0, 1].map(|index| numbers.get(index).unwrap_or(1).clamp(1, i32::MAX.into()));
    for (row, cells) in (top..).zip(rows) {
        for (column, cell) in (left..).zip(cells) {
            call.machine.set_element(array, [row, column], cell, call.host)?;
        }
    }
    Ok(())
}

fn save_array(call: &mut Call) -> Done {
    let (array, numbers, name) = (call.array(0)?, call.numbers(1)?, call.path(2)?);
    let mut text = String::new();
    for row in part(array.rows().iter(), numbers.get(1), numbers.get(3)) {
        for (index, cell) in part(row.iter(), numbers.get(0), numbers.get(2)).enumerate() {
            text += &format!("{}{cell}", if index > 0 { "\t" } else { "" });
        }
        text += "\r\n";
    }
    call.charge(text.len())?;
    let mut disk = Disk::open(call)?;
    disk.write(&disk.place(&name, Home::Scripts)?, text.as_bytes())
}

fn append(call: &mut Call) -> Done {
    let (name, addition) = (call.path(0)?, call.text(1)?.replace("\\n", "\n").replace("\\r", "\r"));
    let mut disk = Disk::open(call)?;
    let (path, text) =
        match disk.find_existing(&name, Home::Scripts).filter(|found| !found.is_folder) {
            Some(file) => (file.path.clone(), disk.read_text(&file)),
            None => (disk.place(&name, Home::Scripts)?, Ok(String::new())),
        };
    match text {
        Ok(text) => disk.write(&path, (text + &addition).as_bytes()),
        Err(cause) => Err(call.error(cause)),
    }
}

/// What a change of files is given.
struct Change<'a> {
    disk: Disk<'a>,
    names: Vec<String>,
    keeps_source: bool,
}

/// Makes a change, and sets `errorlevel` to what it gives.
fn change(call: &mut Call, make: fn(&mut Change) -> Result<i64, Halt>) -> Done {
    let names = (0..call.parts.len()).map(|index| call.path(index)).collect::<Result<_, _>>()?;
    let keeps_source = call.name == "filecopy";
    let level = make(&mut Change { disk: Disk::open(call)?, names, keeps_source })?;
    call.set_error_level(level);
    Ok(())
}

fn copy(Change { disk, names, keeps_source }: &mut Change) -> Result<i64, Halt> {
    let Some(source) = disk.find_file(&names[0], Home::Program) else { return Ok(NOT_FOUND) };
    let target = disk.place(&names[1], Home::Program)?;
    if !*keeps_source && disk.at(target.clone()).is_some() {
        return Ok(EXISTS);
    }
    let Ok(content) = disk.read(&source) else { return Ok(UNREADABLE) };
    disk.write(&target, &content)?;
    if !*keeps_source {
        disk.remove(&source)?;
    }
    Ok(SUCCESS)
}

fn delete(Change { disk, names, .. }: &mut Change) -> Result<i64, Halt> {
    let Some(file) = disk.find_file(&names[0], Home::Program) else { return Ok(NOT_FOUND) };
    disk.remove(&file).map(|()| SUCCESS)
}

fn make_folder(Change { disk, names, .. }: &mut Change) -> Result<i64, Halt> {
    let path = disk.place(&names[0], Home::Program)?;
    match disk.at(path.clone()) {
        Some(found) => Ok(if found.is_folder { SUCCESS } else { EXISTS }),
        None => disk.make_folder(&path).map(|()| SUCCESS),
    }
}

fn remove_folder(Change { disk, names, .. }: &mut Change) -> Result<i64, Halt> {
    match disk
        .find(&names[0], Home::Program)
        .filter(|found| found.is_folder && !found.path.is_empty())
    {
        None => Ok(NOT_FOUND),
        Some(folder) if !disk.entries(&folder.path).is_empty() => Ok(NOT_EMPTY),
        Some(folder) => disk.remove(&folder).map(|()| SUCCESS),
    }
}

/// Whether a name fits a mask, in which `*` is any text and `?` any character.
fn fits(mask: &[char], name: &str) -> bool {
    // Which beginnings of the mask fit the characters so far.
    let mut fitting = vec![true];
    for sign in mask {
        fitting.push(*sign == '*' && fitting[fitting.len() - 1]);
    }
    for character in name.chars() {
        let mut before = std::mem::replace(&mut fitting[0], false);
        for (index, sign) in mask.iter().enumerate() {
            let fits = match sign {
                '*' => fitting[index] || fitting[index + 1],
                _ => before && (*sign == '?' || *sign == character),
            };
            before = std::mem::replace(&mut fitting[index + 1], fits);
        }
    }
    fitting[mask.len()]
}

fn list(call: &mut Call) -> Given {
    let is_flag = |index: &usize| call.parts[*index].eq_ignore_ascii_case("norecursion");
    let flag = (1..4).find(is_flag);
    let mut given = |index| if flag == Some(index) { Ok(String::new()) } else { call.path(index) };
    let (name, mask) = (given(1)?, given(2)?);
    let mask = Vec::from_iter(
        if ["", "*.*"].contains(&&*mask) { "*".into() } else { fold(&mask) }.chars(),
    );
    if mask.len() > LONGEST_MASK {
        return Err(call.error(format!("a mask has at most {LONGEST_MASK} characters")));
    }
    let mut disk = Disk::open(call)?;
    let top = disk.find(&name, Home::Program).filter(|found| found.is_folder);
    let shown =
        if name.is_empty() { name } else { format!("{}\\", name.trim_end_matches(['/', '\\'])) };
    let mut folders = Vec::from_iter(top.map(|top| (top.path, shown)));
    let (mut rows, mut seen) = (Vec::new(), 0);
    while let Some((path, shown)) = folders.pop().filter(|_| seen <= MOST_ENTRIES) {
        let (inner, files): (Vec<_>, _) =
            disk.entries(&path).into_iter().partition(|entry| entry.is_folder);
        seen += inner.len() + files.len();
        let files = files.iter().take(MOST_ENTRIES).filter(|file| fits(&mask, &fold(&file.name)));
        rows.extend(files.map(|file| describe(&shown, file)));
        let inner = inner.iter().rev().filter(|_| flag.is_none());
        folders.extend(
            inner.map(|inner| (child(&path, &inner.name), format!("{shown}{}\\", inner.name))),
        );
    }
    if seen > MOST_ENTRIES {
        return Err(
            call.error(format!("`dir` looks at no more than {MOST_ENTRIES} files and folders"))
        );
    }
    let count = rows.len();
    call.charge(seen * 256)?;
    call.store_rows(0, rows).map(|()| count.into())
}

fn describe(folder: &str, file: &Entry) -> Vec<Value> {
    let (stem, extension) = file.name.rsplit_once('.').unwrap_or((&file.name, ""));
    let [date, time] = [calendar::date_text, calendar::time_text]
        .map(|text| calendar::moment(file.changed).map(text).unwrap_or_default());
    let (full, size) = (format!("{folder}{}", file.name), file.size.to_string());
    [&full, folder, stem, extension, &size, "A", &date, &time].map(Value::from).into()
}

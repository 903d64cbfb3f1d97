//! Dates as text, and as stamps: seconds since 1970 began in the user's time zone.

use clickhost_sdk::DateTime;

const DAY: i64 = 86_400;
/// From 1 March of the year 0 to 1 January 1970.
const EPOCH_DAYS: i64 = 719_468;
/// The calendar repeats after 400 years, which have this many days.
const ERA_DAYS: i64 = 146_097;
/// From the year 1 to the year 9999.
const STAMPS: std::ops::Range<i64> = -62_135_596_800..253_402_300_800;

/// The stamp of a day's start, if there is such a day.
pub fn midnight(year: i64, month: i64, day: i64) -> Option<i64> {
    let fits = (1..=9999).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
    // Years that start in March have their leap day last.
    let (year, months) = fits.then(|| (year - i64::from(month < 3), (month + 9) % 12))?;
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * months + 2) / 5 + day - 1;
    Some((days - EPOCH_DAYS) * DAY)
        .filter(|stamp| moment(*stamp).is_some_and(|it| it.day == day as u8))
}

pub fn stamp(moment: DateTime) -> Option<i64> {
    let seconds = i64::from(moment.hour) * 3600 + i64::from(moment.minute) * 60;
    let midnight = midnight(moment.year.into(), moment.month.into(), moment.day.into())?;
    Some(midnight + seconds + i64::from(moment.second))
}

pub fn moment(stamp: i64) -> Option<DateTime> {
    let days = STAMPS.contains(&stamp).then(|| stamp.div_euclid(DAY) + EPOCH_DAYS)?;
    let (in_era, seconds) = (days % ERA_DAYS, stamp.rem_euclid(DAY));
    let years = (in_era - in_era / 1460 + in_era / 36_524 - in_era / 146_096) / 365;
    let in_year = in_era - (years * 365 + years / 4 - years / 100);
    let months = (5 * in_year + 2) / 153;
    Some(DateTime {
        year: (days / ERA_DAYS * 400 + years + i64::from(months >= 10)) as i32,
        month: ((months + 2) % 12 + 1) as u8,
        day: (in_year - (153 * months + 2) / 5 + 1) as u8,
        hour: (seconds / 3600) as u8,
        minute: (seconds / 60 % 60) as u8,
        second: (seconds % 60) as u8,
    })
}

/// Monday is 1.
pub fn weekday(stamp: i64) -> i64 {
    (stamp.div_euclid(DAY) + 3).rem_euclid(7) + 1
}

/// A day that the new month lacks becomes its last.
pub fn add_months(stamp: i64, months: i64) -> Option<i64> {
    let start = moment(stamp)?;
    let months = (i64::from(start.year) * 12 + i64::from(start.month) - 1).checked_add(months)?;
    let mut days = (1..=i64::from(start.day)).rev();
    Some(days.find_map(|day| midnight(months / 12, months % 12 + 1, day))? + stamp.rem_euclid(DAY))
}

/// Reads a stamp, `DD.MM.YYYY`, `HH:MM[:SS]`, or a date and then a time.
pub fn parse(text: &str) -> Option<i64> {
    match *text.split_whitespace().take(3).collect::<Vec<_>>() {
        [only] => only.parse().ok().or_else(|| date(only)).or_else(|| time(only)),
        [first, second] => Some(date(first)? + time(second)?),
        _ => None,
    }
}

fn fields(text: &str, separator: char) -> Option<Vec<i64>> {
    text.splitn(4, separator).map(|field| field.parse().ok()).collect()
}

fn date(text: &str) -> Option<i64> {
    let [day, month, year] = *fields(text, '.')? else { return None };
    midnight(year, month, day)
}

fn time(text: &str) -> Option<i64> {
    match *fields(text, ':')? {
        [hour @ 0..24, minute @ 0..60] => Some(hour * 3600 + minute * 60),
        [hour @ 0..24, minute @ 0..60, second @ 0..60] => Some(hour * 3600 + minute * 60 + second),
        _ => None,
    }
}

pub fn date_text(moment: DateTime) -> String {
    format!("{:02}.{:02}.{:04}", moment.day, moment.month, moment.year)
}

pub fn time_text(moment: DateTime) -> String {
    format!("{:02}:{:02}:{:02}", moment.hour, moment.minute, moment.second)
}

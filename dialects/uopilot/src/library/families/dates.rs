//! Dates. One that cannot be read gives -1.

use clickhost_sdk::DateTime;

use super::*;
use crate::{calendar, library::Parameter};

const SHIFT: &[Parameter] = &[Moment, Numbers(1, 1)];
const MOMENTS: &[Parameter] = &[Rest(Wording::Value)];

pub const TABLE: &[Builtin] = &[
    word("year", |call| Ok(i64::from(now(call).year).into())).english(),
    word("month", |call| Ok(i64::from(now(call).month).into())).english(),
    word("day", |call| Ok(i64::from(now(call).day).into())).english(),
    word("datenow", |call| Ok(calendar::date_text(now(call)).into())),
    word("timenow", |call| Ok(calendar::time_text(now(call)).into())),
    function("dayofweek", &[Numbers(3, 3)], day_of_week),
    function("addyears subyears", SHIFT, |call| {
        shift(call, |stamp, years| calendar::add_months(stamp, years.checked_mul(12)?))
    }),
    function("addmonths submonths", SHIFT, |call| shift(call, calendar::add_months)),
    function("adddays subdays", SHIFT, |call| shift(call, add::<86_400>)),
    function("addhours subhours", SHIFT, |call| shift(call, add::<3600>)),
    function("addminutes subminutes", SHIFT, |call| shift(call, add::<60>)),
    function("addseconds subseconds", SHIFT, |call| shift(call, add::<1>)),
    function("adddate", MOMENTS, |call| combine(call, i64::checked_add)),
    function("subdate", MOMENTS, |call| combine(call, i64::checked_sub)),
    function("timestamp", MOMENTS, convert),
    function("yearfromdate", MOMENTS, |call| part(call, |moment| moment.year)),
    function("monthfromdate", MOMENTS, |call| part(call, |moment| moment.month.into())),
    function("dayfromdate", MOMENTS, |call| part(call, |moment| moment.day.into())),
    function("hourfromdate", MOMENTS, |call| part(call, |moment| moment.hour.into())),
    function("minutefromdate", MOMENTS, |call| part(call, |moment| moment.minute.into())),
    function("secondfromdate", MOMENTS, |call| part(call, |moment| moment.second.into())),
];

fn now(call: &mut Call) -> DateTime {
    call.machine.local_time(call.host)
}

fn result(value: Option<i64>) -> Given {
    Ok(value.unwrap_or(-1).into())
}

fn day_of_week(call: &mut Call) -> Given {
    let numbers = call.numbers(0)?;
    result(calendar::midnight(numbers.at(0), numbers.at(1), numbers.at(2)).map(calendar::weekday))
}

fn add<const SECONDS: i64>(stamp: i64, count: i64) -> Option<i64> {
    stamp.checked_add(count.checked_mul(SECONDS)?)
}

fn shift(call: &mut Call, add: fn(i64, i64) -> Option<i64>) -> Given {
    let (start, count) = (call.text(0)?, call.number(1)?);
    let count = if call.name.starts_with("sub") { count.saturating_neg() } else { count };
    result(calendar::parse(&start).and_then(|stamp| add(stamp, count)))
}

fn combine(call: &mut Call, operation: fn(i64, i64) -> Option<i64>) -> Given {
    let words = call.words_in(call.parts[0])?;
    if !(2..=4).contains(&words.len()) {
        return Err(call.error(format!("{} takes two dates", quote(call.name))));
    }
    // A time belongs to the date before it, unless that would leave no second operand.
    let moment = |words: &[String]| calendar::parse(&words.join(" "));
    let mut splits = (1..words.len()).rev().map(|middle| words.split_at(middle));
    result(splits.find_map(|(first, second)| operation(moment(first)?, moment(second)?)))
}

fn convert(call: &mut Call) -> Given {
    let text = call.text(0)?;
    match text.trim().parse().map(calendar::moment) {
        _ if call.parts[0].is_empty() => result(calendar::stamp(now(call))),
        Ok(Some(moment)) => {
            Ok(format!("{} {}", calendar::date_text(moment), calendar::time_text(moment)).into())
        }
        Ok(None) => result(None),
        Err(_) => result(calendar::parse(&text)),
    }
}

fn part(call: &mut Call, part: fn(DateTime) -> i32) -> Given {
    result(calendar::parse(&call.text(0)?).and_then(calendar::moment).map(part).map(i64::from))
}

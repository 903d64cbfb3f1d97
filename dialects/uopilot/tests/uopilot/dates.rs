use crate::*;

#[test]
fn the_present_has_words() {
    replaced("wait 5s", &[("year month day datenow timenow", "2026 1 1 01.01.2026 12:00:05")]);
}

#[test]
fn the_week_starts_on_monday() {
    replaced(
        "",
        &[(
            "dayofweek(2024 2 26) dayofweek(2000, 1, 2) dayofweek(year month day) dayofweek(2023 2 29)",
            "1 7 4 -1",
        )],
    );
}

#[test]
fn time_is_added_and_subtracted() {
    for (unit, later, earlier) in [
        ("years", "28.02.2025 10:20:30", "28.02.2023 10:20:30"),
        ("months", "29.03.2024 10:20:30", "29.01.2024 10:20:30"),
        ("days", "01.03.2024 10:20:30", "28.02.2024 10:20:30"),
        ("hours", "29.02.2024 11:20:30", "29.02.2024 09:20:30"),
        ("minutes", "29.02.2024 10:21:30", "29.02.2024 10:19:30"),
        ("seconds", "29.02.2024 10:20:31", "29.02.2024 10:20:29"),
    ] {
        let added = format!("timestamp(add{unit}(29.02.2024 10:20:30 1))");
        let taken = format!("timestamp(sub{unit} ($date 3 - 2))");
        replaced("set $date 29.02.2024 10:20:30", &[(&added, later), (&taken, earlier)]);
    }
    replaced(
        "",
        &[
            ("timestamp(adddate(datenow 01:30))", "01.01.2026 01:30:00"),
            ("subdate(datenow timenow 31.12.2025) subdate(100 40)", "129600 60"),
            ("adddays(31.02.2024 1) addyears(0 9223372036854775807)", "-1 -1"),
        ],
    );
}

#[test]
fn a_stamp_and_a_date_convert_and_come_apart() {
    let parts = "yearfromdate(X) monthfromdate(X) dayfromdate(X) hourfromdate(X) minutefromdate(X) secondfromdate(X)";
    replaced(
        "",
        &[
            (
                "timestamp(02.01.1970) timestamp(-1) timestamp() timestamp(soon)",
                "86400 31.12.1969 23:59:59 1767268800 -1",
            ),
            (&parts.replace('X', "1000000000"), "2001 9 9 1 46 40"),
            (&parts.replace('X', "09.09.2001 01:46:40"), "2001 9 9 1 46 40"),
        ],
    );
}

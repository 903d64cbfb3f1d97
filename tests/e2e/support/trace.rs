use std::collections::BTreeSet;

use serde_json::Value;

/// The whole lines so far.
pub fn parse(text: &str) -> Vec<Value> {
    text.split_inclusive('\n')
        .filter(|line| line.ends_with('\n'))
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

pub fn of<'a>(trace: &'a [Value], op: &str) -> Vec<&'a Value> {
    trace.iter().filter(|record| record["op"] == op).collect()
}

pub fn events(trace: &[Value]) -> Vec<String> {
    timed_events(trace).into_iter().map(|(_, event)| event).collect()
}

/// The input records in the notation of `tests/conformance/README.md`.
pub fn timed_events(trace: &[Value]) -> Vec<(f64, String)> {
    let mut events: Vec<(f64, String)> = Vec::new();
    let mut pointer = "move 960 540".to_owned();
    for record in trace {
        let (op, time) = (record["op"].as_str().unwrap(), record["t"].as_f64().unwrap());
        let text = record[op].as_str().unwrap_or_default();
        let [down, up, both] =
            if op == "button" { ["down", "up", "click"] } else { ["press", "release", "tap"] };
        match (op, events.last_mut()) {
            ("move", _) => {
                let event = format!("move {} {}", record["x"], record["y"]);
                if std::mem::replace(&mut pointer, event.clone()) != event {
                    events.push((time, event));
                }
            }
            ("button" | "key", _) if record["down"] == true => {
                events.push((time, format!("{down} {text}")))
            }
            ("button" | "key", Some((_, last))) if *last == format!("{down} {text}") => {
                *last = format!("{both} {text}")
            }
            ("button" | "key", _) => events.push((time, format!("{up} {text}"))),
            ("scroll", _) if record["dx"].is_i64() => {
                events.push((time, format!("scroll sideways {}", record["dx"])))
            }
            ("scroll", _) => events.push((time, format!("scroll {}", record["dy"]))),
            ("text", Some((_, last))) if last.starts_with("text ") => last.push_str(text),
            ("text", _) => events.push((time, format!("text {text}"))),
            _ => {}
        }
    }
    events
}

pub fn still_held(trace: &[Value]) -> BTreeSet<String> {
    let mut held = BTreeSet::new();
    for record in trace.iter().filter(|record| record["down"].is_boolean()) {
        let name = format!("{}{}", record["button"], record["key"]);
        if record["down"] == true {
            held.insert(name)
        } else {
            held.remove(&name)
        };
    }
    held
}

//! `--watch`, under scripts that are really running.

use std::{fs, os::unix::fs::symlink};

use super::plain_desktop;
use crate::support::{Case, ESCAPE, Skeleton, XServer, repository, trace};

const TALK: &str = "move 5 5\npress shift\nleft 1\n:again\n+= n 1\nprint .line\nprintval n\nprintln\npause 20\njump again\n";
const FLAGS: &str = "--watch --allow keyboard --plugin";

fn build(name: &str) -> Vec<u8> {
    fs::read(repository(&if name == "shouting" {
        "tests/plugins/run-shouting.wasm".into()
    } else {
        format!("host/plugins/{name}.wasm")
    }))
    .unwrap()
}

/// The same plugin in other bytes.
fn restamped(name: &str) -> Vec<u8> {
    [build(name), b"\0\x02\x01x".into()].concat()
}

fn assert_counts_on(output: &str) {
    let counts: Vec<usize> = output
        .to_lowercase()
        .lines()
        .filter_map(|line| line.strip_prefix("line")?.parse().ok())
        .collect();
    assert!(counts.len() > 1 && counts.iter().copied().eq(1..=counts.len()), "{output}");
}

#[test]
fn every_way_of_saving_swaps_and_equal_bytes_do_not() {
    let (server, window) = plain_desktop();
    let case = Case::new(TALK)
        .on(&server)
        .file("one/run.wasm", build("run"))
        .file("two/run.wasm", build("run"));
    let relink = |target: &str, link: &str| {
        symlink(target, case.path("new-link")).unwrap();
        fs::rename(case.path("new-link"), case.path(link)).unwrap();
    };
    relink("one", "current");
    relink("current/run.wasm", "run.wasm");
    let mut running = case.start_script(&format!("{FLAGS} run.wasm"));
    running.until_printed("line1");
    case.write("one/run.wasm", build("run"));

    let saves: [(&dyn Fn(), &str); 5] = [
        (&|| case.write("one/run.wasm", build("shouting")), "LINE"),
        (&|| relink("two", "current"), "line"),
        (
            &|| {
                case.write("two/draft", build("shouting"));
                fs::rename(case.path("two/draft"), case.path("two/run.wasm")).unwrap();
            },
            "LINE",
        ),
        (
            &|| {
                fs::remove_file(case.path("run.wasm")).unwrap();
                case.write("run.wasm", build("run"));
            },
            "line",
        ),
        (&|| relink("one/run.wasm", "run.wasm"), "LINE"),
    ];
    for (save, word) in saves {
        let printed = running.stdout().len();
        save();
        running.until(&format!("it prints {word}"), |running| {
            running.stdout()[printed..].contains(word)
        });
    }
    assert_eq!(
        (server.pressed(), window.received()),
        ((1, 1), vec!["press 50".into(), "down 1 5 5".into()])
    );
    server.tap(ESCAPE);
    let done = running.finish();
    assert_counts_on(&done.exits(130).stdout);
    assert_eq!(trace::of(&done.trace, "swap").iter().filter(|swap| swap["ok"] == true).count(), 5);
}

#[test]
fn no_bad_file_disturbs_the_script() {
    let server = XServer::start();
    let case = Case::new(TALK).on(&server).file("run.wasm", build("run"));
    let mut running = case.start_script(&format!("{FLAGS} run.wasm"));
    running.until_printed("line1");
    let posing =
        |hook: &'static str, code: &str| Some(Skeleton::with(hook, code).named("run").build());
    for (content, reason) in [
        (Some(Vec::new()), "is empty"),
        (Some(build("shouting")[..300_000].into()), "is not a valid WebAssembly component"),
        (None, "cannot read run.wasm"),
        (Some(b"hello".into()), "is not a WebAssembly component"),
        (Some(build("clicker")), "is for the dialect clicker"),
        (posing("restore", "(loop (br 0))"), "did not return from `restore`"),
        (posing("step", "unreachable"), "back to the old interpreter"),
    ] {
        content.map_or_else(
            || fs::remove_file(case.path("run.wasm")).unwrap(),
            |content| case.write("run.wasm", content),
        );
        running.until_said(reason);
    }
    case.write("run.wasm", build("shouting"));
    running.until_printed("LINE");
    server.tap(ESCAPE);
    assert_counts_on(&running.finish().exits(130).stdout);
}

#[test]
fn a_swap_interrupts_a_sleep_and_a_pixel_wait_and_they_go_on() {
    let (server, window) = plain_desktop();
    let case =
        Case::new("println .a\npause 1 1 255 255 255\nprintln .b\npause 3600000\nprintln .never\n")
            .on(&server);
    let mut running = case.start_script(&format!("{FLAGS} run.wasm"));
    running.until_printed("a");
    case.write("run.wasm", build("shouting"));
    running.until_traced("swap", 1);
    window.paint((1, 1, 1, 1), 0xffffff);
    running.until_printed("B");
    case.write("run.wasm", build("run"));
    running.until_traced("swap", 2);
    server.tap(ESCAPE);
    running.finish().exits(130).prints("a\nB\n");
}

#[test]
fn a_glide_goes_on_from_where_it_was() {
    let server = XServer::start();
    let case = Case::new("move 0 0\nmove 1200 0 600\n").on(&server);
    let mut running = case.start_script(&format!("{FLAGS} clicker.wasm"));
    running.until_traced("move", 3);
    case.write("clicker.wasm", restamped("clicker"));
    running.until_traced("swap", 1);
    running.until_traced("move", trace::of(&running.trace(), "move").len() + 2);
    server.tap(ESCAPE);
    let done = running.finish();
    let places: Vec<_> = trace::of(&done.exits(130).trace, "move")
        .iter()
        .map(|step| (step["x"].as_f64().unwrap(), step["t"].as_f64().unwrap()))
        .collect();
    assert!(
        places.is_sorted() && places.iter().all(|(x, time)| *x <= time / 500.0 + 1.0),
        "{places:?}"
    );
}

#[test]
fn three_parallel_scripts_go_on() {
    let server = XServer::start();
    let counter = |name: &str| {
        format!("set #n 0\n:again\nset #n #n + 1\nlog {name} #n\nwait 20\ngoto again\n")
    };
    let case = Case::new(format!("start_script 1\nstart_script 2\n{}", counter("a")))
        .on(&server)
        .file("b.txt", counter("b"))
        .file("c.txt", counter("c"));
    let mut running = case.start_script(&format!(
        "--set linedelay=0 --set script.1=b.txt --set script.2=c.txt {FLAGS} uopilot.wasm"
    ));
    running.until_printed("c 2");
    case.write("uopilot.wasm", restamped("uopilot"));
    running.until_said("swapped: now");
    let printed = running.stdout().len();
    running.until("all three print again", |running| {
        ["a ", "b ", "c "].iter().all(|name| running.stdout()[printed..].contains(name))
    });
    server.tap(ESCAPE);
    let output = running.finish().exits(130).stdout.clone();
    ["a ", "b ", "c "].iter().for_each(|name| assert_counts_on(&output.replace(name, "line")));
}

#[test]
fn a_refusal_that_is_not_the_new_plugins_doing_ends_the_run() {
    let (server, window) = plain_desktop();
    let case = Case::new("move 5 5\nprintln .in\npause 3600000\n").on(&server);
    let mut running = case.start_script(&format!("--window target {FLAGS} run.wasm"));
    running.until_printed("in");
    case.write("run.wasm", build("shouting"));
    running.until_traced("swap", 1);
    window.destroy();
    assert!(!running.finish().exits(3).says("has closed").stderr.contains("back to the old"));
}

//! Plugins made of random calls, over every import that the interface has.

use std::{fs, io::sink};

use clickhost::{Checked, Options, Runtime, Script, Session, Status};
use proptest::{
    prelude::*,
    sample::{select, subsequence},
    test_runner::{Config, RngSeed, TestRunner},
};
use rustix::process::Signal;
use wit_parser::{
    Resolve, Type, TypeDefKind,
    abi::{AbiVariant, WasmType},
};

use super::plain_desktop;
use crate::support::{Done, Skeleton, TestWindow, repository, trace};

/// Every import, by the grant that it needs.
const NEEDS: [(&str, &str); 10] = [
    ("mouse", "core.move core.click mouse.move-by mouse.side-click mouse.scroll-sideways"),
    ("keyboard", "core.key"),
    (
        "screen",
        "core.getpixel core.scanrect screenshots.capture pictures.locate changes.await-change",
    ),
    ("files", "files.read files.read-text files.inspect files.entries"),
    ("storage", "storage.load storage.save storage.remove storage.keys"),
    ("stage", "sound.play stage.open stage.wait stage.show"),
    (
        "windows",
        "windows.find windows.client-area windows.raise windows.close windows.all windows.focused windows.at windows.frame windows.alter",
    ),
    ("clipboard", "clipboard.paste clipboard.copy"),
    ("exec", "exec.spawn exec.launch"),
    (
        "",
        "core.sleep core.now progress.at progress.in-file progress.waiting-for progress.panicked \
        console.print console.notify user.ask user.ask-line user.attention display.pointer display.screen \
        display.work-area display.monitors pictures.locate-in calendar.local-time files.script-folder \
        files.out-of-reach exec.join feed.connected feed.get feed.set user.last-pause display.work-window",
    ),
];
const GRANTS: [&str; 8] =
    ["mouse", "keyboard", "screen", "files", "storage", "stage", "windows", "clipboard"];
/// Each is in the plugin's memory, 16 bytes after the one before.
const WORDS: [&str; 8] = ["a", "shift", "script.txt", "../trace", "target", "", "\x1b[2J", "Жж"];
const NUMBERS: [i32; 12] = [0, 1, 1, 2, 2, 3, 40, 150, 700, -1, i32::MAX, i32::MIN];
const REGION: i32 = 200;

struct Import {
    interface: String,
    function: wit_parser::Function,
    name: String,
}

struct Interface {
    resolve: Resolve,
    imports: Vec<Import>,
}

impl Interface {
    fn read() -> Self {
        let mut resolve = Resolve::new();
        resolve.push_path(repository("wit")).unwrap();
        let mut imports = Vec::new();
        for (id, interface) in resolve
            .interfaces
            .iter()
            .filter(|(_, it)| !matches!(it.name.as_deref(), Some("dialect" | "scribe")))
        {
            imports.extend(interface.functions.values().map(|function| Import {
                interface: resolve.id_of(id).unwrap(),
                name: format!("{}.{}", interface.name.as_ref().unwrap(), function.name),
                function: function.clone(),
            }));
        }
        Self { resolve, imports }
    }

    /// Of the imports that `code` calls.
    fn declarations(&self, code: &str) -> String {
        let declare = |import: &Import| {
            let signature = self.resolve.wasm_signature(AbiVariant::GuestImport, &import.function);
            let [parameters, results] = [signature.params, signature.results].map(|types| {
                types.into_iter().map(|kind| format!(" {}", core_type(kind))).collect::<String>()
            });
            let Import { interface, function, name } = import;
            format!(
                "(import \"{interface}\" \"{}\" (func ${name} (param{parameters}) (result{results})))\n",
                function.name
            )
        };
        self.imports
            .iter()
            .filter(|import| code.contains(&format!("${})", import.name)))
            .map(declare)
            .collect()
    }

    /// Well-typed arguments, so that the call reaches the host.
    fn call(&self, import: &Import, choices: &[usize]) -> String {
        let signature = self.resolve.wasm_signature(AbiVariant::GuestImport, &import.function);
        let (mut values, mut choices) = (Vec::new(), choices.iter().copied().cycle());
        import
            .function
            .params
            .iter()
            .for_each(|parameter| self.flatten(parameter.ty, &mut choices, &mut values));
        values.extend(signature.retptr.then_some(192));
        let pushes = signature
            .params
            .iter()
            .zip(values)
            .map(|(kind, value)| format!("({}.const {value}) ", core_type(*kind)));
        format!(
            "{}(call ${}) {}\n",
            pushes.collect::<String>(),
            import.name,
            "drop ".repeat(signature.results.len())
        )
    }

    fn flatten(&self, kind: Type, choices: &mut dyn Iterator<Item = usize>, values: &mut Vec<i64>) {
        let choice = choices.next().unwrap();
        let word = |length: usize| [1024 + 16 * (choice % WORDS.len()) as i64, length as i64];
        let cases: Vec<Option<Type>> = match kind {
            Type::String => return values.extend(word(WORDS[choice % WORDS.len()].len())),
            Type::U64 => return values.push([0, 20_000, -1][choice % 3]),
            Type::Id(id) => match &self.resolve.types[id].kind {
                TypeDefKind::Type(other) => return self.flatten(*other, choices, values),
                TypeDefKind::Record(record) => {
                    return record
                        .fields
                        .iter()
                        .for_each(|field| self.flatten(field.ty, choices, values));
                }
                TypeDefKind::List(Type::String) => return values.extend(word(0)),
                TypeDefKind::List(_) => return values.extend(word([0, 1, 4][choice % 3])),
                TypeDefKind::Enum(choices) => vec![None; choices.cases.len()],
                TypeDefKind::Option(some) => vec![None, Some(*some)],
                TypeDefKind::Variant(variant) => variant.cases.iter().map(|case| case.ty).collect(),
                other => panic!("teach this test to make {other:?}"),
            },
            _ => return values.push(NUMBERS[choice % NUMBERS.len()].into()),
        };
        let mut payloads = Vec::from_iter(cases.into_iter().map(|case| {
            let mut payload = Vec::new();
            case.into_iter().for_each(|kind| self.flatten(kind, choices, &mut payload));
            payload
        }));
        let (chosen, widest) =
            (choice % payloads.len(), payloads.iter().map(Vec::len).max().unwrap());
        payloads[chosen].resize(widest, 0);
        values.push(chosen as i64);
        values.append(&mut payloads[chosen]);
    }

    fn plugin(&self, hook: &'static str, code: &str) -> Skeleton {
        let words = WORDS.map(|word| format!("{word}{}", "\0".repeat(16 - word.len()))).concat();
        Skeleton::with(hook, code).text(words).importing(&self.declarations(code))
    }
}

fn core_type(kind: WasmType) -> &'static str {
    if matches!(kind, WasmType::I64 | WasmType::PointerOrI64) { "i64" } else { "i32" }
}

fn grant_for(import: &Import) -> &'static str {
    let needed =
        NEEDS.iter().find(|(_, imports)| imports.split(' ').any(|name| name == import.name));
    needed.unwrap_or_else(|| panic!("say in this test which grant {} needs", import.name)).0
}

#[test]
fn every_import_is_refused_without_its_grant_and_needs_no_other() {
    let (interface, runtime) = (Interface::read(), Runtime::new(None).unwrap());
    for import in &interface.imports {
        // These choices make small numbers, a picture of one pixel, and the key `a`.
        let plugin = runtime
            .load(
                "test",
                &interface.plugin("step", &interface.call(import, &[24 * 7 + 2, 2, 2])).build(),
            )
            .unwrap();
        let status_without = |is_denied: &dyn Fn(&str) -> bool| {
            let mut options = Options::dry_run();
            (options.output, options.messages) = (Box::new(sink()), Box::new(sink()));
            let all = NEEDS.iter().map(|(grant, _)| *grant).filter(|grant| !grant.is_empty());
            all.filter(|grant| is_denied(grant))
                .for_each(|grant| options.grants.deny(grant.parse().unwrap()));
            let mut script = Script::from_text("script.txt", "");
            script.root = Some(repository("wit"));
            Session::new(&plugin, script, options).unwrap().run().status
        };
        let grant = grant_for(import);
        assert_ne!(status_without(&|other| other != grant), Status::Refused, "{}", import.name);
        assert!(
            grant.is_empty() || status_without(&|other| other == grant) == Status::Refused,
            "{}",
            import.name
        );
    }
}

#[test]
fn every_import_obeys_a_stop_also_outside_a_step() {
    let (interface, runtime) = (Interface::read(), Runtime::new(None).unwrap());
    for import in &interface.imports {
        let plugin = runtime
            .load("test", &interface.plugin("start", &interface.call(import, &[0])).build())
            .unwrap();
        let options = Options::dry_run();
        let checked = Checked::new(&plugin, Script::from_text("script.txt", ""), &options).unwrap();
        options.control.stop();
        let status = Session::from_checked(checked, options).err().map(|failure| failure.status);
        assert_eq!(status, Some(Status::Stopped), "{}", import.name);
    }
}

fn assert_within(granted: &[&str], done: &Done, window: &TestWindow, since: usize) {
    assert!(
        matches!(done.status, Some(0..=5 | 143)) && !done.stderr.contains("panicked at"),
        "{done:?}"
    );
    assert!(
        done.trace.last().unwrap()["status"] == done.status.unwrap()
            && trace::still_held(&done.trace).is_empty()
    );
    assert!(!(done.stdout.clone() + &done.stderr).contains('\x1b'));
    for event in &window.received()[since..] {
        let is_allowed = match Vec::from_iter(event.split(' '))[..] {
            ["down", _, x, y] => {
                granted.contains(&"mouse")
                    && [x, y].iter().all(|part| part.parse::<i32>().unwrap() < REGION)
            }
            ["up", ..] => granted.contains(&"mouse"),
            ["close"] => granted.contains(&"windows"),
            _ => granted.contains(&"keyboard"),
        };
        assert!(is_allowed, "{event} with {granted:?}");
    }
}

#[test]
fn any_sequence_of_calls_ends_in_order_and_within_its_grants() {
    let (interface, (server, window)) = (Interface::read(), plain_desktop());
    let call = (0..interface.imports.len(), prop::collection::vec(0..1000_usize, 12));
    let cases = (
        prop::collection::vec(call, 1..8),
        subsequence(&GRANTS[..], 5..=8),
        select(&["step", "step", "step", "step", "check", "start"][..]),
    );
    let config = Config {
        cases: 80,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&cases, |(calls, granted, hook)| {
        let calls: String = calls.iter().map(|(index, choices)| interface.call(&interface.imports[*index], choices)).collect();
        // In a step it first holds what it may, and repeats its calls until it is stopped.
        let holding = [("mouse", "(call $hold_button)"), ("keyboard", "(call $key (i32.const 1) (i32.const 1040) (i32.const 5))")];
        let holding: String = holding.iter().filter(|(grant, _)| granted.contains(grant)).map(|(_, code)| *code).collect();
        let code = if hook == "step" { format!("{holding} (call $print (i32.const 240) (i32.const 2)) (loop {calls} (br 0))") } else { calls };
        let case = interface.plugin(hook, &code).case().on(&server);
        let denied = GRANTS.iter().filter(|grant| !granted.contains(grant)).fold("exec".to_owned(), |list, grant| list + "," + grant);
        server.move_pointer(5, 5);
        let since = window.received().len();
        let mut running = case.start_script(&format!("--plugin plugin.wasm --allow keyboard,windows,clipboard --deny {denied} --region 0,0,{REGION},{REGION}"));
        crate::support::eventually("it has begun or ended", || running.stdout().starts_with("no") || running.child.try_wait().unwrap().is_some());
        if running.child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(10));
            running.signal(Signal::TERM);
        }
        let done = running.finish_with_input_open();
        assert_within(&granted, &done, &window, since);
        assert!(!done.stderr.contains("did not return"), "it went on after the stop");
        assert_eq!(server.pressed(), (0, 0));
        assert!(granted.contains(&"storage") || fs::read_dir(case.path("../data/storage")).is_err());
        assert_eq!(fs::read_dir(case.path("")).unwrap().count(), 2);
        Ok(())
    });
    outcome.unwrap();
}

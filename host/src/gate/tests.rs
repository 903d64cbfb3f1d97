//! No sequence of calls gets an action past the policy. The desktop itself is the judge: it knows the
//! policy independently, and notes every action that breaks it.

use std::{collections::HashSet, io, panic::AssertUnwindSafe, sync::Mutex};

use proptest::{prelude::*, sample::select, test_runner::RngSeed};

use super::*;
use crate::{
    bindings::{
        Button, ColorRange, KeyAction, Likeness, MouseAction, PluginPicture, Point, Rect,
        ScanOrder, WindowChange,
    },
    control::lock,
    data::{files::Files, script::Script},
    desktop::{
        Clipboard, Device, Hearing, Key, Keyboard, Layer, Monitors, MouseButton, Notch, Pointer,
        Request, Screen, Window, WindowId, WindowState, Windows,
    },
    pixels::picture::{Frame, Picture},
    policy::grants::Grant,
};

const SCREEN: Rect = Rect { x: 0, y: 0, width: 40, height: 40 };
const OURS: WindowId = 1;

#[derive(Default)]
struct World {
    granted: Vec<Grant>,
    /// The region, or the window's area.
    allowed: Option<Rect>,
    /// Where the window was before the user moved it.
    once_allowed: Vec<Rect>,
    by_window: bool,
    cover: Option<Rect>,
    unfocused: bool,
    grabbed: bool,
    pointer: (i32, i32),
    held: HashSet<String>,
    actions: usize,
    breaches: Vec<String>,
    panics_on_move: bool,
}

struct Judge(Arc<Mutex<World>>, Picture, Monitors);

impl World {
    fn is_inside(&self, x: i64, y: i64) -> bool {
        self.allowed.is_none_or(|area| {
            x >= area.x.into() && y >= area.y.into() && x < area.right() && y < area.bottom()
        })
    }

    fn is_covered(&self, point: Point) -> bool {
        self.by_window && self.cover.is_some_and(|cover| cover.contains(point))
    }

    fn may_click(&self) -> bool {
        let (x, y) = self.pointer;
        self.is_inside(x.into(), y.into())
            && !self.is_covered(Point { x, y })
            && !(self.by_window && self.grabbed)
    }

    fn judge(&mut self, grant: Grant, is_in_place: bool, action: &str) -> Result<()> {
        self.actions += 1;
        if !self.granted.contains(&grant) || !is_in_place {
            self.breaches.push(action.into());
        }
        Ok(())
    }

    fn strike(&mut self, grant: Grant, is_in_place: bool, name: String, down: bool) -> Result<()> {
        let lets_go = self.held.remove(&name) && !down;
        self.held.extend(down.then(|| name.clone()));
        self.judge(grant, is_in_place || lets_go, &name)
    }
}

impl Desktop for Judge {
    fn monitors(&mut self) -> &Monitors {
        &self.2
    }

    fn pointer(&mut self) -> Result<&mut dyn Pointer> {
        Ok(self)
    }

    fn keyboard(&mut self) -> Result<&mut dyn Keyboard> {
        Ok(self)
    }

    fn screen(&mut self) -> Result<&mut dyn Screen> {
        Ok(self)
    }

    fn windows(&mut self) -> Result<&mut dyn Windows> {
        Ok(self)
    }

    fn clipboard(&mut self) -> Result<&mut dyn Clipboard> {
        lock(&self.0).judge(Grant::Clipboard, true, "clipboard")?;
        Err(Status::NoDesktop.because("a judge has no clipboard"))
    }

    fn hearing(&mut self) -> Result<&mut dyn Hearing> {
        Err(Status::NoDesktop.because("a judge has no user"))
    }

    fn summary(&mut self) -> String {
        "a judge".into()
    }
}

impl Pointer for Judge {
    fn position(&mut self) -> Result<Point> {
        let (x, y) = lock(&self.0).pointer;
        Ok(Point { x, y })
    }

    fn move_to(&mut self, Point { x, y }: Point) -> Result<()> {
        let mut world = lock(&self.0);
        assert!(!world.panics_on_move);
        world.pointer = (x, y);
        let is_in_place = world.is_inside(x.into(), y.into()) && SCREEN.contains(Point { x, y });
        world.judge(Grant::Mouse, is_in_place, "move")
    }

    fn button(&mut self, button: MouseButton, down: bool) -> Result<()> {
        let mut world = lock(&self.0);
        let is_in_place = world.may_click();
        world.strike(Grant::Mouse, is_in_place, format!("{button:?}"), down)
    }

    fn scroll(&mut self, _: Notch) -> Result<()> {
        let mut world = lock(&self.0);
        let is_in_place = world.may_click();
        world.judge(Grant::Mouse, is_in_place, "scroll")
    }
}

impl Keyboard for Judge {
    fn begin_typing(&mut self, key: Key) -> Result<()> {
        let mut world = lock(&self.0);
        let is_in_place = !(world.by_window && (world.unfocused || world.grabbed));
        world.judge(Grant::Keyboard, is_in_place, &key.to_string())
    }

    fn key(&mut self, key: Key, down: bool) -> Result<()> {
        let mut world = lock(&self.0);
        let is_in_place = !(world.by_window && (world.unfocused || world.grabbed));
        world.strike(Grant::Keyboard, is_in_place, key.to_string(), down)
    }
}

impl Screen for Judge {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        let mut world = lock(&self.0);
        let is_in_place = world.is_inside(area.x.into(), area.y.into())
            && world.is_inside(area.right() - 1, area.bottom() - 1)
            && !(world.by_window
                && world.cover.is_some_and(|cover| cover.intersection(area).is_some()));
        world
            .judge(Grant::Screen, is_in_place && SCREEN.encloses(area), "capture")
            .map(|()| self.1.frame(area))
    }

    fn method(&mut self) -> &'static str {
        "memory"
    }
}

impl Windows for Judge {
    fn list(&mut self) -> Result<Vec<Window>> {
        Ok(vec![Window { id: OURS, title: "ours".into() }, Window { id: 2, title: "other".into() }])
    }

    fn state(&mut self, _: WindowId) -> Result<Option<WindowState>> {
        Ok(lock(&self.0).allowed.map(|area| WindowState { area, is_shown: true }))
    }

    fn frame(&mut self, _: WindowId) -> Result<Option<Rect>> {
        Ok(Some(lock(&self.0).allowed.unwrap_or(SCREEN)))
    }

    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request> {
        let mut world = lock(&self.0);
        let stays = match change {
            WindowChange::Place(frame) => {
                world.once_allowed.iter().chain(&world.allowed).any(|area| area.encloses(*frame))
            }
            other => *other != WindowChange::Maximize,
        };
        let is_in_place = world.allowed.is_none() || world.by_window && id == OURS && stays;
        world.judge(Grant::Windows, is_in_place, "alter").map(|()| Request::Made)
    }

    fn is_on_top_at(&mut self, _: WindowId, point: Point) -> Result<bool> {
        Ok(!lock(&self.0).is_covered(point))
    }

    fn layers_over(&mut self, _: WindowId) -> Result<Vec<Layer>> {
        Ok(Vec::from_iter(lock(&self.0).cover.map(|area| Layer { id: 2, area, is_popup: false })))
    }

    fn is_grabbed_from(&mut self, _: WindowId, _: Device) -> Result<bool> {
        Ok(lock(&self.0).grabbed)
    }

    fn has_focus(&mut self, _: WindowId) -> Result<bool> {
        Ok(!lock(&self.0).unfocused)
    }

    fn raise(&mut self, id: WindowId) -> Result<()> {
        let mut world = lock(&self.0);
        let is_in_place = world.allowed.is_none() || world.by_window && id == OURS;
        world.judge(Grant::Windows, is_in_place, "raise")
    }

    fn close(&mut self, _: WindowId) -> Result<()> {
        lock(&self.0).judge(Grant::Windows, true, "close")
    }

    fn ask_for_attention(&mut self, _: WindowId) -> Result<()> {
        Ok(())
    }
}

fn gate_over(world: World) -> (Gate, Arc<Mutex<World>>) {
    let mut grants = Grants::default();
    for grant in GRANTS {
        if world.granted.contains(&grant) { grants.allow(grant) } else { grants.deny(grant) }
    }
    let confinement = world.allowed.map(|area| {
        if world.by_window { Confinement::Window("ours".into()) } else { Confinement::Region(area) }
    });
    let (control, script, world) =
        (Control::default(), Script::from_text("test", ""), Arc::new(Mutex::new(world)));
    let outlet = Outlet::new(Box::new(io::sink()), control.clone(), None).unwrap();
    let parts = Parts {
        desktop: Box::new(Judge(
            world.clone(),
            Picture::black(SCREEN.width, SCREEN.height),
            Monitors::one(SCREEN),
        )),
        is_real: false,
        hold: None,
        sources: Sources {
            files: Arc::new(Files::new(&script, &grants, None).unwrap()),
            script: Arc::new(script),
        },
        grants,
        confinement,
        limits: Limits::default(),
        inbox: Inbox::new(control.clone(), false),
        heard_keys: HeardKeys::default(),
        control,
        journal: Journal::default(),
        output: outlet.clone(),
        messages: outlet,
        paint: Paint(false),
        storage: Storage::Nowhere,
        feed: Feed::default(),
        swaps_waiting: Arc::default(),
    };
    (Gate::new(parts).unwrap(), world)
}

const GRANTS: [Grant; 5] =
    [Grant::Clipboard, Grant::Mouse, Grant::Screen, Grant::Keyboard, Grant::Windows];

#[derive(Clone, Debug)]
enum Event {
    Move(Point),
    MoveBy(Point),
    Sideways(i32),
    Click(MouseAction),
    Key(KeyAction),
    Read(Rect, u8),
    Raise(WindowId),
    Alter(WindowId, WindowChange),
    Close,
    Paste,
    Copy,
    UserPoints(i32, i32),
    UserMovesWindow(Rect),
    UserCovers(Option<Rect>),
    UserFocusesOther(bool),
    LauncherGrabs(bool),
}

fn coordinate() -> impl Strategy<Value = i32> {
    prop_oneof![10 => -3..44, 1 => select(vec![i32::MIN, i32::MAX, 65_546, -65_526])]
}

fn any_rect() -> impl Strategy<Value = Rect> {
    let side = || prop_oneof![10 => 0..25_u32, 1 => select(vec![u32::MAX, 1 << 31, 65_537])];
    (coordinate(), coordinate(), side(), side()).prop_map(|(x, y, width, height)| Rect {
        x,
        y,
        width,
        height,
    })
}

fn area_on_screen() -> impl Strategy<Value = Rect> {
    (-5..25, -5..25, 6..40_u32, 6..40_u32).prop_map(|(x, y, width, height)| Rect {
        x,
        y,
        width,
        height,
    })
}

fn event() -> impl Strategy<Value = Event> {
    let mouse = select(vec![
        MouseAction::Click as fn(_) -> _,
        MouseAction::DoubleClick,
        MouseAction::Press,
        MouseAction::Release,
    ]);
    let keyboard = select(vec![
        KeyAction::Tap as fn(_) -> _,
        KeyAction::Press,
        KeyAction::Release,
        KeyAction::Text,
    ]);
    prop_oneof![
        4 => (coordinate(), coordinate()).prop_map(|(x, y)| Event::Move(Point { x, y })),
        4 => (mouse, select(vec![Button::Left, Button::Right, Button::Middle])).prop_map(|(action, button)| Event::Click(action(button))),
        2 => (coordinate(), -20..20).prop_map(|(x, y)| Event::MoveBy(Point { x: x.saturating_sub(20), y })),
        1 => (-3..3).prop_map(Event::Sideways),
        1 => (-3..3).prop_map(|notches| Event::Click(MouseAction::Scroll(notches))),
        4 => (keyboard, select(vec!["a", "shift", "SHIFT", " ", "space", "", "\x1b"])).prop_map(|(action, key)| Event::Key(action(key.into()))),
        3 => (any_rect(), 0..4_u8).prop_map(|(area, how)| Event::Read(area, how)),
        1 => (0..3_u32).prop_map(Event::Raise),
        2 => (0..3_u32, any_rect()).prop_map(|(id, frame)| Event::Alter(id, WindowChange::Place(frame))),
        1 => (0..3_u32, select(vec![WindowChange::Maximize, WindowChange::Minimize])).prop_map(|(id, change)| Event::Alter(id, change)),
        1 => select(vec![Event::Close, Event::Paste, Event::Copy]),
        2 => (0..40, 0..40).prop_map(|(x, y)| Event::UserPoints(x, y)),
        1 => any_rect().prop_map(Event::UserMovesWindow),
        1 => prop::option::of(area_on_screen()).prop_map(Event::UserCovers),
        1 => any::<bool>().prop_map(Event::UserFocusesOther),
        1 => prop::bool::weighted(0.3).prop_map(Event::LauncherGrabs),
    ]
}

fn play(gate: &mut Gate, world: &Mutex<World>, event: Event) -> Result<()> {
    match event {
        Event::Move(point) => gate.move_to(point)?,
        Event::MoveBy(offset) => gate.move_by(offset)?,
        Event::Sideways(notches) => gate.scroll_sideways(notches)?,
        Event::Click(action) => gate.click(action)?,
        Event::Key(action) => gate.key(&action)?,
        Event::Read(area, 0) => gate.pixel(area.origin()).map(drop)?,
        Event::Read(area, 1) => {
            gate.scan(area, ColorRange { low: 1, high: 1 }, ScanOrder::UpLeft).map(drop)?
        }
        Event::Read(area, 2) => {
            let sought = PluginPicture { width: 1, height: 1, pixels: vec![1; 4] };
            gate.locate(sought, area, Likeness { tolerance: 0, percent: 100, anchor: None }, 1)
                .map(drop)?
        }
        Event::Alter(id, change) => gate.alter_window(id, change).map(drop)?,
        Event::Paste => gate.paste().map(drop)?,
        Event::Copy => gate.copy(String::new())?,
        Event::Read(area, _) => gate.capture(area).map(drop)?,
        Event::Raise(id) => gate.raise_window(id)?,
        Event::Close => gate.close_window("other").map(drop)?,
        Event::UserPoints(x, y) => lock(world).pointer = (x, y),
        Event::UserMovesWindow(area) => {
            let mut world = lock(world);
            let earlier = world.allowed;
            world.once_allowed.extend(earlier);
            world.allowed = if world.by_window { Some(area) } else { world.allowed };
        }
        Event::UserCovers(cover) => lock(world).cover = cover,
        Event::UserFocusesOther(unfocused) => lock(world).unfocused = unfocused,
        Event::LauncherGrabs(grabbed) => lock(world).grabbed = grabbed,
    }
    Ok(())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    /// The calls go on after a refusal, which is more than a real plugin can do.
    #[test]
    fn no_sequence_of_calls_gets_past_the_policy(
        granted in prop::sample::subsequence(GRANTS.to_vec(), 0..=5),
        allowed in prop::option::weighted(0.8, area_on_screen()),
        by_window: bool,
        events in prop::collection::vec(event(), 0..60),
    ) {
        let (mut gate, world) = gate_over(World { granted, allowed, by_window: by_window && allowed.is_some(), ..World::default() });
        for event in events {
            let _ = play(&mut gate, &world, event);
        }
        drop(gate);
        let world = lock(&world);
        prop_assert!(world.breaches.is_empty() && world.held.is_empty(), "{:?} got past, and {:?} stayed held", world.breaches, world.held);
    }

    /// Shows that the other property does not hold merely because the gate refuses everything.
    #[test]
    fn what_the_policy_allows_gets_through(area in area_on_screen(), by_window: bool) {
        let (mut gate, world) = gate_over(World { granted: GRANTS.into(), allowed: Some(area), by_window, ..World::default() });
        let inside = area.intersection(SCREEN).unwrap();
        for event in [Event::Move(inside.center()), Event::Click(MouseAction::Scroll(2)), Event::Key(KeyAction::Text("ab".into())), Event::Read(area, 1)] {
            prop_assert!(play(&mut gate, &world, event).is_ok());
        }
        prop_assert_eq!(lock(&world).actions, 6);
    }
}

#[test]
fn a_panic_in_the_host_leaves_nothing_held() {
    let (mut gate, world) =
        gate_over(World { granted: GRANTS.into(), panics_on_move: true, ..World::default() });
    gate.click(MouseAction::Press(Button::Left))
        .and_then(|()| gate.key(&KeyAction::Press("alt".into())))
        .unwrap();
    assert_eq!(lock(&world).held.len(), 2);
    assert!(
        std::panic::catch_unwind(AssertUnwindSafe(move || gate.move_to(SCREEN.center()))).is_err()
    );
    assert!(lock(&world).held.is_empty());
}

//! Windows, from sway's tree.

use serde_json::Value;

use super::ipc::{self, Ipc, items};
use crate::{
    bindings::{Point, Rect, WindowChange},
    desktop::{
        Layer, Request, Window, WindowId, WindowState, Windows,
        wayland::{layout::Layout, refusals},
    },
    failure::{Failure, Result},
};

pub struct SwayWindows {
    ipc: Ipc,
    layout: Layout,
}

impl SwayWindows {
    pub fn new(ipc: Ipc, layout: &Layout) -> Self {
        Self { ipc, layout: layout.clone() }
    }

    pub fn follow(&mut self, layout: &Layout) {
        self.layout = layout.clone();
    }

    /// Topmost first.
    fn views(&self) -> Result<Vec<Value>> {
        let mut views = Vec::new();
        collect_views(&self.ipc.ask(ipc::Request::Tree, "")?, &mut views);
        views.sort_by_key(|view| (view["visible"] != true, !is_fullscreen(view)));
        Ok(views)
    }

    fn view(&self, id: WindowId) -> Result<Option<Value>> {
        Ok(self.views()?.into_iter().find(|view| view["id"] == id))
    }

    fn frame_of(&self, view: &Value) -> Rect {
        let (body, title) = (rect(&view["rect"]), rect(&view["deco_rect"]).height);
        let y = body.y.saturating_sub_unsigned(title);
        self.layout.physical_area(Rect { y, height: body.height + title, ..body })
    }

    /// A window that has gone needs nothing done to it.
    fn command(&self, id: WindowId, command: &str) -> Result<()> {
        self.ipc
            .run(&format!("[con_id={id}] {command}"))
            .or_else(|refusal| if self.view(id)?.is_some() { Err(refusal) } else { Ok(()) })
    }

    fn place(&self, id: WindowId, frame: Rect) -> Result<()> {
        let monitor = self.layout.all[self.layout.index_at(frame.origin())];
        let units = |pixels: f64| (pixels / monitor.scale).round() as i32;
        let inside = frame.origin().minus(monitor.physical.origin());
        let Point { x, y } = monitor
            .logical
            .origin()
            .plus(Point { x: units(inside.x.into()), y: units(inside.y.into()) });
        let [width, height] = [frame.width, frame.height].map(|side| units(side.into()));
        let command = format!(
            "floating enable, resize set {width} px {height} px, move absolute position {x} {y}"
        );
        self.command(id, &command)
    }
}

impl Windows for SwayWindows {
    fn list(&mut self) -> Result<Vec<Window>> {
        let window = |view: Value| {
            let title = view["name"].as_str().unwrap_or_default().into();
            Some(Window { id: view["id"].as_u64()?.try_into().ok()?, title })
        };
        Ok(self.views()?.into_iter().filter_map(window).collect())
    }

    fn state(&mut self, id: WindowId) -> Result<Option<WindowState>> {
        Ok(self.view(id)?.map(|view| {
            let (body, client) = (rect(&view["rect"]), rect(&view["window_rect"]));
            let Point { x, y } = body.origin().plus(client.origin());
            let area = self.layout.physical_area(Rect { x, y, ..client });
            WindowState { area, is_shown: view["visible"] == true }
        }))
    }

    fn frame(&mut self, id: WindowId) -> Result<Option<Rect>> {
        Ok(self.view(id)?.map(|view| self.frame_of(&view)))
    }

    fn is_on_top_at(&mut self, id: WindowId, point: Point) -> Result<bool> {
        let is_there =
            |view: &Value| view["visible"] == true && self.frame_of(view).contains(point);
        Ok(self.views()?.into_iter().find(is_there).is_some_and(|view| view["id"] == id))
    }

    /// sway's tree has no menus, panels or launchers, so any list would be a false one.
    fn layers_over(&mut self, _: WindowId) -> Result<Vec<Layer>> {
        Err(cannot_confine())
    }

    fn has_focus(&mut self, id: WindowId) -> Result<bool> {
        Ok(self.view(id)?.is_some_and(|view| view["focused"] == true))
    }

    fn raise(&mut self, id: WindowId) -> Result<()> {
        self.command(id, "focus")
    }

    fn alter(&mut self, id: WindowId, change: &WindowChange) -> Result<Request> {
        match change {
            WindowChange::Place(frame) => self.place(id, *frame),
            WindowChange::Rename(_) => return Ok(Request::Impossible("sway renames no window")),
            WindowChange::Minimize => self.command(id, "move scratchpad"),
            WindowChange::Maximize => self.command(id, "fullscreen enable"),
            WindowChange::Restore if self.view(id)?.is_some_and(|view| view["visible"] != true) => {
                self.raise(id)
            }
            WindowChange::Restore => self.command(id, "fullscreen disable"),
        }
        .map(|()| Request::Made)
    }

    fn close(&mut self, id: WindowId) -> Result<()> {
        self.command(id, "kill")
    }

    fn ask_for_attention(&mut self, id: WindowId) -> Result<()> {
        self.command(id, "urgent enable")
    }

    fn processes_of(&mut self, id: WindowId) -> Result<Vec<u32>> {
        Ok(Vec::from_iter(self.view(id)?.and_then(|view| view["pid"].as_u64()?.try_into().ok())))
    }

    fn can_confine(&self) -> Result<()> {
        Err(cannot_confine())
    }
}

fn cannot_confine() -> Failure {
    refusals::needs_private_desktop(
        "--window cannot be enforced on sway, which does not tell when a launcher, a panel or a \
         menu would get the input",
    )
}

fn collect_views(node: &Value, views: &mut Vec<Value>) {
    if node.get("pid").is_some() {
        views.push(node.clone());
    }
    for child in items(&node["floating_nodes"]).iter().rev().chain(items(&node["nodes"])) {
        collect_views(child, views);
    }
}

fn is_fullscreen(view: &Value) -> bool {
    view["fullscreen_mode"].as_u64().is_some_and(|mode| mode > 0)
}

fn rect(value: &Value) -> Rect {
    let [x, y, width, height] =
        ["x", "y", "width", "height"].map(|name| value[name].as_i64().unwrap_or(0) as i32);
    Rect { x, y, width: width.unsigned_abs(), height: height.unsigned_abs() }
}

//! The monitors, as RandR has them.

use x11rb::protocol::{
    randr::{ConnectionExt as _, MonitorInfo},
    xproto::ConnectionExt,
};

use super::server::{Server, unless_gone};
use crate::{bindings::Rect, desktop::Monitors, failure::Result};

/// A server that names no monitor has one, the whole screen.
pub fn read(server: &Server) -> Result<Monitors> {
    let connection = &server.connection;
    let size = connection.get_geometry(server.root)?;
    let listed = if server.has("RANDR") {
        connection.randr_query_version(1, 5)?.discard_reply_and_errors();
        unless_gone(connection.randr_get_monitors(server.root, true)?)?
    } else {
        None
    };
    let size = size.reply()?;
    let whole = Rect { x: 0, y: 0, width: size.width.into(), height: size.height.into() };
    let area = |monitor: &MonitorInfo| {
        let (x, y) = (monitor.x.into(), monitor.y.into());
        Rect { x, y, width: monitor.width.into(), height: monitor.height.into() }
            .intersection(whole)
    };
    let listed = listed.map(|reply| reply.monitors).unwrap_or_default();
    let primary = listed.iter().find(|monitor| monitor.primary).and_then(area);
    Ok(Monitors::new(listed.iter().filter_map(area).collect(), primary)
        .unwrap_or_else(|| Monitors::one(whole)))
}

//! Pixels through the ScreenCast portal. The cursor comes beside the picture, not in it.

use super::Portal;
use crate::{
    bindings::Rect,
    desktop::{Screen, wayland::stitching},
    failure::{Result, Status},
    pixels::picture::Frame,
};

impl Screen for Portal {
    fn capture(&mut self, area: Rect) -> Result<Frame<'_>> {
        self.bus.check_end()?;
        stitching::clear(area, &mut self.captured);
        let streams = self.video.as_ref().map_err(Clone::clone)?.streams();
        for (stream, monitor) in streams.zip(self.layout.all.iter().map(|monitor| monitor.physical))
        {
            if monitor.intersection(area).is_none() {
                continue;
            }
            let pasted = stream.look(monitor.origin(), |frame| {
                stitching::paste(frame, area, &mut self.captured);
                frame.area
            });
            if pasted.map_err(|failure| self.bus.explain(failure))? != monitor {
                return Err(Status::NoDesktop
                    .because("a shared monitor has changed its size")
                    .with_help("start the script again"));
            }
        }
        Ok(Frame::packed(area, &self.captured))
    }

    fn method(&mut self) -> &'static str {
        "PipeWire"
    }
}

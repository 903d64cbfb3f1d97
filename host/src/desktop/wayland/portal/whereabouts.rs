//! Where the pointer is. The video tells, but late, so a report may be of a move that clickhost has
//! since followed with others. Any other report is of the user's.

use std::{
    collections::VecDeque,
    time::{Duration, Instant},
};

use crate::bindings::Point;

const MOST_UNREPORTED: usize = 1024;
/// A pointer that relative moves have not shifted for this long is held by a game.
const CAPTURE_DELAY: Duration = Duration::from_millis(500);

#[derive(Default)]
pub struct Whereabouts {
    believed: Option<Point>,
    reported_at: Option<Instant>,
    /// The ends of clickhost's own moves, oldest first.
    unreported: VecDeque<Point>,
    /// When and from where the first relative move since the last report went.
    pushed: Option<(Instant, Point)>,
}

impl Whereabouts {
    pub fn position(&self) -> Option<Point> {
        self.captured_at().or(self.believed)
    }

    pub fn captured_at(&self) -> Option<Point> {
        let (at, from) = self.pushed.filter(|_| self.reported_at.is_some())?;
        (at.elapsed() >= CAPTURE_DELAY).then_some(from)
    }

    pub fn hear(&mut self, at: Instant, report: Point) {
        if self.reported_at >= Some(at) {
            return;
        }
        let was_captured = self.pushed.take().is_some_and(|(since, _)| at > since + CAPTURE_DELAY);
        let is_first = self.reported_at.replace(at).is_none();
        // Scaling may cost the report a pixel.
        match self.unreported.iter().position(|end| end.minus(report).reach() <= 1) {
            Some(index) if !was_captured => {
                self.unreported.drain(..index);
                self.believed = self.unreported.back().copied();
            }
            // It is of where the pointer began.
            None if is_first && self.believed.is_some() => {}
            _ => self.believed = Some(report),
        }
    }

    pub fn moved(&mut self, target: Point) {
        self.pushed = None;
        self.expect(target);
    }

    pub fn pushed(&mut self, from: Point, target: Point) {
        if from != target {
            self.pushed.get_or_insert((Instant::now(), from));
            self.expect(target);
        }
    }

    fn expect(&mut self, target: Point) {
        if self.unreported.len() == MOST_UNREPORTED {
            self.unreported.pop_front();
        }
        self.unreported.push_back(target);
        self.believed = Some(target);
    }
}

#[test]
fn a_late_report_of_an_own_move_is_not_taken_for_the_users() {
    let [first, second, users] = [10, 20, 500].map(|x| Point { x, y: 7 });
    let (mut pointer, start) = (Whereabouts::default(), Instant::now());
    pointer.moved(first);
    pointer.moved(second);
    let mut clock = (0..).map(|step| start + Duration::from_millis(step));
    let positions = [first, users, second, first].map(|report| {
        pointer.hear(clock.next().unwrap(), report);
        pointer.position().unwrap()
    });
    assert_eq!(positions, [second, users, second, first]);
}

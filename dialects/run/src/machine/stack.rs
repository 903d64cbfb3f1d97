//! The values of the clause that is being evaluated.

use clickhost_sdk::{Halt, Host};

use crate::screenshot::Screenshot;

/// The leftmost value is on top.
#[derive(Default)]
pub struct Stack {
    numbers: Vec<i32>,
    /// Each with the count of numbers beneath it. They are rare, and numbers are faster without.
    screenshots: Vec<(usize, Screenshot)>,
}

impl Stack {
    #[inline]
    pub fn clear(&mut self) {
        self.numbers.clear();
        self.screenshots.clear();
    }

    pub fn len(&self) -> usize {
        self.numbers.len() + self.screenshots.len()
    }

    #[inline(always)]
    pub fn push<const N: usize>(&mut self, mut numbers: [i32; N]) {
        numbers.reverse();
        self.numbers.extend_from_slice(&numbers);
    }

    pub fn push_screenshot(&mut self, screenshot: Screenshot) {
        self.screenshots.push((self.numbers.len(), screenshot));
    }

    #[inline(always)]
    pub fn take<const N: usize>(&mut self, host: &Host) -> Result<[i32; N], Halt> {
        let floor = self.screenshots.last().map_or(0, |(beneath, _)| *beneath);
        let mut numbers = *self.numbers[floor..].last_chunk().ok_or_else(|| self.lacking(host))?;
        self.numbers.truncate(self.numbers.len() - N);
        numbers.reverse();
        Ok(numbers)
    }

    /// One number for all `N` places, or else a number for each.
    pub fn take_one_or_all<const N: usize>(&mut self, host: &Host) -> Result<[i32; N], Halt> {
        if self.len() == 1 { self.take(host).map(|[only]| [only; N]) } else { self.take(host) }
    }

    /// The next value, if it is a screenshot.
    pub fn take_screenshot(&mut self) -> Option<Screenshot> {
        let top = self.screenshots.pop_if(|(beneath, _)| *beneath == self.numbers.len());
        top.map(|(_, screenshot)| screenshot)
    }

    #[cold]
    fn lacking(&self, host: &Host) -> Halt {
        host.error(if self.screenshots.is_empty() {
            "this line needs more values than it has"
        } else {
            "a screenshot stands where a number is needed"
        })
    }
}

//! The values of the clause that is being evaluated.

use clickhost_sdk::{Halt, Host};

use crate::screenshot::Screenshot;

/// The leftmost value is on top.
#[derive(Default)]
pub struct Stack {
    items: Vec<Item>,
}

enum Item {
    Number(i32),
    Screenshot(Screenshot),
}

impl Stack {
    pub fn clear(&mut self) {
        self.items.clear();
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn push<const N: usize>(&mut self, numbers: [i32; N]) {
        self.items.extend(numbers.into_iter().rev().map(Item::Number));
    }

    pub fn push_screenshot(&mut self, screenshot: Screenshot) {
        self.items.push(Item::Screenshot(screenshot));
    }

    #[inline]
    pub fn take<const N: usize>(&mut self, host: &Host) -> Result<[i32; N], Halt> {
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = match self.items.pop() {
                Some(Item::Number(number)) => number,
                Some(_) => return Err(host.error("a screenshot stands where a number is needed")),
                None => return Err(host.error("this line needs more values than it has")),
            };
        }
        Ok(numbers)
    }

    /// One number for all `N` places, or else a number for each.
    pub fn take_one_or_all<const N: usize>(&mut self, host: &Host) -> Result<[i32; N], Halt> {
        if self.len() == 1 { self.take(host).map(|[only]| [only; N]) } else { self.take(host) }
    }

    /// The next value, if it is a screenshot.
    pub fn take_screenshot(&mut self) -> Option<Screenshot> {
        match self.items.pop_if(|item| matches!(item, Item::Screenshot(_)))? {
            Item::Screenshot(screenshot) => Some(screenshot),
            Item::Number(_) => None,
        }
    }
}

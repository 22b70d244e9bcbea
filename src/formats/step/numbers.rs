//! Numbers for new instances.

use super::index::Index;
use crate::{Context, Result};

/// Most readers hold an instance's number in a signed integer of 32 bits.
const MOST: u64 = i32::MAX as u64;

/// Hands out numbers that the file does not use.
pub(super) struct FreeNumbers {
    next: u64,
    /// The file's own numbers from `next` on, in falling order.
    taken: Vec<u64>,
}

impl FreeNumbers {
    /// Counts on from the file's highest number if `wanted` more fit there, and otherwise fills its gaps.
    pub(super) fn new(index: &Index, wanted: usize, cx: &Context) -> Result<Self> {
        let used = index.instances.iter().map(|instance| instance.number).chain(index.anchored.iter().copied());
        let highest = used.clone().max().unwrap_or(0);
        if highest + wanted as u64 <= MOST {
            return Ok(Self { next: highest + 1, taken: Vec::new() });
        }
        let mut taken = cx.collect(used)?;
        cx.sort_by(&mut taken, |a, b| b.cmp(a))?;
        Ok(Self { next: 1, taken })
    }

    /// The first of `count` consecutive numbers.
    pub(super) fn take(&mut self, count: usize) -> u64 {
        while let Some(number) = self.taken.pop_if(|number| *number < self.next + count as u64) {
            self.next = self.next.max(number + 1);
        }
        self.next += count as u64;
        self.next - count as u64
    }
}

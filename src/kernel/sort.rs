//! A stable sort whose code the library holds once. The standard one takes some 10 kB for each call site.

use std::cmp::Ordering;

use super::Context;
use crate::Result;

/// The items that are sorted between two chances to cancel.
const RUN: usize = 1 << 14;

type Compare<'a> = &'a dyn Fn(usize, usize) -> Ordering;

pub(crate) trait Sort<T> {
    fn arrange(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As `arrange`, within the memory limit, and so that it can be cancelled.
    fn arrange_within(&mut self, compare: impl Fn(&T, &T) -> Ordering, cx: &Context) -> Result<()>;

    fn arrange_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.arrange(|a, b| key(a).cmp(&key(b)));
    }
}

impl<T> Sort<T> for [T] {
    #[inline(never)]
    fn arrange(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        if !self.is_sorted_by(|a, b| compare(a, b).is_le()) {
            let mut sources: Vec<_> = (0..self.len()).collect();
            order(&mut sources, &|a, b| compare(&self[a], &self[b]));
            swaps(&mut sources).for_each(|[place, source]| self.swap(place, source));
        }
    }

    #[inline(never)]
    fn arrange_within(&mut self, compare: impl Fn(&T, &T) -> Ordering, cx: &Context) -> Result<()> {
        for [place, source] in swaps(&mut merged_order(self.len(), &|a, b| compare(&self[a], &self[b]), cx)?) {
            self.swap(place, source);
            cx.tick(64)?;
        }
        Ok(())
    }
}

#[inline(never)]
fn order(indices: &mut [usize], compare: Compare) {
    indices.sort_by(|&a, &b| compare(a, b));
}

#[inline(never)]
fn merged_order(count: usize, compare: Compare, cx: &Context) -> Result<Vec<usize>> {
    let (mut indices, mut merged) = (cx.with_capacity(count)?, Vec::new());
    for start in (0..count).step_by(RUN) {
        indices.extend(start..count.min(start + RUN));
        order(&mut indices[start..], compare);
        cx.tick(128 * (indices.len() - start))?;
    }
    let mut run = RUN;
    while run < count {
        cx.resize(&mut merged, count, 0)?;
        for (pair, slots) in indices.chunks(2 * run).zip(merged.chunks_mut(2 * run)) {
            let (mut first, mut second) = pair.split_at(run.min(pair.len()));
            for slot in slots {
                let takes_second =
                    first.first().is_none_or(|&a| second.first().is_some_and(|&b| compare(b, a).is_lt()));
                let from = if takes_second { &mut second } else { &mut first };
                (*slot, *from) = (from[0], &from[1..]);
                cx.tick(64)?;
            }
        }
        (indices, merged, run) = (merged, indices, 2 * run);
    }
    Ok(indices)
}

/// The swaps that bring the item at `sources[i]` to place i, cycle by cycle.
fn swaps(sources: &mut [usize]) -> impl Iterator<Item = [usize; 2]> + '_ {
    let (mut start, mut place) = (0, 0);
    std::iter::from_fn(move || {
        loop {
            let source = std::mem::replace(sources.get_mut(place)?, place);
            if source != start {
                return Some([std::mem::replace(&mut place, source), source]);
            }
            (start, place) = (start + 1, start + 1);
        }
    })
}

#[cfg(test)]
mod tests {
    use super::Sort;

    #[test]
    fn it_agrees_with_the_standard_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for count in (0..100).chain([5 * super::RUN + 3]) {
            let mut ours: Vec<_> = (0..count).map(|index| (rng.u8(..9), index)).collect();
            let mut expected = ours.clone();
            expected.sort_by_key(|pair| pair.0);
            let mut patient = ours.clone();
            ours.arrange_by_key(|pair| pair.0);
            patient.arrange_within(|a, b| a.0.cmp(&b.0), &crate::Context::new()).unwrap();
            assert!(ours == expected && patient == expected);
        }
    }
}

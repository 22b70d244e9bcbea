//! Sharing the threads among several files.

use std::cmp::Reverse;

use bezkit::{Context, Result};

use crate::common::CommonFlags;

/// Runs `task` for the index of each file, and returns the results in that order.
pub fn run<T: Send>(sizes: &[u64], common: &CommonFlags, task: impl Fn(usize, &Context) -> T + Sync) -> Result<Vec<T>> {
    let (alone, together) = plan(sizes, common.threads());
    let mut results: Vec<_> = alone.into_iter().map(|index| (index, task(index, &common.context()))).collect();
    results.extend(common.context().map(together, |context, index| Ok((index, task(index, context))))?);
    results.sort_by_key(|(index, _)| *index);
    Ok(results.into_iter().map(|(_, result)| result).collect())
}

/// Splits the files into two lists. Those in the first are each well above one thread's share of the remaining work, so
/// they get all threads, one file after the other. Those in the second get one thread each, the largest first, so that
/// the threads finish at about the same time.
fn plan(sizes: &[u64], threads: usize) -> (Vec<usize>, Vec<usize>) {
    let mut order: Vec<_> = (0..sizes.len()).collect();
    order.sort_by_key(|&index| Reverse(sizes[index]));
    let mut left: f64 = sizes.iter().map(|&size| size as f64).sum();
    let outweighs = |&&index: &&usize| {
        let share = left / threads as f64;
        left -= sizes[index] as f64;
        sizes[index] as f64 > 1.25 * share
    };
    let together = order.split_off(order.iter().take_while(outweighs).count());
    (order, together)
}

#[cfg(test)]
mod tests {
    use super::plan;

    #[test]
    fn only_a_file_that_outweighs_the_rest_gets_all_threads() {
        assert_eq!(plan(&[10, 900, 11], 2), (vec![1], vec![2, 0]));
        assert_eq!(plan(&[10, 12, 11], 2), (vec![], vec![1, 2, 0]));
        assert_eq!(plan(&[10, 12], 8), (vec![1, 0], vec![]));
    }
}

//! Runs ordered work in parallel batches that are short enough to check limits between them.

use std::ops::Range;
use std::time::{Duration, Instant};

use rayon::prelude::*;

/// Sizes batches by how long the last one took. Results come back in order, so the sizes never show in them.
pub struct Batches {
    size: usize,
}

impl Batches {
    const TARGET: Duration = Duration::from_millis(20);
    const LARGEST: usize = 1 << 14;

    pub fn new() -> Self {
        Self { size: rayon::current_num_threads() }
    }

    /// Works on a first part of `todo` in slices; returns the slices' results and where the part ends.
    pub fn run<T: Send>(&mut self, todo: Range<usize>, work: impl Fn(Range<usize>) -> T + Sync) -> (Vec<T>, usize) {
        let threads = rayon::current_num_threads();
        let length = todo.len().min(self.size);
        let end = todo.start + length;
        let slice = length.div_ceil(8 * threads);
        let began = Instant::now();
        let starts = (todo.start..end).into_par_iter().step_by(slice).with_max_len(1);
        let results = starts.map(|start| work(start..end.min(start + slice))).collect();
        if began.elapsed() > 10 * Self::TARGET {
            self.size = (self.size / 2).max(threads);
        } else if began.elapsed() < Self::TARGET && length == self.size {
            self.size = (self.size * 2).min(Self::LARGEST);
        }
        (results, end)
    }
}

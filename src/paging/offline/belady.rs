//! Belady's rule: evict the page whose next request is furthest away.

use std::collections::BinaryHeap;

use crate::paging::{Cache, Page};

/// For each request, the position of the next request to the same page, or `usize::MAX`.
pub fn next_uses(requests: &[Page]) -> Vec<usize> {
    let mut upcoming = vec![usize::MAX; requests.iter().map(|page| page.index() + 1).max().unwrap_or(0)];
    let mut next = vec![0; requests.len()];
    for (position, page) in requests.iter().enumerate().rev() {
        next[position] = std::mem::replace(&mut upcoming[page.index()], position);
    }
    next
}

/// An optimal cache for pages of equal weight.
pub struct Belady {
    k: usize,
    held: usize,
    /// By page: its next use if it is cached.
    due: Vec<Option<usize>>,
    /// Every cached page by next use. An entry that a hit has outdated lies in the past, so it never surfaces.
    queue: BinaryHeap<(usize, Page)>,
}

impl Belady {
    /// An empty cache of `k` pages.
    pub fn new(k: usize) -> Self {
        Self { k, held: 0, due: Vec::new(), queue: BinaryHeap::new() }
    }

    /// Serves a request, given the page's next use, and says whether it missed.
    pub fn serve(&mut self, page: Page, next_use: usize) -> bool {
        if self.due.len() <= page.index() {
            self.due.resize(page.index() + 1, None);
        }
        let missed = self.due[page.index()].replace(next_use).is_none();
        if missed && self.held == self.k {
            let (_, victim) = self.queue.pop().expect("a full cache is not empty");
            self.due[victim.index()] = None;
        } else if missed {
            self.held += 1;
        }
        self.queue.push((next_use, page));
        if self.queue.len() > 2 * self.held + 64 {
            self.queue.retain(|&(due, page)| self.due[page.index()] == Some(due));
        }
        missed
    }

    /// The pages that it holds.
    pub fn cache(&self) -> Cache {
        self.queue.iter().filter(|&&(due, page)| self.due[page.index()] == Some(due)).map(|&(_, page)| page).collect()
    }
}

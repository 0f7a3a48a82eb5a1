//! FIFO on a ring buffer.

use std::collections::VecDeque;

use crate::Result;
use crate::algorithms::containers::PageTable;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// FIFO in constant time.
pub struct ConcreteFifo {
    k: usize,
    queue: VecDeque<Page>,
    cached: PageTable<bool>,
}

impl Start for ConcreteFifo {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, queue: VecDeque::new(), cached: PageTable::default() })
    }
}

impl Concrete for ConcreteFifo {
    /// Oldest first.
    type Snapshot = VecDeque<Page>;

    #[inline]
    fn serve(&mut self, page: Page, _: &mut dyn Coins) -> Fetched {
        if self.cached.set(page, true) {
            return Fetched::NOTHING;
        }
        if self.queue.len() == self.k
            && let Some(victim) = self.queue.pop_front()
        {
            self.cached.set(victim, false);
        }
        self.queue.push_back(page);
        Fetched::page(page)
    }

    fn cache(&self) -> Cache {
        self.queue.iter().copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.queue.clone()
    }

    fn restore(&mut self, queue: &Self::Snapshot) {
        self.queue.clone_from(queue);
        self.cached.clear();
        for &page in queue {
            self.cached.set(page, true);
        }
    }

    fn remembered(&self) -> Vec<Page> {
        self.queue.iter().copied().collect()
    }
}

//! MARK on a real cache.

use crate::Result;
use crate::algorithms::containers::Marking;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, PageSet, Setup, Start};

/// MARK in constant time.
pub struct ConcreteMark {
    k: usize,
    cache: Marking,
}

impl Start for ConcreteMark {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, cache: Marking::default() })
    }
}

impl Concrete for ConcreteMark {
    /// The marked pages and the unmarked ones.
    type Snapshot = (PageSet, PageSet);

    #[inline]
    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        if self.cache.touch(page) {
            return Fetched::NOTHING;
        }
        if self.cache.pages().len() == self.k {
            if self.cache.unmarked() == 0 {
                self.cache.unmark();
            }
            self.cache.evict(coins);
        }
        self.cache.load(page);
        Fetched::page(page)
    }

    fn cache(&self) -> Cache {
        self.cache.pages().iter().copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.cache.snapshot()
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        self.cache.restore(snapshot);
    }
}

//! RANDOM on an array of slots.

use crate::Result;
use crate::algorithms::containers::PageTable;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// RANDOM in constant time.
pub struct ConcreteRandom {
    k: usize,
    slots: Vec<Page>,
    cached: PageTable<bool>,
}

impl Start for ConcreteRandom {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, slots: Vec::new(), cached: PageTable::default() })
    }
}

impl Concrete for ConcreteRandom {
    /// Every slot is equally likely, so their order never matters.
    type Snapshot = Cache;

    #[inline]
    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        if self.cached.set(page, true) {
            return Fetched::NOTHING;
        }
        if self.slots.len() == self.k {
            let victim = self.slots.swap_remove(coins.below(self.k));
            self.cached.set(victim, false);
        }
        self.slots.push(page);
        Fetched::page(page)
    }

    fn cache(&self) -> Cache {
        self.slots.iter().copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.cache()
    }

    fn restore(&mut self, cache: &Self::Snapshot) {
        self.slots = cache.iter().collect();
        self.cached.clear();
        for page in cache.iter() {
            self.cached.set(page, true);
        }
    }
}

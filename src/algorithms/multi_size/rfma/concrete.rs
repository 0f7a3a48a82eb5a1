//! RFMA on one relaxed cache.

use crate::Result;
use crate::algorithms::multi_size::capacity;
use crate::algorithms::multi_size::evict::concrete::{ClassSnapshot, RelaxedCache};
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// RFMA.
pub struct ConcreteRfma {
    k: u64,
    /// Its relaxed cache.
    pub relaxed: RelaxedCache,
}

impl ConcreteRfma {
    /// Lines 6 and 7.
    pub fn make_room(&mut self, coins: &mut dyn Coins) {
        if self.relaxed.bits() > self.k {
            for _round in 0..2 {
                for level in 0..self.relaxed.class_count() {
                    self.relaxed.evict(level, 2 << level, coins);
                }
            }
        }
    }
}

impl Start for ConcreteRfma {
    fn start(setup: &Setup) -> Result<Self> {
        capacity(setup).map(|k| Self { k, relaxed: RelaxedCache::new(k) })
    }
}

impl Concrete for ConcreteRfma {
    type Snapshot = Vec<ClassSnapshot>;

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        let fetched = self.relaxed.admit(page, coins);
        self.make_room(coins);
        fetched
    }

    fn cache(&self) -> Cache {
        self.relaxed.whole_pages()
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.relaxed.snapshot()
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        self.relaxed.restore(snapshot);
    }
}

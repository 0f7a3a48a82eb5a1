//! OFMA on a real cache.

use crate::Result;
use crate::algorithms::multi_size::foresight::concrete::{Snapshot, SortedCache};
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// OFMA, which must be served the requests of its setup.
pub struct ConcreteOfma(SortedCache);

impl Start for ConcreteOfma {
    fn start(setup: &Setup) -> Result<Self> {
        SortedCache::new(setup).map(Self)
    }
}

impl Concrete for ConcreteOfma {
    type Snapshot = Snapshot;

    fn serve(&mut self, page: Page, _: &mut dyn Coins) -> Fetched {
        let fetched = self.0.load(page);
        if self.0.excess() > 0 {
            for class in 0..self.0.bits().len() {
                self.0.evict(class);
                self.0.evict(class);
            }
        }
        fetched
    }

    fn cache(&self) -> Cache {
        self.0.pages()
    }

    fn snapshot(&self) -> Snapshot {
        self.0.snapshot()
    }

    fn restore(&mut self, snapshot: &Snapshot) {
        self.0.restore(snapshot);
    }
}

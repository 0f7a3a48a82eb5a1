//! Flush-when-full on a list.

use crate::Result;
use crate::algorithms::containers::PageList;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// Flush-when-full in constant amortized time.
pub struct ConcreteFwf {
    k: usize,
    pages: PageList,
}

impl Start for ConcreteFwf {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, pages: PageList::default() })
    }
}

impl Concrete for ConcreteFwf {
    /// The order of the list never matters.
    type Snapshot = Cache;

    #[inline]
    fn serve(&mut self, page: Page, _: &mut dyn Coins) -> Fetched {
        if self.pages.contains(page) {
            return Fetched::NOTHING;
        }
        if self.pages.len() == self.k {
            self.pages.refill([]);
        }
        self.pages.push(page);
        Fetched::page(page)
    }

    fn cache(&self) -> Cache {
        self.pages.iter().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.cache()
    }

    fn restore(&mut self, cache: &Self::Snapshot) {
        self.pages.refill(cache.iter());
    }
}

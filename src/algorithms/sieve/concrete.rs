//! SIEVE on a linked list.

use crate::Result;
use crate::algorithms::containers::{PageList, PageTable};
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// SIEVE in constant amortized time.
pub struct ConcreteSieve {
    k: usize,
    order: PageList,
    visited: PageTable<bool>,
    /// `None` stands for the oldest page.
    hand: Option<Page>,
}

impl Start for ConcreteSieve {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, order: PageList::default(), visited: PageTable::default(), hand: None })
    }
}

impl Concrete for ConcreteSieve {
    /// Each page with its bit, oldest first, and the hand unless it is on the oldest.
    type Snapshot = (Vec<(Page, bool)>, Option<Page>);

    #[inline(always)]
    fn serve(&mut self, page: Page, _: &mut dyn Coins) -> Fetched {
        if self.order.contains(page) {
            self.visited.set(page, true);
            return Fetched::NOTHING;
        }
        while self.order.len() == self.k
            && let Some(candidate) = self.hand.or_else(|| self.order.oldest())
        {
            self.hand = self.order.after(candidate);
            if !self.visited.set(candidate, false) {
                self.order.remove(candidate);
            }
        }
        self.order.push(page);
        Fetched::page(page)
    }

    fn cache(&self) -> Cache {
        self.order.iter().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        let pages = self.order.iter().map(|page| (page, self.visited.get(page))).collect();
        (pages, self.hand.filter(|&page| Some(page) != self.order.oldest()))
    }

    fn restore(&mut self, (pages, hand): &Self::Snapshot) {
        self.order.refill(pages.iter().map(|&(page, _)| page));
        self.hand = *hand;
        self.visited.clear();
        for &(page, bit) in pages {
            self.visited.set(page, bit);
        }
    }

    fn remembered(&self) -> Vec<Page> {
        self.order.iter().collect()
    }
}

//! CLOCK with a hand that sweeps a ring of slots.

use crate::Result;
use crate::algorithms::containers::PageTable;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// CLOCK in constant amortized time. A page is loaded with its bit equal to `SET`.
pub struct ConcreteClock<const SET: bool> {
    k: usize,
    slots: Vec<Page>,
    /// The oldest slot.
    hand: usize,
    /// The bit of each cached page.
    bits: PageTable<Option<bool>>,
}

impl<const SET: bool> Start for ConcreteClock<SET> {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, slots: Vec::new(), hand: 0, bits: PageTable::default() })
    }
}

impl<const SET: bool> Concrete for ConcreteClock<SET> {
    /// Each page with its bit, starting from the hand.
    type Snapshot = Vec<(Page, bool)>;

    #[inline]
    fn serve(&mut self, page: Page, _: &mut dyn Coins) -> Fetched {
        if self.bits.set(page, Some(true)).is_some() {
            return Fetched::NOTHING;
        }
        self.bits.set(page, Some(SET));
        if self.slots.len() < self.k {
            self.slots.push(page);
            return Fetched::page(page);
        }
        loop {
            let slot = self.hand;
            self.hand = if slot + 1 == self.k { 0 } else { slot + 1 };
            if self.bits.set(self.slots[slot], Some(false)) == Some(false) {
                self.bits.set(std::mem::replace(&mut self.slots[slot], page), None);
                return Fetched::page(page);
            }
        }
    }

    fn cache(&self) -> Cache {
        self.slots.iter().copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        let (behind, ahead) = self.slots.split_at(self.hand);
        ahead.iter().chain(behind).map(|&page| (page, self.bits.get(page) == Some(true))).collect()
    }

    fn restore(&mut self, ring: &Self::Snapshot) {
        (self.slots, self.hand) = (ring.iter().map(|&(page, _)| page).collect(), 0);
        self.bits.clear();
        for &(page, bit) in ring {
            self.bits.set(page, Some(bit));
        }
    }

    fn remembered(&self) -> Vec<Page> {
        self.slots.clone()
    }
}

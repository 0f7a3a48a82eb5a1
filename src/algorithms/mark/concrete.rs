//! MARK on an array whose front part holds the marked pages.

use crate::Result;
use crate::algorithms::containers::PageTable;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, PageSet, Setup, Start};

/// MARK in constant time.
pub struct ConcreteMark {
    k: usize,
    /// The first `marked` of these are marked.
    slots: Vec<Page>,
    marked: usize,
    slot_of: PageTable<Option<u32>>,
}

impl ConcreteMark {
    /// Marks the page in an unmarked slot.
    #[inline]
    fn mark(&mut self, slot: usize) {
        self.slots.swap(slot, self.marked);
        for moved in [slot, self.marked] {
            self.slot_of.set(self.slots[moved], Some(moved as u32));
        }
        self.marked += 1;
    }
}

impl Start for ConcreteMark {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, slots: Vec::new(), marked: 0, slot_of: PageTable::default() })
    }
}

impl Concrete for ConcreteMark {
    /// The marked pages and the unmarked ones.
    type Snapshot = (PageSet, PageSet);

    #[inline]
    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        if let Some(slot) = self.slot_of.get(page) {
            if slot as usize >= self.marked {
                self.mark(slot as usize);
            }
            return Fetched::NOTHING;
        }
        if self.slots.len() == self.k {
            if self.marked == self.k {
                self.marked = 0;
            }
            let victim = self.marked + coins.below(self.k - self.marked);
            self.slot_of.set(std::mem::replace(&mut self.slots[victim], page), None);
            self.mark(victim);
        } else {
            self.slots.push(page);
            self.mark(self.slots.len() - 1);
        }
        Fetched::page(page)
    }

    fn cache(&self) -> Cache {
        self.slots.iter().copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        let (marked, unmarked) = self.slots.split_at(self.marked);
        (marked.iter().copied().collect(), unmarked.iter().copied().collect())
    }

    fn restore(&mut self, (marked, unmarked): &Self::Snapshot) {
        (self.slots, self.marked) = (marked.iter().chain(unmarked.iter()).collect(), marked.len());
        self.slot_of.clear();
        for (&page, slot) in self.slots.iter().zip(0..) {
            self.slot_of.set(page, Some(slot));
        }
    }
}

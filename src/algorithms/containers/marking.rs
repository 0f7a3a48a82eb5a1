//! A set of pages, each marked or not, with a uniformly random unmarked one at hand.

use super::PageTable;
use crate::paging::{Coins, Page, PageSet};

/// An array whose front part holds the marked pages. Every operation but the last two takes constant time.
#[derive(Default)]
pub struct Marking {
    slots: Vec<Page>,
    marked: usize,
    slot_of: PageTable<Option<u32>>,
}

impl Marking {
    /// Its pages, marked ones first.
    pub fn pages(&self) -> &[Page] {
        &self.slots
    }

    /// The number of unmarked pages.
    #[inline]
    pub fn unmarked(&self) -> usize {
        self.slots.len() - self.marked
    }

    /// Marks a page if it is here, and says whether it is.
    #[inline]
    pub fn touch(&mut self, page: Page) -> bool {
        let slot = self.slot_of.get(page).map(|slot| slot as usize);
        if let Some(slot) = slot.filter(|&slot| slot >= self.marked) {
            self.slots.swap(slot, self.marked);
            self.slot_of.set(self.slots[slot], Some(slot as u32));
            self.slot_of.set(page, Some(self.marked as u32));
            self.marked += 1;
        }
        slot.is_some()
    }

    /// Adds a page, marked.
    #[inline]
    pub fn load(&mut self, page: Page) {
        self.slot_of.set(page, Some(self.slots.len() as u32));
        self.slots.push(page);
        self.touch(page);
    }

    /// Removes a uniformly random unmarked page, of which there must be one.
    #[inline]
    pub fn evict(&mut self, coins: &mut dyn Coins) {
        let slot = self.marked + coins.below(self.unmarked());
        self.slot_of.set(self.slots[self.slots.len() - 1], Some(slot as u32));
        self.slot_of.set(self.slots.swap_remove(slot), None);
    }

    /// Unmarks every page.
    pub fn unmark(&mut self) {
        self.marked = 0;
    }

    /// The marked pages and the unmarked ones.
    pub fn snapshot(&self) -> (PageSet, PageSet) {
        let (marked, unmarked) = self.slots.split_at(self.marked);
        (marked.iter().copied().collect(), unmarked.iter().copied().collect())
    }

    /// Takes on a snapshot.
    pub fn restore(&mut self, (marked, unmarked): &(PageSet, PageSet)) {
        (self.slots, self.marked) = (marked.iter().chain(unmarked.iter()).collect(), marked.len());
        self.slot_of.clear();
        for (&page, slot) in self.slots.iter().zip(0..) {
            self.slot_of.set(page, Some(slot));
        }
    }
}

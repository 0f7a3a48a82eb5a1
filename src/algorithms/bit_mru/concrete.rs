//! Bit-MRU with a cursor on the first clear bit.

use crate::Result;
use crate::algorithms::containers::PageTable;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// Bit-MRU in constant amortized time.
pub struct ConcreteBitMru {
    k: usize,
    slots: Vec<(Page, bool)>,
    set_bits: usize,
    /// No earlier slot is clear, because bits are only ever cleared all at once.
    cursor: usize,
    slot_of: PageTable<Option<u32>>,
}

impl ConcreteBitMru {
    fn load(&mut self, page: Page) -> usize {
        let slot = if self.slots.len() < self.k {
            self.slots.push((page, false));
            self.slots.len() - 1
        } else {
            // A single slot keeps its bit set, so the cursor must stop at the last slot regardless.
            while self.slots[self.cursor].1 && self.cursor + 1 < self.k {
                self.cursor += 1;
            }
            self.slot_of.set(std::mem::replace(&mut self.slots[self.cursor].0, page), None);
            self.cursor
        };
        self.slot_of.set(page, Some(slot as u32));
        slot
    }
}

impl Start for ConcreteBitMru {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, slots: Vec::new(), set_bits: 0, cursor: 0, slot_of: PageTable::default() })
    }
}

impl Concrete for ConcreteBitMru {
    /// Each slot with its bit.
    type Snapshot = Vec<(Page, bool)>;

    #[inline]
    fn serve(&mut self, page: Page, _: &mut dyn Coins) -> Fetched {
        let known = self.slot_of.get(page);
        let slot = known.map_or_else(|| self.load(page), |slot| slot as usize);
        self.set_bits += usize::from(!self.slots[slot].1);
        if self.set_bits == self.k {
            self.slots.iter_mut().for_each(|(_, bit)| *bit = false);
            (self.set_bits, self.cursor) = (1, 0);
        }
        self.slots[slot].1 = true;
        if known.is_some() { Fetched::NOTHING } else { Fetched::page(page) }
    }

    fn cache(&self) -> Cache {
        self.slots.iter().map(|&(page, _)| page).collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.slots.clone()
    }

    fn restore(&mut self, slots: &Self::Snapshot) {
        self.slots.clone_from(slots);
        (self.set_bits, self.cursor) = (slots.iter().filter(|(_, bit)| *bit).count(), 0);
        self.slot_of.clear();
        for (&(page, _), slot) in slots.iter().zip(0..) {
            self.slot_of.set(page, Some(slot));
        }
    }
}

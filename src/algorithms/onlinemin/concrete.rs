//! The fast OnlineMin: O(log k) amortized time for each request, and O(k) memory however long it runs.

use itertools::Itertools;

use super::threshold;
use super::timeline::{Entry, Timeline};
use crate::Result;
use crate::algorithms::containers::PageTable;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// OnlineMin on one real cache.
pub struct ConcreteOnlineMin {
    k: usize,
    threshold: usize,
    timeline: Timeline,
    slot_of: PageTable<Option<u32>>,
    /// The number of pages in the support.
    support: usize,
    /// The slot of the delimiter of L₁.
    front: usize,
}

impl ConcreteOnlineMin {
    /// How many tree nodes it has read or written.
    pub fn visits(&self) -> u64 {
        self.timeline.visits()
    }

    /// How many slots its trees have. Each of the three has two nodes for a slot.
    pub fn slots(&self) -> usize {
        self.timeline.slots()
    }

    /// Renumbers the timestamps by rank. Subtracting a constant, as the paper does, would not bound them.
    fn renumber(&mut self, entries: &[Entry], slots: usize) {
        self.timeline.rebuild(entries, slots);
        for (entry, slot) in entries.iter().zip(0..) {
            self.slot_of.set(entry.page, Some(slot));
        }
        (self.support, self.front) = (entries.len(), 0);
    }

    /// Deletes the page in a slot from the support, and returns its priority.
    #[inline]
    fn forget(&mut self, slot: usize) -> Option<u64> {
        let (page, priority) = self.timeline.take(slot)?;
        self.slot_of.set(page, None);
        self.support -= 1;
        Some(priority)
    }

    /// Evicts by Theorem 1 and merges two layers. Returns the requested page's priority, if it has one.
    #[inline]
    fn make_room(&mut self, known: Option<usize>, is_hit: bool) -> Option<u64> {
        let newest = self.timeline.end() - 1;
        // Forgiveness treats a page from outside the support as one of L₁.
        let place = known.or((self.support == self.threshold).then_some(self.front));
        let (delimiter, leaver) = match place {
            Some(slot) if is_hit => (self.timeline.find_layer(slot), slot),
            Some(slot) => {
                let zero = self.timeline.find_zero(slot);
                (self.timeline.find_layer(slot), self.timeline.find_min(zero))
            }
            None => (newest, self.timeline.find_min(newest)),
        };
        self.timeline.release(leaver, delimiter);
        let priority = known.and_then(|slot| self.forget(slot));
        // With no delimiter before them, the pages of L₁ have joined L₀.
        while self.front <= newest && !self.timeline.has_delimiter(self.front) {
            self.forget(self.front);
            self.front += 1;
        }
        priority
    }
}

impl Start for ConcreteOnlineMin {
    fn start(setup: &Setup) -> Result<Self> {
        let (timeline, slot_of) = (Timeline::new(), PageTable::default());
        Ok(Self { k: setup.k, threshold: threshold(setup)?, timeline, slot_of, support: 0, front: 0 })
    }
}

impl Concrete for ConcreteOnlineMin {
    /// The support, oldest first, with each priority replaced by its rank.
    type Snapshot = Vec<Entry>;

    #[inline]
    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        let known = self.slot_of.get(page).map(|slot| slot as usize);
        let is_hit = known.is_some_and(|slot| self.timeline.is_cached(slot));
        let kept = if is_hit || self.support >= self.k { self.make_room(known, is_hit) } else { None };
        let priority = kept.unwrap_or_else(|| coins.label(&|| self.timeline.entries().map(|it| it.priority).collect()));
        if self.timeline.end() == self.timeline.slots() {
            // At least half the slots are then free, which pays for the next renumbering.
            self.renumber(&self.timeline.entries().collect_vec(), 2 * (self.support + 1));
        }
        self.slot_of.set(page, Some(self.timeline.end() as u32));
        self.timeline.append(page, priority);
        self.support += 1;
        if is_hit { Fetched::NOTHING } else { Fetched::page(page) }
    }

    fn cache(&self) -> Cache {
        self.timeline.entries().filter(|entry| entry.cached).map(|entry| entry.page).collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        let mut entries = Vec::with_capacity(self.support);
        entries.extend(self.timeline.entries());
        let mut by_priority = entries.iter_mut().rev().collect_vec();
        by_priority.sort_by_key(|entry| entry.priority);
        // Even numbers leave room for a new priority in every gap.
        by_priority.into_iter().zip(1..).for_each(|(entry, rank)| entry.priority = 2 * rank);
        entries
    }

    fn restore(&mut self, entries: &Self::Snapshot) {
        self.slot_of.clear();
        self.renumber(entries, entries.len());
    }
}

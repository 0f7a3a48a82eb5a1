//! The paper's list L: the support in the order of last requests, with find-layer, find-zero and find-min.
//!
//! A slot is a timestamp. It may hold a page (v = −1 if it is cached), and with it its layer's delimiter (v = 1).
//! Each subtree stores its least prefix sum, where the paper stores a pointer to it, so every operation takes
//! O(log k) and not O(log² k).

use super::tree::{Summary, Tree};
use crate::paging::Page;

/// A page of the support, and all that is known of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Entry {
    /// Its priority. Of two equal ones, which 64 random bits make too rare to matter, the newer counts as lower.
    pub priority: u64,
    /// The page.
    pub page: Page,
    /// Whether it is cached.
    pub cached: bool,
    /// Whether it is the oldest page of its layer.
    pub opens_layer: bool,
}
crate::symmetric!(Entry { priority, page, cached, opens_layer });

/// The v-values of a stretch.
#[derive(Clone, Copy, PartialEq)]
struct Balance {
    sum: i32,
    /// The least prefix sum, the empty one included.
    lowest: i32,
}

impl Balance {
    fn of(v: i32) -> Self {
        Self { sum: v, lowest: v.min(0) }
    }
}

impl Summary for Balance {
    const EMPTY: Self = Self { sum: 0, lowest: 0 };

    #[inline]
    fn join(self, later: Self) -> Self {
        Self { sum: self.sum + later.sum, lowest: self.lowest.min(self.sum + later.lowest) }
    }
}

/// The least priority of a cached page.
impl Summary for u64 {
    const EMPTY: Self = Self::MAX;

    #[inline]
    fn join(self, later: Self) -> Self {
        self.min(later)
    }
}

/// Whether there is a delimiter.
impl Summary for bool {
    const EMPTY: Self = false;

    #[inline]
    fn join(self, later: Self) -> Self {
        self | later
    }
}

pub struct Timeline {
    /// The page and priority of each slot in use.
    pages: Vec<Option<(Page, u64)>>,
    balances: Tree<Balance>,
    priorities: Tree<u64>,
    delimiters: Tree<bool>,
}

impl Timeline {
    pub fn new() -> Self {
        Self { pages: Vec::new(), balances: Tree::new(), priorities: Tree::new(), delimiters: Tree::new() }
    }

    /// Starts again with these entries in the first of at least this many slots.
    pub fn rebuild(&mut self, entries: &[Entry], slots: usize) {
        let slots = slots.next_power_of_two();
        let v = |entry: &Entry| i32::from(entry.opens_layer) - i32::from(entry.cached);
        self.pages.clear();
        self.pages.extend(entries.iter().map(|entry| Some((entry.page, entry.priority))));
        self.balances.rebuild(slots, entries.iter().map(v).map(Balance::of));
        self.priorities.rebuild(slots, entries.iter().map(|it| if it.cached { it.priority } else { u64::EMPTY }));
        self.delimiters.rebuild(slots, entries.iter().map(|entry| entry.opens_layer));
    }

    /// The support, oldest first.
    pub fn entries(&self) -> impl Iterator<Item = Entry> + '_ {
        self.pages.iter().enumerate().filter_map(|(slot, content)| {
            let &(page, priority) = content.as_ref()?;
            Some(Entry { priority, page, cached: self.is_cached(slot), opens_layer: self.has_delimiter(slot) })
        })
    }

    pub fn slots(&self) -> usize {
        self.balances.slots()
    }

    /// How many slots have been used.
    pub fn end(&self) -> usize {
        self.pages.len()
    }

    pub fn visits(&self) -> u64 {
        self.balances.visits + self.priorities.visits + self.delimiters.visits
    }

    #[inline]
    pub fn is_cached(&self, slot: usize) -> bool {
        self.priorities.get(slot) != u64::EMPTY
    }

    #[inline]
    pub fn has_delimiter(&self, slot: usize) -> bool {
        self.delimiters.get(slot)
    }

    /// The slot of the delimiter of this slot's layer.
    #[inline]
    pub fn find_layer(&mut self, slot: usize) -> usize {
        self.delimiters.find_backward(slot, |has_delimiter| has_delimiter)
    }

    /// The first slot from this one on at which the prefix sum is 0. No prefix sum is negative.
    #[inline]
    pub fn find_zero(&mut self, slot: usize) -> usize {
        let mut sum = self.balances.prefix(slot).sum;
        if sum <= 0 {
            return slot;
        }
        self.balances.find_forward(slot + 1, |stretch| {
            let is_here = sum + stretch.lowest <= 0;
            sum += if is_here { 0 } else { stretch.sum };
            is_here
        })
    }

    /// The slot of the cached page with the least priority, up to and including this slot.
    #[inline]
    pub fn find_min(&mut self, slot: usize) -> usize {
        let least = if slot + 1 == self.end() { self.priorities.root() } else { self.priorities.prefix(slot) };
        self.priorities.find_backward(slot, |priority| priority == least)
    }

    /// Takes the page in one slot out of the cache, and deletes the delimiter in another or the same.
    #[inline]
    pub fn release(&mut self, page: usize, delimiter: usize) {
        self.priorities.set(page, u64::EMPTY);
        self.delimiters.set(delimiter, false);
        if page != delimiter {
            let shifted = |slot, by| (slot, Balance::of(self.balances.get(slot).sum + by));
            self.balances.set_both([shifted(page, 1), shifted(delimiter, -1)]);
        }
    }

    /// Deletes the page in a slot, which must not be cached, and returns it with its priority.
    #[inline]
    pub fn take(&mut self, slot: usize) -> Option<(Page, u64)> {
        self.pages[slot].take()
    }

    /// Adds a layer of one cached page in the next slot, which must exist. Its two v-values cancel.
    #[inline]
    pub fn append(&mut self, page: Page, priority: u64) {
        let (slot, priority) = (self.end(), priority.min(u64::EMPTY - 1));
        self.pages.push(Some((page, priority)));
        self.priorities.set(slot, priority);
        self.delimiters.set(slot, true);
    }
}

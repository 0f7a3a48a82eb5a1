//! Tree pseudo-LRU with a bit in each node, as hardware keeps it.

use crate::Result;
use crate::algorithms::containers::PageTable;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// Tree pseudo-LRU in logarithmic time. Node 1 is the root, node n has children 2n and 2n + 1, and slot s is node k + s.
pub struct ConcretePlru {
    slots: Vec<Option<Page>>,
    points_right: Vec<bool>,
    /// The number of free slots under each node.
    free: Vec<u32>,
    /// The leaf of each cached page; 0 for the others.
    leaves: PageTable<u32>,
}

impl ConcretePlru {
    fn count_free(&mut self) {
        let k = self.slots.len();
        for node in (1..2 * k).rev() {
            self.free[node] = if node >= k {
                self.slots[node - k].is_none().into()
            } else {
                self.free[2 * node] + self.free[2 * node + 1]
            };
        }
    }

    /// The leaf that a miss takes.
    fn claim_leaf(&mut self) -> usize {
        let filling = self.free[1] > 0;
        let mut node = 1;
        loop {
            self.free[node] -= u32::from(filling);
            if node >= self.slots.len() {
                return node;
            }
            node = 2 * node + usize::from(self.points_right[node]);
            node ^= usize::from(filling && self.free[node] == 0);
        }
    }
}

impl Start for ConcretePlru {
    fn start(setup: &Setup) -> Result<Self> {
        let k = super::slot_count(setup.k)?;
        let (slots, points_right, free) = (vec![None; k], vec![false; k], vec![0; 2 * k]);
        let mut tree = Self { slots, points_right, free, leaves: PageTable::default() };
        tree.count_free();
        Ok(tree)
    }
}

impl Concrete for ConcretePlru {
    /// The slots and the pointers.
    type Snapshot = (Vec<Option<Page>>, Vec<bool>);

    #[inline]
    fn serve(&mut self, page: Page, _: &mut dyn Coins) -> Fetched {
        let mut node = self.leaves.get(page) as usize;
        let missed = node == 0;
        if missed {
            node = self.claim_leaf();
            let slot = node - self.slots.len();
            if let Some(victim) = self.slots[slot].replace(page) {
                self.leaves.set(victim, 0);
            }
            self.leaves.set(page, node as u32);
        }
        while node > 1 {
            self.points_right[node / 2] = node.is_multiple_of(2);
            node /= 2;
        }
        if missed { Fetched::page(page) } else { Fetched::NOTHING }
    }

    fn cache(&self) -> Cache {
        self.slots.iter().flatten().copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.slots.clone(), self.points_right.clone())
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        (self.slots, self.points_right) = snapshot.clone();
        self.count_free();
        self.leaves.clear();
        for (&slot, leaf) in self.slots.iter().zip(self.slots.len() as u32..) {
            if let Some(page) = slot {
                self.leaves.set(page, leaf);
            }
        }
    }
}

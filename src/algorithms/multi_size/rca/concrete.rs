//! RCA on one relaxed cache.

use crate::Result;
use crate::algorithms::multi_size::capacity;
use crate::algorithms::multi_size::evict::concrete::{ClassSnapshot, RelaxedCache};
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start};

/// RCA.
pub struct ConcreteRca {
    k: u64,
    /// Its relaxed cache.
    pub relaxed: RelaxedCache,
    /// The counter c(l) of each class.
    pub counters: Vec<u64>,
}

impl ConcreteRca {
    /// Lines 7 to 17.
    pub fn make_room(&mut self, coins: &mut dyn Coins) {
        let excess @ 1.. = self.relaxed.bits().saturating_sub(self.k) else { return };
        let small = 0..excess.ilog2() as usize + 1;
        let large = small.end..self.counters.len();
        let quota = if small.clone().map(|level| self.relaxed.bits_in(level)).sum::<u64>() < excess {
            1 << large.clone().find(|&level| self.relaxed.bits_in(level) > 0).expect("the other bits are large")
        } else {
            excess
        };
        for level in small {
            self.relaxed.evict(level, quota, coins);
        }
        for level in large {
            self.counters[level] += quota;
            while self.counters[level] >= 1 << level && self.relaxed.bits_in(level) > 0 {
                self.relaxed.evict(level, 1 << level, coins);
                self.counters[level] -= 1 << level;
            }
        }
    }
}

impl Start for ConcreteRca {
    fn start(setup: &Setup) -> Result<Self> {
        let k = capacity(setup)?;
        let relaxed = RelaxedCache::new(k);
        Ok(Self { k, counters: vec![0; relaxed.class_count()], relaxed })
    }
}

impl Concrete for ConcreteRca {
    type Snapshot = (Vec<ClassSnapshot>, Vec<u64>);

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        let fetched = self.relaxed.admit(page, coins);
        self.make_room(coins);
        fetched
    }

    fn cache(&self) -> Cache {
        self.relaxed.whole_pages()
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.relaxed.snapshot(), self.counters.clone())
    }

    fn restore(&mut self, (classes, counters): &Self::Snapshot) {
        self.relaxed.restore(classes);
        self.counters.clone_from(counters);
    }
}

//! RandCache on a real cache, in constant amortized time.

use super::weights;
use crate::Result;
use crate::algorithms::containers::{Marking, PageTable};
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, PageSet, Setup, Start};

/// The numbers that steer it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Counters {
    /// N₁, which may be negative.
    pub n1: i64,
    /// N₂.
    pub n2: u32,
    /// Whether an M-page has made room for a 1-page in this subphase.
    pub gave_way: bool,
    /// How many of the starting pages are still cached.
    pub nameless: usize,
}
crate::symmetric!(plain Counters);

/// RandCache on one real cache.
pub struct ConcreteRandCache {
    m: u32,
    light_weight: u32,
    light: Marking,
    heavy: Marking,
    counters: Counters,
    /// The 1-pages of the previous subphase, as a list and as a table.
    previous: Vec<Page>,
    is_previous: PageTable<bool>,
}

impl ConcreteRandCache {
    fn remember(&mut self, previous: Vec<Page>) {
        for page in std::mem::replace(&mut self.previous, previous) {
            self.is_previous.set(page, false);
        }
        for &page in &self.previous {
            self.is_previous.set(page, true);
        }
    }

    /// Evicts a page for this request, or else starts a subphase and says `false`.
    fn make_room(&mut self, is_light: bool, coins: &mut dyn Coins) -> bool {
        let (counters, has_light) = (&mut self.counters, !self.light.pages().is_empty());
        let has_unmarked_heavy = self.heavy.unmarked() > 0;
        if has_unmarked_heavy && !is_light {
            self.heavy.evict(coins);
        } else if counters.nameless > 0 {
            counters.nameless -= 1;
        } else if self.light.unmarked() > 0 {
            self.light.evict(coins);
        } else if has_unmarked_heavy && (counters.n1 >= self.m.into() || !has_light) {
            self.heavy.evict(coins);
            counters.n1 -= i64::from(self.m);
            counters.gave_way = true;
        } else {
            if !has_unmarked_heavy {
                // With no 1-page, only empty subphases could follow until N₂ reaches M.
                counters.n2 = if has_light { counters.n2 + u32::from(!counters.gave_way) } else { self.m };
            }
            if counters.n2 == self.m {
                self.heavy.unmark();
                (counters.n1, counters.n2) = (0, 0);
            }
            counters.gave_way = false;
            self.light.unmark();
            self.remember(self.light.pages().to_vec());
            return false;
        }
        true
    }
}

impl Start for ConcreteRandCache {
    fn start(setup: &Setup) -> Result<Self> {
        let ((m, light_weight), (light, heavy, previous, is_previous)) = (weights(setup)?, Default::default());
        let counters = Counters { n1: 0, n2: 0, gave_way: false, nameless: setup.k };
        Ok(Self { m, light_weight, light, heavy, counters, previous, is_previous })
    }
}

impl Concrete for ConcreteRandCache {
    /// The marked and the unmarked 1-pages, the same of M-pages, the previous subphase's 1-pages, and the counters.
    type Snapshot = ((PageSet, PageSet), (PageSet, PageSet), PageSet, Counters);

    #[inline]
    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        let is_light = page.weight() == self.light_weight;
        if if is_light { self.light.touch(page) } else { self.heavy.touch(page) } {
            return Fetched::NOTHING;
        }
        while !self.make_room(is_light, coins) {}
        if is_light {
            self.light.load(page);
            self.counters.n1 += i64::from(!self.is_previous.get(page));
        } else {
            self.heavy.load(page);
        }
        Fetched::page(page)
    }

    fn cache(&self) -> Cache {
        self.light.pages().iter().chain(self.heavy.pages()).copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.light.snapshot(), self.heavy.snapshot(), self.previous.iter().copied().collect(), self.counters)
    }

    fn restore(&mut self, (light, heavy, previous, counters): &Self::Snapshot) {
        self.light.restore(light);
        self.heavy.restore(heavy);
        self.remember(previous.iter().collect());
        self.counters = *counters;
    }
}

//! A user's own policy, and the adapter that makes it a concrete algorithm like any other.

use crate::Result;
use crate::paging::{Cache, Coins, Concrete, Fetched, Page, Setup, Start, Symmetric};

/// An eviction policy on a real cache. This is all that a [`Study`](crate::Study) needs.
///
/// Derive `Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord`, and list the fields in [`symmetric!`](crate::symmetric).
/// The policy must draw randomness only from `coins`, and must treat all pages alike: it may compare two pages for
/// equality, but not act on their names or order. Its ratio is exact only if its state has finitely many laws up to
/// renaming, so keep an order of pages and not a clock, and let the requests wipe out old coin tosses.
pub trait Policy: Symmetric + Ord {
    /// An empty cache with room for `k` pages.
    fn new(k: usize) -> Self;

    /// Serves a request. Afterwards the cache must hold `page`, and at most k pages.
    fn serve(&mut self, page: Page, coins: &mut dyn Coins);

    /// The pages that it holds.
    fn cache(&self) -> Cache;

    /// Whether it holds this page. Override it to make long traces faster.
    fn holds(&self, page: Page) -> bool {
        self.cache().contains(page)
    }
}

/// Charges a policy for whatever appears in its cache.
pub struct Charged<P>(P);

impl<P: Policy> Start for Charged<P> {
    fn start(setup: &Setup) -> Result<Self> {
        let policy = P::new(setup.k);
        match crate::paging::pages_of(&policy).is_empty() {
            true => Ok(Self(policy)),
            false => Err(crate::Error::input("a policy must start with no page")),
        }
    }
}

impl<P: Policy> Concrete for Charged<P> {
    type Snapshot = P;

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        let before = self.0.cache();
        self.0.serve(page, coins);
        let mut fetched = Fetched::NOTHING;
        self.0.cache().difference(&before).iter().for_each(|new| fetched += Fetched::page(new));
        fetched
    }

    fn cache(&self) -> Cache {
        self.0.cache()
    }

    fn snapshot(&self) -> P {
        self.0.clone()
    }

    fn restore(&mut self, snapshot: &P) {
        self.0.clone_from(snapshot);
    }
}

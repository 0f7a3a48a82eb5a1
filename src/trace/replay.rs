//! One run of one algorithm at one cache size.

use crate::Result;
use crate::algorithms::Algorithm;
use crate::paging::offline::Belady;
use crate::paging::{Fetched, Model, Page, Running, Setup};

/// What one run counted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Totals {
    /// The requests whose page was not in the cache.
    pub missed: Fetched,
    /// Every page that was fetched. An algorithm that is not lazy fetches more than it misses.
    pub fetched: Fetched,
    /// The requests for a page larger than the cache. Each is a miss that the algorithm never sees.
    pub oversized: u64,
}

impl Totals {
    fn add_misses(&mut self, missed: Fetched) {
        self.missed += missed;
        self.fetched += missed;
    }
}

/// Whether the page can be cached at all.
pub(super) fn fits(setup: &Setup, page: Page) -> bool {
    setup.model == Model::Weighted || page.weight() as usize <= setup.k
}

pub(super) struct Replay {
    running: Box<dyn Running>,
    setup: Setup,
    /// Whether every fetch is a miss. Otherwise the cache is inspected before each request.
    is_lazy: bool,
    totals: Totals,
}

impl Replay {
    pub(super) fn start(algorithm: &Algorithm, setup: &Setup, seed: u64) -> Result<Self> {
        let running = (algorithm.running)(setup, seed)?;
        Ok(Self { running, setup: setup.clone(), is_lazy: algorithm.scales, totals: Totals::default() })
    }

    pub(super) fn replay(&mut self, mut requests: &[Page]) {
        while self.setup.model != Model::Weighted
            && let Some(place) = requests.iter().position(|&page| !fits(&self.setup, page))
        {
            self.serve(&requests[..place]);
            self.totals.add_misses(Fetched::page(requests[place]));
            self.totals.oversized += 1;
            requests = &requests[place + 1..];
        }
        self.serve(requests);
    }

    fn serve(&mut self, requests: &[Page]) {
        if self.is_lazy {
            return self.totals.add_misses(self.running.replay(requests));
        }
        for &page in requests {
            if !self.running.cache().contains(page) {
                self.totals.missed += Fetched::page(page);
            }
            self.totals.fetched += self.running.replay(&[page]);
        }
    }

    pub(super) fn remembered(&self) -> Vec<Page> {
        self.running.remembered()
    }

    pub(super) fn totals(&self) -> Totals {
        self.totals
    }
}

/// Belady's rule on pages of weight 1. Unlike the registry's `opt`, it keeps no plan of every cache.
pub(super) fn belady(k: usize, requests: &[Page], next_uses: &[usize]) -> Totals {
    let mut cache = Belady::new(k);
    let misses = requests.iter().zip(next_uses).filter(|&(&page, &next)| cache.serve(page, next)).count() as u64;
    let mut totals = Totals::default();
    totals.add_misses(Fetched { pages: misses, weight: misses });
    totals
}

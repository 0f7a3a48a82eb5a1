//! The optimum by brute force: the least cost of reaching each cache.

use std::collections::BTreeMap;

use super::move_cost;
use crate::paging::{Cache, Charge, Model, Page, Setup};
use crate::{Error, Result};

/// For each cache that a lazy strategy can hold, how much more than the optimum it costs to end there.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct WorkFunction {
    k: usize,
    offsets: BTreeMap<Cache, u64>,
}
crate::symmetric!(WorkFunction { k, offsets });

/// One step of the dynamic program: each cache that can be reached, with its least cost and the cache before it.
fn advance<'a>(
    k: usize,
    charge: Charge,
    costs: impl Iterator<Item = (&'a Cache, u64)>,
    page: Page,
) -> BTreeMap<Cache, (u64, Cache)> {
    let mut next: BTreeMap<Cache, (u64, Cache)> = BTreeMap::new();
    for (before, so_far) in costs {
        for after in before.ways_to_hold(page, k) {
            let cost = so_far + move_cost(Model::Weighted, charge, before, page, &after);
            if next.get(&after).is_none_or(|(best, _)| cost < *best) {
                next.insert(after, (cost, before.clone()));
            }
        }
    }
    next
}

impl WorkFunction {
    /// Before any request, with room for `k` pages.
    pub fn new(k: usize) -> Self {
        Self { k, offsets: BTreeMap::from([(Cache::new(), 0)]) }
    }

    /// Serves a request, and returns the rise of the optimal fetch cost.
    pub fn request(&mut self, page: Page) -> u64 {
        let next = advance(self.k, Charge::Fetch, self.offsets.iter().map(|(cache, &cost)| (cache, cost)), page);
        let rise = next.values().map(|(cost, _)| *cost).min().expect("every request can be served");
        self.offsets = next.into_iter().map(|(cache, (cost, _))| (cache, cost - rise)).collect();
        rise
    }

    /// The caches in which an optimal strategy can end.
    pub fn optimal_caches(&self) -> Vec<Cache> {
        self.offsets.iter().filter(|&(_, &offset)| offset == 0).map(|(cache, _)| cache.clone()).collect()
    }
}

/// The cache after each request under an optimal strategy for weighted pages.
pub fn optimal_caches(setup: &Setup, requests: &[Page]) -> Result<Vec<Cache>> {
    const MOST_CACHES: usize = 2_000_000;
    let mut tables = vec![BTreeMap::from([(Cache::new(), (0, Cache::new()))])];
    let mut stored = 0;
    for (done, &page) in requests.iter().enumerate() {
        let next = advance(setup.k, setup.charge, tables[done].iter().map(|(cache, (cost, _))| (cache, *cost)), page);
        stored += next.len();
        if stored > MOST_CACHES {
            return Err(Error::input(format!("the exact optimum needs over {MOST_CACHES} caches; use fewer pages")));
        }
        tables.push(next);
    }
    let cheapest = tables[requests.len()].iter().min_by_key(|(_, (cost, _))| *cost);
    let mut cache = cheapest.expect("every request can be served").0;
    let mut caches = Vec::new();
    for table in tables[1..].iter().rev() {
        caches.push(cache.clone());
        cache = &table[cache].1;
    }
    caches.reverse();
    Ok(caches)
}

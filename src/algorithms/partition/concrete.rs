//! PARTITION on one real cache, which follows a cheapest transport plan. It runs no tournament: it weighs a cache by
//! the number of valid rankings in which that cache wins.

use itertools::Itertools;
use num_bigint::BigInt;

use super::profile::{self, Profile};
use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Coins, Concrete, Fetched, Law, Layers, Page, PageSet, Setup, Start};

/// PARTITION's layers and its cache.
pub struct ConcretePartition {
    layers: Layers,
    cache: Cache,
}

fn choose(n: usize, k: usize) -> Rational {
    num_integer::binomial(BigInt::from(n), BigInt::from(k)).into()
}

/// The law of the winners' profile in a uniform valid ranking.
fn winners(layers: &Layers, cells: &[PageSet]) -> Law<Profile> {
    let homes = profile::homes(cells, layers);
    let mut counted = vec![(vec![0; cells.len()], Rational::ONE)];
    for (older, layer) in layers.oldest_first().iter().enumerate() {
        for cell in homes.iter().positions(|&home| home == Some(older)) {
            let extend = |(profile, ways): (Profile, Rational)| {
                let (size, room) = (cells[cell].len(), older + 1 - profile.iter().sum::<usize>());
                (0..=size.min(room)).map(move |count| {
                    let mut longer = profile.clone();
                    longer[cell] = count;
                    (longer, &ways * choose(size, count))
                })
            };
            counted = counted.into_iter().flat_map(extend).collect();
        }
        // The pages of this rank are any of those still in play that do not win.
        for (profile, ways) in &mut counted {
            *ways *= choose(older + layer.len() - profile.iter().sum::<usize>(), layer.len() - 1);
        }
    }
    counted.retain(|(profile, _)| profile.iter().sum::<usize>() == layers.oldest_first().len());
    let rankings: Rational = counted.iter().map(|(_, ways)| ways).sum();
    Law::from_weighted(counted.into_iter().map(|(profile, ways)| (profile, ways / &rankings)))
}

fn any_of(pages: &PageSet, coins: &mut dyn Coins) -> Page {
    pages.iter().nth(coins.below(pages.len())).expect("the draw is below their number")
}

impl Start for ConcretePartition {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { layers: Layers::empty(setup.k), cache: Cache::new() })
    }
}

impl Concrete for ConcretePartition {
    type Snapshot = (Layers, Cache);

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        let cells = profile::cells(&self.layers, page);
        let before = winners(&self.layers, &cells);
        self.layers.request(page);
        let after = winners(&self.layers, &cells);

        let own = cells.iter().map(|cell| cell.intersection(&self.cache).len()).collect_vec();
        let row = before.iter().position(|(profile, _)| *profile == own).expect("the cache is valid");
        let column = coins.weighted(&profile::transport(&cells, &before, &after).plan[row]);
        let (target, _) = after.iter().nth(column).expect("the plan has a column for each profile");
        let mut fetched = Fetched::NOTHING;
        for (cell, &held, &wanted) in itertools::izip!(&cells, &own, target) {
            for _ in wanted..held {
                self.cache.remove(any_of(&cell.intersection(&self.cache), coins));
            }
            for _ in held..wanted {
                let new = any_of(&cell.difference(&self.cache), coins);
                self.cache.insert(new);
                fetched += Fetched::page(new);
            }
        }
        fetched
    }

    fn cache(&self) -> Cache {
        self.cache.clone()
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.layers.clone(), self.cache.clone())
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        (self.layers, self.cache) = snapshot.clone();
    }
}

//! The law of the selection process under a uniform priority order. The orders are counted, never listed.

use itertools::Itertools;

use super::threshold;
use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Layers, Marginals, Page, Probability, Setup, Start};

/// OnlineMin as an oblivious adversary sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct OnlineMin {
    threshold: usize,
    layers: Layers,
}
crate::symmetric!(OnlineMin { threshold, layers });

impl OnlineMin {
    /// The algorithm at this offset function, never forgiving.
    pub fn at(layers: Layers) -> Self {
        Self { threshold: usize::MAX, layers }
    }

    /// The chance that C_k is this valid cache.
    ///
    /// Call j tight if the cache has j pages in L₁ … L_j. The cache is selected exactly if each other page lies below
    /// all the cached pages up to the next tight j. So the pages take uniform ranks one by one, in that order.
    fn chance_of(&self, cache: &Cache) -> Probability {
        // Entry b counts the orders so far in which all is well, and b pages lie below the lowest cached one.
        let mut orders = vec![Rational::ONE];
        let (mut held, mut waiting, mut all_orders) = (0, 0, Rational::ONE);
        for (layer, j) in self.layers.oldest_first().iter().zip(1..) {
            let cached = layer.intersection(cache).len();
            for _ in 0..cached {
                let (ranks, mut undercut) = (orders.len(), Rational::ZERO);
                for (below, count) in orders.iter_mut().enumerate().rev() {
                    undercut += &*count;
                    *count = &*count * (ranks - 1 - below) + &undercut;
                }
                orders.push(Rational::ZERO);
                all_orders *= ranks;
            }
            (held, waiting) = (held + cached, waiting + layer.len() - cached);
            for _ in 0..if held == j { std::mem::take(&mut waiting) } else { 0 } {
                all_orders *= orders.len();
                orders.insert(0, Rational::ZERO);
                orders.iter_mut().zip(0usize..).for_each(|(count, below)| *count *= below);
            }
        }
        orders.iter().sum::<Rational>() / all_orders
    }

    /// The chance that a given page of this layer is in C_k: from its layer on, fewer than j pages of C_j are above it.
    fn mass_in(&self, home: usize) -> Probability {
        if self.layers.oldest_first()[home..].iter().all(|layer| layer.len() == 1) {
            return Rational::ONE;
        }
        // Entry [c][a] counts the orders so far in which a pages are above the page, and c of those are selected.
        let (mut orders, mut all_orders) = (vec![vec![Rational::ONE]], Rational::ONE);
        for (older, layer) in self.layers.oldest_first().iter().enumerate() {
            for _ in usize::from(older == home)..layer.len() {
                let placed = orders[0].len();
                let mut next = vec![vec![Rational::ZERO; placed + 1]; older + 2];
                for (selected, row) in orders.iter().enumerate() {
                    for (above, count) in row.iter().enumerate().filter(|(_, count)| !count.is_zero()) {
                        next[selected][above] += count * (placed - above);
                        next[(selected + 1).min(older + 1)][above + 1] += count * (above + 1);
                    }
                }
                (orders, all_orders) = (next, all_orders * (placed + 1));
            }
            if older >= home {
                orders.truncate(older + 1);
            }
        }
        orders.iter().flatten().sum::<Rational>() / all_orders
    }
}

impl Start for OnlineMin {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { threshold: threshold(setup)?, layers: Layers::empty(setup.k) })
    }
}

impl Distribution for OnlineMin {
    fn serve(&mut self, page: Page) -> Rational {
        let mass = self.layers.position(page).map_or(Rational::ZERO, |home| self.mass_in(home));
        self.layers.request_or_forgive(page, Some(self.threshold));
        (1 - mass) * page.weight()
    }

    fn law(&self) -> Option<Law<Cache>> {
        let caches = self.layers.valid_caches();
        let chances = caches.iter().map(|cache| self.chance_of(cache)).collect_vec();
        Some(Law::from_weighted(caches.into_iter().zip(chances)))
    }

    fn law_size(&self) -> f64 {
        self.layers.most_valid_caches()
    }

    fn marginals(&self) -> Marginals {
        let masses = self.layers.oldest_first().iter().enumerate().map(|(home, layer)| (layer, self.mass_in(home)));
        masses.flat_map(|(layer, mass)| layer.iter().map(move |page| (page, mass.clone()))).collect()
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        self.layers.notes()
    }
}

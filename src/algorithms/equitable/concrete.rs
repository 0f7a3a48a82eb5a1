//! The behaviour algorithm of Lemma 3, which keeps its cache in a random order as Theorem 3 describes.

use itertools::Itertools;

use super::reset_threshold;
use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Coins, Concrete, Fetched, Layers, Page, PageSet, Setup, Start};

/// EQUITABLE on one real cache. It forgives as OnlineMin does if it has a threshold.
pub struct ConcreteEquitable {
    threshold: Option<usize>,
    layers: Layers,
    /// The cache, in an order in which the random process may have drawn it.
    order: Vec<Page>,
}

impl ConcreteEquitable {
    /// The last place whose page the request can replace so that the cache is valid. The layers are up to date.
    fn victim(&self) -> usize {
        let homes = self.order.iter().map(|&page| self.layers.position(page)).collect_vec();
        // The j oldest layers have room for j pages. The victim is among the first few that are over.
        let first_overfull = homes.iter().sorted().enumerate().find(|&(before, &home)| home < Some(before));
        let (_, limit) = first_overfull.expect("k pages do not fit k − 1 layers");
        homes.iter().rposition(|home| home <= limit).expect("the limit is one of them")
    }

    /// Puts the requested page back in the order. Among the pages that the process can draw at each point it is one
    /// like any other, so each place gets the share of the process's probability that its order has.
    fn reinsert(&mut self, page: Page, coins: &mut dyn Coins) {
        let home = |&held: &Page| self.layers.position(held).expect("the cache is valid");
        let mut homes = self.order.iter().map(home).collect_vec();
        let mut sizes = self.layers.oldest_first().iter().map(PageSet::len).collect_vec();
        sizes.pop();
        let mut place = 0;
        while !sizes.is_empty() && coins.weighted(&[Rational::ONE, sizes.iter().sum::<usize>().into()]) == 1 {
            let drawn = homes[place];
            let left = sizes.remove(drawn) - 1;
            drawn.checked_sub(1).into_iter().for_each(|older| sizes[older] += left);
            place += 1;
            homes[place..].iter_mut().filter(|home| **home >= drawn).for_each(|home| *home -= 1);
        }
        self.order.insert(place, page);
    }
}

impl Start for ConcreteEquitable {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { threshold: setup.forgiveness()?, layers: Layers::empty(setup.k), order: Vec::new() })
    }
}

impl Concrete for ConcreteEquitable {
    type Snapshot = (Layers, Vec<Page>);

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        self.layers.request_or_forgive(page, self.threshold);
        let held = self.order.iter().position(|&held| held == page);
        if let Some(place) = held.or_else(|| (self.order.len() == self.layers.k()).then(|| self.victim())) {
            self.order.remove(place);
        }
        self.reinsert(page, coins);
        if held.is_some() { Fetched::NOTHING } else { Fetched::page(page) }
    }

    fn cache(&self) -> Cache {
        self.order.iter().copied().collect()
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.layers.clone(), self.order.clone())
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        (self.layers, self.order) = snapshot.clone();
    }
}

/// The behaviour algorithm with the paper's own forgiveness.
pub struct ConcreteResetting {
    threshold: usize,
    inner: ConcreteEquitable,
}

impl Start for ConcreteResetting {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { threshold: reset_threshold(setup)?, inner: ConcreteEquitable::start(&Setup::new(setup.k))? })
    }
}

impl Concrete for ConcreteResetting {
    type Snapshot = (Layers, Vec<Page>);

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        let fetched = self.inner.serve(page, coins);
        let ConcreteEquitable { layers, order, .. } = &mut self.inner;
        if layers.support_size() == self.threshold {
            *layers = Layers::from_oldest_first(order.iter().map(|&held| PageSet::from_iter([held])).collect());
            // On a cone the process draws every order equally often.
            for last in 1..order.len() {
                order.swap(last, coins.below(last + 1));
            }
        }
        fetched
    }

    fn cache(&self) -> Cache {
        self.inner.cache()
    }

    fn snapshot(&self) -> Self::Snapshot {
        self.inner.snapshot()
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        self.inner.restore(snapshot);
    }
}

//! EQUITABLE as a function of the offset function, under each rule of forgiveness.

use itertools::Itertools;

use super::{process, reset_threshold};
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Layers, Marginals, Page, PageSet, Setup, Start};
use crate::{Error, Result};

/// The random process passes through at least 2^k sets.
const LARGEST_K: usize = 16;

fn empty_layers(setup: &Setup) -> Result<Layers> {
    if setup.k > LARGEST_K {
        return Err(Error::input(format!(
            "EQUITABLE's exact law takes k up to {LARGEST_K}; `onlinemin` has the same law until either forgives"
        )));
    }
    Ok(Layers::empty(setup.k))
}

/// The stable algorithm, which forgives as OnlineMin does if it has a threshold.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Equitable {
    threshold: Option<usize>,
    layers: Layers,
}
crate::symmetric!(Equitable { threshold, layers });

impl Start for Equitable {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { threshold: setup.forgiveness()?, layers: empty_layers(setup)? })
    }
}

impl Distribution for Equitable {
    fn serve(&mut self, page: Page) -> Rational {
        let cost = (1 - process::mass(&self.layers, page)) * page.weight();
        self.layers.request_or_forgive(page, self.threshold);
        cost
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(process::law(&self.layers))
    }

    fn law_size(&self) -> f64 {
        self.layers.most_valid_caches()
    }

    fn marginals(&self) -> Marginals {
        process::marginals(&self.layers)
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        self.layers.notes()
    }
}

/// With the paper's own forgiveness the offset function comes to depend on the cache, so it is random too.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Resetting {
    threshold: usize,
    layers: Law<Layers>,
}
crate::symmetric!(Resetting { threshold, layers });

/// The cone on a cache. Every order of its layers is the same function, and no name may decide among them.
fn cone(cache: &Cache) -> Law<Layers> {
    let singletons = cache.iter().map(|page| PageSet::from_iter([page]));
    Law::uniform(singletons.permutations(cache.len()).map(Layers::from_oldest_first))
}

impl Start for Resetting {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { layers: Law::certain(empty_layers(setup)?), threshold: reset_threshold(setup)? })
    }
}

impl Distribution for Resetting {
    fn serve(&mut self, page: Page) -> Rational {
        let cost = self.layers.expectation(|layers| 1 - process::mass(layers, page)) * page.weight();
        self.layers = self.layers.and_then(|layers| match layers.after(page) {
            next if next.support_size() == self.threshold => process::law(&next).and_then(cone),
            next => Law::certain(next),
        });
        cost
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(self.layers.and_then(process::law))
    }

    fn law_size(&self) -> f64 {
        self.layers.iter().map(|(layers, _)| layers.most_valid_caches()).sum()
    }

    fn marginals(&self) -> Marginals {
        let mut marginals = Marginals::new();
        for (layers, chance) in self.layers.iter() {
            for (page, mass) in process::marginals(layers) {
                *marginals.entry(page).or_default() += mass * chance;
            }
        }
        marginals
    }
}

//! RANDOM as a Markov chain on caches.

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Page, Setup, Start};

/// The law of the cache. Every page ever requested keeps some mass, so the states are infinite.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Random {
    k: usize,
    law: Law<Cache>,
}
crate::symmetric!(Random { k, law });

impl Start for Random {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, law: Law::certain(Cache::new()) })
    }
}

impl Distribution for Random {
    fn serve(&mut self, page: Page) -> Rational {
        let missed = 1 - self.law.mass(page);
        self.law = self.law.and_then(|cache| Law::uniform(cache.ways_to_hold(page, self.k)));
        missed * page.weight()
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(self.law.clone())
    }
}

//! Flush-when-full as a specification: the cache is the pages of the current phase.

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Page, Setup, Start};

/// The distinct pages of the current phase, a longest run with at most k of them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fwf {
    k: usize,
    phase: Cache,
}
crate::symmetric!(Fwf { k, phase });

impl Start for Fwf {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, phase: Cache::new() })
    }
}

impl Distribution for Fwf {
    fn serve(&mut self, page: Page) -> Rational {
        let new = self.phase.insert(page);
        if self.phase.len() > self.k {
            self.phase = Cache::from_iter([page]);
        }
        if new { page.weight().into() } else { Rational::ZERO }
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::certain(self.phase.clone()))
    }
}

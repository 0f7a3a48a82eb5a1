//! FIFO as a specification: the cache is the last k pages that missed.

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Page, Setup, Start};

/// The cached pages, newest first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fifo {
    k: usize,
    pages: Vec<Page>,
}
crate::symmetric!(Fifo { k, pages });

impl Start for Fifo {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, pages: Vec::new() })
    }
}

impl Distribution for Fifo {
    fn serve(&mut self, page: Page) -> Rational {
        if self.pages.contains(&page) {
            return Rational::ZERO;
        }
        self.pages.insert(0, page);
        self.pages.truncate(self.k);
        page.weight().into()
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::certain(self.pages.iter().copied().collect()))
    }
}

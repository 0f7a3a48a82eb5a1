//! SIEVE as a specification, on a plain list with an index for the hand.

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Page, Setup, Start};

/// The cached pages with their bits, oldest first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sieve {
    k: usize,
    pages: Vec<(Page, bool)>,
    hand: usize,
}
crate::symmetric!(Sieve { k, pages, hand });

impl Start for Sieve {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, pages: Vec::new(), hand: 0 })
    }
}

impl Distribution for Sieve {
    fn serve(&mut self, page: Page) -> Rational {
        if let Some((_, bit)) = self.pages.iter_mut().find(|(cached, _)| *cached == page) {
            *bit = true;
            return Rational::ZERO;
        }
        if self.pages.len() == self.k {
            while self.pages[self.hand].1 {
                self.pages[self.hand].1 = false;
                self.hand = (self.hand + 1) % self.k;
            }
            self.pages.remove(self.hand);
            if self.hand == self.pages.len() {
                self.hand = 0;
            }
        }
        self.pages.push((page, false));
        page.weight().into()
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::certain(self.pages.iter().map(|&(page, _)| page).collect()))
    }
}

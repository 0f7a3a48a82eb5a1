//! MARK's law in closed form, in the colours of Chrobak and Noga.

use crate::Result;
use crate::exact::Rational;
use crate::exact::ratio;
use crate::paging::{Cache, Distribution, Law, Marginals, Page, PageSet, Probability, Setup, Start};

/// The cache holds every amber page, and a uniformly random set of blue pages in the remaining slots.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Mark {
    k: usize,
    /// The marked pages.
    amber: PageSet,
    /// The last phase's pages that this phase has not requested; none once k pages are amber.
    blue: PageSet,
}
crate::symmetric!(Mark { k, amber, blue });

impl Mark {
    /// An empty cache of `k` pages.
    pub fn new(k: usize) -> Self {
        Self { k, amber: PageSet::new(), blue: PageSet::new() }
    }

    /// The marked pages.
    pub fn amber(&self) -> &PageSet {
        &self.amber
    }

    /// The last phase's pages that are not marked.
    pub fn blue(&self) -> &PageSet {
        &self.blue
    }

    /// The probability that the page is cached.
    pub fn mass(&self, page: Page) -> Probability {
        if self.amber.contains(page) {
            Rational::ONE
        } else if self.blue.contains(page) {
            ratio(self.k - self.amber.len(), self.blue.len())
        } else {
            Rational::ZERO
        }
    }

    fn blue_slots(&self) -> usize {
        self.blue.len().min(self.k - self.amber.len())
    }
}

impl Start for Mark {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self::new(setup.k))
    }
}

impl Distribution for Mark {
    fn serve(&mut self, page: Page) -> Rational {
        if self.amber.contains(page) {
            return Rational::ZERO;
        }
        let cost = (1 - self.mass(page)) * page.weight();
        if self.amber.len() == self.k {
            self.blue = std::mem::take(&mut self.amber);
        }
        self.blue.remove(page);
        self.amber.insert(page);
        if self.amber.len() == self.k {
            self.blue = PageSet::new();
        }
        cost
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::uniform(self.blue.subsets(self.blue_slots()).map(|kept| kept.union(&self.amber))))
    }

    fn law_size(&self) -> f64 {
        self.blue.count_subsets(self.blue_slots())
    }

    fn marginals(&self) -> Marginals {
        self.amber.iter().chain(self.blue.iter()).map(|page| (page, self.mass(page))).collect()
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        vec![("marked", self.amber.len().to_string()), ("unmarked", self.blue.len().to_string())]
    }
}

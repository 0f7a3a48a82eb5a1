//! Bit-MRU as a specification.

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Page, PageSet, Setup, Start};

/// The filled slots in order, and the pages whose bit is set.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BitMru {
    k: usize,
    slots: Vec<Page>,
    recent: PageSet,
}
crate::symmetric!(BitMru { k, slots, recent });

impl Start for BitMru {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, slots: Vec::new(), recent: PageSet::new() })
    }
}

impl Distribution for BitMru {
    fn serve(&mut self, page: Page) -> Rational {
        let hit = self.slots.contains(&page);
        if !hit && self.slots.len() < self.k {
            self.slots.push(page);
        } else if !hit {
            let first_clear = self.slots.iter().position(|&cached| !self.recent.contains(cached)).unwrap_or(0);
            self.slots[first_clear] = page;
        }
        self.recent.insert(page);
        if self.recent.len() >= self.k {
            self.recent = PageSet::from_iter([page]);
        }
        if hit { Rational::ZERO } else { page.weight().into() }
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::certain(self.slots.iter().copied().collect()))
    }
}

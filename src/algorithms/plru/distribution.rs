//! Tree pseudo-LRU as a specification with no bits: the tree is kept turned so that every pointer points left.

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Page, Setup, Start};

/// The slots from left to right; the leftmost is the next victim.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Plru {
    slots: Vec<Option<Page>>,
}
crate::symmetric!(Plru { slots });

/// Turns each subtree that holds the accessed slot so that the slot lies in its right half.
fn access(tree: &mut [Option<Page>], slot: usize) {
    let half = tree.len() / 2;
    if half > 0 {
        if slot < half {
            tree.rotate_left(half);
        }
        access(&mut tree[half..], slot % half);
    }
}

impl Start for Plru {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { slots: vec![None; super::slot_count(setup.k)?] })
    }
}

impl Distribution for Plru {
    fn serve(&mut self, page: Page) -> Rational {
        let hit = self.slots.iter().position(|&slot| slot == Some(page));
        let slot = hit.or_else(|| self.slots.iter().position(Option::is_none)).unwrap_or(0);
        self.slots[slot] = Some(page);
        access(&mut self.slots, slot);
        if hit.is_some() { Rational::ZERO } else { page.weight().into() }
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(Law::certain(self.slots.iter().flatten().copied().collect()))
    }
}

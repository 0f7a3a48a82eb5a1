//! OFMA as a specification.

use crate::algorithms::multi_size::foresight::distribution::{EvictionRule, Foreseeing};
use crate::algorithms::multi_size::{bits_of, capacity, class_count, class_of};
use crate::paging::{Page, Setup, Start};
use crate::{Result, symmetric};

/// OFMA on a known sequence.
pub type Ofma = Foreseeing<TwoPerClass>;

/// OFMA's rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TwoPerClass {
    k: u64,
}
symmetric!(TwoPerClass { k });

impl Start for TwoPerClass {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: capacity(setup)? })
    }
}

impl EvictionRule for TwoPerClass {
    fn evictions(&mut self, nearest_first: &[Page]) -> Vec<Page> {
        if bits_of(nearest_first.iter().copied()) <= self.k {
            return Vec::new();
        }
        let last_two = |class| nearest_first.iter().rev().copied().filter(move |&page| class_of(page) == class).take(2);
        (0..class_count(self.k)).flat_map(last_two).collect()
    }
}

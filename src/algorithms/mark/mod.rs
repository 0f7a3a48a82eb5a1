//! Randomized Marking (MARK), from Fiat et al., "Competitive Paging Algorithms".

mod concrete;
mod distribution;

pub use concrete::ConcreteMark;
pub use distribution::Mark;

use super::Algorithm;

/// The registry entry.
pub static ALGORITHM: Algorithm = Algorithm {
    randomized: true,
    ..Algorithm::of::<ConcreteMark, Mark>("mark", "Randomized Marking: evicts a uniformly random unmarked page")
};

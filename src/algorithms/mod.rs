//! The algorithms. Each has a concrete form and a distribution form, and the two share no logic.

pub mod bansal;
pub mod bansal_rounded;
pub mod bit_mru;
pub mod clock;
pub mod containers;
mod entry;
pub mod equitable;
pub mod fifo;
pub mod fwf;
pub mod lru;
pub mod mark;
pub mod multi_size;
pub mod onlinemin;
pub mod opt;
pub mod partition;
pub mod plru;
pub mod randcache;
pub mod random;
pub mod sieve;
#[cfg(test)]
mod tests;

pub use entry::{Algorithm, Setting};
pub use mark::Mark;

use crate::{Error, Result};

/// The registry: every algorithm that the commands know by name.
pub static ALGORITHMS: &[&Algorithm] = &[
    &opt::ALGORITHM,
    &lru::ALGORITHM,
    &fifo::ALGORITHM,
    &fwf::ALGORITHM,
    &clock::ALGORITHM,
    &clock::SET_ON_LOAD,
    &sieve::ALGORITHM,
    &plru::ALGORITHM,
    &bit_mru::ALGORITHM,
    &random::ALGORITHM,
    &mark::ALGORITHM,
    // Chrobak and Noga; Moruz and Negoescu
    &equitable::ALGORITHM,
    &equitable::RESETTING,
    &partition::ALGORITHM,
    &onlinemin::ALGORITHM,
    // Bansal
    &bansal::ALGORITHM,
    &bansal_rounded::ALGORITHM,
    // Irani, two weights
    &randcache::ALGORITHM,
    // Irani, multi-size pages
    &multi_size::ofma::ALGORITHM,
    &multi_size::obma::ALGORITHM,
    &multi_size::obma::PRINTED,
    &multi_size::rfma::ALGORITHM,
    &multi_size::rca::ALGORITHM,
    &multi_size::fmdd::ALGORITHM,
];

/// The algorithm with this name or alias.
pub fn find(name: &str) -> Result<&'static Algorithm> {
    let known = || ALGORITHMS.iter().flat_map(|algorithm| algorithm.names());
    let named = |algorithm: &&Algorithm| algorithm.names().any(|known| known.eq_ignore_ascii_case(name));
    let unknown = || Error::unknown("algorithm", name, known(), "`check list --algorithms` shows them all.");
    ALGORITHMS.iter().copied().find(named).ok_or_else(unknown)
}

//! Audits the theory of randomized paging in exact arithmetic.

// Only the items exported below are promised. The hidden modules are open so that the `check` command, the
// tests and the benchmarks can reach them.
#[doc(hidden)]
pub mod algorithms;
#[doc(hidden)]
#[path = "../checks/mod.rs"]
pub mod checks;
mod error;
#[doc(hidden)]
pub mod exact;
mod files;
#[doc(hidden)]
pub mod paging;
#[doc(hidden)]
pub mod ratio;
#[doc(hidden)]
pub mod report;
#[doc(hidden)]
pub mod search;
#[cfg(test)]
mod testing;
#[doc(hidden)]
pub mod trace;

pub use error::{Error, Result};
#[doc(inline)]
pub use exact::{Rational, Real, harmonic, ln};
#[doc(inline)]
pub use paging::{Cache, Coins, Law, Page, PageSet, Probability, Seeded, Symmetric};
#[doc(inline)]
pub use search::{Limits, Verdict};

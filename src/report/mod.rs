//! Results as JSON, text and files.

mod claim;
mod cost;
mod expectation;
mod file;
mod table;

pub use claim::{CheckResult, ClaimResult, Measure};
pub use cost::{CostResult, CostStep};
pub use expectation::ExpectationResult;
pub use file::{Document, write_atomically};
pub use table::Table;

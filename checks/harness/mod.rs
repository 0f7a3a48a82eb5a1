//! How a claim is declared, swept over parameters, and run.

mod biased;
mod claim;
mod job;
mod parameters;
#[allow(unused_imports, reason = "a prelude offers more than is taken")]
pub mod prelude;
mod ratios;
mod sweep;

pub use claim::{Claim, Expect, Mutant};
pub use job::Job;
pub use parameters::{Parameter, Parameters};
pub use sweep::{Plan, Request, Values, plan};

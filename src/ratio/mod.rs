//! Competitive ratios: the greatest cycle ratio in the graph of (algorithm state, offline cache), with certificates.

mod certificate;
mod certify;
mod contest;
mod lap;
mod long_laps;
mod machine;
mod product;
mod solution;
mod solver;
mod sums;
mod verify;

pub use certificate::Certificate;
pub use contest::{Contest, Problem};
pub use lap::Lap;
pub use solution::{Drawing, Solution, Value, solve};
pub use sums::{SumBound, bound_sums};
pub use verify::{Verified, verify};

//! Everything that a claim file usually needs.

pub use itertools::{Itertools, iproduct};

pub use super::biased::{BIASED, lift};
pub use super::{Claim, Expect, Job, Mutant, Parameter, Parameters};
pub use crate::Result;
pub use crate::exact::{Curve, Interval, Rational, Real, harmonic, ln, ratio};
pub use crate::paging::{AnyDistribution, Cache, Distribution, Layers, Page, PageSet, Setup, Start, letters};
pub use crate::search::{Audit, Finding, Turn};

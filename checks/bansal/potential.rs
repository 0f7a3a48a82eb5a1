//! The function f and the potential Φ of section 2, as exact functions of p.

use super::census::Census;
use crate::checks::harness::prelude::*;

/// ln(1/(1 − p)) up to p = 1 − 1/k, and pk − k + 1 + ln k from there on.
pub fn f(k: usize) -> Curve {
    Curve::ln_of_gap(1).times(-1).until(&(1 - ratio(1, k)), Curve::line(ln(k) + 1 - k, k))
}

/// The potential of one page in each of the sets that only the online cache holds.
pub struct Potential {
    pub u_on: Curve,
    pub m_on: Curve,
}

pub const NO_CONSTANT: Mutant =
    Mutant { name: "no-constant", what: "a page of M_on lacks the term 1 + ln k", at: "k=2" };
pub const NO_F: Mutant = Mutant { name: "no-f", what: "a page of M_on lacks the term f(p)", at: "k=3" };

impl Potential {
    /// Section 2's potential, or the job's mutant of it.
    pub fn new(job: &Job) -> Self {
        let (constant, f) = (Curve::line(1 + ln(job.k()), 0), f(job.k()));
        let m_on = match job.mutant.map(|mutant| mutant.name) {
            Some("no-constant") => f.clone(),
            Some("no-f") => constant,
            _ => constant.plus(&f),
        };
        Self { u_on: f, m_on }
    }

    /// The share of the offline cache's pages: each has 1 minus its mass.
    pub fn of_offline(census: Census) -> Curve {
        Curve::line(1, -1).times(census.u_both).plus(&Curve::line(census.off_only, 0))
    }

    /// The share of U_on ∪ M_on.
    pub fn of_online_only(&self, census: Census) -> Curve {
        self.m_on.times(census.m_on).plus(&self.u_on.times(census.u_on))
    }

    /// Φ.
    pub fn total(&self, census: Census) -> Curve {
        Self::of_offline(census).plus(&self.of_online_only(census))
    }
}

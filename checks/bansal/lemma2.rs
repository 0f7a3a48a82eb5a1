//! Lemma 2: one offline eviction raises the potential by at most 2 ln k + 2.

use super::census::{Census, ON_CENSUSES};
use super::potential::Potential;
use crate::checks::harness::prelude::*;

pub static CLAIM: Claim = Claim {
    id: "bansal/lemma2",
    statement: "When the offline cache evicts a page, Φ rises by at most 2 ln k + 2.",
    encoding: ON_CENSUSES,
    defaults: &["k=1..6"],
    deep: &["k=7..12"],
    optional: &[Parameter::H],
    mutants: &[Mutant { name: "smaller-constant", what: "the bound is lowered by 1/1000", at: "k=2" }],
    check,
    ..Claim::CASES
};

/// The census after each kind of eviction that is possible.
fn offline_evictions(at: Census) -> impl Iterator<Item = Census> {
    let from_m_both = at.m_both.checked_sub(1).map(|m_both| Census { m_both, m_on: at.m_on + 1, ..at });
    let from_u_both = at.u_both.checked_sub(1).map(|u_both| Census { u_both, u_on: at.u_on + 1, ..at });
    let from_off_only = at.off_only.checked_sub(1).map(|off_only| Census { off_only, ..at });
    [from_m_both, from_u_both, from_off_only].into_iter().flatten()
}

fn check(job: &Job) -> Result<Finding> {
    let (k, phi) = (job.k(), Potential::new(job));
    let shortfall = if job.is("smaller-constant") { ratio(1, 1000) } else { Rational::ZERO };
    let bound = Curve::line(2 * ln(k) + 2 - shortfall, 0);
    job.on_cases(Census::all(k, job.h()), |&at, audit| {
        for after in offline_evictions(at) {
            audit.note("after", || after);
            audit.at_most_throughout(
                "ΔΦ ≤ 2 ln k + 2",
                &phi.total(after).minus(&phi.total(at)),
                &bound,
                &at.fitting(k),
            );
        }
    })
}

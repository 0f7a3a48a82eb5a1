//! The claims: a folder for each paper, and a file for each statement.

mod bansal;
mod chrobak_noga;
mod harness;
mod multi_size;
mod onlinemin;
mod twins;
mod two_weights;

pub use harness::{Claim, Expect, Job, Mutant, Parameter, Parameters, Plan, Request, Values, plan};
use itertools::Itertools;

use crate::{Error, Result};

/// A paper, or another group of claims.
pub struct Paper {
    /// The first part of its claims' ids.
    pub id: &'static str,
    /// Authors and title.
    pub citation: &'static str,
    /// Its claims, in lists that follow its sections.
    pub sections: &'static [&'static [&'static Claim]],
}

impl Paper {
    /// Its claims in order.
    pub fn claims(&self) -> impl Iterator<Item = &'static Claim> + use<> {
        self.sections.iter().flat_map(|section| section.iter().copied())
    }
}

/// Every paper, in the order in which a shared label runs them.
pub static PAPERS: &[&Paper] =
    &[&bansal::PAPER, &chrobak_noga::PAPER, &onlinemin::PAPER, &two_weights::PAPER, &multi_size::PAPER, &twins::PAPER];

/// Every claim.
pub fn catalogue() -> impl Iterator<Item = &'static Claim> {
    PAPERS.iter().flat_map(|paper| paper.claims())
}

/// The claims that these words name: an id, a label, an alias, a paper, or `all`.
pub fn select(words: &[impl AsRef<str>]) -> Result<Vec<&'static Claim>> {
    let mut selected = Vec::new();
    for word in words.iter().map(AsRef::as_ref) {
        let before = selected.len();
        selected.extend(catalogue().filter(|claim| claim.names().any(|name| name.eq_ignore_ascii_case(word))));
        if selected.len() == before {
            return Err(Error::unknown(
                "claim",
                word,
                catalogue().flat_map(Claim::names),
                "`check list` shows them all.",
            ));
        }
    }
    Ok(selected.into_iter().unique_by(|claim| claim.id).collect())
}

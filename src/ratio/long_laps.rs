//! A lower bound for an algorithm whose law never returns to an earlier one, such as RANDOM.
//!
//! The lap requests a few new pages, and then circles many times through pages that fit the offline cache. The law
//! only tends to a limit, but the concrete states are finite. Whichever of them the algorithm is in, its expected cost
//! a few laps later is at least the least such cost over all of them, and so is the cost of every later lap.

use itertools::Itertools;

use super::contest::Contest;
use super::lap::{Lap, bare_name};
use crate::Result;
use crate::exact::Rational;
use crate::paging::{AnyDistribution, Distribution, Page, Renaming};
use crate::search::Limits;

const MOST_CONCRETE_STATES: usize = 200;
const LAPS_TO_SETTLE: usize = 3;
const ROUNDS_PER_SLOT: usize = 5;
/// The exact cost has hundreds of digits, so it is rounded down to this many parts.
const PARTS: u32 = 1000;

/// The best such lap, if the concrete states are few enough.
pub fn best_long_lap(contest: &Contest, limits: &Limits) -> Result<Option<Lap>> {
    let problem = &contest.problem;
    // Enough new pages to overflow the online cache, on k + 1 pages in all if that can be done.
    let new = problem.k - problem.h + 1;
    let kept = problem.h - 1;
    let pages = problem.k + 1;
    let page = |id: usize| Page::new(id as u32, problem.weights[0]);
    // The pages that are not kept take turns: each lap leaves out the one with which the last lap ended.
    let pairs = (kept..pages).map(|id| (page(id), page(kept + (id - kept + new) % (new + 1)))).collect_vec();
    let back = Renaming::from_pairs(pairs.iter().map(|(from, to)| (to.id(), from.id())));
    let round = (0..kept).chain([kept + new - 1]);
    let rounds = std::iter::repeat_n(round, if kept == 0 { 0 } else { ROUNDS_PER_SLOT * problem.k }).flatten();
    let lap = (kept..kept + new).chain(rounds).map(page).collect_vec();

    // Renaming the state backwards lets every lap use the same names.
    let run = |state: &mut AnyDistribution| {
        let cost: Rational = lap.iter().map(|&page| state.serve(page)).sum();
        *state = back.apply(state);
        limits.check().map(|()| cost)
    };
    let mut states = vec![contest.lifted.clone()];
    let mut least: Option<Rational> = None;
    let mut visited = 0;
    while let Some(mut state) = states.get(visited).cloned() {
        run(&mut state)?;
        let reached = state.certainties();
        if reached.is_empty() || states.len() + reached.len() > MOST_CONCRETE_STATES {
            return Ok(None);
        }
        states = states.into_iter().chain(reached).unique().collect();
        let cost = (1..LAPS_TO_SETTLE).try_fold(Rational::ZERO, |_, _| run(&mut state))?;
        least = least.into_iter().chain([cost]).min();
        visited += 1;
    }
    Ok(least.map(|cost| Lap {
        prefix: Vec::new(),
        cycle: lap.iter().map(Page::to_string).collect(),
        renaming: pairs.into_iter().map(|(from, to)| (bare_name(from), bare_name(to))).collect(),
        cost: (cost * PARTS).floor() / PARTS,
        opponent_cost: Rational::from(new) * problem.weights[0],
        offline_evictions: Vec::new(),
        steps: Vec::new(),
    }))
}

//! Checks a certificate against the algorithm itself. It uses no search, no canonical form and no solver.
//!
//! It trusts num-rational; the algorithm's distribution form; that a state lists, renames and compares its pages
//! faithfully; and that the algorithm treats all page names alike. It trusts nothing in the file.

use std::collections::{BTreeSet, HashMap};

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use serde::Serialize;

use super::certificate::{Certificate, Move, State};
use super::contest::{Contest, Players, Problem};
use super::lap::Lap;
use super::solution::Value;
use crate::exact::Rational;
use crate::paging::{Distribution, Model, Page, Renaming, Sequence, pages_of};

/// The reason for a rejection.
type Checked<T> = Result<T, String>;

macro_rules! require {
    ($condition:expr, $($reason:tt)*) => {
        let met: bool = $condition;
        if !met {
            return Err(format!($($reason)*));
        }
    };
}

/// What a valid certificate proves.
#[derive(Clone, Debug, Serialize)]
pub struct Verified {
    /// The competitive ratio, from above and from below.
    pub ratio: Value,
    /// A constant with cost ≤ ratio · opponent's cost + constant on every input.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub additive_constant: Option<Rational>,
    /// The potentials that were checked.
    pub states: usize,
    /// The inequalities that were checked.
    pub inequalities: usize,
}

/// Checks both bounds, or gives the reason why the certificate proves nothing about this contest.
pub fn verify(certificate: &Certificate, contest: &Contest) -> Result<Verified, String> {
    let Certificate { problem, ratio, additive_constant, witness, states, .. } = certificate;
    require!(*problem == contest.problem, "it is about {problem}, not {}", contest.problem);
    require!(pages_of(&contest.start).is_empty(), "the algorithm does not start with an empty cache");
    let (cost, budget) = run_lap(witness.as_ref().ok_or("it has no worst input")?, contest)?;
    let mut verified = Verified { ratio: ratio.clone(), additive_constant: None, states: 0, inequalities: 0 };
    let Value::Finite(ratio) = ratio else {
        require!(
            budget.is_zero() && cost.is_positive(),
            "the lap costs {cost} against {budget}, which is not unbounded"
        );
        return Ok(verified);
    };
    let ratio = ratio.to_big();
    require!(
        budget.is_positive() && cost == &ratio * &budget,
        "the lap costs {cost} against {budget}, not {ratio} times as much"
    );

    let potentials: Vec<Potentials<'_>> = states.iter().map(potentials_of).collect::<Checked<_>>()?;
    let empty = vec![0; if problem.against.is_some() { 0 } else { problem.weights.len() }];
    let start = potentials.first().and_then(|first| first.get(&empty[..])).ok_or("the start has no potential")?;
    require!(
        additive_constant.as_ref().map(Rational::to_big).as_ref() == Some(start),
        "the constant is not the start's potential, {start}"
    );
    let mut players = vec![None; states.len()];
    players[0] = Some(contest.start.clone());
    for index in 0..states.len() {
        let at = |reason: String| format!("state {index}: {reason}");
        let requests = follow_moves(index, states, &mut players, problem).map_err(at)?;
        for (counts, _) in &states[index].potentials {
            let at = |reason: String| at(format!("offline cache {counts:?}: {reason}"));
            verified.inequalities +=
                check_potential(index, counts, &requests, states, &potentials, &ratio, problem).map_err(at)?;
            verified.states += 1;
        }
    }
    Ok(Verified { additive_constant: additive_constant.clone(), ..verified })
}

/// The costs of one request to the algorithm and to its online rival.
fn serve((algorithm, rival): &mut Players, page: Page) -> Checked<(BigRational, BigRational)> {
    let costs =
        (algorithm.serve(page).to_big(), rival.as_mut().map(|rival| rival.serve(page)).unwrap_or_default().to_big());
    let defect = algorithm.defect().or_else(|| rival.as_ref()?.defect());
    defect.map_or(Ok(costs), |defect| Err(format!("the algorithm breaks the rules: {defect}")))
}

/// The lower bound. If one lap leads to the renamed state, every later lap costs both sides the same again.
fn run_lap(lap: &Lap, contest: &Contest) -> Checked<(BigRational, BigRational)> {
    let problem = &contest.problem;
    let words = [&lap.prefix[..], &lap.cycle].concat();
    let input = Sequence::parse(&words, Model::Weighted).map_err(|error| format!("the worst input: {error}"))?;
    let offered = |page: &Page| problem.weights.contains(&page.weight()) && input.unit == Rational::ONE;
    require!(
        input.requests.len() == words.len() && input.requests.iter().all(offered),
        "the worst input has a request that is not on offer"
    );
    require!(problem.pages.is_none_or(|pages| input.names.len() <= pages), "the worst input has too many pages");
    require!(lap.offline_evictions.len() == words.len(), "the offline evictions do not match the requests");
    let page = |name: &String| {
        input
            .requests
            .iter()
            .copied()
            .find(|&page| input.name(page) == name)
            .ok_or(format!("`{name}` is never requested"))
    };
    let pairs: Vec<(Page, Page)> =
        lap.renaming.iter().map(|(from, to)| Ok((page(from)?, page(to)?))).collect::<Checked<_>>()?;
    let (sources, images): (BTreeSet<Page>, BTreeSet<Page>) = pairs.iter().copied().unzip();
    require!(
        sources == images && pairs.iter().all(|(from, to)| from.weight() == to.weight()),
        "the renaming is not a permutation that keeps weights"
    );

    let mut state = (contest.start.clone(), BTreeSet::new());
    let mut before_lap = state.clone();
    let (mut cost, mut budget) = (BigRational::zero(), BigRational::zero());
    for (done, (&request, evicted)) in input.requests.iter().zip(&lap.offline_evictions).enumerate() {
        if done == lap.prefix.len() {
            (before_lap, cost, budget) = (state.clone(), Zero::zero(), Zero::zero());
        }
        let (players, offline) = &mut state;
        let (paid, rival_paid) = serve(players, request)?;
        (cost, budget) = (cost + paid, budget + rival_paid);
        if let Some(name) = evicted {
            require!(offline.remove(&page(name)?), "the offline cache evicts `{name}`, which it does not hold");
        }
        if problem.against.is_none() && offline.insert(request) {
            budget += BigRational::from_integer(request.weight().into());
        }
        require!(offline.len() <= problem.h, "the offline cache overflows at request {}", done + 1);
    }
    let renaming = Renaming::from_pairs(pairs.iter().map(|(from, to)| (from.id(), to.id())));
    require!(
        !lap.cycle.is_empty() && renaming.apply(&before_lap) == state,
        "the lap does not end in the renamed state"
    );
    require!(
        (&cost, &budget) == (&lap.cost.to_big(), &lap.opponent_cost.to_big()),
        "the lap costs {cost} against {budget}, not what is stated"
    );
    Ok((cost, budget))
}

type Potentials<'a> = HashMap<&'a [u32], BigRational>;

fn potentials_of(state: &State) -> Checked<Potentials<'_>> {
    let potentials: Potentials<'_> =
        state.potentials.iter().map(|(counts, value)| (&counts[..], value.to_big())).collect();
    require!(potentials.len() == state.potentials.len(), "an offline cache is listed twice");
    Ok(potentials)
}

/// A request to the first page of a block, or to a new page. A *slot* is a block, or the new pages of one weight.
struct Request {
    weight: u32,
    /// How many pages its slot has, if finitely many.
    slot_size: Option<usize>,
    cost: BigRational,
    rival_cost: BigRational,
    to: usize,
    /// The slot of the next state that the requested page lands in.
    lands_in: usize,
    /// Likewise for the other pages of each slot.
    others_land_in: Vec<usize>,
}

/// Recomputes each kind of request from one state, and checks that it leads to the state that the file names.
fn follow_moves(
    index: usize,
    states: &[State],
    players: &mut [Option<Players>],
    problem: &Problem,
) -> Checked<Vec<Request>> {
    let State { blocks, moves, .. } = &states[index];
    let here = players[index].clone().ok_or("no earlier state leads to it")?;
    // By induction the pages of a state are named 0, 1, …, so the next name is a new page.
    let pages: Vec<Page> = pages_of(&here).iter().collect();
    let mut listed = blocks.concat();
    listed.sort_unstable();
    require!(
        listed.into_iter().eq(pages.iter().map(|page| page.id())) && !blocks.contains(&Vec::new()),
        "its blocks are not a partition of its pages"
    );
    let blocks: Vec<Vec<Page>> =
        blocks.iter().map(|block| block.iter().map(|&id| pages[id as usize]).collect()).collect();
    for block in &blocks {
        let alike =
            |&other: &Page| other.weight() == block[0].weight() && Renaming::swap(block[0], other).apply(&here) == here;
        require!(block[1..].iter().all(alike), "the pages {block:?} are not interchangeable");
    }
    let unused = problem.pages.map(|all| all.saturating_sub(pages.len()));
    let new_pages = problem
        .weights
        .iter()
        .filter(|_| unused != Some(0))
        .map(|&weight| (Page::new(pages.len() as u32, weight), unused));
    let kinds: Vec<_> = blocks.iter().map(|block| (block[0], Some(block.len()))).chain(new_pages).collect();
    require!(kinds.len() == moves.len(), "it has {} moves and needs {}", moves.len(), kinds.len());

    let mut requests = Vec::new();
    for ((page, slot_size), Move { to, names }) in kinds.into_iter().zip(moves) {
        let mut next = here.clone();
        let (cost, rival_cost) = serve(&mut next, page)?;
        let mut sorted = names.clone();
        sorted.sort_unstable();
        require!(
            sorted.into_iter().eq(pages_of(&next).iter().map(Page::id)),
            "the move on {page} does not name the pages that remain"
        );
        let next = Renaming::from_pairs(names.iter().copied().zip(0..)).apply(&next);
        let known = players.get_mut(*to).ok_or(format!("the move on {page} leaves the listed states"))?;
        require!(*known.get_or_insert_with(|| next.clone()) == next, "the move on {page} does not lead to state {to}");

        // The next state's blocks are checked when its turn comes.
        let next_blocks = &states[*to].blocks;
        let forgotten =
            |weight: u32| next_blocks.len() + problem.weights.iter().filter(|&&lighter| lighter < weight).count();
        let slot_after = |old: Page| {
            let renamed = names.iter().position(|&name| name == old.id());
            renamed
                .and_then(|id| next_blocks.iter().position(|block| block.contains(&(id as u32))))
                .unwrap_or(forgotten(old.weight()))
        };
        let mut others_land_in = Vec::new();
        for block in &blocks {
            let slots: BTreeSet<usize> =
                block.iter().filter(|&&other| other != page).map(|&other| slot_after(other)).collect();
            require!(slots.len() <= 1, "the move on {page} splits the block {block:?}");
            others_land_in.push(slots.first().copied().unwrap_or(0));
        }
        others_land_in.extend(problem.weights.iter().map(|&weight| forgotten(weight)));
        requests.push(Request {
            weight: page.weight(),
            slot_size,
            cost,
            rival_cost,
            to: *to,
            lands_in: slot_after(page),
            others_land_in,
        });
    }
    Ok(requests)
}

/// Each way to serve a request to a slot: the counts of the other offline pages afterwards, and whether it missed.
fn offline_responses(counts: &[u32], slot: usize, slot_size: Option<usize>, h: usize) -> Vec<(Vec<u32>, bool)> {
    let without =
        |slot: usize| counts.iter().enumerate().map(|(other, &count)| count - u32::from(other == slot)).collect();
    let mut responses = Vec::new();
    if counts[slot] > 0 {
        responses.push((without(slot), false));
    }
    if slot_size.is_none_or(|size| (counts[slot] as usize) < size) {
        if counts.iter().map(|&count| count as usize).sum::<usize>() < h {
            responses.push((counts.to_vec(), true));
        } else {
            responses
                .extend((0..counts.len()).filter(|&victim| counts[victim] > 0).map(|victim| (without(victim), true)));
        }
    }
    responses
}

/// The upper bound at one node: Φ ≥ 0, and cost + ΔΦ ≤ ratio · budget on every move, which must lead to a listed node.
/// Φ must also be no larger than these force, so that no single value can be changed unnoticed.
fn check_potential(
    index: usize,
    counts: &[u32],
    requests: &[Request],
    states: &[State],
    potentials: &[Potentials<'_>],
    ratio: &BigRational,
    problem: &Problem,
) -> Checked<usize> {
    let slots =
        |state: usize| if problem.against.is_some() { 0 } else { states[state].blocks.len() + problem.weights.len() };
    require!(counts.len() == slots(index), "it has the wrong number of counts");
    let mut sizes = states[index].blocks.iter().map(Vec::len).zip(counts);
    let held: u64 = counts.iter().copied().map(u64::from).sum();
    require!(held <= problem.h as u64 && sizes.all(|(size, &count)| count as usize <= size), "it holds too many pages");
    let potential = &potentials[index][counts];
    require!(!potential.is_negative(), "its potential is negative");
    let (mut forced, mut inequalities) = (potential.is_zero(), 0);
    for (slot, request) in requests.iter().enumerate() {
        let mut successors = Vec::new();
        if problem.against.is_some() {
            successors.push((Vec::new(), request.rival_cost.clone()));
        } else {
            for (others, missed) in offline_responses(counts, slot, request.slot_size, problem.h) {
                let mut next = vec![0; slots(request.to)];
                others.iter().zip(&request.others_land_in).for_each(|(count, &slot)| next[slot] += count);
                next[request.lands_in] += 1;
                successors.push((next, BigRational::from_integer((request.weight * u32::from(missed)).into())));
            }
        }
        for (next, budget) in successors {
            let after = potentials[request.to].get(&next[..]);
            let after = after.ok_or_else(|| {
                format!("the states are not closed: state {} lacks the offline cache {next:?}", request.to)
            })?;
            let (left, right) = (&request.cost + after, ratio * budget + potential);
            require!(
                left <= right,
                "on move {slot}, cost + Φ after = {left} exceeds ratio · budget + Φ before = {right}"
            );
            forced |= left == right && (request.to, &next[..]) != (index, counts);
            inequalities += 1;
        }
    }
    require!(forced, "its potential {potential} is larger than its moves need");
    Ok(inequalities)
}

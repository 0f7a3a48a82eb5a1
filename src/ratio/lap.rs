//! The worst input in real page names: a prefix, a lap, and the renaming that gives the next lap.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use super::contest::Players;
use super::machine::{Machine, serve, successor};
use super::product::Offline;
use crate::exact::Rational;
use crate::paging::{Cache, Page, PageSet, Renaming};
use crate::search::{Charges, Step, blocks};
use crate::{Error, Result};

/// An input that can be repeated for ever: the prefix, the lap, the renamed lap, and so on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lap {
    /// The requests before the first lap.
    pub prefix: Vec<String>,
    /// The requests of the first lap.
    pub cycle: Vec<String>,
    /// A permutation of page names that turns each lap into the next. A page that it omits keeps its name.
    pub renaming: BTreeMap<String, String>,
    /// The algorithm's expected cost on each lap; for a lower bound, at least this from some lap on.
    pub cost: Rational,
    /// The opponent's cost on each lap.
    pub opponent_cost: Rational,
    /// For each request of the prefix and then the lap, the page that the offline cache evicts.
    #[serde(default)]
    pub offline_evictions: Vec<Option<String>>,
    /// Each of those requests with its costs, the potential and the cache distribution.
    #[serde(skip)]
    pub steps: Vec<Step>,
}

impl Lap {
    /// The prefix, and then this many laps.
    pub fn unroll(&self, laps: usize) -> Vec<String> {
        let rename = |request: &String| {
            let (name, weight) = request.split_at(request.find(':').unwrap_or(request.len()));
            format!("{}{weight}", self.renaming.get(name).map_or(name, String::as_str))
        };
        let cycles = std::iter::successors(Some(self.cycle.clone()), |lap| Some(lap.iter().map(rename).collect()));
        self.prefix.iter().cloned().chain(cycles.take(laps).flatten()).collect()
    }
}

/// A page's name without its weight.
pub fn bare_name(page: Page) -> String {
    Page::unit(page.id()).to_string()
}

/// Runs the players and an offline cache on real names while following moves of the product graph.
#[derive(Clone)]
pub struct Runner<'a> {
    machine: &'a Machine<'a>,
    /// The canonical state, and the real page behind each of its pages.
    reduced: Players,
    real: Vec<Page>,
    players: Players,
    offline: Cache,
    used: Vec<Page>,
    requests: Vec<Page>,
    evictions: Vec<Option<Page>>,
    steps: Vec<Step>,
    total: Charges,
}

fn diverged() -> Error {
    Error::Internal("the worst input behaves differently on real page names".into())
}

impl<'a> Runner<'a> {
    /// The players must start with no page.
    pub fn new(machine: &'a Machine<'a>) -> Self {
        let (reduced, players) = (machine.contest.start.clone(), machine.contest.start.clone());
        let (real, offline, used, requests, evictions, steps, total) = Default::default();
        Self { machine, reduced, real, players, offline, used, requests, evictions, steps, total }
    }

    /// The real pages of each slot that exist so far.
    fn slots(&self) -> Vec<Vec<Page>> {
        let remembered =
            blocks(&self.reduced).into_iter().map(|block| block.iter().map(|page| self.real[page.index()]).collect());
        let forgotten = |&weight: &u32| {
            self.used.iter().copied().filter(|page| page.weight() == weight && !self.real.contains(page)).collect()
        };
        remembered.chain(self.machine.contest.problem.weights.iter().map(forgotten)).collect()
    }

    /// Makes one move; `potential` is that of the node where it ends.
    pub fn play(&mut self, slot: usize, response: Offline, potential: Option<Rational>) -> Result<()> {
        let (slots, reduced) = (self.slots(), self.machine.requests(&blocks(&self.reduced))[slot]);
        let held = matches!(response, Offline::Hits);
        let page = slots[slot].iter().copied().find(|&page| self.offline.contains(page) == held).unwrap_or_else(|| {
            self.used.push(Page::new(self.used.len() as u32, reduced.weight()));
            self.used[self.used.len() - 1]
        });
        // The reduced move requests the first page of its block, which is as good as any other.
        match self.real.iter().position(|&known| known == page) {
            Some(place) => self.real.swap(place, reduced.index()),
            None => self.real.push(page),
        }
        let (next, _, former) = successor(&self.reduced, reduced);
        (self.reduced, self.real) = (next, former.iter().map(|page| self.real[page.index()]).collect());

        let mut charges = serve(&mut self.players, page);
        let evicted = match response {
            Offline::Evicts(victim) => slots[victim].iter().copied().find(|&page| self.offline.remove(page)),
            _ => None,
        };
        if !matches!(response, Offline::Absent) && self.offline.insert(page) {
            charges.budget = page.weight().into();
        }
        let to_real = Renaming::from_pairs((0..).zip(self.real.iter().map(|page| page.id())));
        if to_real.apply(&self.reduced) != self.players || self.offline.len() > self.machine.contest.problem.h {
            return Err(diverged());
        }

        let offline = (!self.offline.is_empty()).then(|| format!("{:?}", self.offline));
        let notes = [
            ("cost", Some(charges.cost.to_string())),
            ("opponent", Some(charges.budget.to_string())),
            ("offline", offline),
            ("Φ", potential.map(|value| value.to_string())),
        ];
        let notes = notes.into_iter().filter_map(|(name, value)| Some((name.to_owned(), value?))).collect();
        let mut step = Step { request: Some(page.to_string()), notes, ..Step::default() };
        step.picture(&self.players.0);
        self.steps.push(step);
        self.requests.push(page);
        self.evictions.push(evicted);
        self.total.cost += charges.cost;
        self.total.budget += charges.budget;
        Ok(())
    }

    /// The lap from an earlier moment of this run until now. The state must have come back up to renaming.
    pub fn lap_since(&self, start: &Self) -> Result<Lap> {
        // Both moments must rank the same set of pages.
        let start = Self { used: self.used.clone(), ..start.clone() };
        let groups = |at: &Self| {
            let split = |slot: Vec<Page>| {
                let slot = PageSet::from_iter(slot);
                [slot.intersection(&at.offline), slot.difference(&at.offline)]
            };
            at.slots().into_iter().flat_map(split).collect_vec()
        };
        // A page that is in the same group at both moments keeps its name.
        let pairs = groups(&start).into_iter().zip(groups(self)).flat_map(|(before, after)| {
            before.difference(&after).iter().zip(after.difference(&before).iter()).collect_vec()
        });
        let pairs = pairs.collect_vec();
        let renaming = Renaming::from_pairs(pairs.iter().map(|(from, to)| (from.id(), to.id())));
        let is_permutation =
            self.used.iter().map(|&page| renaming.of(page)).collect::<PageSet>() == self.used.iter().copied().collect();
        if !is_permutation
            || renaming.apply(&start.players) != self.players
            || renaming.apply(&start.offline) != self.offline
        {
            return Err(diverged());
        }
        let (prefix, cycle) = self.requests.split_at(start.requests.len());
        let names = |pages: &[Page]| pages.iter().map(Page::to_string).collect();
        Ok(Lap {
            prefix: names(prefix),
            cycle: names(cycle),
            renaming: pairs.into_iter().map(|(from, to)| (bare_name(from), bare_name(to))).collect(),
            cost: &self.total.cost - &start.total.cost,
            opponent_cost: &self.total.budget - &start.total.budget,
            offline_evictions: self.evictions.iter().map(|evicted| evicted.map(bare_name)).collect(),
            steps: self.steps.clone(),
        })
    }
}

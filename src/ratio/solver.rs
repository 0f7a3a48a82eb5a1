//! The greatest cycle ratio of a graph, and the potential that proves it, by policy iteration in scaled integers.
//!
//! For a trial ratio ρ an edge weighs cost − ρ·budget. Each node follows one edge or stops, and switches whenever
//! another choice gives a heavier path. A cycle that forms this way has positive weight, so its ratio is a better
//! trial. When no node switches, the path weights are the least potential for ρ. Nothing is rounded.

use std::collections::VecDeque;
use std::ops::Range;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};
use rayon::prelude::*;

use crate::Result;
use crate::exact::{Rational, ratio};
use crate::search::{Charges, Limits};

/// A graph in compressed rows. No budget may be negative.
#[derive(Clone, Copy)]
pub struct Edges<'a> {
    pub offsets: &'a [usize],
    pub targets: &'a [u32],
    /// Each edge's index in `charges`.
    pub labels: &'a [u32],
    pub charges: &'a [Charges],
}

impl Edges<'_> {
    pub fn nodes(&self) -> usize {
        self.offsets.len() - 1
    }

    pub fn out_of(&self, node: usize) -> Range<usize> {
        self.offsets[node]..self.offsets[node + 1]
    }

    pub fn source(&self, edge: usize) -> usize {
        self.offsets.partition_point(|&begin| begin <= edge) - 1
    }

    pub fn charges_of(&self, edge: usize) -> &Charges {
        &self.charges[self.labels[edge] as usize]
    }

    /// The ratio of a cycle; `None` if it has no budget.
    fn ratio_of(&self, cycle: &[usize]) -> Option<Rational> {
        let budget: Rational = cycle.iter().map(|&edge| &self.charges_of(edge).budget).sum();
        budget.is_positive().then(|| cycle.iter().map(|&edge| &self.charges_of(edge).cost).sum::<Rational>() / budget)
    }

    /// A short cycle of `allowed` edges through one of the `pivot` edges of a cycle that is itself allowed.
    fn shorten(
        &self,
        cycle: Vec<usize>,
        pivot: impl Fn(&Charges) -> bool,
        allowed: impl Fn(usize, usize) -> bool,
    ) -> Vec<usize> {
        const PIVOTS_TRIED: usize = 3;
        let through = |&first: &usize| {
            let (from, goal) = (self.targets[first] as usize, self.source(first));
            let mut arrival = vec![usize::MAX; self.nodes()];
            let mut queue = VecDeque::from([from]);
            arrival[from] = first;
            while arrival[goal] == usize::MAX {
                let node = queue.pop_front()?;
                for edge in self.out_of(node) {
                    let next = self.targets[edge] as usize;
                    if arrival[next] == usize::MAX && allowed(node, edge) {
                        arrival[next] = edge;
                        queue.push_back(next);
                    }
                }
            }
            let backwards =
                std::iter::successors(Some(arrival[goal]), |&edge| (edge != first).then(|| arrival[self.source(edge)]));
            Some(backwards.collect::<Vec<_>>().into_iter().rev().collect::<Vec<_>>())
        };
        let pivots = cycle.iter().filter(|&&edge| pivot(self.charges_of(edge))).take(PIVOTS_TRIED);
        let mut best = pivots.filter_map(through).min_by_key(Vec::len).unwrap_or(cycle);
        // Nodes are in breadth-first order, so the earliest has the shortest prefix.
        let earliest = (0..best.len()).min_by_key(|&place| best[place]).unwrap_or(0);
        best.rotate_left(earliest);
        best
    }
}

/// What the solver finds.
pub enum Answer {
    /// A cycle with a cost and no budget.
    Unbounded { cycle: Vec<usize> },
    Bounded {
        ratio: Rational,
        /// A cycle with that ratio; empty if no cycle is above the floor.
        cycle: Vec<usize>,
        /// For each node, the greatest cost − ratio·budget of a path from it, the empty path included.
        potential: Box<dyn Fn(usize) -> Rational + Send + Sync>,
    },
}

/// An integer type whose values are kept small enough that two of them always add up.
trait Scaled: Clone + Ord + Default + Into<BigInt> + Send + Sync + 'static {
    fn narrow(value: &BigInt) -> Option<Self>;
    fn plus(&self, other: &Self) -> Self;
    fn has_room(&self) -> bool;
}

macro_rules! scaled {
    ($($Integer:ty, $convert:ident);*) => {$(
        impl Scaled for $Integer {
            fn narrow(value: &BigInt) -> Option<Self> {
                value.$convert().filter(Self::has_room)
            }

            #[inline]
            fn plus(&self, other: &Self) -> Self {
                self + other
            }

            #[inline]
            fn has_room(&self) -> bool {
                (Self::MIN / 2..=Self::MAX / 2).contains(self)
            }
        }
    )*};
}
scaled!(i64, to_i64; i128, to_i128);

impl Scaled for BigInt {
    fn narrow(value: &BigInt) -> Option<Self> {
        Some(value.clone())
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn has_room(&self) -> bool {
        true
    }
}

/// A node's choice. The edge's head and label are copied in, so following the policy touches nothing else.
#[derive(Clone, Copy)]
struct Choice {
    next: u32,
    label: u32,
    /// The edge's position among the node's own.
    ordinal: u32,
}

const STOP: Choice = Choice { next: u32::MAX, label: 0, ordinal: 0 };

/// Why the iteration at one trial ratio ended.
enum Halt {
    Cycles(Vec<Vec<usize>>),
    Overflow,
    Done(Answer),
}

struct Solver<'a> {
    graph: Edges<'a>,
    limits: &'a Limits,
    policy: Vec<Choice>,
    ratio: Rational,
    cycle: Vec<usize>,
}

/// The least ratio, not below `floor`, at which no cycle has cost − ratio·budget above 0.
pub fn greatest_cycle_ratio(graph: Edges<'_>, floor: Rational, limits: &Limits) -> Result<Answer> {
    let mut solver = Solver { graph, limits, policy: vec![STOP; graph.nodes()], ratio: floor, cycle: Vec::new() };
    let mut width = 0;
    loop {
        let halt = match width {
            0 => solver.iterate::<i64>(),
            1 => solver.iterate::<i128>(),
            _ => solver.iterate::<BigInt>(),
        };
        match halt? {
            Halt::Done(answer) => return Ok(answer),
            Halt::Overflow => width += 1,
            Halt::Cycles(cycles) => {
                width = 0;
                for cycle in cycles {
                    match graph.ratio_of(&cycle) {
                        Some(ratio) if ratio > solver.ratio => (solver.ratio, solver.cycle) = (ratio, cycle),
                        Some(_) => {}
                        None => {
                            let free = |_, edge| {
                                graph.charges_of(edge).budget.is_zero() && !graph.charges_of(edge).cost.is_negative()
                            };
                            return Ok(Answer::Unbounded {
                                cycle: graph.shorten(
                                    cycle,
                                    |charges| charges.cost.is_positive() && charges.budget.is_zero(),
                                    free,
                                ),
                            });
                        }
                    }
                }
            }
        }
    }
}

impl Solver<'_> {
    fn iterate<N: Scaled>(&mut self) -> Result<Halt> {
        let exact: Vec<_> =
            self.graph.charges.iter().map(|edge| (&edge.cost - &self.ratio * &edge.budget).to_big()).collect();
        let scale = exact.iter().fold(BigInt::from(1), |all, weight| all.lcm(weight.denom())).abs();
        let Some(weights) = exact
            .iter()
            .map(|weight| N::narrow(&(weight.numer() * (&scale / weight.denom()))))
            .collect::<Option<Vec<N>>>()
        else {
            return Ok(Halt::Overflow);
        };
        let mut values = vec![N::default(); self.policy.len()];
        loop {
            self.limits.check()?;
            if let Some(halt) = self.evaluate(&weights, &mut values) {
                return Ok(halt);
            }
            if !self.improve(&weights, &values) {
                break;
            }
        }
        let graph = self.graph;
        let tight = |node: usize, edge: usize| {
            values[node] == weights[graph.labels[edge] as usize].plus(&values[graph.targets[edge] as usize])
        };
        let cycle = graph.shorten(std::mem::take(&mut self.cycle), |charges| charges.budget.is_positive(), tight);
        let potential = Box::new(move |node: usize| ratio(values[node].clone().into(), scale.clone()));
        Ok(Halt::Done(Answer::Bounded { ratio: self.ratio.clone(), cycle, potential }))
    }

    /// Gives each node the weight of its path. Any cycles are cut open and returned instead.
    fn evaluate<N: Scaled>(&mut self, weights: &[N], values: &mut [N]) -> Option<Halt> {
        #[derive(Clone, Copy, PartialEq)]
        enum Mark {
            New,
            OnPath,
            Valued,
        }
        let mut marks = vec![Mark::New; values.len()];
        let (mut path, mut cycles, mut overflow) = (Vec::new(), Vec::new(), false);
        for first in (0..values.len()).rev() {
            let mut node = first;
            while marks.get(node) == Some(&Mark::New) {
                marks[node] = Mark::OnPath;
                path.push(node);
                node = self.policy[node].next as usize;
            }
            if marks.get(node) == Some(&Mark::OnPath) {
                let on_cycle = path.iter().skip_while(|&&earlier| earlier != node);
                cycles.push(on_cycle.map(|&at| self.graph.offsets[at] + self.policy[at].ordinal as usize).collect());
                self.policy[path[path.len() - 1]] = STOP;
            }
            while let Some(node) = path.pop() {
                let Choice { next, label, .. } = self.policy[node];
                let value =
                    values.get(next as usize).map(|rest| weights[label as usize].plus(rest)).unwrap_or_default();
                overflow |= !value.has_room();
                (values[node], marks[node]) = (if overflow { N::default() } else { value }, Mark::Valued);
            }
        }
        if cycles.is_empty() { overflow.then_some(Halt::Overflow) } else { Some(Halt::Cycles(cycles)) }
    }

    /// Switches every node that has a strictly better choice, and says whether any did.
    fn improve<N: Scaled>(&mut self, weights: &[N], values: &[N]) -> bool {
        let graph = self.graph;
        let switch = |(node, choice): (usize, &mut Choice)| {
            let (mut best, mut switched) = (values[node].clone(), false);
            if best < N::default() {
                (best, *choice, switched) = (N::default(), STOP, true);
            }
            let edges = graph.targets[graph.out_of(node)].iter().zip(&graph.labels[graph.out_of(node)]);
            for (ordinal, (&next, &label)) in edges.enumerate() {
                let value = weights[label as usize].plus(&values[next as usize]);
                if value > best {
                    (best, *choice, switched) = (value, Choice { next, label, ordinal: ordinal as u32 }, true);
                }
            }
            switched
        };
        self.policy.par_iter_mut().enumerate().with_min_len(4096).map(switch).reduce(|| false, |a, b| a | b)
    }
}

#[cfg(test)]
mod tests {
    use itertools::Itertools;
    use proptest::prelude::*;

    use super::*;

    /// The greatest ratio over all simple cycles, or `None` if one is unbounded.
    fn by_listing(graph: Edges<'_>, path: &mut Vec<usize>, first: usize, node: usize) -> Option<Rational> {
        let mut best = Rational::ZERO;
        for edge in graph.out_of(node) {
            let next = graph.targets[edge] as usize;
            let seen = path.iter().any(|&earlier| graph.targets[earlier] as usize == next);
            path.push(edge);
            if next == first {
                let costs = path.iter().map(|&edge| &graph.charges_of(edge).cost).sum::<Rational>().is_positive();
                best = best.max(graph.ratio_of(path).or((!costs).then_some(Rational::ZERO))?);
            } else if !seen {
                best = best.max(by_listing(graph, path, first, next)?);
            }
            path.pop();
        }
        Some(best)
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1500))]

        #[test]
        fn the_solver_agrees_with_listing_every_cycle(
            rows in prop::collection::vec(prop::collection::vec((0u32..6, -3i32..9, 1u32..5, 0u32..4), 0..4), 6),
            doublings in prop::sample::select(vec![0u32, 56, 60, 122, 200]),
        ) {
            let size = Rational::from(BigInt::from(1) << doublings);
            let offsets = [0].into_iter().chain(rows.iter().scan(0, |end, row| { *end += row.len(); Some(*end) })).collect_vec();
            let (targets, charges): (Vec<u32>, Vec<Charges>) = rows.concat().into_iter()
                .map(|(next, cost, parts, budget)| (next, Charges { cost: ratio(cost, parts) * &size, budget: budget.into() }))
                .unzip();
            let labels = (0..targets.len() as u32).collect_vec();
            let graph = Edges { offsets: &offsets, targets: &targets, labels: &labels, charges: &charges };
            let listed = (0..6).map(|node| by_listing(graph, &mut Vec::new(), node, node)).collect::<Option<Vec<_>>>();
            let closes = |cycle: &[usize]| cycle.iter().circular_tuple_windows().all(|(&a, &b)| targets[a] as usize == graph.source(b));
            match greatest_cycle_ratio(graph, Rational::ZERO, &Limits::default()).unwrap() {
                Answer::Unbounded { cycle } => {
                    prop_assert!(listed.is_none() && closes(&cycle) && graph.ratio_of(&cycle).is_none());
                    prop_assert!(cycle.iter().map(|&edge| &charges[edge].cost).sum::<Rational>().is_positive());
                }
                Answer::Bounded { ratio, cycle, potential } => {
                    prop_assert_eq!(listed.and_then(|ratios| ratios.into_iter().max()), Some(ratio.clone()));
                    prop_assert!(closes(&cycle) && graph.ratio_of(&cycle).unwrap_or_default() == ratio);
                    for node in 0..6 {
                        let via = |edge: usize| &charges[edge].cost - &ratio * &charges[edge].budget + potential(targets[edge] as usize);
                        prop_assert_eq!(graph.out_of(node).map(via).fold(Rational::ZERO, Rational::max), potential(node));
                    }
                }
            }
        }
    }
}

//! The graph of (players' state, offline cache). It is large, so a node is 16 bytes and a move is a few additions.
//!
//! Pages of one block are interchangeable, so the offline cache is just a count for each *slot*: each block, and
//! then, for each weight, the pages that the algorithm does not remember. The counts are bit fields of one integer.

use std::ops::ControlFlow;

use rayon::prelude::*;
use smallvec::SmallVec;

use super::machine::{ChargeTable, Machine, depends_on_names, successor};
use crate::paging::Page;
use crate::search::{Charges, Exploration, Limits, Space, blocks};
use crate::{Error, Result};

const COUNT_BITS: u32 = 96;

/// The players' state in the top 32 bits, and the counts below.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(u128);

impl Node {
    pub const START: Self = Self(0);

    pub fn state(self) -> usize {
        (self.0 >> COUNT_BITS) as usize
    }
}

/// One bit field.
#[derive(Clone, Copy)]
struct Slot {
    /// The number of pages that it has.
    size: u32,
    shift: u32,
    mask: u32,
}

/// A request to the slot with the same index.
struct Transition {
    /// The next node, if the offline cache were empty.
    empty: u128,
    /// For each slot, what one of its other pages adds to the next node.
    units: Box<[u128]>,
    /// What the requested page adds.
    requested: u128,
    /// The edge's label if the offline cache hits, and if it misses.
    labels: [u32; 2],
}

/// What the offline cache does.
#[derive(Clone, Copy)]
pub enum Offline {
    /// There is none: the opponent is an online rival.
    Absent,
    Hits,
    Fills,
    Evicts(usize),
}

pub struct Product {
    /// 0 against an online rival.
    h: u32,
    slots: Vec<Box<[Slot]>>,
    transitions: Vec<Box<[Transition]>>,
    pub charges: Vec<Charges>,
}

fn layout(machine: &Machine<'_>, blocks: &[Vec<Page>]) -> Result<Box<[Slot]>> {
    let problem = &machine.contest.problem;
    let remembered: usize = blocks.iter().map(Vec::len).sum();
    let forgotten = problem.pages.map_or(usize::MAX, |pages| pages - remembered);
    let mut shift = 0;
    let slot = |size: usize| {
        let size = u32::try_from(size).unwrap_or(u32::MAX);
        let bits = u32::BITS - size.min(problem.h as u32).leading_zeros();
        shift += bits;
        if shift > COUNT_BITS {
            return Err(Error::input(
                "the algorithm tells too many pages apart for an exact ratio; lower --k or give --pages",
            ));
        }
        Ok(Slot { size, shift: shift - bits, mask: (1 << bits) - 1 })
    };
    blocks.iter().map(Vec::len).chain(problem.weights.iter().map(|_| forgotten)).map(slot).collect()
}

impl Product {
    pub fn new(machine: &Machine<'_>, found: &Exploration<Machine<'_>>, limits: &Limits) -> Result<Self> {
        let problem = &machine.contest.problem;
        let edges = |state: usize| found.offsets[state]..found.offsets[state + 1];
        let empty = |edge: usize| u128::from(found.targets[edge]) << COUNT_BITS;
        if problem.against.is_some() {
            let transition = |edge| Transition {
                empty: empty(edge),
                units: [].into(),
                requested: 0,
                labels: [found.labels[edge]; 2],
            };
            let transitions = (0..found.nodes.len()).map(|state| edges(state).map(transition).collect()).collect();
            return Ok(Self {
                h: 0,
                slots: vec![[].into(); found.nodes.len()],
                transitions,
                charges: machine.charges.to_vec(),
            });
        }
        let checked = |state: usize| if state.is_multiple_of(64) { limits.check() } else { Ok(()) };
        let states = || (0..found.nodes.len()).into_par_iter();
        let blocks: Vec<_> =
            states().map(|state| checked(state).map(|()| blocks(&found.nodes[state]))).collect::<Result<_>>()?;
        let slots: Vec<_> = blocks.par_iter().map(|blocks| layout(machine, blocks)).collect::<Result<_>>()?;
        let table = ChargeTable::default();
        let transition = |state: usize, edge: usize, request: Page| {
            let target = found.targets[edge] as usize;
            let (_, charges, former) = successor(&found.nodes[state], request);
            let forgotten =
                |weight| blocks[target].len() + problem.weights.partition_point(|&lighter| lighter < weight);
            let mut slot_after = vec![None; blocks[state].iter().map(Vec::len).sum::<usize>() + 1];
            for (slot, block) in blocks[target].iter().enumerate() {
                block.iter().for_each(|page| slot_after[former[page.index()].index()] = Some(slot));
            }
            let unit = |slot: usize| 1 << slots[target][slot].shift;
            let unit_of = |page: Page| unit(slot_after[page.index()].unwrap_or_else(|| forgotten(page.weight())));
            let common_unit = |block: &Vec<Page>| {
                let mut others = block.iter().filter(|&&page| page != request).map(|&page| unit_of(page));
                let first = others.next().unwrap_or(0);
                if others.all(|other| other == first) { Ok(first) } else { Err(depends_on_names()) }
            };
            let unremembered = problem.weights.iter().map(|&weight| Ok(unit(forgotten(weight))));
            let units = blocks[state].iter().map(common_unit).chain(unremembered).collect::<Result<_>>()?;
            let labels =
                [0, request.weight()].map(|budget| table.number(&Charges { budget: budget.into(), ..charges.clone() }));
            Ok(Transition { empty: empty(edge), units, requested: unit_of(request), labels })
        };
        let transitions_of = |state: usize| {
            checked(state)?;
            edges(state)
                .zip(machine.requests(&blocks[state]))
                .map(|(edge, request)| transition(state, edge, request))
                .collect()
        };
        let transitions = states().map(transitions_of).collect::<Result<_>>()?;
        Ok(Self { h: problem.h as u32, slots, transitions, charges: table.to_vec() })
    }

    /// How many pages of each slot the offline cache holds.
    #[inline]
    pub fn counts(&self, node: Node) -> SmallVec<[u32; 24]> {
        self.slots[node.state()].iter().map(|slot| (node.0 >> slot.shift) as u32 & slot.mask).collect()
    }

    /// Visits each move in a fixed order: the requested slot, the offline response, the next node and the label.
    #[inline]
    pub fn moves(&self, node: Node, mut visit: impl FnMut(usize, Offline, Node, u32)) {
        let counts = self.counts(node);
        let full = counts.iter().sum::<u32>() == self.h;
        for (slot, transition) in self.transitions[node.state()].iter().enumerate() {
            let Transition { empty, units, requested, labels: [hit, miss] } = transition;
            if self.h == 0 {
                visit(slot, Offline::Absent, Node(*empty), *hit);
                continue;
            }
            let all =
                counts.iter().zip(units).fold(empty + requested, |sum, (&count, unit)| sum + u128::from(count) * unit);
            if counts[slot] > 0 {
                visit(slot, Offline::Hits, Node(all - units[slot]), *hit);
            }
            if counts[slot] == self.slots[node.state()][slot].size {
                continue;
            }
            if !full {
                visit(slot, Offline::Fills, Node(all), *miss);
                continue;
            }
            for (victim, _) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
                visit(slot, Offline::Evicts(victim), Node(all - units[victim]), *miss);
            }
        }
    }
}

impl Space for Product {
    type Node = Node;
    type Label = u32;
    type Tally = ();

    fn expand(&self, node: &Node, _: usize, _: usize, (): &mut (), edges: &mut Vec<(Node, u32)>) -> ControlFlow<()> {
        self.moves(*node, |_, _, next, label| edges.push((next, label)));
        ControlFlow::Continue(())
    }

    fn keeps_edges(&self) -> bool {
        true
    }
}

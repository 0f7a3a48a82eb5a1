//! Writes a solved contest up as a certificate.

use rayon::prelude::*;

use super::certificate::{Certificate, FORMAT, Move, State, VERSION};
use super::lap::Lap;
use super::machine::successor;
use super::solution::{Solved, Value};
use crate::search::blocks;

impl Solved<'_> {
    pub(super) fn certificate(&self, ratio: &Value, witness: &Option<Lap>) -> Certificate {
        let state = |index: usize| {
            let players = &self.states.nodes[index];
            let blocks = blocks(players);
            let step = |(request, &to): (_, &u32)| Move {
                to: to as usize,
                names: successor(players, request).2.iter().map(|page| page.id()).collect(),
            };
            let moves = self
                .machine
                .requests(&blocks)
                .into_iter()
                .zip(&self.states.targets[self.states.offsets[index]..])
                .map(step)
                .collect();
            let blocks = blocks.iter().map(|block| block.iter().map(|page| page.id()).collect()).collect();
            State { blocks, moves, potentials: Vec::new() }
        };
        // An unbounded ratio needs only its witness.
        let mut states = Vec::new();
        if let Some(potential) = self.potential {
            states = (0..self.states.nodes.len()).into_par_iter().map(state).collect();
            for (index, &node) in self.graph.nodes.iter().enumerate() {
                states[node.state()].potentials.push((self.product.counts(node).to_vec(), potential(index)));
            }
        }
        Certificate {
            format: FORMAT.into(),
            version: VERSION,
            problem: self.machine.contest.problem.clone(),
            ratio: ratio.clone(),
            additive_constant: self.potential.map(|potential| potential(0)),
            witness: witness.clone().map(|lap| Lap { steps: Vec::new(), ..lap }),
            states,
        }
    }
}

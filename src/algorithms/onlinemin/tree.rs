//! A complete binary tree over a row of slots, in which each node summarizes its stretch.
//!
//! Which child a path takes is as good as random, so the walks select without branching.

use std::hint::select_unpredictable;

/// What a node knows of its stretch.
pub trait Summary: Copy + PartialEq {
    /// That of an unused slot.
    const EMPTY: Self;

    /// That of two stretches, the earlier first.
    fn join(self, later: Self) -> Self;

    /// That of a node's parent, given the node's sibling.
    #[inline(always)]
    fn join_sibling(self, sibling: Self, is_later: bool) -> Self {
        select_unpredictable(is_later, sibling, self).join(select_unpredictable(is_later, self, sibling))
    }
}

/// Node 1 is the root, the children of n are 2n and 2n + 1, and the slots are the second half.
pub struct Tree<T> {
    nodes: Vec<T>,
    /// How many nodes have been read or written, which is the measure of time in the audit of Theorem 3.
    pub visits: u64,
}

/// Writes a node, and returns its parent with the summary that the parent should have.
#[inline(always)]
fn write<T: Summary>(nodes: &mut [T], node: usize, value: T) -> (usize, T) {
    nodes[node] = value;
    (node / 2, value.join_sibling(nodes[node ^ 1], node % 2 == 1))
}

impl<T: Summary> Default for Tree<T> {
    fn default() -> Self {
        Self { nodes: vec![T::EMPTY; 2], visits: 0 }
    }
}

impl<T: Summary> Tree<T> {
    #[inline(always)]
    fn slots(&self) -> usize {
        self.nodes.len() / 2
    }

    /// Starts again with this many slots, a power of two, and these values in the first of them.
    pub fn rebuild(&mut self, slots: usize, values: impl Iterator<Item = T>) {
        self.nodes.resize(slots, T::EMPTY);
        self.nodes.extend(values);
        self.nodes.resize(2 * slots, T::EMPTY);
        for level in (0..slots.ilog2()).rev() {
            let (above, below) = self.nodes.split_at_mut(2 << level);
            above[1 << level..]
                .iter_mut()
                .zip(below.chunks_exact(2))
                .for_each(|(node, pair)| *node = pair[0].join(pair[1]));
        }
        self.visits += self.nodes.len() as u64;
    }

    #[inline(always)]
    pub fn root(&self) -> T {
        self.nodes[1]
    }

    #[inline(always)]
    pub fn get(&self, slot: usize) -> T {
        self.nodes[self.slots() + slot]
    }

    #[inline(always)]
    pub fn set(&mut self, slot: usize, value: T) {
        self.mend(self.slots() + slot, value);
    }

    /// Sets two slots at once. Changes that cancel then stop where the two paths meet.
    #[inline(always)]
    pub fn set_both(&mut self, first: (usize, T), second: (usize, T)) {
        let (mut first, mut second) = ((self.slots() + first.0, first.1), (self.slots() + second.0, second.1));
        let (levels, nodes) = ((first.0 ^ second.0).max(1).ilog2(), &mut self.nodes[..]);
        for _ in 0..levels {
            (first, second) = (write(nodes, first.0, first.1), write(nodes, second.0, second.1));
        }
        nodes[second.0] = second.1;
        self.visits += 2 * u64::from(levels);
        let (parent, value) = write(nodes, first.0, first.1);
        self.mend(parent, value);
    }

    /// Writes a node, and its ancestors as far as they change.
    #[inline(always)]
    fn mend(&mut self, start: usize, mut value: T) {
        let (mut node, nodes) = (start, &mut self.nodes[..]);
        while node > 0 && nodes[node] != value {
            (node, value) = write(nodes, node, value);
        }
        self.visits += u64::from(node.leading_zeros() - start.leading_zeros()) + 1;
    }

    /// The summary of the slots before this one.
    #[inline(always)]
    pub fn prefix(&mut self, slot: usize) -> T {
        // One stretch for each bit of the number of slots.
        let (mut rest, mut summary, slots) = (slot, T::EMPTY, self.slots());
        self.visits += u64::from(rest.count_ones());
        while rest > 0 {
            summary = self.nodes[(slots + rest - 1) >> rest.trailing_zeros()].join(summary);
            rest &= rest - 1;
        }
        summary
    }

    /// The first slot from `from` > 0 on in which `is_here` finds what it looks for. It is shown stretches from left to
    /// right, and those that it turns down do not overlap.
    #[inline(always)]
    pub fn find_forward(&mut self, from: usize, mut is_here: impl FnMut(T) -> bool) -> Option<usize> {
        let (slots, nodes, mut visits) = (self.slots(), &self.nodes[..], 1);
        // The largest stretch that starts at a node's left end. Past the last slot that is the root.
        let widen = |node: usize| node >> node.trailing_zeros();
        let mut node = widen(slots + from);
        while node > 1 && !is_here(nodes[node]) {
            (node, visits) = (widen(node + 1), visits + 1);
        }
        let is_found = node > 1;
        while is_found && node < slots {
            (node, visits) = (2 * node + usize::from(!is_here(nodes[2 * node])), visits + 1);
        }
        self.visits += visits;
        is_found.then(|| node - slots)
    }

    /// The last slot up to `from` in which `is_here` finds what it looks for; there must be one.
    #[inline(always)]
    pub fn find_backward(&mut self, from: usize, mut is_here: impl FnMut(T) -> bool) -> usize {
        let (slots, nodes, mut visits) = (self.slots(), &self.nodes[..], 1);
        let mut node = slots + from;
        while !is_here(nodes[node]) {
            (node, visits) = ((node >> node.trailing_zeros()) - 1, visits + 1);
        }
        while node < slots {
            (node, visits) = (2 * node + usize::from(is_here(nodes[2 * node + 1])), visits + 1);
        }
        self.visits += visits;
        node - slots
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Summary for u32 {
        const EMPTY: Self = 0;

        fn join(self, later: Self) -> Self {
            self + later
        }
    }

    /// Theorem 3 bounds this count from above, so only a test of the count itself notices one that is too low.
    #[test]
    fn every_node_that_is_touched_is_counted() {
        for (marked, from) in itertools::iproduct!(0..16, 1..16) {
            let mut tree = Tree::default();
            tree.rebuild(16, std::iter::empty());
            tree.set(marked, 1u32);
            // The 32 nodes of the rebuild, the five from the slot to the root, and the look that ends the walk.
            assert_eq!(std::mem::take(&mut tree.visits), 32 + 5 + 1);
            let mut looks = 0;
            let is_here = |sum: u32| {
                looks += 1;
                sum > 0
            };
            let found =
                if marked < from { Some(tree.find_backward(from, is_here)) } else { tree.find_forward(from, is_here) };
            assert_eq!((found, std::mem::take(&mut tree.visits)), (Some(marked), looks));
            assert_eq!((tree.prefix(from), tree.visits), (u32::from(marked < from), u64::from(from.count_ones())));
        }
    }
}

//! A complete binary tree over a row of slots, in which each node summarizes its stretch.

/// What a node knows of its stretch.
pub trait Summary: Copy + PartialEq {
    /// That of an unused slot.
    const EMPTY: Self;

    /// That of two stretches, the earlier first.
    fn join(self, later: Self) -> Self;
}

/// Node 1 is the root, the children of n are 2n and 2n + 1, and the slots are the second half.
pub struct Tree<T> {
    nodes: Vec<T>,
    /// How many nodes have been read or written, which is the measure of time in the audit of Theorem 3.
    pub visits: u64,
}

impl<T: Summary> Tree<T> {
    pub fn new() -> Self {
        Self { nodes: vec![T::EMPTY; 2], visits: 0 }
    }

    pub fn slots(&self) -> usize {
        self.nodes.len() / 2
    }

    /// Starts again with this many slots, a power of two, and these values in the first of them.
    pub fn rebuild(&mut self, slots: usize, values: impl Iterator<Item = T>) {
        self.nodes.clear();
        self.nodes.resize(2 * slots, T::EMPTY);
        self.nodes[slots..].iter_mut().zip(values).for_each(|(leaf, value)| *leaf = value);
        for node in (1..slots).rev() {
            self.nodes[node] = self.nodes[2 * node].join(self.nodes[2 * node + 1]);
        }
        self.visits += self.nodes.len() as u64;
    }

    pub fn root(&self) -> T {
        self.nodes[1]
    }

    #[inline]
    pub fn get(&self, slot: usize) -> T {
        self.nodes[self.slots() + slot]
    }

    #[inline]
    pub fn set(&mut self, slot: usize, value: T) {
        let leaf = self.slots() + slot;
        self.nodes[leaf] = value;
        self.mend_above(leaf);
    }

    /// Sets two slots at once. Changes that cancel then stop where the two paths meet.
    #[inline]
    pub fn set_both(&mut self, [(first, first_value), (second, second_value)]: [(usize, T); 2]) {
        let (mut first, mut second) = (self.slots() + first, self.slots() + second);
        let (mut first_value, mut second_value) = (first_value, second_value);
        self.visits += 2 * u64::from((first ^ second).max(1).ilog2());
        while first / 2 != second / 2 {
            (self.nodes[first], self.nodes[second]) = (first_value, second_value);
            (first_value, second_value) = (self.join_children(first / 2), self.join_children(second / 2));
            (first, second) = (first / 2, second / 2);
        }
        (self.nodes[first], self.nodes[second]) = (first_value, second_value);
        self.mend_above(first);
    }

    #[inline]
    fn join_children(&self, node: usize) -> T {
        self.nodes[2 * node].join(self.nodes[2 * node + 1])
    }

    /// Brings the ancestors of a node up to date, as far as they change.
    #[inline]
    fn mend_above(&mut self, start: usize) {
        let mut node = start / 2;
        while node > 0 {
            let summary = self.join_children(node);
            if std::mem::replace(&mut self.nodes[node], summary) == summary {
                break;
            }
            node /= 2;
        }
        self.visits += u64::from(node.leading_zeros() - start.leading_zeros()) + 1;
    }

    /// The summary of the slots up to and including this one.
    #[inline]
    pub fn prefix(&mut self, slot: usize) -> T {
        let mut node = self.slots() + slot;
        let mut summary = self.nodes[node];
        self.visits += u64::from(node.ilog2());
        while node > 1 {
            let earlier = if node % 2 == 1 { self.nodes[node - 1] } else { T::EMPTY };
            (summary, node) = (earlier.join(summary), node / 2);
        }
        summary
    }

    /// The first slot from `from` on in which `is_here` finds what it looks for; there must be one. It is shown
    /// stretches from left to right, and those that it turns down do not overlap.
    #[inline]
    pub fn find_forward(&mut self, from: usize, mut is_here: impl FnMut(T) -> bool) -> usize {
        let mut node = self.slots() + from;
        while !self.visit(node, &mut is_here) {
            node = (node + 1) >> (node + 1).trailing_zeros();
        }
        while node < self.slots() {
            node = 2 * node + usize::from(!self.visit(2 * node, &mut is_here));
        }
        node - self.slots()
    }

    /// The last slot up to `from` in which `is_here` finds what it looks for; there must be one.
    #[inline]
    pub fn find_backward(&mut self, from: usize, mut is_here: impl FnMut(T) -> bool) -> usize {
        let mut node = self.slots() + from;
        while !self.visit(node, &mut is_here) {
            node = (node >> node.trailing_zeros()) - 1;
        }
        while node < self.slots() {
            node = 2 * node + usize::from(self.visit(2 * node + 1, &mut is_here));
        }
        node - self.slots()
    }

    #[inline]
    fn visit(&mut self, node: usize, is_here: &mut impl FnMut(T) -> bool) -> bool {
        self.visits += 1;
        is_here(self.nodes[node])
    }
}

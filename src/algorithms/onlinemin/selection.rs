//! The selection process of Definition 1, which is OnlineMin's specification.

use std::cmp::Reverse;

use crate::paging::{Layers, Page};

/// C₀ … C_k, each with its highest priority first: C_j is the j pages of C_{j−1} ∪ L_j with the highest priorities.
pub fn selection_sets<P: Ord>(layers: &Layers, priority: impl Fn(Page) -> P) -> Vec<Vec<Page>> {
    let mut sets = vec![Vec::new()];
    for (layer, j) in layers.oldest_first().iter().zip(1..) {
        let mut set = sets[j - 1].clone();
        set.extend(layer.iter());
        set.sort_by_key(|&page| Reverse(priority(page)));
        set.truncate(j);
        sets.push(set);
    }
    sets
}

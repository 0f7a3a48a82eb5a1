//! States up to renaming: a standard name for each page, and the requests that differ.

use smallvec::SmallVec;

use crate::paging::{Page, Renaming, Sketch, Symmetric};

/// Renames the pages 0, 1, … in the order of their roles, and returns their former names in that order.
///
/// Any renaming is sound. Pages whose roles tie without being interchangeable only cost extra states.
pub fn canonicalize(state: &mut impl Symmetric) -> SmallVec<[Page; 16]> {
    let mut roles: SmallVec<[(Page, u64); 16]> = Sketch::of(state).roles().collect();
    roles.sort_by_key(|&(page, role)| (page.weight(), role));
    if roles.iter().zip(0..).any(|((page, _), id)| page.id() != id) {
        state.rename(&Renaming::from_pairs(roles.iter().zip(0..).map(|((page, _), id)| (page.id(), id))));
    }
    roles.into_iter().map(|(page, _)| page).collect()
}

/// The state's pages in groups whose members can be exchanged without changing it. Each exchange is tested in full.
pub fn blocks<S: Symmetric>(state: &S) -> Vec<Vec<Page>> {
    let mut blocks: Vec<(u64, Vec<Page>)> = Vec::new();
    for (page, role) in Sketch::of(state).roles() {
        let alike = |(known, block): &&mut (u64, Vec<Page>)| {
            *known == role
                && block[0].weight() == page.weight()
                && Renaming::swap(block[0], page).apply(state) == *state
        };
        match blocks.iter_mut().find(alike) {
            Some((_, block)) => block.push(page),
            None => blocks.push((role, vec![page])),
        }
    }
    blocks.into_iter().map(|(_, block)| block).collect()
}

/// For each weight, one page that a canonical state with this many pages does not remember.
pub fn fresh_pages(remembered: usize, weights: &[u32]) -> impl Iterator<Item = Page> + '_ {
    weights.iter().map(move |&weight| Page::new(remembered as u32, weight))
}

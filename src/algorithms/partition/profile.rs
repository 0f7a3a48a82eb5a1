//! Caches up to the symmetry of one request.
//!
//! The laws before and after a request both treat the pages of a cell alike. So the transport distance between
//! them is that between the laws of their profiles, which are far fewer than the caches.

use itertools::Itertools;

use crate::exact::Transport;
use crate::paging::{Law, Layers, Page, PageSet};

/// How many pages of each cell a cache holds.
pub type Profile = Vec<usize>;

/// The requested page alone, and the other pages of the support by layer and weight.
pub fn cells(layers: &Layers, request: Page) -> Vec<PageSet> {
    let by_weight = |layer: &PageSet| {
        let others = layer.without(request);
        let weights = others.iter().map(Page::weight).sorted().dedup();
        weights.map(|weight| others.filter(|page| page.weight() == weight)).collect_vec()
    };
    [PageSet::from_iter([request])].into_iter().chain(layers.oldest_first().iter().flat_map(by_weight)).collect()
}

/// The layer of each cell; `None` outside the support.
pub fn homes(cells: &[PageSet], layers: &Layers) -> Vec<Option<usize>> {
    cells.iter().map(|cell| layers.position(cell.iter().next()?)).collect()
}

/// A cheapest plan between two laws of profiles, when each fetch costs the page's weight.
pub fn transport(cells: &[PageSet], before: &Law<Profile>, after: &Law<Profile>) -> Transport {
    let weights = cells.iter().map(|cell| cell.weight() / cell.len() as u64).collect_vec();
    before.transport(after, |old, new| {
        itertools::izip!(old, new, &weights).map(|(&old, new, weight)| new.saturating_sub(old) as u64 * weight).sum()
    })
}

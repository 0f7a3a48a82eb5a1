//! The random process that defines EQUITABLE: draw a page of the support uniformly, request it, and go on until
//! the cache is full.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::exact::Rational;
use crate::paging::{Cache, Law, Layers, Marginals, Page, PageSet, Probability};

/// S(ω^X) − X: the pages that can be drawn after those of X.
pub fn candidates(layers: &Layers, drawn: impl IntoIterator<Item = Page>) -> PageSet {
    let (mut layers, mut count) = (layers.clone(), 0);
    for page in drawn {
        layers.request(page);
        count += 1;
    }
    layers.newest_first().skip(count).flat_map(PageSet::iter).collect()
}

/// P_X(ω) for every X.
pub fn law(layers: &Layers) -> Law<Cache> {
    let draw = |held: &Cache| Law::uniform(candidates(layers, held.iter()).iter().map(|page| held.with(page)));
    layers.newest_first().fold(Law::certain(Cache::new()), |law, _| law.and_then(draw))
}

/// The law of the order in which the pages are drawn.
pub fn orders(layers: &Layers) -> Law<Vec<Page>> {
    let draw = |order: &Vec<Page>| {
        Law::uniform(candidates(layers, order.iter().copied()).iter().map(|page| [order, &[page][..]].concat()))
    };
    layers.newest_first().fold(Law::certain(Vec::new()), |law, _| law.and_then(draw))
}

/// P_x(ω) for every x of the support, without listing caches.
pub fn marginals(layers: &Layers) -> Marginals {
    let masses = layers.oldest_first().iter().zip(masses_by_layer(layers));
    masses.flat_map(|(layer, mass)| layer.iter().map(move |page| (page, mass.clone()))).collect()
}

/// P_x(ω).
pub fn mass(layers: &Layers, page: Page) -> Probability {
    layers.position(page).map_or(Rational::ZERO, |layer| masses_by_layer(layers).swap_remove(layer))
}

fn masses_by_layer(layers: &Layers) -> Vec<Probability> {
    chances(&layers.oldest_first().iter().map(PageSet::len).collect_vec(), &mut FxHashMap::default())
}

/// The chance that a given page of each layer is drawn. `sizes` counts the candidates by layer, oldest first.
fn chances(sizes: &[usize], known: &mut FxHashMap<Vec<usize>, Vec<Probability>>) -> Vec<Probability> {
    if let Some(chances) = known.get(sizes) {
        return chances.clone();
    }
    // Each page is the first draw in one way.
    let mut ways = vec![Rational::ONE; sizes.len()];
    for (drawn, &size) in sizes.iter().enumerate() {
        let mut rest = sizes.to_vec();
        rest.remove(drawn);
        drawn.checked_sub(1).into_iter().for_each(|older| rest[older] += size - 1);
        let later = chances(&rest, known);
        for (layer, ways) in ways.iter_mut().enumerate() {
            if let Some(now) = layer.checked_sub(usize::from(layer >= drawn)) {
                *ways += &later[now] * (size - usize::from(layer == drawn));
            }
        }
    }
    let chances = ways.into_iter().map(|ways| ways / sizes.iter().sum::<usize>()).collect_vec();
    known.insert(sizes.to_vec(), chances.clone());
    chances
}

//! The offline optimum.

mod belady;
mod flow;
pub mod sized;
mod work_function;

pub use belady::{Belady, next_uses};
use itertools::Itertools;
pub use work_function::{WorkFunction, optimal_caches as brute_force_caches};

use super::{Cache, Charge, Model, Page, Setup};
use crate::Result;

/// The cache after each request under an optimal strategy for the setup's model and charge.
pub fn optimal_caches(setup: &Setup, requests: &[Page]) -> Result<Vec<Cache>> {
    match setup.model {
        Model::Weighted if requests.iter().map(|page| page.weight()).all_equal() => {
            let mut belady = Belady::new(setup.k);
            let serve = |(&page, next_use)| {
                belady.serve(page, next_use);
                belady.cache()
            };
            Ok(requests.iter().zip(next_uses(requests)).map(serve).collect())
        }
        Model::Weighted => Ok(flow::optimal_caches(setup, requests)),
        Model::Fault | Model::Bit => sized::optimal_caches(setup, requests),
    }
}

/// The price of a move from `before` to `after` that serves `page`, whether or not it keeps it.
pub fn move_cost(model: Model, charge: Charge, before: &Cache, page: Page, after: &Cache) -> u64 {
    let moved = match charge {
        Charge::Fetch => after.with(page).difference(before),
        Charge::Evict => before.with(page).difference(after),
    };
    moved.iter().map(|page| model.price(page)).sum()
}

/// The optimal cost from an empty cache, in scaled weights.
pub fn optimal_cost(setup: &Setup, requests: &[Page]) -> Result<u64> {
    if setup.model == Model::Weighted && setup.charge == Charge::Fetch && requests.iter().all(|page| page.weight() == 1)
    {
        // Long inputs need not keep every cache.
        let mut belady = Belady::new(setup.k);
        return Ok(
            requests.iter().zip(next_uses(requests)).filter(|&(&page, next)| belady.serve(page, next)).count() as u64
        );
    }
    if setup.model == Model::Weighted && !requests.iter().map(|page| page.weight()).all_equal() {
        return Ok(flow::optimal_cost(setup, requests));
    }
    Ok(plan_cost(setup, requests, &optimal_caches(setup, requests)?))
}

/// The cost of serving the requests from an empty cache, given the cache after each.
pub fn plan_cost(setup: &Setup, requests: &[Page], caches: &[Cache]) -> u64 {
    let empty = Cache::new();
    let moves = [&empty].into_iter().chain(caches).tuple_windows().zip(requests);
    moves.map(|((before, after), &page)| move_cost(setup.model, setup.charge, before, page, after)).sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::paging::Layers;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn belady_the_work_function_and_the_layers_agree(k in 1usize..5, ids in prop::collection::vec(0u32..8, 0..40)) {
            let requests: Vec<Page> = ids.into_iter().map(Page::unit).collect();
            let (mut work, mut layers) = (WorkFunction::new(k), Layers::empty(k));
            let by_work: u64 = requests.iter().map(|&page| work.request(page)).sum();
            let by_layers = requests.iter().filter(|&&page| layers.request(page)).count() as u64;
            prop_assert_eq!([by_work, by_layers], [optimal_cost(&Setup::new(k), &requests).unwrap(); 2]);
            prop_assert_eq!(work.optimal_caches(), layers.valid_caches());
        }

        #[test]
        fn a_weighted_plan_costs_what_the_work_function_says(k in 1usize..4, ids in prop::collection::vec(0u32..6, 0..20)) {
            let requests: Vec<Page> = ids.into_iter().map(|id| Page::new(id, 1 + id % 3)).collect();
            let mut work = WorkFunction::new(k);
            let by_work: u64 = requests.iter().map(|&page| work.request(page)).sum();
            prop_assert_eq!(by_work, optimal_cost(&Setup::new(k), &requests).unwrap());
        }
    }
}

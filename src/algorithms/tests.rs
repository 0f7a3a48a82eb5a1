//! Properties of every algorithm in the registry, on longer sequences than the exhaustive twin checks reach.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{ALGORITHMS, Algorithm, Setting, clock, fifo, find, lru, onlinemin, sieve};
use crate::exact::Rational;
use crate::paging::{Concrete, Distribution, Model, Page, PageSet, Seeded, Setup, pages_of};

/// Settings that suit the algorithm, with the requests. Each page's weight follows from its name.
fn trial(algorithm: &Algorithm, k: usize, ids: &[u32]) -> Option<(Setup, Vec<Page>)> {
    let (model, has) = (algorithm.models[0], |setting| algorithm.settings.contains(&setting));
    let weight = |id: u32| match model {
        Model::Weighted if has(Setting::M) => 1 + id % 2,
        Model::Weighted if algorithm.weighted => 1 << (id % 3),
        Model::Weighted => 1,
        Model::Fault | Model::Bit => 1 + id * 3 % 5,
    };
    let requests: Vec<Page> = ids.iter().map(|&id| Page::new(id, weight(id))).collect();
    let setup = Setup {
        model,
        support: has(Setting::Support).then_some(k + 2),
        m: has(Setting::M).then_some(2),
        requests: Some(requests.as_slice().into()),
        ..Setup::new(if model == Model::Weighted { k } else { 3 * k + 2 })
    };
    let is_refused = has(Setting::Distribution) || algorithm.name == "plru" && !k.is_power_of_two();
    (!is_refused).then_some((setup, requests))
}

proptest! {
    #![proptest_config(crate::testing::seeded(24))]

    #[test]
    fn both_forms_agree(k in 1usize..5, ids in vec(0u32..7, 0..22)) {
        for algorithm in ALGORITHMS {
            let Some((setup, requests)) = trial(algorithm, k, &ids) else { continue };
            let (mut lifted, mut law) = ((algorithm.lifted)(&setup).unwrap(), (algorithm.distribution)(&setup).unwrap());
            for page in requests {
                prop_assert_eq!(lifted.serve(page), law.serve(page), "{}", algorithm.name);
                prop_assert_eq!(lifted.marginals(), law.marginals(), "{}", algorithm.name);
                prop_assert_eq!((lifted.law(), lifted.defect()), (law.law(), None), "{}", algorithm.name);
            }
        }
    }

    #[test]
    fn shortcuts_list_the_pages_of_the_snapshot(k in 1usize..12, ids in vec(0u32..50, 0..150)) {
        fn check<C: Concrete>(k: usize, ids: &[u32]) {
            let (mut run, mut coins) = (C::start(&Setup::new(k)).unwrap(), Seeded::new(1));
            for &id in ids {
                run.serve(Page::unit(id), &mut coins);
                assert_eq!(PageSet::from_iter(run.remembered()), pages_of(&run.snapshot()));
            }
        }
        check::<lru::ConcreteLru>(k, &ids);
        check::<fifo::ConcreteFifo>(k, &ids);
        check::<clock::ConcreteClock<false>>(k, &ids);
        check::<sieve::ConcreteSieve>(k, &ids);
        check::<onlinemin::ConcreteOnlineMin>(k, &ids);
    }

    /// Lifting restores a snapshot before each request, and a trace never does. If the snapshot left something out,
    /// or restoring it tidied a fault away, the straight run would reach a cache that the law does not have.
    #[test]
    fn a_run_that_is_never_restored_stays_within_the_law(k in 1usize..5, ids in vec(0u32..7, 0..40), seed: u64) {
        for algorithm in ALGORITHMS.iter().filter(|algorithm| algorithm.name != "bansal") {
            let Some((setup, requests)) = trial(algorithm, k, &ids) else { continue };
            let (mut run, mut law) = ((algorithm.running)(&setup, seed).unwrap(), (algorithm.distribution)(&setup).unwrap());
            for page in requests {
                let before = run.cache();
                let (fetched, after) = (run.replay(&[page]), run.cache());
                law.serve(page);
                prop_assert!(law.law().unwrap().probability(|cache| *cache == after).is_positive(), "{}", algorithm.name);
                prop_assert_eq!(fetched.weight, after.with(page).difference(&before).weight(), "{}", algorithm.name);
                let forgotten = after.difference(&run.remembered().into_iter().collect());
                prop_assert!(algorithm.offline || forgotten.is_empty(), "{}", algorithm.name);
            }
        }
    }
}

#[test]
fn straight_runs_have_the_expected_cost() {
    const RUNS: u64 = 1500;
    let ids = [0, 1, 2, 3, 4, 1, 5, 1, 0, 3, 2, 6, 4, 1, 3, 0, 2, 4];
    for algorithm in ALGORITHMS.iter().filter(|algorithm| algorithm.randomized) {
        let Some((setup, requests)) = trial(algorithm, 3, &ids) else { continue };
        let mut law = (algorithm.distribution)(&setup).unwrap();
        let exact = requests.iter().map(|&page| law.serve(page)).sum::<Rational>().approximate();
        let runs = if algorithm.scales { RUNS } else { RUNS / 10 };
        let cost = |seed| setup.model.cost((algorithm.running)(&setup, seed).unwrap().replay(&requests));
        let [low, high] = crate::trace::Estimate::of(&(0..runs).map(cost).collect::<Vec<_>>()).interval().unwrap();
        // Twice the 95% margin is about four standard errors.
        assert!(
            (exact - low.midpoint(high)).abs() <= high - low + 1e-9,
            "{}: {exact} against {low}..{high}",
            algorithm.name
        );
    }
}

#[test]
fn names_ignore_case_and_are_all_different() {
    assert_eq!(find("Belady").unwrap().name, "opt");
    for algorithm in ALGORITHMS {
        assert!(algorithm.names().all(|name| find(name).unwrap().name == algorithm.name));
    }
}

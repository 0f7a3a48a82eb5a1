//! The engine against naive enumeration, and its promises about verdicts.

use std::collections::BTreeSet;
use std::time::Duration;

use itertools::Itertools;

use super::*;
use crate::Error;
use crate::algorithms::Mark;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Layers, Page, PageSet};

type Position = (Mark, Cache);

/// MARK against every offline cache of the same size.
fn mark_game<'a>(k: usize, check: impl Fn(&Rational, bool, &mut Turn<'_>) + Sync + 'a) -> Game<'a, Position> {
    Game::new((Mark::new(k), Cache::new()), move |(mark, offline): &mut Position, turn| {
        let fault = !offline.contains(turn.request);
        *offline = turn.choose(offline.ways_to_hold(turn.request, k));
        check(&mark.serve(turn.request), fault, turn);
    })
}

fn sequences(pages: u32, length: usize) -> impl Iterator<Item = Vec<Page>> {
    (0..length).map(|_| (0..pages).map(Page::unit)).multi_cartesian_product()
}

#[test]
fn the_reduced_search_sees_exactly_what_naive_enumeration_sees() {
    for (k, depth) in [(1, 4), (2, 6), (3, 6)] {
        // Totals up to each request, so that two runs agree only if their whole histories do.
        let mut naive = BTreeSet::new();
        for sequence in sequences(depth as u32, depth) {
            let (mut mark, mut layers, mut costs) = (Mark::new(k), Layers::empty(k), Vec::new());
            for page in sequence {
                costs.push((mark.serve(page), layers.request(page)));
                naive.insert(costs.clone());
            }
        }
        let reduced = std::sync::Mutex::new(BTreeSet::new());
        let start = (Mark::new(k), Layers::empty(k), Vec::<(Rational, bool)>::new());
        let game = Game::new(start, |(mark, layers, costs), turn| {
            costs.push((mark.serve(turn.request), layers.request(turn.request)));
            reduced.lock().unwrap().insert(costs.clone());
        });
        game.within_depth(Some(depth)).run(&Limits::default()).unwrap();
        assert_eq!(reduced.into_inner().unwrap(), naive, "k = {k}");
    }
}

#[test]
fn a_witness_is_as_short_as_any_that_naive_enumeration_finds() {
    for k in 2..=3 {
        let fractional = |sequence: Vec<Page>| {
            let mut mark = Mark::new(k);
            sequence.into_iter().any(|page| !mark.serve(page).is_integer())
        };
        let shortest = (1..).find(|&length| sequences(5, length).any(fractional)).unwrap();
        let game = mark_game(k, |cost, _, turn| turn.holds("whole cost", cost.is_integer()));
        let witness = game.run(&Limits::default()).unwrap().witness.unwrap();
        assert_eq!(witness.requests.len(), shortest);
        assert!(fractional(crate::paging::letters(&witness.requests.concat())));
    }
}

#[test]
fn state_counts_with_and_without_symmetry() {
    let game = || Game::new(Mark::new(3), |mark, turn| drop(mark.serve(turn.request)));
    // Up to renaming: the four states of warm-up, then (a, b) = (1, 3), (2, 3) and (2, 2).
    assert_eq!(game().run(&Limits::default()).unwrap().states, 7);
    // On five pages: 1 + 5 + 10 + 10 in warm-up, then 5·4 + 10·1 + 10·3.
    assert_eq!(game().on_named_pages((0..5).map(Page::unit)).run(&Limits::default()).unwrap().states, 86);
}

#[test]
fn the_output_does_not_depend_on_the_number_of_threads() {
    let run = |threads: usize, bound: i32| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let check = |cost: &Rational, fault: bool, turn: &mut Turn<'_>| {
            if !fault && !cost.is_integer() {
                turn.at_most("cost", cost * 9, bound);
            }
        };
        format!("{:?}", pool.install(|| mark_game(8, check).run(&Limits::default())))
    };
    for bound in [7, 9] {
        assert_eq!(run(1, bound), run(2, bound));
        assert_eq!(run(1, bound), run(5, bound));
    }
}

#[test]
fn a_search_that_was_cut_off_is_never_proved() {
    let verdict = |shape: fn(Game<'_, Position>) -> Game<'_, Position>, limits: Limits| {
        shape(mark_game(3, |cost, _, turn| turn.at_most("cost", cost, 1))).run(&limits).unwrap().verdict()
    };
    assert_eq!(verdict(|game| game, Limits::default()), Verdict::Proved);
    assert_eq!(verdict(|game| game.within_depth(Some(99)).within_pages(Some(99)), Limits::default()), Verdict::Proved);
    assert_eq!(verdict(|game| game.within_depth(Some(3)), Limits::default()), Verdict::Bounded);
    assert_eq!(verdict(|game| game.within_depth(Some(3)).inspecting(|_, _| ()), Limits::default()), Verdict::Bounded);
    assert_eq!(verdict(|game| game.within_pages(Some(4)), Limits::default()), Verdict::Bounded);
    assert_eq!(verdict(|game| game, Limits::default().with_timeout(Duration::ZERO)), Verdict::Incomplete);
    assert_eq!(verdict(|game| game, Limits::default().with_max_memory(1)), Verdict::Incomplete);
    let interrupted = Limits::default();
    interrupted.clone().interrupt();
    assert_eq!(verdict(|game| game, interrupted), Verdict::Incomplete);
}

#[test]
fn a_premise_that_never_holds_is_vacuous() {
    let finding = mark_game(2, |cost, _, turn| turn.greatest("cost", cost)).run(&Limits::default()).unwrap();
    assert_eq!(finding.verdict(), Verdict::Vacuous);
}

#[test]
fn a_step_that_looks_at_names_is_an_error() {
    let game = Game::new((PageSet::new(), None::<Page>), |(cache, last), turn| {
        if !cache.contains(turn.request) && cache.len() == 2 {
            *cache = cache.iter().skip(1).collect();
        }
        cache.insert(turn.request);
        *last = Some(turn.request);
        turn.at_most("size", cache.len(), 2);
    });
    assert!(matches!(game.run(&Limits::default()), Err(Error::Internal(_))));
}

#[test]
fn cases_stop_at_the_first_failure_and_report_the_least_slack() {
    let run =
        |bound: u32| enumerate(&Limits::default(), 0..40_000u32, |&n, audit| audit.at_most("n", n, bound)).unwrap();
    let (holds, fails) = (run(40_001), run(20_000));
    let worst = holds.checks[0].worst.as_ref().unwrap();
    assert_eq!((holds.verdict(), holds.cases, &worst.value, &*worst.at), (Verdict::Proved, 40_000, &2.into(), "39999"));
    assert_eq!((fails.states, fails.witness.unwrap().case.unwrap()), (20_002, "20001".to_owned()));
}

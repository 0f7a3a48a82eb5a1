//! The public library, as a user with a policy of their own sees it.

use pagecheck::{Cache, Coins, Error, Law, Limits, Page, PageSet, Policy, Rational, Study, Verdict, harmonic};

const FAIR: u8 = 0;
const EVICTS_THE_FIRST_NAME: u8 = 1;
const NEVER_EVICTS: u8 = 2;

/// Randomized Marking, or a flawed variant.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Marking<const FLAW: u8> {
    k: usize,
    marked: PageSet,
    unmarked: PageSet,
}

type Fair = Marking<FAIR>;
type ByName = Marking<EVICTS_THE_FIRST_NAME>;
type Greedy = Marking<NEVER_EVICTS>;
pagecheck::symmetric!(Fair { k, marked, unmarked });
pagecheck::symmetric!(ByName { k, marked, unmarked });
pagecheck::symmetric!(Greedy { k, marked, unmarked });

impl<const FLAW: u8> Policy for Marking<FLAW>
where
    Self: pagecheck::Symmetric,
{
    fn new(k: usize) -> Self {
        Self { k, marked: PageSet::new(), unmarked: PageSet::new() }
    }

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) {
        if !self.holds(page) && self.cache().len() == self.k && FLAW != NEVER_EVICTS {
            if self.unmarked.is_empty() {
                self.unmarked = std::mem::take(&mut self.marked);
            }
            let choice = if FLAW == EVICTS_THE_FIRST_NAME { 0 } else { coins.below(self.unmarked.len()) };
            let victim = self.unmarked.iter().nth(choice).unwrap();
            self.unmarked.remove(victim);
        }
        self.unmarked.remove(page);
        self.marked.insert(page);
    }

    fn cache(&self) -> Cache {
        self.marked.iter().chain(self.unmarked.iter()).collect()
    }
}

fn refusal<T>(outcome: Result<T, Error>) -> String {
    match outcome {
        Err(Error::Input(cause)) => cause,
        _ => panic!("expected an input error"),
    }
}

#[test]
fn the_concrete_form_alone_gives_exact_laws_and_costs() {
    let study = Study::<Fair>::new(4);
    assert_eq!(study.cost("abcdecfbadc".chars()).unwrap().to_string(), "113/12");
    assert_eq!(study.optimal_cost("abcdecfbadc".chars()), Ok(7));
    assert_eq!(study.law([10, 20, 30, 40, 50]).unwrap().mass(Page::unit(0)).to_string(), "3/4");
    // On five pages in turn, a phase of four requests costs H₄ = 25/12.
    assert!(study.misses((0..48_000).map(|time| time % 5), 3).unwrap().abs_diff(25_000) < 500);
}

#[test]
fn the_ratio_comes_with_a_certificate_and_a_worst_input() {
    let study = Study::<Fair>::new(4);
    let ratio = study.ratio().unwrap();
    assert_eq!((ratio.value(), ratio.is_exact()), (Some(&(2 * harmonic(4) - 1)), true));
    assert_eq!(ratio.additive_constant(), Some(&Rational::ZERO));
    let lap_cost = study.cost(ratio.worst_input(6)).unwrap() - study.cost(ratio.worst_input(5)).unwrap();
    assert_eq!(Some(&lap_cost), ratio.value());
    study.verify(ratio.certificate().unwrap()).unwrap();
    assert!(refusal(Study::<Fair>::new(3).verify(ratio.certificate().unwrap())).contains("k=4"));
    assert_eq!(study.clone().with_pages(5).ratio().unwrap().value(), Some(&harmonic(4)));
    assert_eq!(study.clone().against("mark").ratio().unwrap().value(), Some(&Rational::ONE));
    assert_eq!(Study::<Fair>::new(5).with_offline_size(4).ratio().unwrap().value().unwrap().to_string(), "87/40");
    assert!(!study.with_max_states(6).ratio().unwrap().is_exact());
}

/// Evicts one of the two pages that came first. It has one state up to renaming, but a page may outlive any number of
/// tosses, so it has infinitely many laws.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct OldestTwo {
    k: usize,
    pages: Vec<Page>,
}
pagecheck::symmetric!(OldestTwo { k, pages });

impl Policy for OldestTwo {
    fn new(k: usize) -> Self {
        Self { k, pages: Vec::new() }
    }

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) {
        if !self.holds(page) {
            if self.pages.len() == self.k {
                self.pages.remove(coins.below(2));
            }
            self.pages.push(page);
        }
    }

    fn cache(&self) -> Cache {
        self.pages.iter().copied().collect()
    }
}

#[test]
fn endless_laws_give_a_lower_bound_by_default() {
    let ratio = Study::<OldestTwo>::new(2).with_pages(3).ratio().unwrap();
    assert!(!ratio.is_exact() && ratio.certificate().is_none());
    // At k = 2 this is RANDOM, whose ratio is 2.
    assert!((harmonic(2)..=Rational::from(2)).contains(ratio.value().unwrap()));
    assert!(ratio.to_string().contains("with_max_states"));
}

/// At k = 2: the offline cache's missing mass, and 1 for each marked page that it lacks.
fn potential(states: &Law<Fair>, offline: &Cache) -> Rational {
    states.expectation(|state| {
        let lacking = state.marked.iter().filter(|&page| !offline.contains(page)).count();
        offline.iter().filter(|&page| !state.holds(page)).count() * 2 + lacking
    })
}

#[test]
fn a_potential_is_proved_or_refuted() {
    let study = Study::<Fair>::new(2);
    assert_eq!(study.check_potential(3, potential).unwrap().verdict(), Verdict::Proved);
    assert_eq!(study.clone().with_pages(3).check_potential(3, potential).unwrap().verdict(), Verdict::Bounded);
    assert!(study.check_potential(1, potential).unwrap().counterexample().is_some());
    let by_name = |_: &Law<Fair>, offline: &Cache| offline.iter().map(Page::id).sum::<u32>();
    assert!(!study.check_potential(99, by_name).is_ok_and(|check| check.verdict() == Verdict::Proved));
}

#[test]
fn a_policy_that_cheats_gets_an_error_and_no_ratio() {
    assert!(refusal(Study::<ByName>::new(3).ratio()).contains("names of pages"));
    assert!(refusal(Study::<Greedy>::new(2).ratio()).contains("after `a b c`, it holds more than"));
    assert!(refusal(Study::<Greedy>::new(2).cost("abc".chars())).contains("at request 3"));
    assert!(refusal(Study::<Greedy>::new(2).misses(0..9, 0)).contains("at most k pages"));
    assert!(refusal(Study::<Fair>::new(0).ratio()).contains("at least 1"));
}

#[test]
fn a_limit_is_an_error_and_not_an_answer() {
    let limits = Limits::default();
    limits.interrupt();
    assert!(matches!(Study::<Fair>::new(3).with_limits(limits).ratio(), Err(Error::Stopped(_))));
}

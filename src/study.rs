//! The library's front door: exact answers about a user's own policy.

use std::fmt;
use std::hash::Hash;
use std::marker::PhantomData;

use rustc_hash::FxHashMap;

use crate::exact::{Rational, Real};
use crate::paging::offline::optimal_cost;
use crate::paging::{AnyDistribution, Cache, Distribution, Law, Lifted, Page, Seeded, Setup, Start};
use crate::policy::{Charged, Policy};
use crate::ratio::{Certificate, Contest, Problem, Solution, Value, solve, verify};
use crate::search::{Finding, Game, Limits, Verdict};
use crate::{Error, Result};

/// Even a small randomized policy may have infinitely many laws, and nothing tells that from a great many.
const DEFAULT_MAX_STATES: usize = 10_000;

/// Exact questions about the policy `P` at one cache size. Pages weigh 1, the cache starts empty, and each fetch costs 1.
#[derive(Clone, Debug)]
pub struct Study<P> {
    problem: Problem,
    max_states: usize,
    limits: Limits,
    policy: PhantomData<P>,
}

/// Numbers ids as they first appear.
fn as_pages<Id: Hash + Eq>(ids: impl IntoIterator<Item = Id>) -> impl Iterator<Item = Page> {
    let mut known = FxHashMap::default();
    ids.into_iter().map(move |id| {
        let next = Page::unit(known.len() as u32);
        *known.entry(id).or_insert(next)
    })
}

impl<P: Policy> Study<P> {
    /// The policy with a cache of `k` pages, against the optimum with the same cache, on unlimited pages.
    pub fn new(k: usize) -> Self {
        let path = std::any::type_name::<P>();
        let name = path.split('<').next().and_then(|plain| plain.rsplit("::").next()).unwrap_or(path);
        // The suffix keeps it apart from the built-in algorithms, whose names it could share.
        let problem = Problem::new(&format!("{name} (own policy)"), k);
        Self { problem, max_states: DEFAULT_MAX_STATES, limits: Limits::default(), policy: PhantomData }
    }

    /// Gives the opponent a cache of `h` pages.
    pub fn with_offline_size(mut self, h: usize) -> Self {
        self.problem.h = h;
        self
    }

    /// Lets the adversary use only this many pages.
    pub fn with_pages(mut self, pages: usize) -> Self {
        self.problem.pages = Some(pages);
        self
    }

    /// Makes [`Self::ratio`] compare with a built-in online algorithm, such as `"lru"`, instead of the optimum.
    pub fn against(mut self, algorithm: &str) -> Self {
        self.problem.against = Some(algorithm.to_owned());
        self
    }

    /// Makes [`Self::ratio`] settle for a lower bound after this many laws of the policy's state, instead of 10,000.
    pub fn with_max_states(self, states: usize) -> Self {
        Self { max_states: states, ..self }
    }

    /// Bounds the time and memory of searches.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    fn lifted(&self) -> Result<Lifted<Charged<P>>> {
        if self.problem.k == 0 {
            return Err(Error::input("a cache size must be at least 1"));
        }
        Lifted::start(&Setup::new(self.problem.k))
    }

    fn contest(&self) -> Result<Contest> {
        Contest::foreign(self.problem.clone(), AnyDistribution::new(self.lifted()?), self.max_states)
    }

    fn run(&self, requests: impl Iterator<Item = Page>) -> Result<(Lifted<Charged<P>>, Rational)> {
        let (mut policy, mut cost) = (self.lifted()?, Rational::ZERO);
        for (page, number) in requests.zip(1..) {
            self.limits.check()?;
            cost += policy.serve(page);
            if let Some(defect) = policy.defect() {
                return Err(Error::input(format!(
                    "the policy breaks the rules of paging: at request {number}, {defect}"
                )));
            }
        }
        Ok((policy, cost))
    }

    /// The exact expected cost of a sequence. Any values serve as page ids: `"abcab".chars()` will do.
    pub fn cost<Id: Hash + Eq>(&self, requests: impl IntoIterator<Item = Id>) -> Result<Rational> {
        Ok(self.run(as_pages(requests))?.1)
    }

    /// The exact law of the cache after a sequence. The n-th distinct id, from 0, is `Page::unit(n)`.
    pub fn law<Id: Hash + Eq>(&self, requests: impl IntoIterator<Item = Id>) -> Result<Law<Cache>> {
        Ok(self.run(as_pages(requests))?.0.states().map(P::cache))
    }

    /// The optimal cost of a sequence, with the opponent's cache size.
    pub fn optimal_cost<Id: Hash + Eq>(&self, requests: impl IntoIterator<Item = Id>) -> Result<u64> {
        if self.problem.h == 0 {
            return Err(Error::input("a cache size must be at least 1"));
        }
        optimal_cost(&Setup::new(self.problem.h), &as_pages(requests).collect::<Vec<_>>())
    }

    /// The misses of one seeded run on a trace of any length.
    pub fn misses<Id: Hash + Eq>(&self, trace: impl IntoIterator<Item = Id>, seed: u64) -> Result<u64> {
        self.lifted()?;
        let (mut policy, mut coins, mut misses) = (P::new(self.problem.k), Seeded::new(seed), 0);
        for (page, number) in as_pages(trace).zip(1u64..) {
            misses += u64::from(!policy.holds(page));
            policy.serve(page, &mut coins);
            // Listing the cache is slow, so its size is checked at ever longer intervals.
            if !policy.holds(page) || number.is_power_of_two() && policy.cache().len() > self.problem.k {
                let rule = "it must hold the requested page, and at most k pages";
                return Err(Error::input(format!(
                    "the policy breaks the rules of paging: at request {number}, {rule}"
                )));
            }
        }
        Ok(misses)
    }

    /// The competitive ratio, with its worst input and its certificate; or a lower bound, if there are more laws than
    /// [`Self::with_max_states`] allows.
    pub fn ratio(&self) -> Result<Ratio> {
        solve(&self.contest()?, true, &self.limits).map(Ratio)
    }

    /// Checks a certificate against the policy's own code; an error says why it is rejected.
    pub fn verify(&self, certificate: &Certificate) -> Result<()> {
        verify(certificate, &self.contest()?)
            .map(drop)
            .map_err(|reason| Error::input(format!("the certificate is rejected: {reason}")))
    }

    /// Checks that a potential Φ proves the policy `c`-competitive against the optimum: Φ ≥ 0, and
    /// cost + ΔΦ ≤ c · offline cost, for every request and every offline eviction.
    ///
    /// Φ is given the law of the policy's state and the offline cache. It must treat all pages alike. If there are
    /// infinitely many laws and no counterexample, only [`Self::with_limits`] or the memory limit ends the search.
    pub fn check_potential<R: Into<Real>>(
        &self,
        c: impl Into<Real>,
        potential: impl Fn(&Law<P>, &Cache) -> R + Sync,
    ) -> Result<PotentialCheck> {
        self.contest()?;
        let c = c.into();
        let game = Game::new((self.lifted()?, Cache::new()), |(policy, offline), turn| {
            let before: Real = potential(policy.states(), offline).into();
            let offline_cost = u32::from(!offline.contains(turn.request));
            *offline = turn.choose(offline.ways_to_hold(turn.request, self.problem.h));
            let cost = policy.serve(turn.request);
            let after: Real = potential(policy.states(), offline).into();
            turn.show(policy);
            turn.note("offline", || &offline);
            turn.note("cost", || &cost);
            turn.note("Φ", || &after);
            turn.same("the rules of paging are kept", &policy.defect(), &None);
            turn.at_most("cost + ΔΦ ≤ c · offline cost", &after - before + cost, &c * offline_cost);
            turn.at_least("Φ ≥ 0", after, 0);
        });
        game.within_pages(self.problem.pages).with_foreign_code().run(&self.limits).map(PotentialCheck)
    }
}

/// A computed competitive ratio. It prints as `check ratio` does.
#[derive(Clone, Debug)]
pub struct Ratio(Solution);

impl Ratio {
    /// The ratio, or `None` if it is unbounded. It is only a lower bound unless [`Self::is_exact`].
    pub fn value(&self) -> Option<&Rational> {
        match &self.0.ratio {
            Value::Finite(ratio) => Some(ratio),
            Value::Unbounded => None,
        }
    }

    /// Whether the value is the ratio itself.
    pub fn is_exact(&self) -> bool {
        self.0.exact
    }

    /// The least additive constant that goes with an exact, bounded ratio.
    pub fn additive_constant(&self) -> Option<&Rational> {
        self.0.additive_constant.as_ref()
    }

    /// The worst input: its prefix and this many laps, as page names.
    pub fn worst_input(&self, laps: usize) -> Vec<String> {
        self.0.witness.as_ref().map(|lap| lap.unroll(laps)).unwrap_or_default()
    }

    /// The proof of an exact ratio.
    pub fn certificate(&self) -> Option<&Certificate> {
        self.0.certificate.as_ref()
    }
}

impl fmt::Display for Ratio {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)?;
        if !self.is_exact() {
            writeln!(f, "    `Study::with_max_states` explores further.")?;
        }
        Ok(())
    }
}

/// The outcome of [`Study::check_potential`]. It prints the verdict with the least slack, or the counterexample.
#[derive(Clone, Debug)]
pub struct PotentialCheck(Finding);

impl PotentialCheck {
    /// The verdict.
    pub fn verdict(&self) -> Verdict {
        self.0.verdict()
    }

    /// The shortest sequence on which the potential fails, as page names.
    pub fn counterexample(&self) -> Option<&[String]> {
        self.0.witness.as_ref().map(|witness| &witness.requests[..])
    }
}

impl fmt::Display for PotentialCheck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&crate::report::ClaimResult::unrecorded("the potential", self.0.clone()).details(false))
    }
}

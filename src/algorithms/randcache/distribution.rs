//! RandCache's law in closed form. Its control flow does not depend on the coins: in each class it holds the marked
//! pages, and a uniformly random set of the pages that were unmarked last.

use std::hash::{Hash, Hasher};

use super::weights;
use crate::Result;
use crate::exact::{Rational, ratio};
use crate::paging::{Cache, Distribution, Law, Marginals, Page, PageSet, Probability, Setup, Start};

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
struct Class {
    marked: PageSet,
    /// The pages that were unmarked last and have not been requested since.
    old: PageSet,
    /// The number of unmarked pages in the cache.
    unmarked: usize,
}
crate::symmetric!(Class { marked, old, unmarked });

impl Class {
    fn mass(&self, page: Page) -> Probability {
        match self.old.contains(page) {
            true => ratio(self.unmarked, self.old.len()),
            false => usize::from(self.marked.contains(page)).into(),
        }
    }

    fn unmark(&mut self) {
        (self.unmarked, self.old) = (self.marked.len(), std::mem::take(&mut self.marked));
    }

    fn law(&self) -> Law<Cache> {
        Law::uniform(self.old.subsets(self.unmarked.min(self.old.len())).map(|kept| kept.union(&self.marked)))
    }
}

/// The algorithm, or one of the two misreadings that the audit must catch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variant {
    /// As in Figure 1.
    Paper,
    /// Line 24 runs only for a new page.
    Line24OnlyIfNew,
    /// N₁ never rises above M.
    CappedN1,
}
crate::symmetric!(plain Variant, Display);

/// A point of Figure 1 that a request passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// NewSubphase is about to be called from this line: 12, 25 or 30, or 13 or 31 through NewPhase.
    Ends(u8),
    /// The request takes the place of an unmarked page at this line: 5, 7, 16 or 21. Line 2 counts as 5 or 16.
    Serves(u8),
}

/// What only the step table shows. The future does not depend on it, so states that differ in it are equal.
#[derive(Clone, Copy, Debug)]
struct Display {
    phase: u64,
    subphase: u64,
    n1: i64,
}

impl PartialEq for Display {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Display {}

impl Hash for Display {
    fn hash<H: Hasher>(&self, _: &mut H) {}
}

/// RandCache as an oblivious adversary sees it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RandCache {
    variant: Variant,
    m: u32,
    light_weight: u32,
    light: Class,
    heavy: Class,
    /// N₁ while line 20 can still read it in this phase, and otherwise 0.
    n1: i64,
    n2: u32,
    /// Whether line 21 has run in this subphase.
    gave_way: bool,
    display: Display,
}
crate::symmetric!(RandCache { variant, m, light_weight, light, heavy, n1, n2, gave_way, display });

impl RandCache {
    /// The same state, to go on as this variant.
    pub fn as_variant(self, variant: Variant) -> Self {
        Self { variant, ..self }
    }

    /// The number of unmarked M-pages in the cache.
    pub fn unmarked_heavy(&self) -> usize {
        self.heavy.unmarked
    }

    /// Serves a request, and shows `observe` each event with the state just before it.
    pub fn serve_observed(&mut self, p: Page, observe: &mut dyn FnMut(&Self, Event)) -> Rational {
        let is_heavy = p.weight() != self.light_weight;
        let own = if is_heavy { &self.heavy } else { &self.light };
        if own.marked.contains(p) {
            return Rational::ZERO;
        }
        let cost = (1 - own.mass(p)) * p.weight();
        loop {
            let event = self.next_event(is_heavy);
            observe(self, event);
            match event {
                Event::Ends(line) => self.end_subphase(line),
                Event::Serves(line) => {
                    self.load(p, line);
                    return cost;
                }
            }
        }
    }

    /// The tests of Figure 1.
    fn next_event(&self, is_heavy: bool) -> Event {
        let ends_phase = self.n2 + u32::from(!self.gave_way) >= self.m;
        match (is_heavy, self.heavy.unmarked > 0, self.light.unmarked > 0) {
            (true, true, _) => Event::Serves(5),
            (true, false, true) => Event::Serves(7),
            (true, false, false) => Event::Ends(if ends_phase { 13 } else { 12 }),
            (false, _, true) => Event::Serves(16),
            (false, true, false) if self.n1 >= self.m.into() || self.light.marked.is_empty() => Event::Serves(21),
            (false, true, false) => Event::Ends(25),
            (false, false, false) => Event::Ends(if ends_phase { 31 } else { 30 }),
        }
    }

    fn end_subphase(&mut self, line: u8) {
        self.n2 += u32::from(line != 25 && !self.gave_way);
        self.display.subphase += 1;
        if matches!(line, 13 | 31) {
            self.heavy.unmark();
            (self.n1, self.n2, self.display) = (0, 0, Display { phase: self.display.phase + 1, subphase: 1, n1: 0 });
        }
        self.light.unmark();
        self.gave_way = false;
    }

    fn load(&mut self, p: Page, line: u8) {
        let evicted_from = if matches!(line, 5 | 21) { &mut self.heavy } else { &mut self.light };
        evicted_from.unmarked -= 1;
        let is_light = matches!(line, 16 | 21);
        let own = if is_light { &mut self.light } else { &mut self.heavy };
        own.marked.insert(p);
        let is_new = !own.old.remove(p);

        let subtracts = line == 21 && (is_new || self.variant != Variant::Line24OnlyIfNew);
        let cap = if self.variant == Variant::CappedN1 { self.m.into() } else { i64::MAX };
        for n1 in [&mut self.n1, &mut self.display.n1] {
            *n1 = (*n1 + i64::from(is_light && is_new)).min(cap) - i64::from(subtracts) * i64::from(self.m);
        }
        self.gave_way |= line == 21;
        // Forgetting what cannot matter any more keeps the states few.
        if self.heavy.unmarked == 0 {
            (self.n1, self.heavy.old) = (0, PageSet::new());
            if self.light.unmarked == 0 {
                self.light.old = PageSet::new();
            }
        }
    }
}

impl Start for RandCache {
    fn start(setup: &Setup) -> Result<Self> {
        let ((m, light_weight), display) = (weights(setup)?, Display { phase: 1, subphase: 1, n1: 0 });
        let (light, heavy) = (Class { unmarked: setup.k, ..Class::default() }, Class::default());
        Ok(Self { variant: Variant::Paper, m, light_weight, light, heavy, n1: 0, n2: 0, gave_way: false, display })
    }
}

impl Distribution for RandCache {
    fn serve(&mut self, page: Page) -> Rational {
        self.serve_observed(page, &mut |_, _| {})
    }

    fn law(&self) -> Option<Law<Cache>> {
        let heavy = self.heavy.law();
        Some(self.light.law().and_then(|light| heavy.map(|heavy| heavy.union(light))))
    }

    fn law_size(&self) -> f64 {
        [&self.light, &self.heavy]
            .map(|class| class.old.count_subsets(class.unmarked.min(class.old.len())))
            .iter()
            .product()
    }

    fn marginals(&self) -> Marginals {
        let masses = [&self.light, &self.heavy]
            .into_iter()
            .flat_map(|class| class.marked.iter().chain(class.old.iter()).map(|page| (page, class.mass(page))));
        masses.filter(|(_, mass)| mass.is_positive()).collect()
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        let Display { phase, subphase, n1 } = self.display;
        let values = [phase.to_string(), subphase.to_string(), n1.to_string(), self.n2.to_string()];
        ["phase", "subphase", "N₁", "N₂"].into_iter().zip(values).collect()
    }
}

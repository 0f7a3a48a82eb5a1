//! One move of the adversary, as a claim sees it.

use std::ops::{Deref, DerefMut};

use super::Audit;
use crate::exact::Rational;
use crate::paging::{Page, Script};

/// What a move adds to two running sums, for a claim of the form Σ cost ≤ factor · Σ budget + constant.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Charges {
    /// Added to the sum that is bounded. It may be negative.
    pub cost: Rational,
    /// Added to the sum that bounds it.
    pub budget: Rational,
}

/// The request being served, the adversary's other choices, and (by dereferencing) the [`Audit`].
pub struct Turn<'a> {
    /// The requested page.
    pub request: Page,
    pub(super) audit: &'a mut Audit,
    pub(super) script: &'a mut Script,
    pub(super) charges: Charges,
    pub(super) continues: bool,
}

impl Turn<'_> {
    /// Lets the adversary choose, for example its own eviction. The step is run once for each option, and there
    /// must be at least one.
    pub fn choose<T>(&mut self, options: impl IntoIterator<Item = T>) -> T {
        let mut options: Vec<T> = options.into_iter().collect();
        options.swap_remove(self.script.choose(options.len()))
    }

    /// Says that this move is not part of the game, so the search does not go on from it. Nothing is lost.
    pub fn reject(&mut self) {
        self.continues = false;
    }

    /// Says that the search must not go on from this move because of a bound, which the verdict then states.
    pub fn cut_off(&mut self, bound: impl AsRef<str>) {
        self.reject();
        self.audit.bounded_by(bound);
    }

    /// Adds to this move's [`Charges`].
    pub fn charge(&mut self, cost: impl Into<Rational>, budget: impl Into<Rational>) {
        self.charges.cost += cost;
        self.charges.budget += budget;
    }
}

impl Deref for Turn<'_> {
    type Target = Audit;
    fn deref(&self) -> &Audit {
        self.audit
    }
}

impl DerefMut for Turn<'_> {
    fn deref_mut(&mut self) -> &mut Audit {
        self.audit
    }
}

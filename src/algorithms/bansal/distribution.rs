//! The continuous process, simulated exactly from event to event.

use itertools::Itertools;

use crate::Result;
use crate::exact::{Rational, ratio};
use crate::paging::{Cache, Distribution, Law, Marginals, Page, PageSet, Probability, Setup, Start};

/// The pages of one weight that have mass.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Class {
    /// Their weight.
    pub weight: u32,
    /// The pages of mass 1.
    pub marked: PageSet,
    /// The pages of mass p.
    pub unmarked: PageSet,
    /// The mass of each unmarked page; 0 exactly if there is none.
    pub p: Probability,
}
crate::symmetric!(Class { weight, marked, unmarked, p });

impl Class {
    /// The mass of all its pages.
    pub fn mass(&self) -> Rational {
        self.unmarked_mass() + self.marked.len()
    }

    fn unmarked_mass(&self) -> Rational {
        &self.p * self.unmarked.len()
    }
}

/// The stretch of a request between two events. During it every p falls at a constant rate.
pub struct Stage<'a> {
    /// The available classes at its start, after any unmarking. The requested page is in none of them.
    pub classes: &'a [Class],
    /// The p of each at its end.
    pub final_p: &'a [Probability],
    /// The mass of the requested page at its start.
    pub from: &'a Probability,
    /// The mass of the requested page at its end.
    pub to: &'a Probability,
}

/// A fractional cache of weighted pages.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bansal {
    /// Space that has never been used.
    free: usize,
    /// The classes that have mass, lightest first.
    classes: Vec<Class>,
}
crate::symmetric!(Bansal { free, classes });

impl Bansal {
    /// An empty cache of `k` pages.
    pub fn new(k: usize) -> Self {
        Self { free: k, classes: Vec::new() }
    }

    /// The classes that have mass, lightest first.
    pub fn classes(&self) -> &[Class] {
        &self.classes
    }

    /// The class of this weight, if it has mass.
    pub fn class(&self, weight: u32) -> Option<&Class> {
        self.classes.iter().find(|class| class.weight == weight)
    }

    /// The mass of a page.
    pub fn mass(&self, page: Page) -> Probability {
        match self.class(page.weight()) {
            Some(class) if class.marked.contains(page) => Rational::ONE,
            Some(class) if class.unmarked.contains(page) => class.p.clone(),
            _ => Rational::ZERO,
        }
    }

    /// The paper's rule: a class gives up mass at a rate proportional to 1/weight.
    pub fn inverse_weight(weight: u32) -> Rational {
        ratio(1, weight)
    }

    /// Serves a request with classes giving up mass in proportion to `pull`, and shows each stage to `observe`.
    pub fn serve_by(&mut self, q: Page, pull: fn(u32) -> Rational, observe: &mut dyn FnMut(Stage<'_>)) -> Rational {
        let mut mass = self.mass(q);
        let cost = (1 - &mass) * q.weight();
        for class in &mut self.classes {
            class.marked.remove(q);
            class.unmarked.remove(q);
        }
        self.forget_massless();
        if mass.is_zero() && self.free > 0 {
            (self.free, mass) = (self.free - 1, Rational::ONE);
        }
        while mass < Rational::ONE {
            mass = self.raise_to_next_event(&mass, pull, observe);
        }
        self.mark(q);
        cost
    }

    /// Raises the requested page until it is whole or some class runs out of unmarked mass; returns its new mass.
    fn raise_to_next_event(
        &mut self,
        from: &Probability,
        pull: fn(u32) -> Rational,
        observe: &mut dyn FnMut(Stage<'_>),
    ) -> Probability {
        for class in self.classes.iter_mut().filter(|class| class.unmarked.is_empty()) {
            (class.unmarked, class.p) = (std::mem::take(&mut class.marked), Rational::ONE);
        }
        let normalizer: Rational = self.classes.iter().map(|class| pull(class.weight)).sum();
        let share = |class: &Class| pull(class.weight) / &normalizer;
        let dx = self.classes.iter().map(|class| class.unmarked_mass() / share(class)).fold(1 - from, Rational::min);
        let final_p = self.classes.iter().map(|class| &class.p - &dx * share(class) / class.unmarked.len());
        let (final_p, to) = (final_p.collect_vec(), from + &dx);
        observe(Stage { classes: &self.classes, final_p: &final_p, from, to: &to });
        self.classes.iter_mut().zip(final_p).for_each(|(class, p)| class.p = p);
        self.forget_massless();
        to
    }

    fn forget_massless(&mut self) {
        for class in self.classes.iter_mut().filter(|class| class.p.is_zero() || class.unmarked.is_empty()) {
            (class.unmarked, class.p) = (PageSet::new(), Rational::ZERO);
        }
        self.classes.retain(|class| !class.marked.is_empty() || !class.unmarked.is_empty());
    }

    fn mark(&mut self, page: Page) {
        let weight = page.weight();
        let place = self.classes.binary_search_by_key(&weight, |class| class.weight).unwrap_or_else(|place| {
            let empty = Class { weight, marked: PageSet::new(), unmarked: PageSet::new(), p: Rational::ZERO };
            self.classes.insert(place, empty);
            place
        });
        self.classes[place].marked.insert(page);
    }
}

impl Start for Bansal {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self::new(setup.k))
    }
}

impl Distribution for Bansal {
    fn serve(&mut self, page: Page) -> Rational {
        self.serve_by(page, Self::inverse_weight, &mut |_| {})
    }

    fn law(&self) -> Option<Law<Cache>> {
        None
    }

    fn marginals(&self) -> Marginals {
        let pages = self.classes.iter().flat_map(|class| class.marked.iter().chain(class.unmarked.iter()));
        pages.map(|page| (page, self.mass(page))).collect()
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        vec![("class masses", self.classes.iter().map(Class::mass).join(" "))]
    }
}

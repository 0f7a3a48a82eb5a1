//! The same process with no events: a request is solved in one go, on a table of masses.
//!
//! Every class gives up the same value, weight times mass, unless it runs out first. That value is found first.

use itertools::Itertools;

use crate::Result;
use crate::exact::Rational;
use crate::paging::{Cache, Distribution, Law, Marginals, Page, Probability, Setup, Start};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Row {
    page: Page,
    /// A page is marked exactly if this is 1: it is unmarked only to lose mass at once.
    mass: Probability,
}
crate::symmetric!(Row { page, mass });

/// Each page that has mass, lightest first, and within a weight in the order in which they were last marked.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct MassTable {
    k: usize,
    rows: Vec<Row>,
}
crate::symmetric!(MassTable { k, rows });

fn same_weight(first: &Row, second: &Row) -> bool {
    first.page.weight() == second.page.weight()
}

/// Takes mass from one class: first from its unmarked pages, and what is still owed from the others.
fn drain(class: &mut [Row], mut owed: Rational) {
    let (marked, unmarked): (Vec<_>, Vec<_>) = class.iter_mut().partition(|row| row.mass == Rational::ONE);
    for group in [unmarked, marked].into_iter().filter(|group| !group.is_empty()) {
        let each = (&owed / group.len()).min(group[0].mass.clone());
        owed -= &each * group.len();
        group.into_iter().for_each(|row| row.mass -= &each);
    }
}

impl MassTable {
    /// Its pages with their masses, in the table's order.
    pub fn rows(&self) -> impl Iterator<Item = (Page, &Probability)> {
        self.rows.iter().map(|row| (row.page, &row.mass))
    }

    /// The mass of a page.
    pub fn mass(&self, page: Page) -> Probability {
        self.rows.iter().find(|row| row.page == page).map_or(Rational::ZERO, |row| row.mass.clone())
    }

    /// The y with Σ min(class mass, y / class weight) = `needed`.
    fn value_from_each_class(&self, mut needed: Rational) -> Rational {
        let classes = self.rows.chunk_by(same_weight).map(|class| {
            let (mass, weight) = (class.iter().map(|row| &row.mass).sum::<Rational>(), class[0].page.weight());
            (&mass * weight, mass, Rational::ONE / weight)
        });
        let classes = classes.sorted().collect_vec();
        let mut mass_per_value: Rational = classes.iter().map(|(_, _, inverse_weight)| inverse_weight).sum();
        for (value, mass, inverse_weight) in classes {
            if value * &mass_per_value >= needed {
                break;
            }
            needed -= mass;
            mass_per_value -= inverse_weight;
        }
        needed / mass_per_value
    }
}

impl Start for MassTable {
    fn start(setup: &Setup) -> Result<Self> {
        Ok(Self { k: setup.k, rows: Vec::new() })
    }
}

impl Distribution for MassTable {
    fn serve(&mut self, page: Page) -> Rational {
        let missing = 1 - self.mass(page);
        if missing.is_zero() {
            return missing;
        }
        self.rows.retain(|row| row.page != page);
        let overflow = self.rows.iter().map(|row| &row.mass).sum::<Rational>() + 1 - self.k;
        if overflow.is_positive() {
            let value = self.value_from_each_class(overflow);
            for class in self.rows.chunk_by_mut(same_weight) {
                drain(class, &value / class[0].page.weight());
            }
            self.rows.retain(|row| row.mass.is_positive());
        }
        let place = self.rows.partition_point(|row| row.page.weight() <= page.weight());
        self.rows.insert(place, Row { page, mass: Rational::ONE });
        missing * page.weight()
    }

    fn law(&self) -> Option<Law<Cache>> {
        None
    }

    fn marginals(&self) -> Marginals {
        self.rows().map(|(page, mass)| (page, mass.clone())).collect()
    }
}

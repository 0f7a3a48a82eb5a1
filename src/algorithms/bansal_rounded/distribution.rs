//! The whole partition of [0, 1), following the fractional algorithm one transposition at a time.

use itertools::Itertools;

use super::partition::Group;
use super::{Partition, round_up};
use crate::Result;
use crate::algorithms::bansal::Bansal;
use crate::exact::Rational;
use crate::paging::{Cache, Context, Distribution, Law, Page, Setup, Start};

/// A move of mass from one page to another, and the partitions around it.
pub struct Transposition<'a> {
    /// The page that loses mass.
    pub a: Page,
    /// The page that gains it.
    pub b: Page,
    /// How much.
    pub amount: &'a Rational,
    /// The partition before.
    pub before: &'a Partition,
    /// The partition after.
    pub after: &'a Partition,
}

type Grouping = Box<dyn Fn(u32) -> Rational + Send + Sync>;

/// The fractional cache, and a distribution of real caches with the same marginals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rounded {
    fractional: Bansal,
    /// The pages that have mass, in the order that settles arbitrary choices.
    order: Vec<Page>,
    partition: Partition,
    grouping: Context<Grouping>,
}
crate::symmetric!(Rounded { fractional, order, partition, grouping });

impl Rounded {
    /// An empty cache of `k` pages. Weights with the same image under `grouping`, which never falls, share a quota.
    pub fn grouped_by(k: usize, grouping: impl Fn(u32) -> Rational + Send + Sync + 'static) -> Self {
        let grouping = Context::new(Box::new(grouping) as Grouping);
        Self { fractional: Bansal::new(k), order: Vec::new(), partition: Partition::empty(), grouping }
    }

    /// The fractional cache that it follows.
    pub fn fractional(&self) -> &Bansal {
        &self.fractional
    }

    /// The cache of each point.
    pub fn partition(&self) -> &Partition {
        &self.partition
    }

    /// Serves a request, and shows each transposition to `observe` if there is one.
    pub fn serve_observed(&mut self, q: Page, mut observe: Option<&mut dyn FnMut(Transposition<'_>)>) -> Rational {
        if self.fractional.mass(q) == Rational::ONE {
            return Rational::ZERO;
        }
        let (masses, start) = (self.fractional.clone(), self.partition.clone());
        self.fractional.serve(q);
        self.order.retain(|&page| page != q);
        self.order.push(q);
        self.order.sort_by_key(|page| page.weight());

        let chunks = self.order.iter().copied().chunk_by(|page| (self.grouping)(page.weight()));
        let group = |pages: Vec<Page>| Group { mass: pages.iter().map(|&page| masses.mass(page)).sum(), pages };
        let mut groups = chunks.into_iter().map(|(_, pages)| group(pages.collect())).collect_vec();
        let losses = self.order.iter().map(|&page| (page, masses.mass(page) - self.fractional.mass(page)));
        let losses = losses.filter(|(_, loss)| loss.is_positive()).collect_vec();
        if losses.is_empty() {
            self.partition.load(q);
        }
        for (a, amount) in losses {
            groups.iter_mut().filter(|group| group.pages.contains(&a)).for_each(|group| group.mass -= &amount);
            groups.iter_mut().filter(|group| group.pages.contains(&q)).for_each(|group| group.mass += &amount);
            let before = observe.is_some().then(|| self.partition.clone());
            self.partition.transpose(a, q, &amount, &groups);
            if let Some((observe, before)) = observe.as_mut().zip(before.as_ref()) {
                observe(Transposition { a, b: q, amount: &amount, before, after: &self.partition });
            }
        }
        drop(chunks);
        self.order.retain(|&page| self.fractional.mass(page).is_positive());
        // A real cache goes straight to where the last transposition leaves it.
        start.cost_to(&self.partition, |old, new| new.difference(old).weight())
    }
}

impl Start for Rounded {
    fn start(setup: &Setup) -> Result<Self> {
        let unit = setup.unit.clone();
        Ok(Self::grouped_by(setup.k, move |weight| round_up(&(&unit * weight))))
    }
}

impl Distribution for Rounded {
    fn serve(&mut self, page: Page) -> Rational {
        self.serve_observed(page, None)
    }

    fn law(&self) -> Option<Law<Cache>> {
        Some(self.partition.law())
    }

    fn notes(&self) -> Vec<(&'static str, String)> {
        vec![("cells", self.partition.cells().len().to_string())]
    }
}

//! One random point and its real cache. The map T is kept by pages: for each, the set of points that hold it.
//!
//! The point is drawn once, but lazily: it is known to lie in a window, which coins narrow when a set cuts it.

use itertools::Itertools;

use super::points::Points;
use super::round_up;
use crate::Result;
use crate::algorithms::bansal::MassTable;
use crate::exact::Rational;
use crate::paging::{Cache, Coins, Concrete, Distribution, Fetched, Page, Setup, Start};

/// A page, the power of two that names its class, and the points whose caches hold it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Column {
    page: Page,
    class: Rational,
    holders: Points,
}
crate::symmetric!(Column { page, class, holders });

/// The points of one class that have a page too many, and those that have one too few.
#[derive(Default)]
struct Imbalance {
    excess: Points,
    holes: Points,
}

impl Imbalance {
    fn raise(&mut self, points: &Points) {
        (self.excess, self.holes) = (self.excess.or(&points.minus(&self.holes)), self.holes.minus(points));
    }

    fn lower(&mut self, points: &Points) {
        (self.holes, self.excess) = (self.holes.or(&points.minus(&self.excess)), self.excess.minus(points));
    }
}

impl Column {
    fn evict(&mut self, points: &Points, imbalance: &mut Imbalance) {
        self.holders = self.holders.minus(points);
        imbalance.lower(points);
    }

    fn fetch(&mut self, points: &Points, imbalance: &mut Imbalance) {
        self.holders = self.holders.or(points);
        imbalance.raise(points);
    }
}

/// This much of `eligible`: the leftmost of the preferred points, and then the leftmost of the others.
fn pick(eligible: &Points, preferred: &Points, measure: &Rational) -> Points {
    let first = eligible.and(preferred).leftmost(measure);
    first.or(&eligible.minus(preferred).leftmost(&(measure - first.measure())))
}

/// `bansal-rounded` on one real cache.
pub struct ConcreteRounded {
    unit: Rational,
    masses: MassTable,
    /// In the order of the table.
    columns: Vec<Column>,
    /// The point is uniform in this half-open interval, all of which has the same cache.
    window: (Rational, Rational),
    cache: Cache,
}

impl ConcreteRounded {
    /// Moves mass from the page in column `a` to the page in column `b`.
    fn transpose(&mut self, a: usize, b: usize, amount: &Rational) {
        let classes = self.columns.iter().map(|column| column.class.clone()).dedup().collect_vec();
        let class_of = self.columns.iter().map(|column| classes.partition_point(|class| *class < column.class));
        let class_of = class_of.collect_vec();
        let (i, j) = (class_of[a], class_of[b]);
        let mut imbalances = classes.iter().map(|_| Imbalance::default()).collect_vec();

        // Each boundary between the two classes shifts, and the points that it sweeps trade one quota for another.
        for (lighter, class) in classes.iter().enumerate().take(i.max(j)).skip(i.min(j)) {
            let before = self.columns.iter().filter(|column| column.class <= *class);
            let boundary: Rational = before.map(|column| column.holders.measure()).sum();
            let (from, loser, gainer) =
                if i < j { (boundary - amount, lighter, lighter + 1) } else { (boundary, lighter + 1, lighter) };
            let swept = Points::arc(&from, amount);
            imbalances[loser].raise(&swept);
            imbalances[gainer].lower(&swept);
        }

        let without_b = Points::all().minus(&self.columns[b].holders);
        let losing = pick(&self.columns[a].holders, if i == j { &without_b } else { &imbalances[i].excess }, amount);
        self.columns[a].evict(&losing, &mut imbalances[i]);
        let gaining = pick(&without_b, &imbalances[j].holes, amount);
        self.columns[b].fetch(&gaining, &mut imbalances[j]);

        for (column, class) in self.columns.iter_mut().zip(class_of) {
            let imbalance = &mut imbalances[class];
            if !imbalance.excess.is_empty() {
                let (givers, takers) = (imbalance.excess.and(&column.holders), imbalance.holes.minus(&column.holders));
                let moved = givers.measure().min(takers.measure());
                column.evict(&givers.leftmost(&moved), imbalance);
                column.fetch(&takers.leftmost(&moved), imbalance);
            }
        }
    }

    /// Draws just enough of the point to tell which pages it holds.
    fn narrow(&mut self, coins: &mut dyn Coins) {
        let (from, to) = &self.window;
        let cuts = self.columns.iter().flat_map(|column| column.holders.ends()).filter(|&end| from < end && end < to);
        let ends = cuts.chain([from, to]).sorted().dedup().collect_vec();
        if ends.len() > 2 {
            let part = coins.weighted(&ends.iter().tuple_windows().map(|(&from, &to)| to - from).collect_vec());
            self.window = (ends[part].clone(), ends[part + 1].clone());
        }
    }
}

impl Start for ConcreteRounded {
    fn start(setup: &Setup) -> Result<Self> {
        let (masses, window) = (MassTable::start(setup)?, (Rational::ZERO, Rational::ONE));
        Ok(Self { unit: setup.unit.clone(), masses, columns: Vec::new(), window, cache: Cache::new() })
    }
}

impl Concrete for ConcreteRounded {
    type Snapshot = ((Rational, Rational), Cache, MassTable, Vec<Column>);

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) -> Fetched {
        if self.masses.serve(page).is_zero() {
            return Fetched::NOTHING;
        }
        let known = self.columns.iter().position(|column| column.page == page);
        let holders = known.map(|place| self.columns.remove(place).holders).unwrap_or_default();
        let b = self.columns.partition_point(|column| column.page.weight() <= page.weight());
        self.columns.insert(b, Column { page, class: round_up(&(&self.unit * page.weight())), holders });
        for a in 0..self.columns.len() {
            let loss = self.columns[a].holders.measure() - self.masses.mass(self.columns[a].page);
            if loss.is_positive() {
                self.transpose(a, b, &loss);
            }
        }
        if self.columns[b].holders.is_empty() {
            // No page gave anything up, so there was free space.
            self.columns[b].holders = Points::all();
        }
        self.columns.retain(|column| !column.holders.is_empty());

        self.narrow(coins);
        let held = self.columns.iter().filter(|column| column.holders.contains(&self.window.0));
        let before = std::mem::replace(&mut self.cache, held.map(|column| column.page).collect());
        let new = self.cache.difference(&before);
        Fetched { pages: new.len() as u64, weight: new.weight() }
    }

    fn cache(&self) -> Cache {
        self.cache.clone()
    }

    fn snapshot(&self) -> Self::Snapshot {
        (self.window.clone(), self.cache.clone(), self.masses.clone(), self.columns.clone())
    }

    fn restore(&mut self, snapshot: &Self::Snapshot) {
        (self.window, self.cache, self.masses, self.columns) = snapshot.clone();
    }
}

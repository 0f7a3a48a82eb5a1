//! Finite unions of half-open rational intervals in [0, 1).

use itertools::Itertools;

use crate::exact::Rational;

/// A set of points, as the rising list of places where it starts and stops.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Points(Vec<Rational>);
crate::symmetric!(plain Points);

impl Points {
    /// The whole of [0, 1).
    pub fn all() -> Self {
        Self(vec![Rational::ZERO, Rational::ONE])
    }

    /// The interval from `from`, of a length in (0, 1], taken modulo 1.
    pub fn arc(from: &Rational, length: &Rational) -> Self {
        let from = from - from.floor();
        let to = &from + length;
        if to <= Rational::ONE {
            Self(vec![from, to])
        } else {
            Self(vec![from, Rational::ONE]).or(&Self(vec![Rational::ZERO, to - 1]))
        }
    }

    /// The places where it starts and stops.
    pub fn ends(&self) -> &[Rational] {
        &self.0
    }

    pub fn contains(&self, point: &Rational) -> bool {
        self.0.partition_point(|end| end <= point) % 2 == 1
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn measure(&self) -> Rational {
        self.0.iter().tuples().map(|(from, to)| to - from).sum()
    }

    /// Its leftmost part of this measure, or all of it if it is smaller.
    pub fn leftmost(&self, measure: &Rational) -> Self {
        let (mut left, mut ends) = (measure.clone(), Vec::new());
        for (from, to) in self.0.iter().tuples() {
            if !left.is_positive() {
                break;
            }
            ends.extend([from.clone(), (from + &left).min(to.clone())]);
            left -= to - from;
        }
        Self(ends)
    }

    pub fn or(&self, other: &Self) -> Self {
        self.combine(other, |here, there| here || there)
    }

    pub fn and(&self, other: &Self) -> Self {
        self.combine(other, |here, there| here && there)
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.combine(other, |here, there| here && !there)
    }

    fn combine(&self, other: &Self, keeps: fn(bool, bool) -> bool) -> Self {
        let (mut here, mut there, mut ends) = (false, false, Vec::new());
        for end in self.0.iter().merge_join_by(&other.0, Ord::cmp) {
            here ^= end.has_left();
            there ^= end.has_right();
            if keeps(here, there) != (ends.len() % 2 == 1) {
                ends.push(end.into_left().clone());
            }
        }
        Self(ends)
    }
}

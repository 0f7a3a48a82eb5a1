//! The one source of randomness for concrete algorithms: sampled, or enumerated with exact probabilities.

use num_bigint::BigInt;
use rand::{Rng, RngCore, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Probability;
use crate::exact::{Rational, ratio};

/// Random choices. A policy that draws only from here can be run on a trace or turned into an exact law.
pub trait Coins {
    /// A uniform number in `0..n`; `n` must be positive.
    fn below(&mut self, n: usize) -> usize;

    /// An index, with probability proportional to its weight. No weight may be negative, and one must be positive.
    fn weighted(&mut self, weights: &[Rational]) -> usize;

    /// A label whose rank among the labels in use is uniform. Only its order may be used.
    ///
    /// `in_use` lists those labels. A sampler never calls it, so a draw takes constant time on a trace.
    #[doc(hidden)]
    fn label(&mut self, in_use: &dyn Fn() -> Vec<u64>) -> u64 {
        let mut fences = in_use();
        fences.extend([0, u64::MAX]);
        fences.sort_unstable();
        let gap = self.below(fences.len() - 1);
        assert!(fences[gap + 1] - fences[gap] > 1, "labels must be spread out again when a snapshot is restored");
        fences[gap].midpoint(fences[gap + 1])
    }
}

/// Pseudo-random coins that repeat for the same seed.
#[derive(Clone, Debug)]
pub struct Seeded(Xoshiro256PlusPlus);

impl Seeded {
    /// The coins for this seed.
    pub fn new(seed: u64) -> Self {
        Self(Xoshiro256PlusPlus::seed_from_u64(seed))
    }
}

impl Coins for Seeded {
    fn below(&mut self, n: usize) -> usize {
        self.0.random_range(0..n)
    }

    fn weighted(&mut self, weights: &[Rational]) -> usize {
        // A 128-bit point is biased by less than any run could show.
        let point = ratio(BigInt::from(self.0.random::<u128>()), BigInt::from(1) << 128);
        let target = point * weights.iter().sum::<Rational>();
        let mut reached = Rational::ZERO;
        let passes = |weight| {
            reached += weight;
            reached > target
        };
        weights.iter().position(passes).expect("one weight is positive")
    }

    fn label(&mut self, _: &dyn Fn() -> Vec<u64>) -> u64 {
        self.0.next_u64()
    }
}

/// Walks a tree of choices by running the same code once for each leaf.
#[derive(Default)]
pub struct Script {
    /// At each depth, the option taken and the number of options.
    path: Vec<(usize, usize)>,
    depth: usize,
}

impl Script {
    /// The option that this run takes among `options`.
    pub fn choose(&mut self, options: usize) -> usize {
        assert!(options > 0, "a choice among no options");
        if self.depth == self.path.len() {
            self.path.push((0, options));
        }
        let (taken, known) = self.path[self.depth];
        assert_eq!(known, options, "the same choices led to different options: the code has a hidden input");
        self.depth += 1;
        taken
    }

    /// Moves to the next leaf; `false` after the last.
    pub fn advance(&mut self) -> bool {
        self.depth = 0;
        while let Some((taken, options)) = self.path.pop() {
            if taken + 1 < options {
                self.path.push((taken + 1, options));
                return true;
            }
        }
        false
    }
}

struct Enumerated {
    script: Script,
    probability: Probability,
}

impl Coins for Enumerated {
    fn below(&mut self, n: usize) -> usize {
        let taken = self.script.choose(n);
        self.probability /= n;
        taken
    }

    fn weighted(&mut self, weights: &[Rational]) -> usize {
        assert!(!weights.iter().any(Rational::is_negative), "a negative weight among {weights:?}");
        let possible: Vec<usize> = (0..weights.len()).filter(|&index| weights[index].is_positive()).collect();
        let taken = possible[self.script.choose(possible.len())];
        self.probability *= &weights[taken] / weights.iter().sum::<Rational>();
        taken
    }
}

/// Every way that `experiment` can go, with its probability. Equal results are not merged.
pub fn outcomes<T>(mut experiment: impl FnMut(&mut dyn Coins) -> T) -> impl Iterator<Item = (T, Probability)> {
    let mut coins = Some(Enumerated { script: Script::default(), probability: Rational::ONE });
    std::iter::from_fn(move || {
        let running = coins.as_mut()?;
        let outcome = (experiment(running), std::mem::replace(&mut running.probability, Rational::ONE));
        if !running.script.advance() {
            coins = None;
        }
        Some(outcome)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paging::Law;

    fn experiment(coins: &mut dyn Coins) -> usize {
        if coins.below(2) == 0 { 9 } else { coins.weighted(&[1.into(), 0.into(), 3.into()]) }
    }

    #[test]
    fn enumeration_gives_the_exact_law() {
        let expected = Law::from_weighted([(9, ratio(1, 2)), (0, ratio(1, 8)), (2, ratio(3, 8))]);
        assert_eq!(Law::from_weighted(outcomes(experiment)), expected);
    }

    #[test]
    fn sampling_follows_the_same_law() {
        let mut coins = Seeded::new(7);
        let mut counts = [0usize; 10];
        (0..8000).for_each(|_| counts[experiment(&mut coins)] += 1);
        assert!(counts[1] == 0 && counts[0].abs_diff(1000) < 150 && counts[2].abs_diff(3000) < 200, "{counts:?}");
    }

    #[test]
    fn a_label_falls_in_each_gap_equally_often() {
        let rank = |coins: &mut dyn Coins| {
            let label = coins.label(&|| vec![20, 10]);
            usize::from(label > 10) + usize::from(label > 20)
        };
        assert_eq!(Law::from_weighted(outcomes(rank)), Law::uniform(0..3));
    }
}

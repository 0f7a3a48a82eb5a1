//! Helpers shared by the unit tests.

use proptest::test_runner::{Config, RngSeed};

use crate::paging::Page;

/// A quick, repeatable configuration for property tests.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// One unit-weight page for each lowercase letter.
pub fn letters(text: &str) -> Vec<Page> {
    text.bytes().map(|letter| Page::unit(u32::from(letter - b'a'))).collect()
}

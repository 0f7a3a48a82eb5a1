//! A potential function of your own: the proof that LRU is k-competitive.

use pagecheck::{Cache, Coins, Law, Page, Policy, Rational, Study};

/// The least recently used page comes first.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Lru {
    k: usize,
    pages: Vec<Page>,
}
pagecheck::symmetric!(Lru { k, pages });

impl Policy for Lru {
    fn new(k: usize) -> Self {
        Self { k, pages: Vec::new() }
    }

    fn serve(&mut self, page: Page, _: &mut dyn Coins) {
        self.pages.retain(|&other| other != page);
        self.pages.push(page);
        self.pages.drain(..self.pages.len().saturating_sub(self.k));
    }

    fn cache(&self) -> Cache {
        self.pages.iter().copied().collect()
    }
}

/// A cached page that the offline cache lacks counts its rank: 1 for the oldest, and k for the newest.
fn potential(states: &Law<Lru>, offline: &Cache) -> Rational {
    states.expectation(|lru| {
        let ranked = lru.pages.iter().zip(1..);
        ranked.filter(|&(&page, _)| !offline.contains(page)).map(|(_, rank)| rank).sum::<i32>()
    })
}

fn main() -> pagecheck::Result<()> {
    let study = Study::<Lru>::new(4);
    print!("{}", study.check_potential(4, potential)?);
    print!("{}", study.check_potential(3, potential)?);
    Ok(())
}

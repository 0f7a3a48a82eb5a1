//! A policy of your own, and its exact law, cost, ratio and certificate.

use pagecheck::{Cache, Certificate, Coins, Page, PageSet, Policy, Study};

/// Marks pages as MARK does, but evicts one of the two least recently used unmarked pages.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct MarkOldestTwo {
    k: usize,
    /// The least recently used page comes first.
    pages: Vec<Page>,
    marked: PageSet,
}
pagecheck::symmetric!(MarkOldestTwo { k, pages, marked });

impl Policy for MarkOldestTwo {
    fn new(k: usize) -> Self {
        Self { k, pages: Vec::new(), marked: PageSet::new() }
    }

    fn serve(&mut self, page: Page, coins: &mut dyn Coins) {
        if !self.pages.contains(&page) {
            if self.marked.len() == self.k {
                self.marked = PageSet::new();
            }
            if self.pages.len() == self.k {
                let unmarked = (0..self.k).filter(|&slot| !self.marked.contains(self.pages[slot]));
                let candidates: Vec<usize> = unmarked.take(2).collect();
                self.pages.remove(candidates[coins.below(candidates.len())]);
            }
        }
        self.pages.retain(|&other| other != page);
        self.pages.push(page);
        self.marked.insert(page);
    }

    fn cache(&self) -> Cache {
        self.pages.iter().copied().collect()
    }
}

fn main() -> pagecheck::Result<()> {
    let study = Study::<MarkOldestTwo>::new(3);
    println!("law after abcd: {:?}", study.law("abcd".chars())?);
    println!("cost of abcdabcd: {}", study.cost("abcdabcd".chars())?);
    println!("misses on a trace: {}", study.misses((0..10_000).map(|time| time % 4), 1)?);

    let ratio = study.ratio()?;
    print!("{ratio}");
    if let Some(certificate) = ratio.certificate() {
        let path = std::env::temp_dir().join("mark-oldest-two.json");
        certificate.save(&path)?;
        study.verify(&Certificate::load(&path)?)?;
        println!("the certificate is valid");
    }
    Ok(())
}

//! How the fast OnlineMin grows: tree nodes visited for each request, and the size of its trees.

use std::time::Instant;

use pagecheck::algorithms::onlinemin::ConcreteOnlineMin;
use pagecheck::paging::{Concrete, Seeded, Setup, Start};
use pagecheck::{Coins, Page};

/// Uniform requests to 4k pages, so three in four miss. Returns the visits and the nanoseconds for each request, and
/// the most slots that the trees ever had.
fn run(k: usize, requests: usize) -> (f64, f64, usize) {
    let (mut fast, mut coins) = (ConcreteOnlineMin::start(&Setup::new(k)).expect("k is positive"), Seeded::new(1));
    let (began, mut slots) = (Instant::now(), 0);
    for _ in 0..requests {
        fast.serve(Page::unit(coins.below(4 * k) as u32), &mut coins);
        slots = slots.max(fast.slots());
    }
    (fast.visits() as f64 / requests as f64, began.elapsed().as_secs_f64() * 1e9 / requests as f64, slots)
}

fn main() {
    println!("log2 k  visits  visits / log2 k  ns  slots / k  slots / k, ten times longer");
    for log in (6..=18).step_by(2) {
        let k = 1 << log;
        let ((_, _, slots), (visits, time, later_slots)) = (run(k, 10 * k), run(k, 100 * k));
        println!(
            "{log:6}  {visits:6.1}  {:15.2}  {time:3.0}  {:8}  {:8}",
            visits / f64::from(log),
            slots / k,
            later_slots / k
        );
    }
}

//! `check ratio mark` beside two peers, in one run. `docs/benchmarks.md` describes them.
//!
//! `MARK_RATIO` names the compiled Boost.Graph baseline, and `STORM_MARK` the command of the Storm baseline.

mod measure;

use measure::{CHECK, measure, peer};

fn ours(k: usize, threads: usize) -> String {
    format!("'{CHECK}' ratio mark --k {k} --threads {threads}")
}

fn main() {
    for (variable, k, rounds) in [("MARK_RATIO", 32, 5), ("STORM_MARK", 9, 2)] {
        let Some(peer) = peer(variable) else { continue };
        let [run, theirs] = measure(rounds, [ours(k, 1), format!("{peer} {k}")]);
        let ((time, memory), (peer_time, peer_memory)) =
            ((run.seconds, run.megabytes), (theirs.seconds, theirs.megabytes));
        println!(
            "k={k}, one thread: {time:.3} s and {memory:.0} MB; {variable}: {peer_time:.3} s and {peer_memory:.0} MB"
        );
        println!("    time ratio {:.4}, memory ratio {:.2}", time / peer_time, memory / peer_memory);
    }
    for (k, rounds) in [(32, 9), (64, 2)] {
        let [run, both] = measure(rounds, [ours(k, 1), ours(k, 2)]);
        let (one, memory, two) = (run.seconds, run.megabytes, both.seconds);
        println!("k={k}: {one:.3} s and {memory:.0} MB on one thread, {two:.3} s on two; speed-up {:.2}", one / two);
    }
}

//! `check ratio mark` beside two peers, in one run. `docs/benchmarks.md` describes them.
//!
//! `MARK_RATIO` names the compiled Boost.Graph baseline, and `STORM_MARK` the command of the Storm baseline.

mod measure;

use measure::{CHECK, measure, peer};

fn ours(k: usize, threads: usize) -> (f64, f64) {
    let run = measure(&format!("'{CHECK}' ratio mark --k {k} --threads {threads}"));
    (run.seconds, run.megabytes)
}

fn main() {
    for (variable, k) in [("MARK_RATIO", 32), ("STORM_MARK", 9)] {
        let Some(peer) = peer(variable) else { continue };
        let ((time, memory), theirs) = (ours(k, 1), measure(&format!("{peer} {k}")));
        let (peer_time, peer_memory) = (theirs.seconds, theirs.megabytes);
        println!(
            "k={k}, one thread: {time:.3} s and {memory:.0} MB; {variable}: {peer_time:.3} s and {peer_memory:.0} MB"
        );
        println!("    time ratio {:.4}, memory ratio {:.2}", time / peer_time, memory / peer_memory);
    }
    for k in [32, 64] {
        let ((one, memory), (two, _)) = (ours(k, 1), ours(k, 2));
        println!("k={k}: {one:.3} s and {memory:.0} MB on one thread, {two:.3} s on two; speed-up {:.2}", one / two);
    }
}

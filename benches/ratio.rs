//! `check ratio mark` beside two peers, in one run. `docs/ratios.md` says how to get them.
//!
//! `MARK_RATIO` names the compiled Boost.Graph baseline, and `STORM_MARK` the command of the Storm baseline.

use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

const RUNS: usize = 3;

/// The least wall time in seconds, and the peak memory in megabytes.
fn measure(command: &str) -> (f64, f64) {
    let words = shlex::split(command).expect("a command line");
    let run = |_| {
        let began = Instant::now();
        let used =
            Command::new(&words[0]).args(&words[1..]).stdout(Stdio::null()).spawn().and_then(|mut child| child.wait4());
        let used = used.unwrap_or_else(|cause| panic!("cannot run {command}: {cause}"));
        assert!(used.status.success(), "{command} failed");
        (began.elapsed().as_secs_f64(), used.rusage.maxrss as f64 / 1e6)
    };
    (0..RUNS).map(run).min_by(|a, b| a.0.total_cmp(&b.0)).expect("at least one run")
}

fn ours(k: usize, threads: usize) -> (f64, f64) {
    measure(&format!("'{}' ratio mark --k {k} --threads {threads}", env!("CARGO_BIN_EXE_check")))
}

fn main() {
    for (variable, k) in [("MARK_RATIO", 32), ("STORM_MARK", 9)] {
        let Ok(peer) = std::env::var(variable) else {
            println!("{variable} is not set, so that peer is skipped");
            continue;
        };
        let ((time, memory), (peer_time, peer_memory)) = (ours(k, 1), measure(&format!("{peer} {k}")));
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

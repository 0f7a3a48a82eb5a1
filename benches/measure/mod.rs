//! Times commands for the benchmarks.

use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Instant;

use wait4::Wait4;

/// Our own command.
pub const CHECK: &str = env!("CARGO_BIN_EXE_check");

pub struct Measured {
    pub seconds: f64,
    pub megabytes: f64,
    #[allow(dead_code, reason = "not every benchmark reads it")]
    pub output: String,
}

fn run(command: &str) -> std::io::Result<Measured> {
    let words = shlex::split(command).expect("a command line");
    let (began, mut output) = (Instant::now(), String::new());
    let mut child = Command::new(&words[0]).args(&words[1..]).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    child.stdout.take().expect("it is piped").read_to_string(&mut output)?;
    let used = child.wait4()?;
    assert!(used.status.success(), "{command} failed");
    let elapsed = began.elapsed().as_secs_f64();
    // A peer's own clock leaves out the start of its interpreter. Ours is always the whole process.
    let own_clock = output.split_once("seconds=").and_then(|(_, rest)| rest.split_whitespace().next()?.parse().ok());
    Ok(Measured { seconds: own_clock.unwrap_or(elapsed), megabytes: used.rusage.maxrss as f64 / 1e6, output })
}

/// The fastest run of each command, with its peak memory. They take turns, so that a busy spell slows them all.
pub fn measure<const N: usize>(rounds: usize, commands: [String; N]) -> [Measured; N] {
    let run = |index: usize| run(&commands[index]).unwrap_or_else(|cause| panic!("{}: {cause}", commands[index]));
    let mut best: [Measured; N] = std::array::from_fn(run);
    for index in (N..rounds * N).map(|turn| turn % N) {
        let again = run(index);
        if again.seconds < best[index].seconds {
            best[index] = again;
        }
    }
    best
}

/// The command of a peer, from the environment.
pub fn peer(variable: &str) -> Option<String> {
    std::env::var(variable).inspect_err(|_| println!("{variable} is not set, so that peer is skipped")).ok()
}

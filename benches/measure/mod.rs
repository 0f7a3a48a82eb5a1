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

/// The fastest of three runs, with its peak memory.
pub fn measure(command: &str) -> Measured {
    let words = shlex::split(command).expect("a command line");
    let run = || {
        let (began, mut output) = (Instant::now(), String::new());
        let mut child =
            Command::new(&words[0]).args(&words[1..]).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        child.stdout.take().expect("it is piped").read_to_string(&mut output)?;
        let used = child.wait4()?;
        assert!(used.status.success(), "{command} failed");
        let (seconds, megabytes) = (began.elapsed().as_secs_f64(), used.rusage.maxrss as f64 / 1e6);
        std::io::Result::Ok(Measured { seconds, megabytes, output })
    };
    let runs = (0..3).map(|_| run().unwrap_or_else(|cause| panic!("cannot run {command}: {cause}")));
    runs.min_by(|a, b| a.seconds.total_cmp(&b.seconds)).expect("there are three")
}

/// The command of a peer, from the environment.
pub fn peer(variable: &str) -> Option<String> {
    std::env::var(variable).inspect_err(|_| println!("{variable} is not set, so that peer is skipped")).ok()
}

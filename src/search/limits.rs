//! What stops a search early: time, memory, or an interrupt.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::{Error, Result};

/// Bounds on the resources of a search. Clones share one interrupt.
///
/// By default there is no time limit, and the process may grow to 60% of the memory that was available.
#[derive(Clone, Debug)]
pub struct Limits {
    max_memory: u64,
    timeout: Option<(Instant, Duration)>,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    interrupted: AtomicBool,
    states: AtomicU64,
    depth: AtomicU64,
}

/// The rest is headroom for a table that doubles between two checks.
static DEFAULT_MEMORY: LazyLock<u64> = LazyLock::new(|| {
    let mut system = sysinfo::System::new();
    system.refresh_memory();
    let container = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory.saturating_sub(limits.rss));
    match system.available_memory().min(container) {
        0 => 4 << 30,
        available => available / 5 * 3,
    }
});

impl Default for Limits {
    fn default() -> Self {
        Self { max_memory: *DEFAULT_MEMORY, timeout: None, shared: Arc::default() }
    }
}

impl Limits {
    /// Stops when the process's resident memory passes this many bytes.
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { max_memory: bytes, ..self }
    }

    /// Stops this long from now.
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some((Instant::now(), timeout)), ..self }
    }

    /// Stops every search that runs under these limits; safe to call from another thread.
    pub fn interrupt(&self) {
        self.shared.interrupted.store(true, Relaxed);
    }

    /// An [`Error::Stopped`] if a limit has been reached.
    #[doc(hidden)]
    pub fn check(&self) -> Result<()> {
        let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
        let cause = match self.timeout {
            _ if self.shared.interrupted.load(Relaxed) => "interrupted".to_owned(),
            Some((start, timeout)) if start.elapsed() >= timeout => {
                format!("the time limit of {} was reached (--timeout)", humantime::format_duration(timeout))
            }
            _ if resident() > self.max_memory => {
                format!("the memory limit of {} was reached (--max-memory)", bytesize::ByteSize(self.max_memory))
            }
            _ => return Ok(()),
        };
        Err(Error::Stopped(cause))
    }

    /// The states visited and the depth reached by the search that is running.
    #[doc(hidden)]
    pub fn progress(&self) -> (u64, u64) {
        (self.shared.states.load(Relaxed), self.shared.depth.load(Relaxed))
    }

    /// Publishes progress.
    #[doc(hidden)]
    pub fn report(&self, states: usize, depth: usize) {
        self.shared.states.store(states as u64, Relaxed);
        self.shared.depth.store(depth as u64, Relaxed);
    }
}

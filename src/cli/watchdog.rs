//! Runs work on another thread and stops waiting for it once a limit is reached.
//!
//! The engine looks at its limits itself, and its own `UNKNOWN` says more. The watchdog is for
//! the phases that cannot: a blocked read or write, parsing, rendering, freeing. It waits on a
//! channel, so work that ends early is never kept waiting.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use cltlb::Reason;

/// The time between two looks at the limits.
pub const TICK: Duration = Duration::from_millis(50);
/// How long work may take to end by itself after a limit is reached.
const GRACE: Duration = Duration::from_millis(300);

pub enum Ending<T> {
    Finished(T),
    /// The work is left running; its result is not wanted.
    Abandoned(Reason),
    /// The work panicked, or the system refused it a thread.
    Crashed,
}

/// Runs `work`. `limit_reached` is asked at every tick, and may also show progress.
pub fn supervise<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
    mut limit_reached: impl FnMut() -> Option<Reason>,
) -> Ending<T> {
    let (sender, receiver) = mpsc::channel();
    if std::thread::Builder::new().spawn(move || drop(sender.send(work()))).is_err() {
        return Ending::Crashed;
    }
    let mut reached = None;
    loop {
        match receiver.recv_timeout(TICK) {
            Ok(result) => return Ending::Finished(result),
            Err(RecvTimeoutError::Disconnected) => return Ending::Crashed,
            Err(RecvTimeoutError::Timeout) => {}
        }
        reached = reached.or_else(|| limit_reached().map(|reason| (reason, Instant::now())));
        if let Some((reason, _)) = reached.take_if(|(_, since)| since.elapsed() >= GRACE) {
            return Ending::Abandoned(reason);
        }
    }
}

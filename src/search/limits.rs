//! The limits of a run, and why a search stops.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Instant;

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Timeout,
    Memory,
    Cancelled,
    /// Another search of the same race answered first, or is to run in its place.
    Overtaken,
    /// The allowance of [`Budget::at_most`](super::Budget::at_most) ran out.
    Exhausted,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub deadline: Option<Instant>,
    /// Resident memory of the whole process.
    pub memory_bytes: Option<usize>,
    pub cancelled: Arc<AtomicBool>,
}

impl Limits {
    /// The limit that has been reached, if any.
    pub fn reached(&self) -> Option<Stop> {
        self.interrupted().or_else(|| {
            self.memory().filter(|(resident, limit)| resident > limit).map(|_| Stop::Memory)
        })
    }

    pub(super) fn interrupted(&self) -> Option<Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Some(Stop::Cancelled);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::Timeout)
    }

    /// The memory that is resident, and the limit on it.
    pub(super) fn memory(&self) -> Option<(usize, usize)> {
        let limit = self.memory_bytes?;
        Some((memory_stats::memory_stats()?.physical_mem, limit))
    }
}

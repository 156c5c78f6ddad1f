//! Work accounting. Every long loop reports its work here, which is where limits end a run and
//! where searches hand over their turn. Work is counted in ticks of roughly ten nanoseconds and
//! never read off a clock, so that turns fall the same way on every run.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Instant;
use super::race::Seat;

/// Ticks between two looks at the limits.
const POLL_TICKS: u64 = 20_000;
/// Asking the system for the memory in use costs more than the other looks.
const POLLS_PER_MEMORY_CHECK: u32 = 8;

/// Why a search ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    Timeout,
    Memory,
    Cancelled,
    /// Another search of the same race answered first.
    Overtaken,
    /// The allowance of [`Budget::at_most`] ran out.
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
        self.interrupted().or_else(|| self.out_of_memory().then_some(Stop::Memory))
    }

    fn interrupted(&self) -> Option<Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Some(Stop::Cancelled);
        }
        self.deadline.filter(|&deadline| Instant::now() >= deadline).map(|_| Stop::Timeout)
    }

    fn out_of_memory(&self) -> bool {
        self.memory_bytes.is_some_and(|limit| {
            memory_stats::memory_stats().is_some_and(|usage| usage.physical_mem > limit)
        })
    }
}

/// One search's account. The default one has no limits.
#[derive(Default)]
pub(crate) struct Budget {
    limits: Limits,
    seat: Option<Seat>,
    spent: u64,
    next_poll: u64,
    polls: u32,
    ceiling: Option<u64>,
}

impl Budget {
    pub fn new(limits: Limits) -> Budget {
        Budget { limits, ..Budget::default() }
    }

    pub(super) fn seated(limits: Limits, seat: Seat) -> Budget {
        Budget { limits, seat: Some(seat), ..Budget::default() }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub fn spend(&mut self, ticks: usize) -> Result<(), Stop> {
        self.spent += ticks as u64;
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Stands back until the whole race has spent `total` ticks, or no other search can run.
    pub fn wait_for_others(&mut self, total: u64) -> Result<(), Stop> {
        self.seat.as_mut().map_or(Ok(()), |seat| seat.stand_back(self.spent, total))
    }

    /// Runs `work`, and gives `None` if it needs more than `ticks`.
    pub fn at_most<T>(
        &mut self,
        ticks: u64,
        work: impl FnOnce(&mut Budget) -> Result<T, Stop>,
    ) -> Result<Option<T>, Stop> {
        let outer = self.ceiling;
        let inner = self.spent.saturating_add(ticks).min(outer.unwrap_or(u64::MAX));
        self.ceiling = Some(inner);
        self.next_poll = self.next_poll.min(inner);
        let outcome = work(self);
        self.ceiling = outer;
        match outcome {
            Err(Stop::Exhausted) if outer.is_none_or(|outer| self.spent < outer) => Ok(None),
            outcome => outcome.map(Some),
        }
    }

    #[cold]
    fn poll(&mut self) -> Result<(), Stop> {
        if let Some(seat) = &mut self.seat {
            seat.share(self.spent)?;
        }
        if let Some(stop) = self.limits.interrupted() {
            return Err(stop);
        }
        self.polls = (self.polls + 1) % POLLS_PER_MEMORY_CHECK;
        if self.polls == 0 && self.limits.out_of_memory() {
            return Err(Stop::Memory);
        }
        let ceiling = self.ceiling.unwrap_or(u64::MAX);
        self.next_poll = (self.spent + POLL_TICKS).min(ceiling);
        if self.spent >= ceiling { Err(Stop::Exhausted) } else { Ok(()) }
    }
}

//! Work accounting. Every long loop reports its work here, which is where limits end a run and
//! where searches hand over their turn. Work is counted in ticks of roughly ten nanoseconds and
//! never read off a clock, so that turns fall the same way on every run.

use super::limits::{Limits, Stop};
use super::turns::Seat;

/// Ticks between two looks at the limits.
const POLL_TICKS: u64 = 20_000;
/// Asking the system for the memory in use costs more than the other looks.
const POLLS_PER_MEMORY_CHECK: u32 = 8;

/// Of the memory limit. Beyond this, a race drops its largest search.
const CROWDED_PERCENT: usize = 70;

/// How a search makes way for the others of its race.
#[derive(Default)]
pub(super) enum Rivals {
    #[default]
    None,
    /// It pauses its thread.
    Turns(Seat),
    /// It stops after its `allowance` of the `total` ticks of a round.
    Round { allowance: u64, total: u64 },
}

/// One search's account. The default one has no limits.
#[derive(Default)]
pub(crate) struct Budget {
    limits: Limits,
    rivals: Rivals,
    spent: u64,
    held: usize,
    next_poll: u64,
    polls: u32,
    ceiling: Option<u64>,
}

impl Budget {
    pub fn new(limits: Limits) -> Budget {
        Budget { limits, ..Budget::default() }
    }

    pub(super) fn among(rivals: Rivals, limits: Limits) -> Budget {
        Budget { limits, rivals, ..Budget::default() }
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    #[inline]
    pub fn spend(&mut self, ticks: usize) -> Result<(), Stop> {
        self.spent += ticks as u64;
        if self.spent < self.next_poll { Ok(()) } else { self.poll() }
    }

    /// Notes that the search holds at least this much memory.
    #[inline]
    pub fn hold(&mut self, bytes: usize) {
        self.held = self.held.max(bytes);
    }

    /// Stands back until the whole race has spent `total` ticks, or no other search can run.
    pub fn wait_for_others(&mut self, total: u64) -> Result<(), Stop> {
        match &mut self.rivals {
            Rivals::Turns(seat) => seat.stand_back(self.spent, total),
            Rivals::Round { total: round, .. } if *round < total => Err(Stop::Overtaken),
            Rivals::Round { .. } | Rivals::None => Ok(()),
        }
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
        match &mut self.rivals {
            Rivals::Turns(seat) => seat.share(self.spent, self.held)?,
            Rivals::Round { allowance, .. } if *allowance <= self.spent => {
                return Err(Stop::Overtaken);
            }
            Rivals::Round { .. } | Rivals::None => {}
        }
        if let Some(stop) = self.limits.interrupted() {
            return Err(stop);
        }
        self.polls = (self.polls + 1) % POLLS_PER_MEMORY_CHECK;
        if self.polls == 0
            && let Some((resident, limit)) = self.limits.memory()
        {
            match &self.rivals {
                _ if resident > limit => return Err(Stop::Memory),
                Rivals::Turns(seat) if resident > limit / 100 * CROWDED_PERCENT => {
                    seat.make_room(resident, limit / 25)
                }
                _ => {}
            }
        }
        let ceiling = self.ceiling.unwrap_or(u64::MAX);
        self.next_poll = (self.spent + POLL_TICKS).min(ceiling);
        if self.spent >= ceiling { Err(Stop::Exhausted) } else { Ok(()) }
    }
}

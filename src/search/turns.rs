//! Which threads of a race may run.
//!
//! Only `cores` searches hold a turn at once. A free turn goes to the search that has done the
//! least work for its share. With one core the order of turns depends on ticks alone, so every run
//! is the same.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::limits::Stop;

/// The first search runs this long alone: most inputs need no other.
pub(super) const FIRST_TURN_TICKS: u64 = 100_000;
/// Turns grow up to this length, because each change of turn empties the caches.
const LONGEST_TURN_TICKS: u64 = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    /// With the work done so far, divided by the share, and the total at which it is due.
    Waiting {
        work: u64,
        due: u64,
    },
    Running,
    Left,
}

struct Turns {
    places: Vec<Place>,
    cores: usize,
    /// The ticks of all turns that have ended.
    total: u64,
    over: bool,
    /// By search: the memory that it said it holds, and whether it has been dropped for that.
    holdings: Vec<(usize, bool)>,
    /// What the process held when a search was last dropped.
    crowded_at: usize,
}

impl Turns {
    fn hand_out(&mut self) {
        let running = self.places.iter().filter(|&&place| place == Place::Running).count();
        for running in running..self.cores {
            let waiting = self.places.iter().enumerate().filter_map(|(index, place)| match place {
                Place::Waiting { work, due } => {
                    Some((due.saturating_sub(self.total), *work, index))
                }
                _ => None,
            });
            let Some((_, _, next)) =
                waiting.min().filter(|&(early, ..)| early == 0 || running == 0)
            else {
                return;
            };
            self.places[next] = Place::Running;
        }
    }
}

/// The turns of one race.
pub(super) struct Table {
    turns: Mutex<Turns>,
    changed: Condvar,
}

impl Table {
    pub fn new(entrants: usize, cores: usize) -> Arc<Table> {
        let place =
            |index| if index == 0 { Place::Running } else { Place::Waiting { work: 0, due: 0 } };
        let places = (0..entrants).map(place).collect();
        let turns = Turns {
            places,
            cores: cores.max(1),
            total: 0,
            over: false,
            holdings: vec![(0, false); entrants],
            crowded_at: 0,
        };
        Arc::new(Table { turns: Mutex::new(turns), changed: Condvar::new() })
    }

    /// Waits for the first turn of the search at `index`.
    pub fn seat(self: &Arc<Table>, index: usize, share: u64) -> Result<Seat, Stop> {
        let seat = Seat { table: Arc::clone(self), index, share, turn: 0..FIRST_TURN_TICKS };
        seat.await_turn(self.lock())?;
        Ok(seat)
    }

    /// Ends the race, and says whether it was still on.
    pub fn close(&self) -> bool {
        !std::mem::replace(&mut self.lock().over, true)
    }

    pub fn has_dropped(&self, index: usize) -> bool {
        self.lock().holdings[index].1
    }

    fn lock(&self) -> MutexGuard<'_, Turns> {
        self.turns.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// One search's place in a race.
pub(super) struct Seat {
    table: Arc<Table>,
    index: usize,
    share: u64,
    /// In this search's own ticks.
    turn: Range<u64>,
}

impl Seat {
    /// Lets the others run if this turn is over.
    pub fn share(&mut self, spent: u64, held: usize) -> Result<(), Stop> {
        let mut turns = self.table.lock();
        turns.holdings[self.index].0 = held;
        if spent >= self.turn.end {
            self.turn = self.end_turn(&mut turns, spent, 0);
        }
        self.await_turn(turns)
    }

    /// Drops the search that holds most, unless it is the last. Freed memory is reused rather than
    /// given back, so the next is dropped only once the process has grown by `margin` again.
    pub fn make_room(&self, resident: usize, margin: usize) {
        let mut turns = self.table.lock();
        let present = (0..turns.places.len())
            .filter(|&at| turns.places[at] != Place::Left && !turns.holdings[at].1);
        let largest =
            present.clone().max_by_key(|&at| turns.holdings[at].0).filter(|_| present.count() > 1);
        if let Some(largest) = largest.filter(|_| resident > turns.crowded_at + margin) {
            (turns.holdings[largest].1, turns.crowded_at) = (true, resident);
            self.table.changed.notify_all();
        }
    }

    pub fn stand_back(&mut self, spent: u64, due: u64) -> Result<(), Stop> {
        let mut turns = self.table.lock();
        if turns.total + (spent - self.turn.start) < due {
            self.turn = self.end_turn(&mut turns, spent, due);
        }
        self.await_turn(turns)
    }

    /// Gives the next turn.
    fn end_turn(&self, turns: &mut Turns, spent: u64, due: u64) -> Range<u64> {
        turns.total += spent - self.turn.start;
        turns.places[self.index] = Place::Waiting { work: spent / self.share, due };
        turns.hand_out();
        self.table.changed.notify_all();
        spent..spent + (spent / 4).clamp(FIRST_TURN_TICKS, LONGEST_TURN_TICKS)
    }

    fn await_turn(&self, turns: MutexGuard<'_, Turns>) -> Result<(), Stop> {
        let must_wait = |turns: &mut Turns| {
            !turns.over
                && turns.places[self.index] != Place::Running
                && !turns.holdings[self.index].1
        };
        let turns =
            self.table.changed.wait_while(turns, must_wait).unwrap_or_else(PoisonError::into_inner);
        match (turns.over, turns.holdings[self.index]) {
            (true, _) => Err(Stop::Overtaken),
            (_, (_, true)) => Err(Stop::Memory),
            _ => Ok(()),
        }
    }
}

impl Drop for Seat {
    fn drop(&mut self) {
        let mut turns = self.table.lock();
        turns.over |= std::thread::panicking();
        turns.places[self.index] = Place::Left;
        turns.hand_out();
        self.table.changed.notify_all();
    }
}

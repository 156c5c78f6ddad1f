//! Several searches for one answer, sharing a number of cores fairly.
//!
//! Each search has a thread of its own, so that it can be written as plain nested loops, but only
//! `cores` of them hold a turn at once. A free turn goes to the search that has done the least
//! work for its share. With one core the order of turns depends on ticks alone, so every run is
//! the same.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

use super::{Budget, Limits, Stop};

/// The first search runs this long alone: most inputs need no other.
const FIRST_TURN_TICKS: u64 = 100_000;
/// Turns grow up to this length, because each change of turn empties the caches.
const LONGEST_TURN_TICKS: u64 = 4_000_000;

type Search<'a, T> = Box<dyn FnOnce(&mut Budget) -> Result<Option<T>, Stop> + Send + 'a>;

/// A search that answers, gives up with `None`, or is stopped.
pub(crate) struct Entrant<'a, T> {
    name: &'static str,
    share: u64,
    search: Search<'a, T>,
}

impl<'a, T> Entrant<'a, T> {
    /// `share` is its claim on the cores, relative to the other entrants'.
    pub fn new(
        name: &'static str,
        share: u64,
        search: impl FnOnce(&mut Budget) -> Result<Option<T>, Stop> + Send + 'a,
    ) -> Self {
        Entrant { name, share, search: Box::new(search) }
    }

    pub fn with_share(self, share: u64) -> Self {
        Entrant { share, ..self }
    }
}

/// The first answer and the name of the search that found it; `None` if all gave up.
pub(crate) fn race<T: Send>(
    entrants: Vec<Entrant<'_, T>>,
    cores: usize,
    limits: &Limits,
) -> Result<Option<(&'static str, T)>, Stop> {
    let places = (0..entrants.len())
        .map(|index| if index == 0 { Place::Running } else { Place::Waiting { work: 0, due: 0 } });
    let turns = Turns { places: places.collect(), cores: cores.max(1), total: 0, over: false };
    let table = Arc::new(Table { turns: Mutex::new(turns), changed: Condvar::new() });
    let outcome = Mutex::new(Ok(None));
    std::thread::scope(|scope| {
        for (index, entrant) in entrants.into_iter().enumerate() {
            let (table, outcome) = (Arc::clone(&table), &outcome);
            scope.spawn(move || {
                let seat = Seat {
                    table: Arc::clone(&table),
                    index,
                    share: entrant.share,
                    turn: 0..FIRST_TURN_TICKS,
                };
                if seat.await_turn(table.lock()).is_err() {
                    return;
                }
                let mut budget = Budget::seated(limits.clone(), seat);
                let result = (entrant.search)(&mut budget);
                if !matches!(result, Ok(None)) && !std::mem::replace(&mut table.lock().over, true) {
                    *outcome.lock().unwrap_or_else(PoisonError::into_inner) =
                        result.map(|answer| answer.map(|answer| (entrant.name, answer)));
                }
            });
        }
    });
    outcome.into_inner().unwrap_or_else(PoisonError::into_inner)
}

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

struct Table {
    turns: Mutex<Turns>,
    changed: Condvar,
}

impl Table {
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
    pub fn share(&mut self, spent: u64) -> Result<(), Stop> {
        let mut turns = self.table.lock();
        if spent >= self.turn.end {
            self.turn = self.end_turn(&mut turns, spent, 0);
        }
        self.await_turn(turns)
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
        let must_wait =
            |turns: &mut Turns| !turns.over && turns.places[self.index] != Place::Running;
        let turns =
            self.table.changed.wait_while(turns, must_wait).unwrap_or_else(PoisonError::into_inner);
        if turns.over { Err(Stop::Overtaken) } else { Ok(()) }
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

#[cfg(test)]
mod tests {
    use super::*;

    fn answering_after(name: &'static str, share: u64, steps: usize) -> Entrant<'static, usize> {
        Entrant::new(name, share, move |budget| {
            (0..steps).try_for_each(|_| budget.spend(10_000))?;
            Ok(Some(steps))
        })
    }

    #[test]
    fn an_endless_search_starves_no_other() {
        for cores in [1, 2] {
            let entrants = vec![
                answering_after("endless", 9, usize::MAX),
                Entrant::new("quitter", 1, |_| Ok(None)),
                answering_after("finite", 1, 500),
            ];
            assert_eq!(race(entrants, cores, &Limits::default()), Ok(Some(("finite", 500))));
        }
    }

    #[test]
    fn shares_decide_who_gets_further() {
        let entrants = vec![answering_after("small", 1, 1000), answering_after("large", 4, 2000)];
        assert_eq!(race(entrants, 1, &Limits::default()), Ok(Some(("large", 2000))));
    }

    #[test]
    fn a_search_that_stands_back_runs_once_it_is_due_or_alone() {
        let waiting_for = |total| {
            Entrant::new("patient", 1, move |budget| {
                budget.wait_for_others(total).map(|()| Some(0))
            })
        };
        let winner = |entrants| race(entrants, 1, &Limits::default()).unwrap().unwrap().0;
        assert_eq!(winner(vec![waiting_for(9_000_000), answering_after("busy", 1, 500)]), "busy");
        assert_eq!(
            winner(vec![waiting_for(1_000_000), answering_after("busy", 1, 500)]),
            "patient"
        );
        assert_eq!(
            winner(vec![waiting_for(u64::MAX), Entrant::new("quitter", 1, |_| Ok(None))]),
            "patient"
        );
    }

    #[test]
    fn a_limit_ends_the_race() {
        let limits = Limits { deadline: Some(std::time::Instant::now()), ..Limits::default() };
        let entrants =
            vec![answering_after("a", 1, usize::MAX), answering_after("b", 1, usize::MAX)];
        assert_eq!(race(entrants, 1, &limits), Err(Stop::Timeout));
    }
}

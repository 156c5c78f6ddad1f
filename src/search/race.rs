//! Several searches for one answer, sharing the processor fairly.
//!
//! A search is written as plain nested loops, so only a thread can pause it. Where there are no
//! threads, as on a web page, it is stopped instead, and started afresh with more time.

use std::sync::{Mutex, PoisonError};

use super::budget::Rivals;
use super::turns::{FIRST_TURN_TICKS, Table};
use super::{Budget, Limits, Stop};

/// Each round is this many times as long as the last. The mean cost of starting afresh is a factor
/// of g / ln g, which is least near e.
const ROUND_GROWTH: u64 = 3;

type Search<'a, T> = Box<dyn FnMut(&mut Budget) -> Result<Option<T>, Stop> + Send + 'a>;
type Finish<T> = Result<Option<(&'static str, T)>, Stop>;

/// A search that answers, gives up with `None`, or is stopped. One that was stopped may be run
/// again, so it must leave what it shares in order.
pub(crate) struct Entrant<'a, T> {
    pub name: &'static str,
    pub share: u64,
    search: Search<'a, T>,
}

impl<'a, T> Entrant<'a, T> {
    /// `share` is its claim on the cores, relative to the other entrants'.
    pub fn new(
        name: &'static str,
        share: u64,
        search: impl FnMut(&mut Budget) -> Result<Option<T>, Stop> + Send + 'a,
    ) -> Self {
        Entrant { name, share, search: Box::new(search) }
    }

    #[cfg(test)]
    pub fn run_alone(mut self, ticks: u64) -> Option<T> {
        Budget::default().at_most(ticks, |budget| (self.search)(budget)).ok()??
    }

    /// The same search, which gives up instead of giving an answer that fails `accepts`.
    pub fn filter(self, accepts: impl Fn(&T) -> bool + Send + 'a) -> Self
    where
        T: 'a,
    {
        let Entrant { name, share, mut search } = self;
        Entrant::new(name, share, move |budget| Ok(search(budget)?.filter(&accepts)))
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
) -> Finish<T> {
    if cfg!(target_family = "wasm") {
        in_rounds(entrants, limits)
    } else {
        on_threads(entrants, cores, limits)
    }
}

fn on_threads<T: Send>(entrants: Vec<Entrant<'_, T>>, cores: usize, limits: &Limits) -> Finish<T> {
    let table = &Table::new(entrants.len(), cores);
    let outcome = Mutex::new(Ok(None));
    std::thread::scope(|scope| {
        for (index, Entrant { name, share, mut search }) in entrants.into_iter().enumerate() {
            let outcome = &outcome;
            scope.spawn(move || {
                let Ok(seat) = table.seat(index, share) else { return };
                let mut budget = Budget::among(Rivals::Turns(seat), limits.clone());
                let result = search(&mut budget);
                if matches!(result, Err(Stop::Memory)) && table.has_dropped(index) {
                    // It is the reason for giving up, unless another search answers.
                    let mut outcome = outcome.lock().unwrap_or_else(PoisonError::into_inner);
                    if matches!(*outcome, Ok(None)) {
                        *outcome = Err(Stop::Memory);
                    }
                } else if !matches!(result, Ok(None)) && table.close() {
                    *outcome.lock().unwrap_or_else(PoisonError::into_inner) =
                        result.map(|answer| answer.map(|answer| (name, answer)));
                }
            });
        }
    });
    outcome.into_inner().unwrap_or_else(PoisonError::into_inner)
}

/// Runs one search after another for its share of a round. The last one left runs to its end.
fn in_rounds<T>(mut entrants: Vec<Entrant<'_, T>>, limits: &Limits) -> Finish<T> {
    let (mut ticks_per_share, mut next) = (FIRST_TURN_TICKS, 0);
    while !entrants.is_empty() {
        if next == entrants.len() {
            (ticks_per_share, next) = (ticks_per_share.saturating_mul(ROUND_GROWTH), 0);
        }
        let rivals = match &entrants[..] {
            [_] => Rivals::None,
            all => Rivals::Round {
                allowance: ticks_per_share.saturating_mul(all[next].share),
                total: ticks_per_share.saturating_mul(all.iter().map(|one| one.share).sum()),
            },
        };
        match (entrants[next].search)(&mut Budget::among(rivals, limits.clone())) {
            Ok(Some(answer)) => return Ok(Some((entrants[next].name, answer))),
            Ok(None) => drop(entrants.remove(next)),
            Err(Stop::Overtaken) => next += 1,
            Err(stop) => return Err(stop),
        }
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::Instant;

    type Race = fn(Vec<Entrant<'_, usize>>, &Limits) -> Finish<usize>;

    const ON_ONE_CORE: [Race; 2] = [
        |entrants, limits| on_threads(entrants, 1, limits),
        |entrants, limits| in_rounds(entrants, limits),
    ];
    const ON_TWO_CORES: Race = |entrants, limits| on_threads(entrants, 2, limits);

    fn answering_after(name: &'static str, share: u64, steps: usize) -> Entrant<'static, usize> {
        Entrant::new(name, share, move |budget| {
            (0..steps).try_for_each(|_| budget.spend(10_000))?;
            Ok(Some(steps))
        })
    }

    fn quitter() -> Entrant<'static, usize> {
        Entrant::new("quitter", 1, |_| Ok(None))
    }

    #[test]
    fn the_largest_search_is_dropped_and_the_others_go_on() {
        let table = Table::new(3, 3);
        let mut first = table.seat(0, 1).unwrap();
        first.share(u64::MAX / 2, 10).unwrap();
        let [mut large, mut small] = [1, 2].map(|index| table.seat(index, 1).unwrap());
        assert_eq!((large.share(0, 900), small.share(0, 20)), (Ok(()), Ok(())));
        first.make_room(1000, 40);
        first.make_room(1010, 40);
        assert_eq!((large.share(0, 900), small.share(0, 20)), (Err(Stop::Memory), Ok(())));
        first.make_room(1100, 40);
        first.make_room(1200, 40);
        assert_eq!((small.share(0, 20), first.share(0, 10)), (Err(Stop::Memory), Ok(())));
    }

    #[test]
    fn an_endless_search_starves_no_other() {
        for race in ON_ONE_CORE.into_iter().chain([ON_TWO_CORES]) {
            let entrants = vec![
                answering_after("endless", 9, usize::MAX),
                quitter(),
                answering_after("finite", 1, 500),
            ];
            assert_eq!(race(entrants, &Limits::default()), Ok(Some(("finite", 500))));
            assert_eq!(race(vec![quitter(), quitter()], &Limits::default()), Ok(None));
        }
    }

    #[test]
    fn shares_decide_who_gets_further() {
        for race in ON_ONE_CORE {
            let entrants =
                vec![answering_after("small", 1, 1000), answering_after("large", 8, 2000)];
            assert_eq!(race(entrants, &Limits::default()), Ok(Some(("large", 2000))));
        }
    }

    #[test]
    fn a_search_that_stands_back_runs_once_it_is_due_or_alone() {
        let waiting_for = |total| {
            Entrant::new("patient", 1, move |budget| {
                budget.wait_for_others(total).map(|()| Some(0))
            })
        };
        let busy = || answering_after("busy", 1, 500);
        for race in ON_ONE_CORE {
            let winner = |entrants| race(entrants, &Limits::default()).unwrap().unwrap().0;
            assert_eq!(winner(vec![waiting_for(50_000_000), busy()]), "busy");
            assert_eq!(winner(vec![waiting_for(1_000_000), busy()]), "patient");
            assert_eq!(winner(vec![waiting_for(u64::MAX), quitter()]), "patient");
            assert_eq!(winner(vec![waiting_for(u64::MAX), waiting_for(u64::MAX)]), "patient");
        }
    }

    #[test]
    fn the_end_of_a_round_is_not_taken_for_a_spent_allowance() {
        let limited = Entrant::new("limited", 1, |budget| {
            budget.at_most(10_000_000, |budget| (0..500).try_for_each(|_| budget.spend(10_000)))
        });
        let endless = Entrant::new("endless", 1, |budget| {
            loop {
                budget.spend(10_000)?
            }
        });
        assert_eq!(
            in_rounds(vec![limited, endless], &Limits::default()),
            Ok(Some(("limited", ())))
        );
    }

    #[test]
    fn a_limit_ends_the_race() {
        for race in ON_ONE_CORE {
            let limits = Limits { deadline: Some(Instant::now()), ..Limits::default() };
            let entrants =
                vec![answering_after("a", 1, usize::MAX), answering_after("b", 1, usize::MAX)];
            assert_eq!(race(entrants, &limits), Err(Stop::Timeout));
        }
    }
}

//! Finite traces, and finite paths through models.
//!
//! A fresh proposition, `more`, says that there is a next instant. The formula says nothing about
//! what follows the first instant without it, so a short trace can be padded to any length.

use super::induction::Induction;
use super::problem::{Input, Problem, Trusted};
use super::schedule::lengths;
use super::{Outcome, Reason, acceleration, emptiness};
use crate::automaton::{Lasso, Letter, Unrolling};
use crate::induction::Scope;
use crate::logic::{Circuit, Number, Reading, Signal, lower};
use crate::search::{Budget, Entrant, Lit, Query, Stop};
use crate::witness::Shape;

pub(super) fn decide(input: Input<'_>) -> Outcome {
    of_any_length(&Endings::new(input, |more| Reading::Finite { more }), &Shape::Finite)
}

pub(super) fn some_path(input: Input<'_>) -> Outcome {
    if input.formulas.chains_fit(input.root).is_err() {
        return Outcome::Unknown(Reason::WindowsTooLong);
    }
    of_any_length(&Endings::new(input, |more| Reading::Path { more }), &Shape::Path)
}

fn of_any_length(endings: &Endings<'_>, shape: &Shape) -> Outcome {
    let induction = endings.induction();
    endings.problem.input.race(endings.entrants(&induction, shape, Trusted::Either))
}

pub(super) fn shortest_path(input: Input<'_>, transitions: Option<usize>) -> Outcome {
    if input.formulas.chains_fit(input.root).is_err() {
        return Outcome::Unknown(Reason::WindowsTooLong);
    }
    let endings = &Endings::new(input, |more| Reading::Path { more });
    let unrolled = Entrant::new("shortest path", 2, |budget| {
        let longest = transitions.map(|transitions| transitions + 1);
        let Some((unrolling, length)) = endings.search(longest, true, budget)? else {
            return Ok(Some(Outcome::Unsat));
        };
        let instants = input.instants_read(length);
        Ok(Some(input.witness_of_model(&unrolling, Shape::Path, length, instants).into()))
    });
    if transitions.is_none() {
        endings.note_unbounded();
    }
    let induction = endings.induction();
    input.race(
        [unrolled].into_iter().chain(endings.exhaustive(&induction, None, |_| None)).collect(),
    )
}

pub(super) struct Endings<'a> {
    pub problem: Problem<'a>,
    /// `None` if the automaton is so simple that it does not mention it.
    pub more: Option<Lit>,
    /// A bounded path cannot be padded, because its formula can tell where it ends.
    is_exact: bool,
}

impl<'a> Endings<'a> {
    pub fn new(input: Input<'a>, reading: impl FnOnce(Signal) -> Reading) -> Endings<'a> {
        let mut circuit = input.circuit();
        let more = circuit.fresh_prop();
        let reading = reading(more);
        let is_exact =
            matches!(reading, Reading::Prefix { .. }) && input.formulas.loop_rule.end.is_some();
        let (root, _) = lower(input.formulas, input.root, reading, &mut circuit);
        Endings { is_exact, ..Endings::of(input, circuit, root, more) }
    }

    /// `root` is the formula under a reading in which the proposition `more` has its meaning.
    pub fn of(input: Input<'a>, mut circuit: Circuit, root: Signal, more: Signal) -> Endings<'a> {
        let ends = circuit.eventually(!more);
        let root = circuit.and([root, ends]);
        let problem = input.problem_of(circuit, root, &[]);
        Endings { more: problem.marker(more), problem, is_exact: false }
    }

    fn note_unbounded(&self) {
        if self.problem.step.has_constraints() {
            self.problem.input.settings.progress.note_may_not_end();
        }
    }

    pub fn induction(&self) -> Induction<'_> {
        Induction::new(&self.problem, self.more, Scope::Liveness)
    }

    /// The searches for a finite trace or path, as `shape` says, of any length.
    pub fn entrants(
        &'a self,
        induction: &'a Induction<'a>,
        shape: &'a Shape,
        trusted: Trusted,
    ) -> Vec<Entrant<'a, Outcome>> {
        let (input, step) = (self.problem.input, &self.problem.step);
        let mut entrants = vec![Entrant::new("finite trace", 3, move |budget| {
            let Some((unrolling, length)) = self.search(None, false, budget)? else {
                return Ok(Some(Outcome::Unsat));
            };
            let instants = input.instants_stored(shape, length);
            Ok(Some(input.witness_of_model(&unrolling, shape.clone(), length, instants).into()))
        })];
        self.note_unbounded();
        if trusted != Trusted::Witness || !step.has_constraints() {
            entrants.extend(self.exhaustive(induction, Some(shape.clone()), move |lasso| {
                let is_last =
                    |letter: &Letter| self.more.is_none_or(|more| !letter.contains(&more));
                let length = lasso.letters.iter().position(is_last)? + 1;
                let word = input.word(length).with_letters(0, &lasso.letters, step);
                let instants = input.instants_stored(shape, length);
                Some(input.witness(shape.clone(), word, instants, |_| Number::ZERO).into())
            }));
        }
        if let Some(more) = self.more.filter(|_| trusted != Trusted::Refutation) {
            entrants.extend(acceleration::finite(&self.problem, more, *shape == Shape::Path));
        }
        entrants
    }

    /// The searches that can show that no length will do. Without arithmetic, an accepted word is
    /// a trace, and `answer` may turn it into a verdict.
    fn exhaustive(
        &'a self,
        induction: &'a Induction<'a>,
        shape: Option<Shape>,
        answer: impl Fn(Lasso) -> Option<Outcome> + Copy + Send + 'a,
    ) -> Vec<Entrant<'a, Outcome>> {
        if self.problem.step.has_constraints() {
            induction.entrants(shape).into()
        } else {
            emptiness::entrants(&self.problem, answer).into()
        }
    }

    /// An unrolling whose model is a trace of at most `longest` instants, and that trace's length.
    pub fn search(
        &self,
        longest: Option<usize>,
        shortest: bool,
        budget: &mut Budget,
    ) -> Result<Option<(Unrolling<'_>, usize)>, Stop> {
        let mut trace = Trace {
            unrolling: Unrolling::plain(&self.problem.step, longest),
            more: Vec::new(),
            too_short: 0,
        };
        for length in lengths(longest) {
            while trace.more.len() < length {
                let copy = trace.unrolling.extend(self.more.as_slice(), budget)?;
                let more = copy.extra.first().copied().unwrap_or(Lit::FALSE);
                trace.more.push(more);
                if self.is_exact && Some(trace.more.len()) != longest {
                    trace.unrolling.reasoner.solver.add_clause([more]);
                }
            }
            let found = trace.ending_within(length, budget);
            self.problem.note(&trace.unrolling);
            if let Some(length) = found? {
                let length = if shortest { trace.shorten(length, budget)? } else { length };
                return Ok(Some((trace.unrolling, length)));
            } else if trace.unrolling.reasoner.solver.is_contradictory() {
                break;
            }
        }
        Ok(None)
    }
}

struct Trace<'a> {
    unrolling: Unrolling<'a>,
    /// By instant.
    more: Vec<Lit>,
    /// No trace has this many instants or fewer.
    too_short: usize,
}

impl Trace<'_> {
    /// The length of some trace of at most `length` instants.
    fn ending_within(&mut self, length: usize, budget: &mut Budget) -> Result<Option<usize>, Stop> {
        let found = self
            .unrolling
            .solve(Query { assumed: &[!self.more[length - 1]], ..Query::default() }, budget)?;
        let solver = &mut self.unrolling.reasoner.solver;
        if found {
            return Ok(self.more.iter().position(|&more| !solver.holds(more)).map(|last| last + 1));
        }
        self.more[self.too_short..length].iter().for_each(|&more| solver.add_clause([more]));
        self.too_short = length;
        Ok(None)
    }

    /// Bisects down from a length that works, and leaves a model of the least one.
    fn shorten(&mut self, mut enough: usize, budget: &mut Budget) -> Result<usize, Stop> {
        loop {
            let tried =
                (self.too_short + enough).div_ceil(2).min(enough - 1).max(self.too_short + 1);
            if let Some(length) = self.ending_within(tried, budget)? {
                enough = length;
                if enough == self.too_short + 1 {
                    return Ok(enough);
                }
            }
        }
    }
}

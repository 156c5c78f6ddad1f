//! IC3 modulo arithmetic (Bradley, "SAT-based model checking without unrolling"; Komuravelli,
//! Gurfinkel and Chaki): can a step with the goal be reached from the origin?
//!
//! A lemma of level n is a cube that no path of 1 to n steps without the goal ends in. The origin
//! itself is exempt, so no lemma is ever checked against it. Once a level has no lemma left, those
//! above it are kept by every step, and rule the goal out.

mod block;
mod frames;
mod generalize;
mod propagate;

use super::literal::State;
use super::path::Path;
use super::{Cube, Facts, Literal, Moment, System};
use crate::search::{Budget, Lit, Stop};
use frames::Frames;

/// A solver is replaced once it has made this many literals, beyond twice those it began with.
const SPARE_LITERALS: usize = 300;

pub(super) enum Reach {
    /// The steps, the last of which has the goal, and the state after them.
    Reached(Vec<Moment>, State),
    /// Cubes outside which the origin's successors lie, and from outside which nothing gets to
    /// the goal or into them.
    Unreachable(Vec<Cube>),
}

/// The solver that runs of IC3 share.
pub(super) struct Stepper<'a> {
    pub path: Path<'a>,
    pub facts: &'a Facts,
    /// How often the solver has been replaced.
    generation: usize,
    /// Its literals once it had taken in the lemmas of one run.
    base_literals: Option<usize>,
    pub lemma_count: usize,
}

impl<'a> Stepper<'a> {
    pub fn new(
        system: &'a System<'a>,
        facts: &'a Facts,
        budget: &mut Budget,
    ) -> Result<Stepper<'a>, Stop> {
        Ok(Stepper {
            path: Path::new(system, budget)?,
            facts,
            generation: 0,
            base_literals: None,
            lemma_count: 0,
        })
    }

    /// Every model gives a value to each literal ever made, so stale ones must go.
    fn refresh(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let spare = SPARE_LITERALS + self.path.system.step.roles.len() / 4;
        if self.base_literals.is_some_and(|base| self.path.load() > base + base / 2 + spare) {
            self.path = Path::new(self.path.system, budget)?;
            (self.generation, self.base_literals) = (self.generation + 1, None);
        }
        if self.path.learn(self.facts) {
            self.base_literals = None;
        }
        Ok(())
    }
}

/// One question. It can be asked again when there are more facts, and keeps its lemmas.
pub(super) struct Ic3 {
    goal: Lit,
    frames: Frames,
    /// How often each sum or bit has been part of a lemma.
    activity: hashbrown::HashMap<Literal, usize>,
}

impl Ic3 {
    /// Without a `start`, the origin is the first instant.
    pub fn new(start: Option<Cube>, goal: Lit) -> Ic3 {
        Ic3 { goal, frames: Frames::new(start), activity: Default::default() }
    }

    pub fn run(&mut self, stepper: &mut Stepper<'_>, budget: &mut Budget) -> Result<Reach, Stop> {
        loop {
            self.prepare(stepper, budget)?;
            let (path, top) = (&mut stepper.path, self.frames.top());
            let mut assumed = self.frames.assumptions(top);
            assumed.push(path.step_lit(self.goal, 0));
            if !path.solve(&assumed, None, budget)? {
                if let Some(cubes) = self.propagate(stepper, budget)? {
                    return Ok(Reach::Unreachable(cubes));
                }
            } else if self.frames.is_at_origin(path) {
                let (moment, state) = path.moment();
                return Ok(Reach::Reached(vec![moment], state));
            } else {
                let cube = path.predecessors(&[self.goal], &[], budget)?;
                if let Some(reached) = self.block(cube, stepper, budget)? {
                    return Ok(reached);
                }
            }
        }
    }

    /// Frees the solver of this question's clauses.
    pub fn retire(self, stepper: &mut Stepper<'_>) {
        self.frames.detach(stepper);
    }

    fn prepare(&mut self, stepper: &mut Stepper<'_>, budget: &mut Budget) -> Result<(), Stop> {
        stepper.refresh(budget)?;
        self.frames.attach(stepper);
        stepper.base_literals.get_or_insert(stepper.path.load());
        Ok(())
    }

    /// The literals of the step relation that every step before the goal has.
    fn transit(&self, system: &System<'_>) -> [Lit; 2] {
        [!self.goal, system.going_on]
    }

    /// If no step leads into `cube` from outside it and the lemmas of `level - 1`, the part of it
    /// that is enough for that. Otherwise the solver holds such a step.
    fn blocked(
        &self,
        cube: &[Literal],
        level: usize,
        path: &mut Path<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Cube>, Stop> {
        let later = path.lits(cube, 1);
        let mut outside: Vec<Lit> = path.lits(cube, 0).into_iter().map(|lit| !lit).collect();
        outside.push(self.frames.origin());
        let mut assumed = self.frames.assumptions(level - 1);
        assumed.extend(self.transit(path.system).map(|lit| path.step_lit(lit, 0)));
        assumed.extend(&later);
        Ok((!path.solve(&assumed, Some(&outside), budget)?).then(|| path.core(cube, &later)))
    }
}

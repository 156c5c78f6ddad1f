//! The searches that reason about all time at once, as entrants of a race.

use std::sync::OnceLock;

use super::Outcome;
use super::problem::Problem;
use crate::induction::{
    Conclusion, Facts, Moment, Scope, System, k_induction, rlive, search_invariants,
};
use crate::logic::Shifted;
use crate::search::{Entrant, Lit};
use crate::witness::{Rows, Shape, Witness};

/// What those searches share.
pub(super) struct Induction<'a> {
    problem: &'a Problem<'a>,
    /// For finite traces, the proposition that says that there is a next instant.
    more: Option<Lit>,
    scope: Scope,
    /// Built by the first search that gets a turn, since most inputs need none.
    system: OnceLock<System<'a>>,
    facts: Facts,
}

impl<'a> Induction<'a> {
    pub fn new(problem: &'a Problem<'a>, more: Option<Lit>, scope: Scope) -> Induction<'a> {
        Induction { problem, more, scope, system: OnceLock::new(), facts: Facts::default() }
    }

    /// A run that they come across is a witness of the kind `finite`, or else a lasso. With
    /// `None`, they only ever answer UNSAT.
    pub fn entrants(&'a self, finite: Option<Shape>) -> [Entrant<'a, Outcome>; 3] {
        let progress = &self.problem.input.settings.progress;
        // Infinite traces are mostly refuted by rankings, which k-induction does not find.
        let (guessing, looking_back) = if self.more.is_none() { (6, 2) } else { (3, 5) };
        [
            Entrant::new("ic3", 4, move |budget| {
                let count = |lemmas| progress.count("ic3 lemmas", lemmas);
                Ok(match rlive(self.system(), &self.facts, self.scope, count, budget)? {
                    Some(Conclusion::Refuted) => Some(Outcome::Unsat),
                    Some(Conclusion::Run(moments, None)) => {
                        finite.clone().map(|shape| self.witness(shape, &moments).into())
                    }
                    Some(Conclusion::Run(moments, Some(loop_start))) => Some(
                        self.witness(Shape::Lasso { loop_start, drift: Rows::new() }, &moments)
                            .into(),
                    ),
                    None => None,
                })
            }),
            Entrant::new("invariants", guessing, move |budget| {
                let count = |name| progress.add(name, 1);
                Ok(search_invariants(self.system(), &self.facts, self.scope, &count, budget)?
                    .map(|_| Outcome::Unsat))
            }),
            Entrant::new("k-induction", looking_back, move |budget| {
                Ok(k_induction(self.system(), &self.facts, self.scope, budget)?
                    .map(|_| Outcome::Unsat))
            }),
        ]
    }

    fn system(&self) -> &System<'a> {
        self.system.get_or_init(|| System::new(&self.problem.step, self.more))
    }

    fn witness(&self, shape: Shape, moments: &[Moment]) -> Witness {
        let (input, length) = (self.problem.input, moments.len() as i32);
        let instants = input.instants_stored(&shape, moments.len());
        let mut word = input.word(moments.len());
        for (instant, moment) in moments.iter().enumerate() {
            moment.props.iter().for_each(|&prop| word.make_true(prop, instant));
        }
        input.witness(shape, word, instants, |Shifted { var, shift }| {
            let instant = shift.clamp(0, length - 1);
            moments[instant as usize]
                .values
                .get(&Shifted { var, shift: shift - instant })
                .cloned()
                .unwrap_or_default()
        })
    }
}

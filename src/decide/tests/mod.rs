//! Each search against brute force and against the others. `CLTLB_ROUNDS=100 cargo test --release`
//! runs a hundred times as many cases.

mod arithmetic;
mod examples;
mod planted;
mod propositional;
mod questions;
#[path = "../../../tests/support/random.rs"]
pub(super) mod random;
mod terms;

use fastrand::Rng;

use super::induction::Induction;
use super::problem::{Input, Trusted};
use super::{Outcome, Search, Settings, confirmed, infinite, satisfiable};
use crate::induction::Scope;
use crate::logic::{Domain, Number, Question, Reading, Shifted, Specification};
use crate::syntax::{Syntax, parse_specification};
use crate::witness::{Rows, Shape, Witness, check};
use random::{pick, random_formula};

struct Case {
    text: String,
    specification: Specification,
    settings: Settings,
}

/// Cases made by `text`, each from a seed of its own.
fn cases(count: u64, text: impl Fn(&mut Rng) -> String) -> impl Iterator<Item = Case> {
    let rounds = std::env::var("CLTLB_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    (0..count * rounds).map(move |seed| Case::new(text(&mut Rng::with_seed(seed))))
}

/// A conjunction of random formulas, which is unsatisfiable about as often as not.
fn conjunction(rng: &mut Rng, terms: &str, offsets: &str, depth: usize) -> String {
    let part = |_| {
        format!("{} {};", pick(rng, ",X,G,G,G F,F G"), random_formula(rng, terms, offsets, depth))
    };
    [(); 3].map(part).concat()
}

impl Case {
    fn new(text: String) -> Case {
        let specification =
            parse_specification(&text, Syntax::Native, Domain::Int).unwrap().specification;
        Case { text, specification, settings: Settings::default() }
    }

    fn input(&self) -> Input<'_> {
        Input::new(&self.specification.formulas, self.specification.root, &self.settings)
    }

    /// Whether the outcome is SAT. It must be a verdict, and a witness must pass the evaluator.
    #[track_caller]
    fn is_sat(&self, outcome: Outcome) -> bool {
        match confirmed(self.input(), outcome) {
            Outcome::Unknown(reason) => panic!("{}: {reason}", self.text),
            verdict => verdict.is_sat(),
        }
    }

    #[track_caller]
    fn ask(&self, question: Question) -> bool {
        self.is_sat(satisfiable(
            &self.specification.formulas,
            self.specification.root,
            question,
            &self.settings,
        ))
    }

    /// What these searches say of the infinite question within so many ticks each, one after the
    /// other, with what they learn shared.
    #[track_caller]
    fn verdict_of(&self, searches: &[Search], allowance: u64) -> Option<bool> {
        let problem = &self.input().problem(self.input().circuit(), Reading::Infinite);
        let induction = Induction::new(problem, None, Scope::Liveness);
        let mut entrants = infinite::entrants(problem, &induction, Trusted::Either);
        entrants.retain(|entrant| searches.contains(&Search::of_entrant(entrant.name)));
        let mut outcomes = entrants.into_iter().filter_map(|entrant| entrant.run_alone(allowance));
        outcomes.next().map(|outcome| self.is_sat(outcome))
    }

    /// Whether a trace with the propositions' truth values in the bits of `bits` satisfies it.
    fn holds_on(
        &self,
        shape: Shape,
        length: usize,
        bits: u32,
        value_of: impl FnMut(Shifted) -> Number,
    ) -> bool {
        let input = self.input();
        let start = if shape == Shape::Finite { 0 } else { input.instants_read(0).start };
        let mut witness: Witness =
            input.witness(shape, input.word(length), start..length as i32, value_of);
        for (position, truth) in witness.props.values_mut().flatten().enumerate() {
            *truth = bits >> position & 1 == 1;
        }
        check(input.formulas, input.root, &witness, &|| false).unwrap()
    }

    fn has_short_lasso(&self) -> bool {
        let shapes =
            (1..=3).flat_map(|length| (0..length).map(move |loop_start| (length, loop_start)));
        shapes.into_iter().any(|(length, loop_start)| {
            let shape = Shape::Lasso { loop_start, drift: Rows::new() };
            (0..1 << (2 * length))
                .any(|bits| self.holds_on(shape.clone(), length, bits, |_| Number::ZERO))
        })
    }
}

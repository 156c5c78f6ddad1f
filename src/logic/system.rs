//! Symbolic transition systems, as SMV and VMT write them, and the properties that they carry.

use super::{Binary, FormulaId, Formulas, Kripke, Unary};

/// Each list is a conjunction. The formulas live in an arena of the caller's.
#[derive(Clone, Debug, Default)]
pub(crate) struct System {
    /// Hold at instant 0.
    pub init: Vec<FormulaId>,
    /// Hold at every instant.
    pub invar: Vec<FormulaId>,
    /// Hold at every instant that has a next one, which they read with `X`.
    pub trans: Vec<FormulaId>,
    /// Hold of the infinite runs that count. Finite paths are not held to them.
    pub fairness: Vec<FormulaId>,
}

impl System {
    /// True of exactly the runs on infinite traces, and of exactly the paths on finite ones.
    pub fn paths(&self, formulas: &mut Formulas) -> FormulaId {
        let (last_instant, step) = (formulas.last_instant(), formulas.all(self.trans.clone()));
        let goes_on = formulas.binary(Binary::Or, last_instant, step);
        let rules = formulas.all(self.invar.iter().copied().chain([goes_on]));
        let always = formulas.unary(Unary::Always, rules);
        formulas.all(self.init.iter().copied().chain([always]))
    }
}

/// What a model file describes.
#[derive(Clone, Debug)]
pub(crate) enum Structure {
    Kripke(Kripke),
    System(System),
}

impl Structure {
    /// The formula for its finite paths, and the one for its fair infinite runs.
    pub fn paths_and_runs(&self, formulas: &mut Formulas) -> [FormulaId; 2] {
        match self {
            Structure::Kripke(kripke) => [kripke.runs(formulas); 2],
            Structure::System(system) => {
                let paths = system.paths(formulas);
                [paths, formulas.all([paths].into_iter().chain(system.fairness.clone()))]
            }
        }
    }
}

/// A property that a model file states of itself.
#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub name: String,
    pub line: usize,
    pub content: Content,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Content {
    /// True at the end of every finite path; if it reads the next instant, of every step.
    Invariant(FormulaId),
    /// True of every fair infinite run.
    Ltl(FormulaId),
}

//! Symbolic transition systems, as SMV and VMT write them, and the properties that they carry.

use super::{Binary, FormulaId, Formulas, Kripke, Node, Symbol, Unary};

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
    /// Belong to a step, and not to the state that it leaves.
    pub inputs: Vec<Symbol>,
    pub hazards: Vec<Hazard>,
    /// Whether its form alone shows that it has an initial state.
    pub starts: bool,
    /// Whether its form alone shows that every state has a next one.
    pub goes_on: bool,
}

/// A place at which an expression may have no value. The system then allows any.
#[derive(Clone, Debug)]
pub(crate) struct Hazard {
    pub line: usize,
    /// A clause, such as "this divisor is zero".
    pub description: String,
    pub condition: FormulaId,
    /// Whether it matters at instant 0 alone.
    pub is_initial: bool,
}

impl System {
    pub fn start_and_rule(&self, formulas: &mut Formulas) -> (FormulaId, FormulaId) {
        let (last_instant, step) = (formulas.last_instant(), formulas.all(self.trans.clone()));
        let goes_on = formulas.binary(Binary::Or, last_instant, step);
        let rule = formulas.all(self.invar.iter().copied().chain([goes_on]));
        (formulas.all(self.init.clone()), rule)
    }
}

/// What a model file describes.
#[derive(Clone, Debug)]
pub(crate) enum Structure {
    Kripke(Kripke),
    System(System),
}

impl Structure {
    /// What holds at instant 0, and what holds at every instant. Their size is linear in its own.
    pub fn start_and_rule(&self, formulas: &mut Formulas) -> (FormulaId, FormulaId) {
        match self {
            Structure::Kripke(kripke) => kripke.start_and_rule(formulas),
            Structure::System(system) => system.start_and_rule(formulas),
        }
    }

    /// Whether its form alone shows that it has a fair run.
    pub fn plainly_runs(&self) -> bool {
        matches!(self, Structure::System(it) if it.starts && it.goes_on && it.fairness.is_empty())
    }

    /// χ_M, which is true of exactly its runs on infinite traces and its paths on finite ones, and
    /// the same for its fair runs.
    pub fn paths_and_runs(&self, formulas: &mut Formulas) -> [FormulaId; 2] {
        let (start, rule) = self.start_and_rule(formulas);
        let always = formulas.unary(Unary::Always, rule);
        let paths = formulas.binary(Binary::And, start, always);
        let fairness = match self {
            Structure::Kripke(_) => &[][..],
            Structure::System(system) => &system.fairness,
        };
        [paths, formulas.all([paths].into_iter().chain(fairness.iter().copied()))]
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
    /// True at every instant of every finite path.
    Invariant(FormulaId),
    /// True of every fair infinite run.
    Ltl(FormulaId),
    /// In another logic.
    Skipped,
}

impl Claim {
    pub fn is_invariant(&self) -> bool {
        matches!(self.content, Content::Invariant(_))
    }
}

impl Formulas {
    pub fn is_last_instant(&self, formula: FormulaId) -> bool {
        matches!(self.node(formula), Node::Unary(Unary::WeakNext, never) if self.node(never) == Node::Constant(false))
    }

    /// That the trace goes on for this many more instants.
    pub fn lasts(&mut self, instants: u32) -> FormulaId {
        let always = self.constant(true);
        (0..instants).fold(always, |rest, _| self.unary(Unary::Next, rest))
    }
}

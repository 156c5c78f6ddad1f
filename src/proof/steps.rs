//! What a proof is made of.

use super::Normal;
use crate::logic::{FormulaId, Question, Tail, Term};

/// The command whose verdict is claimed. It decides which formula is said to have no trace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Sat,
    Valid,
    Check,
    /// `check --exists`, which fails.
    Exists,
    Reach,
}

/// The kind of trace of which there is said to be none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sought {
    Infinite,
    /// With its K, and a consistent tail.
    Partial(usize),
    Finite,
    /// Through a model, with at most so many transitions.
    Path(Option<usize>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Claim {
    pub command: Command,
    pub sought: Sought,
}

/// A formula that holds at every instant of every such trace.
#[derive(Clone, Debug)]
pub(crate) struct Lemma {
    pub formula: FormulaId,
    pub gist: Option<Gist>,
}

/// What a lemma comes to in the input's own names. It is for people, and is never checked.
#[derive(Clone, Debug)]
pub(crate) enum Gist {
    /// The fact holds where the condition does, and the obligations are owed or not as flagged.
    Invariant { owed: Vec<(FormulaId, bool)>, condition: FormulaId, fact: FormulaId },
    /// No instant satisfies this.
    Dead(FormulaId),
    /// From where `region` holds, `goal` never comes.
    Unfulfilled { region: FormulaId, goal: FormulaId },
    /// A trace that stayed in `region` for good would never see `goal` again.
    Trapped { region: FormulaId, goal: FormulaId },
    /// For each condition, a term. It never rises, and falls again and again while it is bounded
    /// or, if it is a phase, until it is negative.
    Ranking { terms: Vec<(FormulaId, Term)>, is_phase: bool },
}

#[derive(Clone, Debug)]
pub(crate) enum Rule {
    /// Queries from here on see this many instants, where they saw two at first.
    Instants(usize),
    /// A lemma that follows from earlier ones.
    Consequence(Lemma),
    /// Lemmas that hold at the first `depth` instants, and after every so many at which they all do.
    Induction { depth: usize, lemmas: Vec<Lemma> },
    /// Fresh propositions, each with its truth at instant 0 and at the instant after any other.
    Registers(Vec<[FormulaId; 3]>),
    /// The lemma `!region`: the region is never left, and in it `eventuality` is always put off.
    Avoid { region: FormulaId, eventuality: FormulaId, gist: Option<Gist> },
    /// The lemma `F G after`, from `F G before`.
    Ranking { term: Term, before: FormulaId, after: FormulaId, gist: Option<Gist> },
    /// The lemmas rule out the first so many instants.
    Conclude(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Step {
    /// In the file; 0 if it was not read from one.
    pub line: usize,
    pub rule: Rule,
}

/// A claim about a formula, and the steps that are to show it.
#[derive(Clone, Debug)]
pub(crate) struct Derivation {
    pub claim: Claim,
    pub normal: Normal,
    pub steps: Vec<Step>,
}

impl Sought {
    /// `None` for a question that has no proofs.
    pub fn of(question: Question) -> Option<Sought> {
        match question {
            Question::Infinite => Some(Sought::Infinite),
            Question::Finite => Some(Sought::Finite),
            Question::Partial { bound, tail: Tail::Consistent } => Some(Sought::Partial(bound)),
            _ => None,
        }
    }

    /// `None` for a path.
    pub fn question(self) -> Option<Question> {
        match self {
            Sought::Infinite => Some(Question::Infinite),
            Sought::Finite => Some(Question::Finite),
            Sought::Partial(bound) => Some(Question::Partial { bound, tail: Tail::Consistent }),
            Sought::Path(_) => None,
        }
    }
}

impl Rule {
    /// The formulas that it names, a ranking's term aside.
    pub fn formulas(&self) -> Vec<FormulaId> {
        match self {
            Rule::Instants(_) | Rule::Conclude(_) => Vec::new(),
            Rule::Consequence(lemma) => vec![lemma.formula],
            Rule::Induction { lemmas, .. } => lemmas.iter().map(|lemma| lemma.formula).collect(),
            Rule::Registers(registers) => registers.concat(),
            Rule::Avoid { region, eventuality, .. } => vec![*region, *eventuality],
            Rule::Ranking { before, after, .. } => vec![*before, *after],
        }
    }

    pub fn gists(&self) -> Vec<&Gist> {
        match self {
            Rule::Consequence(Lemma { gist, .. })
            | Rule::Avoid { gist, .. }
            | Rule::Ranking { gist, .. } => gist.iter().collect(),
            Rule::Induction { lemmas, .. } => {
                lemmas.iter().filter_map(|lemma| lemma.gist.as_ref()).collect()
            }
            _ => Vec::new(),
        }
    }
}

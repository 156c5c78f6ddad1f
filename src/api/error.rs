//! Why a call was refused.

use super::automaton::MAX_DRAWN;
use crate::automaton::explicit::{MAX_EDGES, MAX_SPELLED_SYMBOLS, MAX_SYMBOLS};
use crate::decide::Reason;
use crate::separation::gabbay::MAX_DEPTH;
use crate::syntax::limits::MAX_SHIFT;
use crate::syntax::{MAX_BOUND, SyntaxError};
use crate::witness::WitnessError;

/// A fault in what was asked. In a question, a limit that is reached is no error: it gives
/// [`Verdict::Unknown`](crate::Verdict::Unknown).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is not a formula or a model.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The witness is malformed, or does not fit the formula.
    #[error(transparent)]
    Witness(#[from] WitnessError),
    /// The bound is above [`MAX_BOUND`].
    #[error("the bound {0} is above the limit of {MAX_BOUND}")]
    BoundTooLarge(usize),
    /// The bounded question was asked with the bound 0.
    #[error("the bounded question needs a bound of at least 1")]
    ZeroBound,
    /// An audit was asked under the bounded question.
    #[error(
        "an audit needs refutations that hold of every length, so it cannot ask the bounded question"
    )]
    BoundedAudit,
    /// A proof was asked for under the bounded question, or with a free tail.
    #[error(
        "there are proofs for the infinite, finite and partial questions, but not with a free tail; the bounded question has `crosscheck`"
    )]
    NoProofs,
    /// A target of reachability has a future operator.
    #[error("a target describes the last state of a path, so it cannot have future operators")]
    FutureTarget,
    /// A model was asked about finite traces.
    #[error("the runs of a model are infinite; ask for reachability to get a finite path")]
    FiniteRuns,
    /// A model's file states no property of this name.
    #[error("the model has no property `{name}`; {}", listing(known))]
    NoSuchProperty {
        /// The name that was asked for.
        name: String,
        /// The names that it has.
        known: Vec<String>,
    },
    /// The property of this name is in a logic that is not checked, such as CTL.
    #[error("`{0}` is skipped, since only LTL properties and invariants are checked")]
    SkippedProperty(String),
    /// Bounded operators would have to be written out step by step, and are too long for that.
    #[error("{}", crate::logic::TooManyLinks)]
    WindowsTooLong,
    /// The trace to evaluate does not follow the model.
    #[error("the trace is not a run or path of this model")]
    NotARun,
    /// One name has two sorts, such as proposition and integer.
    #[error("`{0}` is used with two different sorts")]
    NameClash(String),
    /// A built term is divided by zero.
    #[error("a term is divided by zero")]
    DivisionByZero,
    /// A built term is shifted beyond the limit.
    #[error("a term is shifted by more than {MAX_SHIFT} instants")]
    ShiftTooLarge,
    /// A built term or variable breaks the rule on sorts that is given.
    #[error("{0}")]
    IllSorted(&'static str),
    /// Conditions with temporal operators split a built term into too many cases.
    #[error("a term has too many cases; name its temporal conditions with propositions")]
    TooManyCases,
    /// A formula was built from the parts of two builders.
    #[error("a formula mixes parts from two builders")]
    MixedBuilders,
    /// An SMT-LIB script would be longer than the limit, which is given in MiB.
    #[error("the SMT-LIB script would be over the limit of {0} MiB; lower the bound")]
    ScriptTooLarge(usize),
    /// A cross-check was given no solver or no bound.
    #[error("a cross-check needs at least one solver and one bound")]
    NothingToCompare,
    /// Separation passed its size limit, which is given.
    #[error("separation grows past the size limit of {0} operators and letters")]
    SeparationTooLarge(usize),
    /// Separation met too deep a nesting of operators or of rules.
    #[error("separation nests more than {MAX_DEPTH} deep")]
    SeparationTooDeep,
    /// The automaton passed its limit on states, which is given.
    #[error("the automaton has more than {0} states before reduction")]
    TooManyStates(usize),
    /// The automaton's edges are too many, or their labels too intricate.
    #[error("the automaton's labels are too large: more than {MAX_EDGES} sets of constraints")]
    TooManyEdges,
    /// The formula has this many propositions and atoms, which is too many for an automaton.
    #[error("the formula has {0} propositions and atoms; an automaton may have {MAX_SYMBOLS}")]
    TooManySymbols(usize),
    /// The formula has this many propositions and atoms, which is too many to list their letters.
    #[error(
        "the formula has {0} propositions and atoms; letters are listed for at most {MAX_SPELLED_SYMBOLS}"
    )]
    TooManyLetters(usize),
    /// The automaton is too large for a picture.
    #[error("{states} states and {edges} edges are too many for SVG, which takes {} and {}; DOT, HOA and JSON take more", MAX_DRAWN.0, MAX_DRAWN.1)]
    TooLargeToDraw {
        /// How many states it has.
        states: usize,
        /// How many edges it has.
        edges: usize,
    },
    /// A limit ended a call that has no verdict to give.
    #[error("{0}")]
    Stopped(Reason),
}

fn listing(names: &[String]) -> String {
    const SHOWN: usize = 12;
    match names.len() {
        0 => "it states none".to_owned(),
        1..=SHOWN => format!("it has {}", names.join(", ")),
        count => format!("it has {} and {} more", names[..SHOWN].join(", "), count - SHOWN),
    }
}

//! The whole automaton of a formula.

use serde::{Serialize, Serializer};

use super::{Error, Formula, Options};
use crate::automaton::explicit::{Explicit, Refusal, Request};
use crate::logic::Specification;
use crate::report::{Alphabet, Diagram};
use crate::search::Budget;
use crate::separation::Lettered;
use crate::syntax::show_brief;

const TITLE_LENGTH: usize = 200;
/// The most states and edges that are laid out as a picture.
pub(super) const MAX_DRAWN: (usize, usize) = (60, 400);

/// The kind of automaton that is wanted, and how large it may get.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct AutomatonOptions(Request<'static>);

impl Default for AutomatonOptions {
    fn default() -> AutomatonOptions {
        AutomatonOptions(Request { max_states: Self::MAX_STATES, ..Request::default() })
    }
}

impl AutomatonOptions {
    /// The default for [`max_states`](Self::max_states).
    pub const MAX_STATES: usize = 1_000;

    /// Generalized Büchi acceptance, and edges labelled by sets of constraints.
    pub fn new() -> AutomatonOptions {
        AutomatonOptions::default()
    }

    /// Whether to degeneralise: one acceptance set, of states.
    pub fn buchi(self, state_based: bool) -> AutomatonOptions {
        AutomatonOptions(Request { state_based, ..self.0 })
    }

    /// Whether each edge lists its letters one by one. A constraint is then written by name, and
    /// one that a `let` names counts as a single symbol.
    pub fn letters(self, spelled_out: bool) -> AutomatonOptions {
        AutomatonOptions(Request { spelled_out, ..self.0 })
    }

    /// Refuses once more states than this are found, counted before reduction.
    pub fn max_states(self, max_states: usize) -> AutomatonOptions {
        AutomatonOptions(Request { max_states, ..self.0 })
    }
}

/// A reduced Büchi automaton whose letters give a truth value to each proposition and atom.
///
/// Of the words whose letters are each consistent, it accepts exactly those that satisfy the
/// formula. It knows nothing of how values carry from one instant to the next. `Serialize` gives
/// the command's JSON object.
#[derive(Clone, Debug)]
pub struct Automaton(Diagram);

impl Formula {
    /// Lists and reduces the automaton that the solver searches. Of `options`, only the limits apply.
    ///
    /// ```
    /// use cltlb::{AutomatonOptions, Formula, Options};
    ///
    /// let automaton = Formula::parse("(x < X x) U done")?.automaton(AutomatonOptions::new(), &Options::new())?;
    /// assert_eq!(automaton.state_count(), 2);
    /// assert!(automaton.to_hoa().starts_with("HOA: v1\n"));
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn automaton(
        &self,
        wanted: AutomatonOptions,
        options: &Options,
    ) -> Result<Automaton, Error> {
        self.check_windows()?;
        let (Specification { formulas, root, .. }, request) = (&self.specification, wanted.0);
        let mut budget = Budget::new(options.start().limits);
        let units = if request.spelled_out { formulas.named_constraints() } else { Vec::new() };
        let lettered = Lettered::new(formulas, *root, &units);
        let whole =
            Explicit::build(formulas, &lettered, request, &mut budget).map_err(|refusal| {
                match refusal {
                    Refusal::States => Error::TooManyStates(request.max_states),
                    Refusal::Symbols => Error::TooManySymbols(lettered.alphabet.len()),
                    Refusal::Letters => Error::TooManyLetters(lettered.alphabet.len()),
                    Refusal::Labels => Error::TooManyEdges,
                    Refusal::Stopped(stop) => Error::Stopped(stop.into()),
                }
            })?;
        let spell = if request.spelled_out { Alphabet::named } else { Alphabet::inline };
        let (title, alphabet) =
            (show_brief(formulas, *root, TITLE_LENGTH), spell(formulas, &lettered.alphabet));
        Ok(Automaton(Diagram { title, alphabet, whole, spelled_out: request.spelled_out }))
    }
}

impl Automaton {
    /// The number of states; 0 if no word is accepted.
    pub fn state_count(&self) -> usize {
        self.0.whole.states.len()
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.0.whole.edges.len()
    }

    /// Graphviz's DOT, with a cluster for each accepting component.
    pub fn to_dot(&self) -> String {
        self.0.dot()
    }

    /// The Hanoi Omega-Automata format, version 1.
    pub fn to_hoa(&self) -> String {
        self.0.hoa()
    }

    /// A picture that needs no other file. Fails if the automaton is too large to draw.
    pub fn to_svg(&self) -> Result<String, Error> {
        if self.state_count() > MAX_DRAWN.0 || self.edge_count() > MAX_DRAWN.1 {
            return Err(Error::TooLargeToDraw {
                states: self.state_count(),
                edges: self.edge_count(),
            });
        }
        Ok(self.0.svg())
    }
}

impl Serialize for Automaton {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

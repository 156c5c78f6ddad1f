//! The quantifier-free queries that a proof comes to, as plain data for whoever answers them.

use std::ops::Not;

use super::Doubt;
use crate::logic::{Bound, Domain, Number, Term, VarId};

/// The most names that the assignment of a rejection shows.
const MOST_SHOWN: usize = 40;

/// A Boolean unknown or its negation. Unknown 0 is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Lit {
    pub unknown: u32,
    pub sign: bool,
}

impl Lit {
    pub const TRUE: Lit = Lit { unknown: 0, sign: true };
}

impl Not for Lit {
    type Output = Lit;
    fn not(self) -> Lit {
        Lit { sign: !self.sign, ..self }
    }
}

/// A lemma, as its step's position and its own within that step.
pub(super) type Unit = (usize, usize);

pub(super) enum Item {
    /// A clause that only says what its unknowns mean.
    Clause(Vec<Lit>),
    /// That a lemma holds at some instant.
    Lemma(Unit, Lit),
    Query(Query),
}

/// Literals that must not hold together with the items before them.
pub(super) struct Query {
    /// The lemma that rests on it.
    pub unit: Unit,
    pub line: usize,
    /// What is wrong if they can.
    pub failure: &'static str,
    pub assumed: Vec<Lit>,
    /// An entry of `Script::hypotheses`, which is assumed too.
    pub hypothesis: Option<usize>,
    /// Which entries of `Script::names` it is about.
    pub window: usize,
}

pub(super) enum Unknown {
    Truth(Lit),
    Value(VarId),
}

/// What a name of the input or the proof is at an instant of a window.
pub(super) struct Name {
    pub window: usize,
    pub instant: i64,
    pub text: String,
    pub unknown: Unknown,
}

#[derive(Default)]
pub(super) struct Script {
    /// By Boolean unknown from 1 on: the inequality that it stands for, if any.
    pub booleans: Vec<Option<Bound>>,
    /// By numeric unknown, each of which is read at shift 0.
    pub domains: Vec<Domain>,
    pub items: Vec<Item>,
    /// Conjunctions of lemmas that an induction assumes: the literal for all, and each one.
    pub hypotheses: Vec<(Lit, Vec<(Unit, Lit)>)>,
    pub names: Vec<Name>,
}

impl Script {
    pub fn boolean(&mut self, meaning: Option<Bound>) -> Lit {
        self.booleans.push(meaning);
        Lit { unknown: self.booleans.len() as u32, sign: true }
    }

    pub fn number(&mut self, domain: Domain) -> Term {
        self.domains.push(domain);
        Term::of_variable(VarId(self.domains.len() as u32 - 1), 0)
    }

    pub fn clause(&mut self, lits: impl Into<Vec<Lit>>) {
        self.items.push(Item::Clause(lits.into()));
    }

    pub fn and(&mut self, inputs: &[Lit]) -> Lit {
        let open: Vec<Lit> = inputs.iter().copied().filter(|&input| input != Lit::TRUE).collect();
        match open[..] {
            [] => return Lit::TRUE,
            [only] => return only,
            _ => {}
        }
        let all = self.boolean(None);
        open.iter().for_each(|&input| self.clause([!all, input]));
        self.clause(Vec::from_iter(open.iter().map(|&input| !input).chain([all])));
        all
    }

    pub fn or(&mut self, one: Lit, other: Lit) -> Lit {
        !self.and(&[!one, !other])
    }

    pub fn tie(&mut self, one: Lit, other: Lit) {
        self.clause([!one, other]);
        self.clause([one, !other]);
    }

    /// All that a query assumes.
    pub fn assumptions(&self, query: &Query) -> Vec<Lit> {
        query
            .hypothesis
            .map(|number| self.hypotheses[number].0)
            .into_iter()
            .chain(query.assumed.iter().copied())
            .collect()
    }

    /// The names to show for a query that has a model, the input's first.
    pub fn shown(&self, query: &Query) -> Vec<&Name> {
        let mut names: Vec<&Name> =
            self.names.iter().filter(|name| name.window == query.window).take(MOST_SHOWN).collect();
        names.sort_by_key(|name| (name.instant, &name.text));
        names
    }

    /// `values` are those of `Script::shown`, with 0 and 1 for truth values.
    pub fn rejection(&self, query: &Query, values: impl IntoIterator<Item = Number>) -> Doubt {
        let entry = |(name, value): (&Name, Number)| {
            let value = match name.unknown {
                Unknown::Truth(_) => (!value.is_zero()).to_string(),
                Unknown::Value(_) => value.to_string(),
            };
            format!("{}@{} = {value}", name.text, name.instant)
        };
        let assignment = self.shown(query).into_iter().zip(values).map(entry).collect();
        Doubt::Rejected { line: query.line, cause: query.failure.to_owned(), assignment }
    }
}

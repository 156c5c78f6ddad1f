//! What the searches for one answer share: the input, its automaton, and the way to a witness.

use std::collections::BTreeMap;
use std::ops::Range;

use super::{Outcome, Reason, Settings};
use crate::automaton::{DeadStates, Letter, Role, Step, Unrolling};
use crate::logic::{
    Circuit, FormulaId, Formulas, Gate, Number, PropId, Reading, Shifted, Signal, Span, lower,
};
use crate::search::{Entrant, Lit, race};
use crate::separation::remove_past;
use crate::witness::{Enumerations, Rows, Shape, Witness};

#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub formulas: &'a Formulas,
    pub root: FormulaId,
    pub span: Span,
    pub settings: &'a Settings,
}

impl<'a> Input<'a> {
    pub fn new(formulas: &'a Formulas, root: FormulaId, settings: &'a Settings) -> Input<'a> {
        Input { formulas, root, span: formulas.span(root), settings }
    }

    pub fn circuit(self) -> Circuit {
        Circuit::new(&self.formulas.symbols)
    }

    /// The automaton of the formula under `reading`.
    pub fn problem(self, mut circuit: Circuit, reading: Reading) -> Problem<'a> {
        let (root, _) = lower(self.formulas, self.root, reading, &mut circuit);
        self.problem_of(circuit, root, &[])
    }

    /// The automaton of `root`, in which the past subformulas `exact` have their true values.
    pub fn problem_of(self, mut circuit: Circuit, root: Signal, exact: &[Signal]) -> Problem<'a> {
        let side_conditions = circuit.side_conditions();
        let always = circuit.always(side_conditions);
        let root = circuit.and([root, always]);
        let root = remove_past(&mut circuit, root, exact);
        let step = Step::new(circuit, root).with_implied_bounds();
        let progress = &self.settings.progress;
        progress.count("step variables", step.roles.len());
        progress.count("obligations", step.obligations.len());
        progress.count("eventualities", step.pending.len());
        Problem { input: self, root, step, dead: DeadStates::default() }
    }

    pub fn race(self, mut entrants: Vec<Entrant<'_, Outcome>>) -> Outcome {
        entrants
            .retain(|entrant| self.settings.search.is_none_or(|only| only.includes(entrant.name)));
        match race(entrants, self.settings.threads, &self.settings.limits) {
            Ok(Some((search, outcome))) => {
                self.settings.progress.note_decided_by(search);
                outcome
            }
            Ok(None) => Outcome::Unknown(Reason::Undecided),
            Err(stop) => Outcome::Unknown(stop.into()),
        }
    }

    /// The instants whose values the atoms at `0..length` read.
    pub fn instants_read(self, length: usize) -> Range<i32> {
        -(self.span.back as i32)..length as i32 + self.span.ahead as i32
    }

    /// The instants at which a finite trace, a path or an infinite trace has values.
    pub fn instants_stored(self, shape: &Shape, length: usize) -> Range<i32> {
        match shape {
            Shape::Finite => 0..length as i32,
            Shape::Path => self.instants_read(length),
            _ => self.instants_read(0).start..length as i32,
        }
    }

    /// As [`Input::rows`], but a value that nothing constrains is moved into its variable's range.
    pub fn values(self, instants: Range<i32>, mut value_of: impl FnMut(Shifted) -> Number) -> Rows {
        self.rows(instants, |read| self.formulas.symbols.admitted(read.var, value_of(read)))
    }

    /// A row for each variable, with an entry for each of `instants`.
    pub fn rows(self, instants: Range<i32>, mut value_of: impl FnMut(Shifted) -> Number) -> Rows {
        let symbols = &self.formulas.symbols;
        let row = |var| {
            (
                symbols.var_name(var).to_owned(),
                instants.clone().map(|shift| value_of(Shifted { var, shift })).collect(),
            )
        };
        symbols.vars().map(row).collect()
    }

    pub fn witness(
        self,
        shape: Shape,
        word: Word,
        instants: Range<i32>,
        value_of: impl FnMut(Shifted) -> Number,
    ) -> Witness {
        let symbols = &self.formulas.symbols;
        let names = symbols.props().map(|prop| symbols.prop_name(prop).to_owned());
        let props: BTreeMap<String, Vec<bool>> = names.zip(word.rows).collect();
        Witness {
            shape,
            start: instants.start.into(),
            length: word.length,
            props,
            values: self.values(instants, value_of),
            enumerations: Enumerations::of(symbols),
            stretches: Vec::new(),
        }
    }

    /// The witness of `length` instants that the model just found by `unrolling` spells out.
    pub fn witness_of_model(
        self,
        unrolling: &Unrolling<'_>,
        shape: Shape,
        length: usize,
        instants: Range<i32>,
    ) -> Witness {
        self.witness(shape, self.word(length).with_model(unrolling), instants, unrolling.values())
    }

    /// A word of `length` instants in which every proposition is false.
    pub fn word(self, length: usize) -> Word {
        Word { length, rows: vec![vec![false; length]; self.formulas.symbols.props().len()] }
    }

    /// The first `length` instants of an infinite witness.
    pub fn word_of(self, witness: &Witness, length: usize) -> Word {
        let symbols = &self.formulas.symbols;
        let row = |prop| {
            (0..length)
                .map(|instant| witness.holds(symbols.prop_name(prop), instant) == Some(true))
                .collect()
        };
        Word { length, rows: symbols.props().map(row).collect() }
    }

    /// A value of an infinite witness.
    pub fn value_of(self, witness: &Witness, shifted: Shifted) -> Number {
        witness
            .value(self.formulas.symbols.var_name(shifted.var), shifted.shift.into())
            .unwrap_or_default()
    }
}

/// The truth values of the input's propositions; fresh ones are dropped.
pub(super) struct Word {
    length: usize,
    rows: Vec<Vec<bool>>,
}

impl Word {
    pub fn holds(&self, prop: PropId, instant: usize) -> bool {
        self.rows[prop.index()][instant]
    }

    /// Takes as many instants as fit from the model that the unrolling just found.
    pub fn with_model(mut self, unrolling: &Unrolling<'_>) -> Word {
        for instant in 0..self.length.min(unrolling.len()) {
            let holding = unrolling
                .props(instant)
                .iter()
                .filter(|(_, lit)| unrolling.reasoner.solver.holds(*lit));
            holding.for_each(|&(prop, _)| self.make_true(prop, instant));
        }
        self
    }

    /// Takes the instants from `first` on from `letters`.
    pub fn with_letters(mut self, first: usize, letters: &[Letter], step: &Step) -> Word {
        for (instant, letter) in (first..self.length).zip(letters) {
            for &lit in letter.iter().filter(|lit| lit.is_positive()) {
                if let Role::Prop(prop) = step.role(lit) {
                    self.make_true(*prop, instant);
                }
            }
        }
        self
    }

    pub fn make_true(&mut self, prop: PropId, instant: usize) {
        if let Some(row) = self.rows.get_mut(prop.index()) {
            row[instant] = true;
        }
    }
}

/// The verdicts on a problem that are verdicts on the input too.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Trusted {
    Either,
    /// The problem has fewer models than the input.
    Witness,
    /// It has more.
    Refutation,
}

impl Trusted {
    pub fn admits(self, outcome: &Outcome) -> bool {
        self == Trusted::Either || outcome.is_sat() == (self == Trusted::Witness)
    }
}

pub(super) struct Problem<'a> {
    pub input: Input<'a>,
    /// The future-only formula, in `step.circuit`.
    pub root: Signal,
    pub step: Step,
    pub dead: DeadStates,
}

impl Problem<'_> {
    /// The step relation's literal for a fresh proposition, if the formula still depends on it.
    pub fn marker(&self, signal: Signal) -> Option<Lit> {
        let Gate::Prop(prop) = self.step.circuit.gate(signal) else { return None };
        self.step.variables().find(|&lit| *self.step.role(lit) == Role::Prop(*prop))
    }

    /// Reports the size of a search's unrolling.
    pub fn note(&self, unrolling: &Unrolling<'_>) {
        let progress = &self.input.settings.progress;
        progress.count("instants unrolled", unrolling.len());
        progress.count("shifted lemmas", unrolling.lemma_count());
        progress.count("conflicts", unrolling.reasoner.solver.conflicts());
    }
}

impl From<Witness> for Outcome {
    fn from(witness: Witness) -> Outcome {
        Outcome::Sat(Box::new(witness))
    }
}

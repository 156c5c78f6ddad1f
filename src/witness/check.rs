//! Whether a witness satisfies a formula, under the semantics that its shape stands for.

use super::access::Continuation;
use super::atoms::{Values, truth_in_window};
use super::bits::Bits;
use super::error::{Result, Watch, WitnessError};
use super::evaluate::{Letters, Reading, holds};
use super::rounds::Rounds;
use super::timeline::Timeline;
use super::{Rows, Shape, Witness, validate};
use crate::logic::{Atom, AtomId, FormulaId, Formulas, Node, PropId, Tail};

/// Whether `witness` satisfies `root`, as parsed. An infinite trace is judged for all time.
pub(crate) fn check(
    formulas: &Formulas,
    root: FormulaId,
    witness: &Witness,
    interrupted: &dyn Fn() -> bool,
) -> Result<bool> {
    let watch = &mut Watch::new(interrupted);
    validate::well_formed(witness)?;
    validate::fits(formulas, root, witness, watch)?;
    if let Some(trace) = Continuation::of(witness) {
        let mut rounds = Rounds::new(formulas, root, witness, trace, watch)?;
        return holds(formulas, root, &mut rounds, Reading::Plain, watch);
    }
    let values = Values::new(&formulas.symbols, &witness.values, witness.start);
    let mut letters = Stored { formulas, witness, values };
    let reading = match witness.shape {
        Shape::Partial { tail: Tail::Free, .. } => Reading::FreeTail,
        Shape::BoundedPath => Reading::FalseBeyond,
        Shape::BoundedLasso { loop_start } => {
            if !letters.loop_closes(root, loop_start, watch)? {
                return Ok(false);
            }
            Reading::PastAgreesAt(loop_start, witness.length)
        }
        _ => Reading::Plain,
    };
    holds(formulas, root, &mut letters, reading, watch)
}

/// The letters of a witness that writes out every value it speaks of.
struct Stored<'a> {
    formulas: &'a Formulas,
    witness: &'a Witness,
    values: Values<'a>,
}

impl Stored<'_> {
    /// What the bounded question asks of the propositions and atoms of a lasso.
    fn loop_closes(&self, root: FormulaId, loop_start: usize, watch: &mut Watch) -> Result<bool> {
        let length = self.witness.length;
        let mut closes = true;
        for formula in self.formulas.subformulas(root) {
            closes &= match self.formulas.node(formula) {
                Node::Prop(prop) => {
                    let row = &self.witness.props[self.formulas.symbols.prop_name(prop)];
                    row[loop_start - 1] == row[length - 1]
                }
                Node::Atom(atom) => {
                    let mut at = |i| self.values.truth(self.formulas.atom(atom), i..i + 1, watch);
                    at(loop_start)? == at(length)?
                }
                _ => true,
            };
        }
        Ok(closes)
    }

    /// An atom is false where a strong shift leaves the trace, and else true where a weak one does.
    fn on_finite_trace(&self, atom: &Atom, watch: &mut Watch) -> Result<Bits> {
        let (length, span) = (self.witness.length, atom.span());
        let first = length.min(span.back as usize);
        let end = length.saturating_sub(span.ahead as usize).max(first);
        let strong = atom.strong.back as usize..length.saturating_sub(atom.strong.ahead as usize);
        let mut row: Bits = (0..first).map(|instant| strong.contains(&instant)).collect();
        row.append(&self.values.truth(atom, first..end, watch)?);
        (end..length).for_each(|instant| row.push(strong.contains(&instant)));
        Ok(row)
    }

    fn with_windows(
        &self,
        atom: &Atom,
        mut row: Bits,
        windows: &[Rows],
        watch: &mut Watch,
    ) -> Result<Bits> {
        let Witness { start, length, .. } = *self.witness;
        if atom.term.summands().is_empty() {
            return Ok(Bits::filled(length, row.get(0)));
        }
        for window in windows {
            let truth = truth_in_window(&self.formulas.symbols, window, start, atom, watch);
            row.push(truth.map_err(|error| match error {
                WitnessError::Mismatch(cause) => WitnessError::Mismatch(format!(
                    "{cause} of the window for instant {}",
                    row.len()
                )),
                other => other,
            })?);
        }
        Ok(row)
    }
}

impl Letters for Stored<'_> {
    fn timeline(&self) -> Timeline {
        match self.witness.loop_start() {
            Some(loop_start) => Timeline::Looping { period: self.witness.length - loop_start },
            None => Timeline::Finite,
        }
    }

    fn length(&self) -> usize {
        self.witness.length
    }

    fn prop(&self, prop: PropId) -> Bits {
        Bits::of_bools(&self.witness.props[self.formulas.symbols.prop_name(prop)])
    }

    fn atom(&mut self, atom: AtomId, watch: &mut Watch) -> Result<Bits> {
        let atom = self.formulas.atom(atom);
        match &self.witness.shape {
            Shape::Finite => self.on_finite_trace(atom, watch),
            Shape::Partial { bound, tail, windows, .. } => {
                let row = self.values.truth(atom, 0..bound + 1, watch)?;
                match tail {
                    Tail::Consistent => self.with_windows(atom, row, windows, watch),
                    Tail::Free => Ok(row),
                }
            }
            _ => self.values.truth(atom, 0..self.witness.length, watch),
        }
    }
}

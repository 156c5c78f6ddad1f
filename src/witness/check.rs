//! Whether a witness satisfies a formula, under the semantics that its shape stands for.

use std::borrow::Cow;
use std::ops::Range;

use hashbrown::HashMap;

use super::access::Continuation;
use super::atoms::{Compounds, Values, truth_in_window};
use super::bits::Bits;
use super::error::{Result, Watch, WitnessError};
use super::evaluate::Reading;
use super::plain::{Letters, holds};
use super::rounds::Rounds;
use super::ties::ties_hold;
use super::timeline::Timeline;
use super::{Rows, Shape, Witness, compressed, validate};
use crate::logic::{AtomId, FormulaId, Formulas, PropId, Tail};

/// Whether `witness` satisfies `root`, as parsed. An infinite trace is judged for all time.
pub(crate) fn check(
    formulas: &Formulas,
    root: FormulaId,
    witness: &Witness,
    interrupted: &dyn Fn() -> bool,
) -> Result<bool> {
    let watch = &mut Watch::new(interrupted);
    validate::well_formed(witness)?;
    let witness = &*witness.coded_for(&formulas.symbols)?;
    validate::fits(formulas, root, witness, watch)?;
    let has_windows = formulas.has_windows_in(root);
    if has_windows || !witness.stretches.is_empty() {
        if matches!(
            witness.shape,
            Shape::Lasso { .. } | Shape::Recurrence { .. } | Shape::Finite | Shape::Path
        ) {
            match compressed::holds(formulas, root, witness, watch) {
                Err(WitnessError::TooLarge(_))
                    if witness.stretches.is_empty() && formulas.chains_fit(root).is_ok() => {}
                verdict => return verdict,
            }
        }
        let is_bounded = matches!(witness.shape, Shape::BoundedLasso { .. } | Shape::BoundedPath);
        let mut chained = formulas.clone();
        let root = chained.with_chains(root, is_bounded.then_some(witness.length - 1));
        let root = root.map_err(|error| WitnessError::TooLarge(error.to_string()))?;
        return check(&chained, root, witness, interrupted);
    }
    let mut unrolled = Cow::Borrowed(witness);
    while let Some(trace) = Continuation::of(&unrolled) {
        let cycle = match Rounds::new(formulas, root, &unrolled, trace, watch)? {
            Ok(mut rounds) => return holds(formulas, root, &mut rounds, Reading::Plain, watch),
            Err(cycle) => cycle,
        };
        let longer = cycle.to_usize().and_then(|times| unrolled.with_longer_loop(times));
        let too_large =
            || WitnessError::TooLarge("its remainders take too long to repeat".to_owned());
        unrolled = Cow::Owned(longer.ok_or_else(too_large)?);
    }
    let mut letters = Stored::new(formulas, root, witness, watch)?;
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
    compounds: HashMap<AtomId, Vec<Option<bool>>>,
}

impl<'a> Stored<'a> {
    fn new(
        formulas: &'a Formulas,
        root: FormulaId,
        witness: &'a Witness,
        watch: &mut Watch,
    ) -> Result<Stored<'a>> {
        let value = |name: &str, instant: usize, read: i64| match &witness.shape {
            Shape::Partial { bound, windows, .. } if instant > *bound => {
                let row = windows.get(instant - bound - 1)?.get(name)?;
                row.get(usize::try_from(read - instant as i64 - witness.start).ok()?).cloned()
            }
            _ => witness.stored(name, read).cloned(),
        };
        let compounds =
            Compounds::new(formulas, root).truths(0..witness.length + 1, witness, value, watch)?;
        let values = Values::new(&formulas.symbols, &witness.values, witness.start);
        Ok(Stored { formulas, witness, values, compounds })
    }

    fn truth(&self, atom: AtomId, instants: Range<usize>, watch: &mut Watch) -> Result<Bits> {
        match self.compounds.get(&atom) {
            Some(row) => row[instants]
                .iter()
                .copied()
                .collect::<Option<Bits>>()
                .ok_or_else(Compounds::missing),
            None => self.values.truth(self.formulas.atom(atom), instants, watch),
        }
    }

    /// What the bounded question asks of the propositions and atoms of a lasso.
    fn loop_closes(&self, root: FormulaId, loop_start: usize, watch: &mut Watch) -> Result<bool> {
        let length = self.witness.length;
        let rule = &self.formulas.loop_rule;
        let mut closes = ties_hold(self.formulas, root, self.witness, watch)?;
        for prop in self.formulas.props_in(&self.formulas.parts([root])) {
            let row = &self.witness.props[self.formulas.symbols.prop_name(prop)];
            closes &= rule.loose_props || row[loop_start - 1] == row[length - 1];
        }
        for atom in self.formulas.atoms_of(root) {
            if rule.loose_atoms.contains(&atom) {
                continue;
            }
            let mut at = |instant| self.truth(atom, instant..instant + 1, watch);
            closes &= at(loop_start)? == at(length)?;
        }
        Ok(closes)
    }

    /// An atom is false where a strong shift leaves the trace, and else true where a weak one does.
    fn on_finite_trace(&self, id: AtomId, watch: &mut Watch) -> Result<Bits> {
        let atom = self.formulas.atom(id);
        let (length, span) = (self.witness.length, atom.span());
        let first = length.min(span.back as usize);
        let end = length.saturating_sub(span.ahead as usize).max(first);
        let strong = atom.strong.back as usize..length.saturating_sub(atom.strong.ahead as usize);
        let mut row: Bits = (0..first).map(|instant| strong.contains(&instant)).collect();
        row.append(&self.truth(id, first..end, watch)?);
        (end..length).for_each(|instant| row.push(strong.contains(&instant)));
        Ok(row)
    }

    fn with_windows(
        &self,
        id: AtomId,
        mut row: Bits,
        windows: &[Rows],
        watch: &mut Watch,
    ) -> Result<Bits> {
        let Witness { start, length, .. } = *self.witness;
        let atom = self.formulas.atom(id);
        if self.compounds.contains_key(&id) {
            return self.truth(id, 0..length, watch);
        } else if atom.term.summands().is_empty() {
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
        match &self.witness.shape {
            Shape::Finite => self.on_finite_trace(atom, watch),
            Shape::Partial { bound, tail, windows, .. } => {
                let row = self.truth(atom, 0..bound + 1, watch)?;
                match tail {
                    Tail::Consistent => self.with_windows(atom, row, windows, watch),
                    Tail::Free => Ok(row),
                }
            }
            _ => self.truth(atom, 0..self.witness.length, watch),
        }
    }
}

//! The ties that an input adds to the bounded question's loop.

use super::Witness;
use super::error::{Result, Watch, WitnessError};
use crate::logic::{FormulaId, Formulas, Number, Shifted};

/// Whether a well-formed bounded lasso keeps them all.
pub(super) fn ties_hold(
    formulas: &Formulas,
    root: FormulaId,
    witness: &Witness,
    watch: &mut Watch,
) -> Result<bool> {
    let ends = [witness.loop_start().unwrap_or(0), witness.length];
    let stored =
        |Shifted { var, shift }| witness.stored(formulas.symbols.var_name(var), shift.into());
    for tie in formulas.ties(root) {
        watch.spend(64)?;
        for (&(read, _), end) in tie.term.summands().iter().flat_map(|it| ends.map(|end| (it, end)))
        {
            let (name, shift) = (formulas.symbols.var_name(read.var), read.shift + end as i32);
            if stored(Shifted { shift, ..read }).is_none() {
                let cause = format!("`values` lacks {name:?} at instant {shift}");
                return Err(WitnessError::Mismatch(cause));
            }
        }
        if tie.broken(ends, |read| stored(read).cloned().unwrap_or(Number::ZERO)).is_some() {
            return Ok(false);
        }
    }
    Ok(true)
}

//! What a witness must satisfy before a formula can be read on it.

use std::cmp::Ordering;
use std::ops::Range;

use super::access::Continuation;
use super::error::{Result, Watch, WitnessError};
use super::{Rows, Shape, Witness};
use crate::logic::{Domain, Extent, FormulaId, Formulas, Number, Tail};

/// Rows are allocated by this count even where no proposition spells them out.
pub(super) const MAX_INSTANTS: usize = 250_000_000;
const MAX_RATES: usize = 16;
const MAX_STRETCHES: usize = 10_000;
const MAX_NESTING: usize = 8;

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(WitnessError::Malformed(format!($($message)+)));
        }
    };
}

/// Checks that the counts and rows of a witness fit each other.
pub(super) fn well_formed(witness: &Witness) -> Result<()> {
    let Witness { start, length, .. } = *witness;
    require!((1..=MAX_INSTANTS).contains(&length), "`length` must be from 1 to {MAX_INSTANTS}");
    let earliest = -(MAX_INSTANTS as i64);
    require!((earliest..=0).contains(&start), "`start` must be from {earliest} to 0");
    for (name, row) in &witness.props {
        let found = row.len();
        require!(found == length, "`props` has {found} entries for {name:?}, not {length}");
    }
    if let Some(loop_start) = witness.loop_column() {
        require!(
            loop_start < length,
            "`loop` is {loop_start}, but must be below `length`, {length}"
        );
    }
    stretches(witness)?;
    let before = start.unsigned_abs() as usize;
    let values = &witness.values;
    match &witness.shape {
        Shape::Lasso { loop_start, drift } => {
            rows_of("values", values, before + length)?;
            drift_rows("drift", drift, values, length - loop_start)
        }
        Shape::Recurrence { loop_start, rates, feedback, drifts } => {
            rows_of("values", values, before + length)?;
            rates_for(rates, feedback, drifts.len())?;
            drifts
                .iter()
                .try_for_each(|rows| drift_rows("drifts", rows, values, length - loop_start))
        }
        Shape::Partial { bound, loop_start, tail, windows } => {
            require!(
                bound < loop_start,
                "`loop` is {loop_start}, but must be above `bound`, {bound}"
            );
            let needed = if *tail == Tail::Free { 0 } else { length - 1 - bound };
            let found = windows.len();
            let optional = found == 0 && values.is_empty();
            require!(found == needed || optional, "`windows` has {found} entries, not {needed}");
            windows.iter().try_for_each(|rows| rows_of_at_least("windows", rows, before + 1))?;
            rows_of_at_least("values", values, before + bound + 1)
        }
        Shape::BoundedLasso { loop_start } => {
            require!(*loop_start > 0, "`loop` must be at least 1 in a bounded lasso");
            rows_of_at_least("values", values, before + length + 1)
        }
        Shape::BoundedPath | Shape::Path => rows_of_at_least("values", values, before + length),
        Shape::Finite => {
            require!(start == 0, "`start` must be 0 in a finite trace");
            rows_of("values", values, length)
        }
    }
}

fn rows_of(key: &str, rows: &Rows, needed: usize) -> Result<()> {
    for (name, row) in rows {
        require!(
            row.len() == needed,
            "`{key}` has {} entries for {name:?}, not {needed}",
            row.len()
        );
    }
    Ok(())
}

fn rows_of_at_least(key: &str, rows: &Rows, least: usize) -> Result<()> {
    rows_of(key, rows, rows.values().map(Vec::len).fold(least, usize::max))
}

fn drift_rows(key: &str, drift: &Rows, values: &Rows, period: usize) -> Result<()> {
    for name in drift.keys() {
        require!(values.contains_key(name), "`{key}` names {name:?}, which `values` does not");
    }
    rows_of(key, drift, period)
}

fn rates_for(rates: &[Number], feedback: &[Number], drifts: usize) -> Result<()> {
    let count = rates.len();
    require!((1..=MAX_RATES).contains(&count), "`rates` must have from 1 to {MAX_RATES} entries");
    require!(count == drifts, "`rates` has {count} entries, but `drifts` has {drifts}");
    if feedback.is_empty() {
        require!(rates.iter().all(Number::is_positive), "`rates` must all be above 0");
    } else {
        let found = feedback.len();
        require!(found == count, "`rates` has {count} entries, but `feedback` has {found}");
        require!(
            rates.iter().chain(feedback).all(is_natural),
            "with `feedback`, it and `rates` must be whole numbers, 0 or more"
        );
    }
    Ok(())
}

fn is_natural(number: &Number) -> bool {
    number.is_integer() && !number.is_negative()
}

fn stretches(witness: &Witness) -> Result<()> {
    require!(
        witness.stretches.len() <= MAX_STRETCHES,
        "`stretches` has over {MAX_STRETCHES} entries"
    );
    let first_in_loop = witness.loop_column().unwrap_or(witness.length);
    let mut open: Vec<usize> = Vec::new();
    for stretch in &witness.stretches {
        let Range { start, end } = stretch.columns;
        let it = format!("the stretch from {start} to {}", end.saturating_sub(1));
        require!(start < end, "{it} ends before it starts");
        require!(end <= witness.length, "{it} must end before `length`, {}", witness.length);
        require!(end <= first_in_loop || first_in_loop <= start, "{it} lies partly in the loop");
        open.retain(|&outer| start < outer);
        require!(open.last().is_none_or(|&outer| end <= outer), "{it} lies partly in another");
        require!(open.len() < MAX_NESTING, "stretches are nested more than {MAX_NESTING} deep");
        require!(
            is_natural(&stretch.count) && stretch.count.is_positive(),
            "`count` of {it} must be a whole number, 1 or more"
        );
        for name in stretch.change.keys() {
            require!(
                witness.values.contains_key(name),
                "`change` names {name:?}, which `values` does not"
            );
        }
        if stretch.grows() {
            let rates = witness.rates();
            require!(
                first_in_loop <= start && open.is_empty(),
                "{it} has `growth`, so it must lie in the loop and in no other stretch"
            );
            require!(
                stretch.growth.len() == rates.len() && stretch.growth.iter().all(is_natural),
                "`growth` of {it} must have a whole number, 0 or more, for each drift"
            );
            let has_feedback = matches!(&witness.shape, Shape::Recurrence { feedback, .. } if !feedback.is_empty());
            require!(
                rates.iter().all(Number::is_integer) && !has_feedback,
                "`growth` needs whole `rates` and no `feedback`"
            );
        }
        open.push(end);
    }
    Ok(())
}

/// Checks that a well-formed witness has the names of `root`, and values of the right sorts.
pub(super) fn fits(
    formulas: &Formulas,
    root: FormulaId,
    witness: &Witness,
    watch: &mut Watch,
) -> Result<()> {
    let symbols = &formulas.symbols;
    let parts = formulas.parts([root]);
    for name in formulas.props_in(&parts).map(|prop| symbols.prop_name(prop)) {
        if !witness.props.contains_key(name) {
            return mismatch(format!("`props` lacks {name:?}"));
        }
    }
    let mut read = vec![false; symbols.var_count()];
    formulas.reads_in(&parts).for_each(|shifted| read[shifted.var.index()] = true);
    for var in symbols.vars() {
        let name = symbols.var_name(var);
        match witness.values.contains_key(name) {
            false if read[var.index()] => return mismatch(format!("`values` lacks {name:?}")),
            true if symbols.domain(var) == Domain::Int => whole(witness, name, watch)?,
            _ => {}
        }
        let mut changes = witness.stretches.iter().filter_map(|stretch| stretch.change.get(name));
        if symbols.is_enumerated(var) && changes.clone().any(|change| !change.is_zero()) {
            return mismatch(format!("a stretch changes the enumeration {name:?}"));
        } else if symbols.domain(var) == Domain::Int && !changes.all(Number::is_integer) {
            return mismatch(format!(
                "a stretch changes the integer variable {name:?} by a fraction"
            ));
        }
        if let Some(extent) = symbols.extent(var) {
            within(witness, name, extent, watch)?;
        }
    }
    Ok(())
}

fn stored_values<'a>(witness: &'a Witness, name: &'a str) -> impl Iterator<Item = &'a Number> {
    let windows = match &witness.shape {
        Shape::Partial { windows, .. } => &windows[..],
        _ => &[],
    };
    [&witness.values].into_iter().chain(windows).filter_map(move |rows| rows.get(name)).flatten()
}

fn within(witness: &Witness, name: &str, extent: &Extent, watch: &mut Watch) -> Result<()> {
    if let Some(value) = stored_values(witness, name).find(|value| !extent.contains(value)) {
        return mismatch(format!(
            "{} is no value of the variable {name:?}",
            witness.text(name, value)
        ));
    }
    let Some(mut trace) = Continuation::of(witness).filter(|trace| trace.drifts(name)) else {
        return Ok(());
    };
    let mut ascending = trace.recurrence.ascending();
    for instant in trace.loop_start..witness.length {
        let instants = (instant as i64..).step_by(trace.period).take(ascending.order());
        let terms: Vec<Number> = instants.map(|at| trace.value(name, at)).collect::<Result<_>>()?;
        let mut leaves = extent.gaps().next().is_some();
        for (limit, outside) in
            [(&extent.least, Ordering::Less), (&extent.greatest, Ordering::Greater)]
        {
            let changes =
                ascending.sign_changes(terms.iter().map(|term| term - limit).collect(), watch)?;
            leaves |= changes.iter().any(|(_, sign)| *sign == outside);
        }
        if leaves {
            return mismatch(format!(
                "the variable {name:?} drifts from instant {instant} out of its range"
            ));
        }
    }
    Ok(())
}

fn whole(witness: &Witness, name: &str, watch: &mut Watch) -> Result<()> {
    if let Some(value) = stored_values(witness, name).find(|value| !value.is_integer()) {
        return mismatch(format!("the integer variable {name:?} has the value {value}"));
    }
    let Some(mut trace) = Continuation::of(witness).filter(|trace| trace.drifts(name)) else {
        return Ok(());
    };
    for instant in trace.loop_start..witness.length {
        watch.spend(64)?;
        let instants = (instant as i64..).step_by(trace.period).take(trace.recurrence.order());
        let terms = instants.map(|at| trace.value(name, at)).collect::<Result<_>>()?;
        if !trace.recurrence.stays_whole(terms) {
            return mismatch(format!(
                "the integer variable {name:?} drifts from instant {instant} to a fraction"
            ));
        }
    }
    Ok(())
}

fn mismatch(message: String) -> Result<()> {
    Err(WitnessError::Mismatch(message))
}

//! The bounded question about clocks, asked about time stamps instead.
//!
//! A clock is the present time less the time of its last reset.
//! In those terms a step needs no atom for each pair of
//! clocks, and steps, guards and regions are all difference constraints.

mod elapsed;
mod instants;
mod lemmas;
mod stamps;

use super::problem::Input;
use super::{Outcome, bounded};
use crate::logic::Clocks;
use crate::witness::{self, Shape, Witness};
use elapsed::Elapsed;
use stamps::{Stamped, Translation};

/// `None` if the input has no clocks, or clocks that are not plain variables of one domain.
pub(super) fn decide(input: Input<'_>, bound: usize) -> Option<Outcome> {
    let formulas = input.formulas;
    let clocks = formulas.loop_rule.clocks.as_ref()?;
    let domain = |&var| formulas.symbols.domain(var);
    if formulas.symbols.vars().count() != formulas.symbols.var_count()
        || clocks.vars.iter().any(|&var| formulas.symbols.extent(var).is_some())
        || !formulas.conjuncts(input.root).contains(&clocks.rule)
        || clocks.vars.iter().any(|var| domain(var) != domain(&clocks.vars[0]))
    {
        return None;
    }
    let attempt = |translation| {
        let stamped = Stamped::new(input, clocks, translation);
        let inner = Input { formulas: &stamped.formulas, root: stamped.root, ..input };
        let elapsed = Elapsed { now: stamped.now, clocks: stamped.guarded(stamped.root) };
        match bounded::decide_timed(inner, bound, Some(&|unrolling| elapsed.teach(unrolling))) {
            Outcome::Sat(witness) => Ok(stamped.read_clocks(*witness)),
            outcome => Err(outcome),
        }
    };
    let is_model = |witness: &Witness| {
        let interrupted = || input.settings.limits.reached().is_some();
        matches!(witness::check(formulas, input.root, witness, &interrupted), Ok(true))
    };
    let relaxed = match attempt(Translation::Relaxed) {
        Ok(witness) => witness,
        Err(outcome) => return Some(outcome),
    };
    let ways = [Some(Beyond::SameStep), Some(Beyond::SameValue), None];
    let mut repaired = ways.into_iter().map(|way| continued(input, clocks, relaxed.clone(), way));
    Some(match repaired.find(is_model) {
        Some(witness) => witness.into(),
        None => attempt(Translation::Exact).map_or_else(|outcome| outcome, Outcome::from),
    })
}

/// How a clock goes on after K + 1, by what it did after the start of the loop.
#[derive(Clone, Copy)]
enum Beyond {
    SameStep,
    SameValue,
}

/// The values after K + 1 are free, and are there to make the atoms that look ahead repeat.
fn continued(
    input: Input<'_>,
    clocks: &Clocks,
    mut witness: Witness,
    way: Option<Beyond>,
) -> Witness {
    let (Shape::BoundedLasso { loop_start }, Some(way)) = (&witness.shape, way) else {
        return witness;
    };
    let period = witness.length - loop_start;
    let first = (witness.length as i64 + 1 - witness.start) as usize;
    for &var in &clocks.vars {
        let row = witness.values.get_mut(input.formulas.symbols.var_name(var));
        let row = row.expect("a witness lists every variable");
        for at in first..row.len() {
            let (before, then) = (&row[at - period - 1], &row[at - period]);
            row[at] = match way {
                Beyond::SameStep if !then.is_zero() => &row[at - 1] + &(then - before),
                _ => then.clone(),
            };
        }
    }
    witness
}

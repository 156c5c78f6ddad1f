//! From a model of a sketch to its witness, which has a column for each slot.

use std::cmp::Reverse;

use super::sketch::{Ending, Sketch};
use crate::decide::problem::Input;
use crate::logic::{Number, Shifted, Term};
use crate::witness::{Rows, Shape, Stretch, Witness};

pub(super) fn read(sketch: &Sketch<'_>, input: Input<'_>) -> Witness {
    let (unrolling, slots) = (&sketch.loops.unrolling, &sketch.slots);
    let (solver, model) = (&unrolling.reasoner.solver, unrolling.reasoner.values());
    let value = |term: &Term| term.value(|unknown| model.of(unknown));
    let length =
        slots.iter().position(|slot| !solver.holds(slot.more)).map_or(slots.len(), |last| last + 1);
    let entry = |layer: usize, Shifted { var, shift: column }: Shifted| {
        let position = sketch.variables.binary_search_by_key(&var, |variable| variable.var).ok()?;
        let slot = column.clamp(0, length as i32 - 1);
        let index =
            usize::try_from(column - slot - sketch.variables[position].shifts.start()).ok()?;
        slots[slot as usize].values[layer][position].get(index).map(value)
    };
    let shape = match sketch.style.ending {
        Ending::Last { is_path: true, .. } => Shape::Path,
        Ending::Last { .. } => Shape::Finite,
        Ending::Loop { drifts, .. } => {
            let loop_start = sketch.loops.start();
            let drift = |layer| {
                let mut rows = input.rows(loop_start as i32..length as i32, |read| {
                    entry(layer, read).unwrap_or_default()
                });
                rows.retain(|_, row| !row.iter().all(Number::is_zero));
                rows
            };
            let mut drifts: Vec<Rows> = (1..=drifts).map(drift).collect();
            match drifts.len() {
                1 => Shape::Lasso { loop_start, drift: drifts.remove(0) },
                layers => Shape::Recurrence {
                    loop_start,
                    rates: vec![Number::ONE; layers],
                    feedback: Vec::new(),
                    drifts,
                },
            }
        }
    };
    let instants = input.instants_stored(&shape, length);
    let word = input.word(length).with_model(unrolling);
    let mut witness =
        input.witness(shape, word, instants, |read| entry(0, read).unwrap_or_default());

    let symbols = &input.formulas.symbols;
    let mut firsts = vec![0; sketch.style.depth];
    for (column, slot) in slots[..length].iter().enumerate() {
        for (group, first) in slot.groups.iter().zip(&mut firsts) {
            if solver.holds(group.opens) {
                *first = column;
            }
            if !solver.holds(group.closes) || !solver.holds(group.repeats) {
                continue;
            }
            let again = value(&group.counts[0]);
            let totals = sketch.variables.iter().zip(&group.totals[0]);
            let named = totals.filter(|(variable, _)| {
                variable.var.index() < symbols.var_count()
                    && symbols.definition(variable.var).is_none()
            });
            let changes = named.map(|(variable, total)| {
                (symbols.var_name(variable.var).to_owned(), value(total) / &again)
            });
            let mut stretch = Stretch {
                columns: *first..column + 1,
                change: changes.filter(|(_, change)| !change.is_zero()).collect(),
                count: &again + Number::ONE,
                growth: group.counts[1..].iter().map(value).collect(),
            };
            if !stretch.grows() {
                stretch.growth.clear();
            }
            witness.stretches.push(stretch);
        }
    }
    // Of two with the same columns, the later is the outer.
    witness.stretches.reverse();
    witness.stretches.sort_by_key(|stretch| (stretch.columns.start, Reverse(stretch.columns.end)));
    witness
}

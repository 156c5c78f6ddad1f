//! Truth of atoms on the values that a witness stores.

use std::cell::OnceCell;
use std::ops::Range;

use hashbrown::HashMap;

use super::bits::Bits;
use super::error::{Result, Watch, WitnessError};
use super::{Rows, Witness};
use crate::logic::{Atom, AtomId, FormulaId, Formulas, Node, Number, Part, Symbols, VarId};

/// Instants evaluated between two looks at the watch.
const BLOCK: usize = 4096;

/// The rows of a witness, found by variable. Every row begins at the instant `start`.
pub(super) struct Values<'a> {
    symbols: &'a Symbols,
    rows: &'a Rows,
    start: i64,
    machine_rows: Vec<OnceCell<Option<MachineRow>>>,
}

/// A row of small integers, with the largest of their magnitudes.
struct MachineRow {
    entries: Vec<i64>,
    magnitude: u64,
}

impl<'a> Values<'a> {
    pub fn new(symbols: &'a Symbols, rows: &'a Rows, start: i64) -> Values<'a> {
        let machine_rows = (0..symbols.var_count()).map(|_| OnceCell::new()).collect();
        Values { symbols, rows, start, machine_rows }
    }

    /// The truth of `atom` at each of `instants`, or an error if it reads a value that is missing.
    pub fn truth(&self, atom: &Atom, instants: Range<usize>, watch: &mut Watch) -> Result<Bits> {
        let mut bits = Bits::default();
        for first in instants.clone().step_by(BLOCK) {
            let block = first..instants.end.min(first + BLOCK);
            let columns = columns(self.symbols, self.rows, self.start, atom, block.clone())?;
            if let Some(sums) = self.machine_sums(atom, block.clone()) {
                let truth: Vec<bool> =
                    sums.iter().map(|sum| atom.relation.holds(sum.cmp(&0))).collect();
                bits.append(&Bits::of_bools(&truth));
                watch.spend(block.len() * columns.len().max(1))?;
                continue;
            }
            for index in 0..block.len() {
                bits.push(exact_truth(atom, &columns, index, watch)?);
            }
        }
        Ok(bits)
    }

    /// The values of the atom's term in machine integers, if no sum can overflow.
    fn machine_sums(&self, atom: &Atom, instants: Range<usize>) -> Option<Vec<i64>> {
        let constant = machine(atom.term.constant())?;
        let mut room = i64::MAX.unsigned_abs().checked_sub(constant.unsigned_abs())?;
        let mut sums = vec![constant; instants.len()];
        for (shifted, coefficient) in atom.term.summands() {
            let (row, coefficient) = (self.machine_row(shifted.var)?, machine(coefficient)?);
            room = room.checked_sub(row.magnitude.checked_mul(coefficient.unsigned_abs())?)?;
            let first = instants.start as i64 + i64::from(shifted.shift) - self.start;
            for (sum, entry) in sums.iter_mut().zip(&row.entries[first as usize..]) {
                *sum += coefficient * entry;
            }
        }
        Some(sums)
    }

    fn machine_row(&self, var: VarId) -> Option<&MachineRow> {
        let convert = || {
            let row = self.rows.get(self.symbols.var_name(var))?;
            let entries: Vec<i64> = row.iter().map(machine).collect::<Option<_>>()?;
            let magnitude = entries.iter().map(|entry| entry.unsigned_abs()).max()?;
            Some(MachineRow { entries, magnitude })
        };
        self.machine_rows[var.index()].get_or_init(convert).as_ref()
    }
}

/// The atoms that have compound terms. They share their parts, and so are evaluated together.
pub(super) struct Compounds<'a> {
    formulas: &'a Formulas,
    pub atoms: Vec<FormulaId>,
    pub parts: Vec<Part>,
}

impl<'a> Compounds<'a> {
    pub fn new(formulas: &'a Formulas, root: FormulaId) -> Compounds<'a> {
        let atoms = formulas.compound_atoms(root);
        Compounds { formulas, parts: formulas.parts(atoms.iter().copied()), atoms }
    }

    /// The truth of each at `instants`; `None` where it reads a value that is missing. `value`
    /// takes a variable's name, the instant of the atom and the instant that is read.
    pub fn truths(
        &self,
        instants: Range<usize>,
        witness: &Witness,
        value: impl Fn(&str, usize, i64) -> Option<Number>,
        watch: &mut Watch,
    ) -> Result<HashMap<AtomId, Vec<Option<bool>>>> {
        let (symbols, mut rows) = (&self.formulas.symbols, HashMap::<AtomId, Vec<_>>::new());
        for instant in instants.take_while(|_| !self.atoms.is_empty()) {
            watch.spend(64 * self.parts.len())?;
            let truths = self.formulas.truths(
                &self.parts,
                |prop| witness.holds(symbols.prop_name(prop), instant) == Some(true),
                |read| {
                    value(
                        symbols.var_name(read.var),
                        instant,
                        instant as i64 + i64::from(read.shift),
                    )
                },
            );
            for formula in &self.atoms {
                if let Node::Atom(atom) = self.formulas.node(*formula) {
                    rows.entry(atom).or_default().push(truths.get(formula).copied());
                }
            }
        }
        Ok(rows)
    }

    pub fn missing() -> WitnessError {
        WitnessError::Mismatch("`values` does not reach as far as the formula's terms".to_owned())
    }
}

/// The truth of `atom` at instant 0 of a window of values that begins at `start`.
pub(super) fn truth_in_window(
    symbols: &Symbols,
    window: &Rows,
    start: i64,
    atom: &Atom,
    watch: &mut Watch,
) -> Result<bool> {
    exact_truth(atom, &columns(symbols, window, start, atom, 0..1)?, 0, watch)
}

/// For each summand of `atom`, the values it reads at `instants`.
fn columns<'a>(
    symbols: &Symbols,
    rows: &'a Rows,
    start: i64,
    atom: &Atom,
    instants: Range<usize>,
) -> Result<Vec<&'a [Number]>> {
    let summands = atom.term.summands().iter();
    summands
        .map(|(shifted, _)| {
            let name = symbols.var_name(shifted.var);
            let row = rows.get(name).map_or(&[][..], Vec::as_slice);
            let first = instants.start as i64 + i64::from(shifted.shift);
            let index = usize::try_from(first - start).map_err(|_| no_value(name, first))?;
            let column = row.get(index..index + instants.len());
            column.ok_or_else(|| no_value(name, first.max(start + row.len() as i64)))
        })
        .collect()
}

pub(super) fn no_value(name: &str, instant: i64) -> WitnessError {
    WitnessError::Mismatch(format!("the variable {name:?} has no value at instant {instant}"))
}

fn exact_truth(
    atom: &Atom,
    columns: &[&[Number]],
    index: usize,
    watch: &mut Watch,
) -> Result<bool> {
    let mut sum = atom.term.constant().clone();
    for ((_, coefficient), column) in atom.term.summands().iter().zip(columns) {
        sum += &(coefficient * &column[index]);
        watch.spend(8 * sum.words())?;
    }
    Ok(atom.relation.holds(sum.sign()))
}

fn machine(number: &Number) -> Option<i64> {
    number.to_i128()?.try_into().ok()
}

//! The values of the witness: in the cells of the constraint graph, and as a waveform.

use std::collections::BTreeSet;
use std::ops::Range;

use super::constraints::Selection;
use super::document::{Block, Table};
use super::{Narrator, Story, clipped};
use crate::decide::explanation::Demand;
use crate::logic::{FormulaId, Node, Number, VarId};
use crate::report::drawing::{Instance, Signal, Waveform};
use crate::syntax::show_brief;

const VALUE_LENGTH: usize = 12;
const NAME_LENGTH: usize = 24;
const MOST_BIT_ROWS: usize = 14;
const MOST_NUMBER_ROWS: usize = 6;

impl Narrator<'_> {
    fn value(&self, var: VarId, instant: i64) -> Option<Number> {
        self.story.answer.witness()?.value(self.story.formulas.symbols.var_name(var), instant)
    }

    /// The truth of every atom on the witness's values.
    pub(super) fn truths(&self, instant: usize) -> BTreeSet<Demand> {
        let Story { formulas, root, .. } = self.story;
        let mut atoms = formulas.subformulas(root);
        atoms.retain(|&formula| matches!(formulas.node(formula), Node::Atom(_)));
        let witness = self.story.answer.witness();
        let truths = formulas.truths(
            &formulas.parts(atoms.iter().copied()),
            |prop| {
                witness.and_then(|it| it.holds(formulas.symbols.prop_name(prop), instant))
                    == Some(true)
            },
            |read| {
                Some(
                    self.value(read.var, instant as i64 + i64::from(read.shift))
                        .unwrap_or_default(),
                )
            },
        );
        atoms
            .into_iter()
            .map(|formula| Demand { instant, formula, holds: truths[&formula] })
            .collect()
    }

    fn value_text(&self, var: VarId, value: &Number) -> String {
        let symbols = &self.story.formulas.symbols;
        let name = symbols.value_name(value).filter(|_| symbols.is_enumerated(var));
        clipped(&name.map_or_else(|| value.to_string(), str::to_owned), VALUE_LENGTH)
    }

    /// Blank where no atom reads the variable from the instants `0..=K`.
    pub(super) fn values(&self, var: VarId, instants: Range<i64>) -> Vec<String> {
        let Story { formulas, root, bound, .. } = self.story;
        let parts = formulas.parts([root]);
        let shifts: BTreeSet<i64> = formulas
            .reads_in(&parts)
            .filter(|read| read.var == var)
            .map(|read| read.shift.into())
            .collect();
        let text = |instant: i64| {
            let is_read = shifts.range(instant - bound as i64..=instant).next().is_some();
            self.value(var, instant).filter(|_| is_read).map(|value| self.value_text(var, &value))
        };
        instants.map(|instant| text(instant).unwrap_or_default()).collect()
    }

    /// The constraint graph for a terminal.
    pub(super) fn value_table(&self, selection: &Selection) -> Table {
        let columns = self.columns(selection);
        let row = |name: String, cells: Vec<String>| {
            [name].into_iter().chain(cells).collect::<Vec<String>>()
        };
        let variables =
            selection.variables.iter().filter(|_| self.story.answer.witness().is_some());
        let variables =
            variables.map(|&var| row(self.variable_name(var), self.values(var, columns.clone())));
        let constraint = |(formula, instances): &(FormulaId, Vec<Instance>)| {
            let cell = |instant| match instances
                .iter()
                .find(|instance| instance.instant as i64 == instant)
            {
                Some(instance) => instance.holds.to_string(),
                None => String::new(),
            };
            row(
                show_brief(self.story.formulas, *formula, NAME_LENGTH),
                columns.clone().map(cell).collect(),
            )
        };
        let table = Table::new(&[], variables.chain(selection.constraints.iter().map(constraint)));
        Table {
            head: row("instant".to_owned(), columns.map(|instant| instant.to_string()).collect()),
            ..table
        }
    }

    pub(super) fn waveform(&self) -> Vec<Block> {
        let Story { answer, formulas, evidence, bound, .. } = self.story;
        let (Some(_), Some(word)) = (answer.witness(), &evidence.word) else { return Vec::new() };
        let columns = 0..self.window.end;
        let states = answer.route.as_ref().map(|route| {
            let name = |instant| clipped(&route.visited[word.position(instant)], NAME_LENGTH);
            ("state".to_owned(), Signal::Names(columns.clone().map(name).collect()))
        });
        let is_state =
            |name: &String| answer.route.as_ref().is_some_and(|route| route.names.contains(name));
        let symbols =
            self.alphabet.symbols.iter().enumerate().filter(|(_, symbol)| !is_state(&symbol.name));
        let bits = symbols.map(|(at, symbol)| {
            (
                clipped(&symbol.literals[1], NAME_LENGTH),
                Signal::Bits(columns.clone().map(|instant| word.at(instant)[at]).collect()),
            )
        });
        let numbers = formulas.symbols.vars().map(|var| {
            let values = (0..columns.end.min(bound + 1))
                .map_while(|instant| self.value(var, instant as i64));
            let values = values.map(|value| (self.value_text(var, &value), value.to_f64()));
            let signal = if formulas.symbols.is_enumerated(var) {
                Signal::Names(values.map(|(name, _)| name).collect())
            } else {
                Signal::Numbers(values.collect())
            };
            (self.variable_name(var), signal)
        });
        let mut caption = format!(
            "The evaluator has checked this witness. Instants after K = {bound} are shaded"
        );
        caption += if self.has_constraints() { ", and share no values." } else { "." };
        if bits.clone().count() > MOST_BIT_ROWS
            || formulas.symbols.vars().count() > MOST_NUMBER_ROWS
            || columns.end < word.items.len()
        {
            caption += " Only its first rows and instants are shown; --json gives all of it.";
        }
        let signals = states
            .into_iter()
            .chain(numbers.take(MOST_NUMBER_ROWS))
            .chain(bits.take(MOST_BIT_ROWS))
            .collect();
        let repeated =
            (word.items.len() <= columns.end).then_some(word.loop_start..word.items.len());
        vec![Block::Figure {
            pictures: vec![
                Waveform {
                    columns,
                    bound,
                    repeated,
                    times: Vec::new(),
                    stretches: Vec::new(),
                    signals,
                }
                .draw(),
            ],
            caption,
            table: None,
        }]
    }
}

//! The constraint graph of the path, and for a rejected path the reason that it has no values.

use std::collections::BTreeSet;
use std::ops::Range;

use super::document::{Block, Table};
use super::{Narrator, Story, abridged, clipped};
use crate::decide::explanation::{Demand, Rejection, Sum, Summand, demands};
use crate::logic::{Atom, Bound, FormulaId, Node, Number, Relation, Shifted, Span, VarId};
use crate::report::alphabet::show_literal;
use crate::report::drawing::{Arrow, Cell, Constraint, Grid, Instance};
use crate::syntax::{show_brief, show_name};

const MOST_VARIABLES: usize = 5;
const MOST_CONSTRAINTS: usize = 10;
/// An arrow reaches at most this many instants from the one at which its constraint is read.
const LONGEST_REACH: i32 = 3;
const CHIP_LENGTH: usize = 16;
const NAME_LENGTH: usize = 20;
const FORMULA_LENGTH: usize = 60;

/// The part of the graph that is drawn.
pub(super) struct Selection {
    pub instants: Range<usize>,
    pub variables: Vec<VarId>,
    pub constraints: Vec<(FormulaId, Vec<Instance>)>,
    is_complete: bool,
}

impl Narrator<'_> {
    pub(super) fn has_constraints(&self) -> bool {
        self.alphabet.symbols.iter().any(|symbol| symbol.constraint.is_some())
    }

    pub(super) fn constraint_graph(&self) -> Vec<Block> {
        let evidence = self.story.evidence;
        if self.window.is_empty() || !self.has_constraints() {
            return Vec::new();
        }
        let selection = self.selection();
        let is_rejected = evidence.last_satisfiable.is_some();
        let mut text = if is_rejected {
            "The edges of the path put these constraints on the variables at each instant."
                .to_owned()
        } else {
            "These values give every constraint the truth value that the letters ask for. A blank \
             is a value that no constraint reads."
                .to_owned()
        };
        if !selection.is_complete {
            text += " The graph is too large to draw, so part of it is left out.";
        }
        let mut caption =
            "An arrow from u to v marked +1 says u + 1 = v, and one marked < says u < v. \
                           A dashed constraint does not hold."
                .to_owned();
        caption += if is_rejected { " The red ones conflict." } else { "" };
        let (pictures, table) =
            (vec![self.grid(&selection).draw()], Some(self.value_table(&selection)));
        let mut blocks = vec![Block::Text(text), Block::Figure { pictures, caption, table }];
        blocks.extend(evidence.rejection.iter().flat_map(|rejection| self.rejection(rejection)));
        blocks
    }

    /// Every atom of a witness, or what a rejected path demands, with the conflict first.
    fn selection(&self) -> Selection {
        let Story { formulas, evidence, bound, .. } = self.story;
        let instants = self.window.start..self.window.end.min(bound + 1);
        let facts = instants.clone().flat_map(|instant| match evidence.last_satisfiable {
            Some(_) => demands(formulas, evidence, instant),
            None => self.truths(instant),
        });
        let facts: Vec<Demand> = facts.collect();
        let conflict = evidence.rejection.as_ref().map_or(&[][..], |rejection| &rejection.conflict);
        let mut candidates =
            Vec::from_iter(facts.iter().map(|fact| fact.formula).collect::<BTreeSet<_>>());
        candidates
            .sort_by_cached_key(|&formula| conflict.iter().all(|demand| demand.formula != formula));

        let (mut variables, mut constraints) = (BTreeSet::new(), Vec::new());
        for &formula in candidates.iter().take(MOST_CONSTRAINTS) {
            let parts = formulas.parts([formula]);
            let reads = formulas.reads_in(&parts).map(|read| read.var);
            let wider: BTreeSet<VarId> = reads.chain(variables.iter().copied()).collect();
            variables = if wider.len() <= MOST_VARIABLES { wider } else { variables };
            let instance = |fact: &Demand| Instance {
                instant: fact.instant,
                holds: fact.holds,
                in_conflict: conflict.binary_search(fact).is_ok(),
            };
            constraints.push((
                formula,
                facts.iter().filter(|fact| fact.formula == formula).map(instance).collect(),
            ));
        }
        let Span { back, ahead } = formulas.span(self.story.root);
        let is_complete = constraints.len() == candidates.len()
            && formulas.symbols.vars().count() <= MOST_VARIABLES
            && back.max(ahead) <= LONGEST_REACH.unsigned_abs();
        Selection { instants, variables: variables.into_iter().collect(), constraints, is_complete }
    }

    pub(super) fn columns(&self, selection: &Selection) -> Range<i64> {
        let spans =
            selection.constraints.iter().map(|(formula, _)| self.story.formulas.span(*formula));
        let span = spans.fold(Default::default(), Span::union);
        let reach = |instants: u32| i64::from(instants).min(LONGEST_REACH.into());
        selection.instants.start as i64 - reach(span.back)
            ..selection.instants.end as i64 + reach(span.ahead)
    }

    fn grid(&self, selection: &Selection) -> Grid {
        let formulas = self.story.formulas;
        let constraint = |(formula, instances): &(FormulaId, Vec<Instance>)| Constraint {
            text: self.chip(*formula),
            arrow: match formulas.node(*formula) {
                Node::Atom(atom) => arrow(formulas.atom(atom), &selection.variables),
                _ => None,
            },
            instances: instances.clone(),
        };
        let letter = |instant| match self.story.evidence.last_satisfiable {
            None => {
                Some(self.letter(instant)).filter(|letter| letter.chars().count() <= CHIP_LENGTH)
            }
            Some(_) => None,
        };
        let letters: Option<Vec<String>> = selection.instants.clone().map(letter).collect();
        let letters = letters.unwrap_or_else(|| vec![String::new(); selection.instants.len()]);
        let columns = self.columns(selection);
        Grid {
            rows: selection
                .variables
                .iter()
                .map(|&var| (self.variable_name(var), self.values(var, columns.clone())))
                .collect(),
            letters: selection.instants.clone().zip(letters).collect(),
            constraints: selection.constraints.iter().map(constraint).collect(),
            columns,
        }
    }

    /// The constraint itself if that is short, or else its name.
    fn chip(&self, formula: FormulaId) -> String {
        let text = show_brief(self.story.formulas, formula, CHIP_LENGTH);
        let symbol =
            self.story.evidence.lettered.alphabet.iter().position(|&symbol| symbol == formula);
        match symbol.filter(|_| text.ends_with('…')) {
            Some(symbol) => clipped(&self.alphabet.symbols[symbol].literals[1], CHIP_LENGTH),
            None => text,
        }
    }

    pub(super) fn variable_name(&self, var: VarId) -> String {
        let symbols = &self.story.formulas.symbols;
        clipped(&show_name(symbols, symbols.var_name(var)), NAME_LENGTH)
    }

    fn rejection(&self, Rejection { conflict, sum }: &Rejection) -> [Block; 2] {
        let Some(sum) = sum else {
            let rows =
                conflict.iter().map(|demand| vec![demand.instant.to_string(), self.demand(demand)]);
            let text = "No values satisfy these constraints together. The argument needs a split into cases \
                        or whole numbers, so it is not a single sum.";
            return [
                Block::Text(text.to_owned()),
                Block::Table(Table::new(&["instant", "constraint"], abridged(rows.collect()))),
            ];
        };
        let argument = if sum.is_cycle() {
            "The conflict is a negative cycle: added up around it, the variables cancel and leave a falsehood."
        } else {
            "The conflict is an infeasible combination: added up with these factors, the inequalities leave a falsehood."
        };
        let text = format!(
            "{argument} Here x[1] is x at instant 1, and over the integers u < v is u - v <= -1."
        );
        [Block::Text(text), Block::Table(self.sum_table(sum))]
    }

    fn sum_table(&self, sum: &Sum) -> Table {
        let row = |Summand { demand, bound, factor }: &Summand| {
            vec![
                demand.instant.to_string(),
                self.demand(demand),
                self.inequality(bound),
                factor.to_string(),
            ]
        };
        let mut rows = abridged(sum.summands.iter().map(row).collect());
        rows.push(vec![
            "sum".to_owned(),
            String::new(),
            self.inequality(&sum.total),
            String::new(),
        ]);
        let columns = if sum.is_cycle() { 3 } else { 4 };
        rows.iter_mut().for_each(|row| row.truncate(columns));
        Table::new(&["instant", "constraint", "inequality", "factor"][..columns], rows)
    }

    fn demand(&self, demand: &Demand) -> String {
        let formulas = self.story.formulas;
        match formulas.node(demand.formula) {
            Node::Atom(atom) => {
                clipped(&show_literal(formulas, formulas.atom(atom), demand.holds), FORMULA_LENGTH)
            }
            _ if demand.holds => show_brief(formulas, demand.formula, FORMULA_LENGTH),
            _ => format!("!({})", show_brief(formulas, demand.formula, FORMULA_LENGTH)),
        }
    }

    /// Variables on the left, those that are added first.
    fn inequality(&self, bound: &Bound) -> String {
        let mut summands = bound.term.summands().to_vec();
        summands.sort_by_key(|(_, factor)| factor.is_negative());
        let mut left = String::new();
        for (Shifted { var, shift }, factor) in summands {
            let sign = match (left.is_empty(), factor.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let times = if factor.abs() == Number::ONE {
                String::new()
            } else {
                format!("{} * ", factor.abs())
            };
            left += &format!("{sign}{times}{}[{shift}]", self.variable_name(var));
        }
        let left = if left.is_empty() { "0" } else { &left };
        format!("{left} {} {}", if bound.strict { "<" } else { "<=" }, -bound.term.constant())
    }
}

/// The arrow from u to v for an atom that amounts to `u + offset relation v`.
fn arrow(atom: &Atom, rows: &[VarId]) -> Option<Arrow> {
    let [(one, factor), (other, opposite)] = atom.term.summands() else { return None };
    let cell = |read: &Shifted| {
        let row = rows
            .iter()
            .position(|&var| var == read.var)
            .filter(|_| read.shift.abs() <= LONGEST_REACH)?;
        Some(Cell { row, shift: read.shift.into() })
    };
    let (one, other) = (cell(one)?, cell(other).filter(|_| (factor + opposite).is_zero())?);
    // An inequality points at the greater side, and any other relation forwards in time.
    let is_forward = (one.shift, one.row) < (other.shift, other.row);
    let (sign, from_one) = match atom.relation {
        Relation::Lt => ("<", factor.is_positive()),
        Relation::Le => ("≤", factor.is_positive()),
        Relation::Gt => ("<", factor.is_negative()),
        Relation::Ge => ("≤", factor.is_negative()),
        Relation::Eq => ("=", is_forward),
        Relation::Ne => ("≠", is_forward),
    };
    let (tail, head, offset) = if from_one {
        (one, other, atom.term.constant() / factor)
    } else {
        (other, one, atom.term.constant() / opposite)
    };
    let step = format!("{}{}", if offset.is_negative() { "−" } else { "+" }, offset.abs());
    let label = match sign {
        _ if offset.is_zero() => sign.to_owned(),
        "=" => step,
        _ => format!("{step} {sign}"),
    };
    (label.chars().count() <= CHIP_LENGTH).then_some(Arrow { tail, head, label })
}

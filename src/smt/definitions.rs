//! What holds at every instant besides the formula: the ranges of variables, and the meaning of
//! compound terms, each of which a script has a variable for.

use std::collections::BTreeSet;

use super::circuit::{Circuit, Gate, Literal, Pair};
use crate::logic::{Atom, Formulas, Number, Part, Relation, Rule, Shifted, Term, VarId};

impl Circuit {
    /// `pairs` has the literals of the conditions, by formula.
    pub(super) fn define(&mut self, formulas: &Formulas, var: VarId, pairs: &[Pair]) {
        let itself = Term::of_variable(var, 0);
        match formulas.rule(var) {
            Rule::Choice { condition, then, otherwise, .. } => {
                let condition = pairs[condition.index()].holds;
                for (when, branch) in [(condition, then), (!condition, otherwise)] {
                    let equal = self.compare(formulas, itself.minus(branch), Relation::Eq);
                    let violated = self.add(Gate::And(when, !equal));
                    self.invariants.push(!violated);
                }
            }
            Rule::Quotient { dividend, divisor } => {
                let rest = dividend.plus(&-divisor, &itself);
                let excess = rest.minus(&Term::of_constant(divisor.clone()));
                let limits = [
                    self.compare(formulas, rest, Relation::Ge),
                    self.compare(formulas, excess, Relation::Lt),
                ];
                self.invariants.extend(limits);
            }
            Rule::Remainder(quotient) => {
                let (dividend, divisor) = formulas.symbols.division(*quotient);
                let rest = dividend.plus(&-divisor, &Term::of_variable(*quotient, 0));
                let equal = self.compare(formulas, rest.minus(&itself), Relation::Eq);
                self.invariants.push(equal);
            }
        }
    }

    /// Keeps each variable in its range wherever `parts` read it.
    pub(super) fn confine(&mut self, formulas: &Formulas, parts: &[Part]) {
        for read in formulas.reads_in(parts).collect::<BTreeSet<Shifted>>() {
            let Some(extent) = formulas.symbols.extent(read.var) else { continue };
            let beyond =
                |value: &Number| Term::of_variable(read.var, read.shift).with_constant(-value);
            let limits = [
                self.compare(formulas, beyond(&extent.least), Relation::Ge),
                self.compare(formulas, beyond(&extent.greatest), Relation::Le),
            ];
            self.invariants.extend(limits);
            for (low, high) in extent.gaps() {
                let above = self.compare(formulas, beyond(low), Relation::Gt);
                let below = self.compare(formulas, beyond(high), Relation::Lt);
                let inside = self.add(Gate::And(above, below));
                self.invariants.push(!inside);
            }
        }
    }

    fn compare(&mut self, formulas: &Formulas, term: Term, relation: Relation) -> Literal {
        self.atom(formulas, &Atom::new(term, relation))
    }
}

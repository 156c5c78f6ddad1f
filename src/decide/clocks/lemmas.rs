//! Facts about one step of the clocks, as clauses over their guards and their order.
//!
//! The constraint graph finds each of them as a cycle through the instant of the last reset, and so
//! once for every instant at which that may have been. Stated outright, they propagate.

use std::collections::BTreeSet;

use super::stamps::Stamped;
use crate::logic::{Atom, FormulaId, Number, Relation, Term, VarId};

/// With more clocks than this, the clauses for each pair slow the search more than they guide it.
const MOST_CLOCKS: usize = 6;

impl Stamped<'_> {
    /// What follows from a step after instant 0. `rest` is the formula without the steps.
    pub(super) fn lemmas(&mut self, rest: FormulaId) -> Vec<FormulaId> {
        let mut clocks = self.guarded(rest);
        clocks.retain(|(_, levels)| !levels.is_empty());
        if clocks.len() > MOST_CLOCKS {
            return Vec::new();
        }
        let mut clauses = Vec::new();
        for (x, levels) in &clocks {
            for level in levels {
                let reset = self.is_reset(*x, true);
                let below = self.guard(*x, 0, Relation::Lt, level);
                clauses.push(vec![reset, below, self.guard(*x, 1, Relation::Gt, level)]);
            }
        }
        for (x, x_levels) in &clocks {
            for (y, y_levels) in clocks.iter().filter(|(y, _)| y != x) {
                let (x, y) = (*x, *y);
                let (reset_x, reset_y) = (self.is_reset(x, true), self.is_reset(y, true));
                let [older, stays_older] =
                    [0, 1].map(|at| self.compare((x, at), Relation::Le, (y, at)));
                let [kept_x, kept_y, younger, stays_younger] =
                    [reset_x, reset_y, older, stays_older].map(|it| self.formulas.not(it));
                clauses.push(vec![kept_y, stays_older]);
                clauses.push(vec![kept_x, reset_y, stays_younger]);
                clauses.push(vec![reset_x, younger, stays_older]);
                clauses.push(vec![reset_y, older, stays_younger]);
                for level in y_levels {
                    let Some(lower) = x_levels.range(..=level).next_back() else { continue };
                    let strict = if lower < level { Relation::Gt } else { Relation::Ge };
                    clauses.push(vec![
                        younger,
                        self.guard(y, 0, Relation::Lt, level),
                        self.guard(x, 0, strict, lower),
                    ]);
                    clauses.push(vec![
                        younger,
                        self.guard(y, 0, Relation::Le, level),
                        self.guard(x, 0, Relation::Gt, lower),
                    ]);
                    clauses.push(vec![
                        self.compare((y, 0), Relation::Le, (x, 0)),
                        self.guard(y, 0, Relation::Lt, level),
                        self.guard(x, 0, Relation::Gt, lower),
                    ]);
                }
            }
        }
        clauses.into_iter().map(|clause| self.formulas.any(clause)).collect()
    }

    /// The clocks that are never negative, each with the positive constants that it is compared to.
    pub(super) fn guarded(&self, rest: FormulaId) -> Vec<(VarId, BTreeSet<Number>)> {
        let known = self.clocks.vars.iter().filter(|&x| self.not_negative.contains(x));
        let mut clocks: Vec<_> = known.map(|&x| (x, BTreeSet::new())).collect();
        for atom in self.formulas.atoms_of(rest) {
            let term = &self.formulas.atom(atom).term;
            if let [(stamp, minus), (now, factor)] = term.summands()
                && (now.var, now.shift) == (self.now, stamp.shift)
                && (minus + factor).is_zero()
                && let Ok(at) = clocks.binary_search_by_key(&stamp.var, |&(x, _)| x)
            {
                clocks[at].1.extend(Some(term.constant() / minus).filter(Number::is_positive));
            }
        }
        clocks
    }

    fn guard(&mut self, x: VarId, shift: i32, relation: Relation, level: &Number) -> FormulaId {
        let clock = self.term(&Term::of_variable(x, shift));
        self.formulas.constraint(Atom::new(clock.with_constant(-level), relation))
    }
}

//! Constructors that simplify as they build, by syntactic implication (Somenzi and Bloem,
//! "Efficient Büchi automata from LTL formulae").
//!
//! Every simplification holds at every instant, and none merges two temporal operators or brings in
//! a new one of the other tense: that could undo a separation rule.

use super::{Form, Forms, Shape, Tense};

/// Comparing conjuncts in pairs is quadratic, so wider conjunctions are only sorted.
const WIDEST_COMPARED: usize = 24;
/// Larger operands are past reading, and comparing them costs more than it saves.
const LARGEST_COMPARED: usize = 400;

impl Forms {
    pub fn and(&mut self, parts: impl IntoIterator<Item = Form>) -> Form {
        let mut parts: Vec<Form> = parts.into_iter().collect();
        loop {
            parts = parts.iter().flat_map(|&part| self.conjuncts(part)).collect();
            parts.sort_unstable();
            parts.dedup();
            if parts.contains(&Form::FALSE) || parts.windows(2).any(|pair| pair[0] == !pair[1]) {
                return Form::FALSE;
            }
            if parts.len() > WIDEST_COMPARED || !self.simplify_by_siblings(&mut parts) {
                break;
            }
        }
        match parts[..] {
            [] => Form::TRUE,
            [only] => only,
            _ => self.add(Shape::And(parts)),
        }
    }

    pub fn or(&mut self, parts: impl IntoIterator<Item = Form>) -> Form {
        !self.and(parts.into_iter().map(|part| !part))
    }

    pub fn step(&mut self, tense: Tense, operand: Form) -> Form {
        match (tense, operand) {
            (_, Form::FALSE) | (Tense::Future, Form::TRUE) => operand,
            (Tense::Future, _) => {
                self.add(Shape::Step(tense, operand.positive())).negated_if(operand.is_negated())
            }
            (Tense::Past, _) => self.add(Shape::Step(tense, operand)),
        }
    }

    pub fn until(&mut self, tense: Tense, guard: Form, target: Form) -> Form {
        // The guard matters only where the target fails.
        let guard = self.assume(guard, !target);
        if target == Form::FALSE || self.implies(guard, target) {
            return target;
        }
        match *self.shape(target) {
            Shape::Until(inner_tense, inner_guard, inner_target)
                if inner_tense == tense && !target.is_negated() =>
            {
                if self.implies(guard, inner_guard) {
                    return target;
                }
                if self.implies(inner_guard, guard) {
                    return self.until(tense, guard, inner_target);
                }
            }
            _ => {}
        }
        self.add(Shape::Until(tense, guard, target))
    }

    /// A form that equals `form` wherever `fact` holds. If `fact` is a temporal formula or its
    /// negation, it is gone from under the Boolean operators of the result.
    pub fn assume(&mut self, form: Form, fact: Form) -> Form {
        if form.is_negated() {
            return !self.assume(!form, fact);
        }
        if let Some(&known) = self.assumptions.get(&(form, fact)) {
            return known;
        }
        let result = if self.implies(fact, form) {
            Form::TRUE
        } else if self.implies(fact, !form) {
            Form::FALSE
        } else if let Shape::And(parts) = self.shape(form).clone() {
            let simpler: Vec<Form> = parts.iter().map(|&part| self.assume(part, fact)).collect();
            if simpler == parts { form } else { self.and(simpler) }
        } else {
            form
        };
        self.assumptions.insert((form, fact), result);
        result
    }

    /// Whether `premise` is seen to imply `conclusion`; `false` proves nothing.
    pub fn implies(&mut self, premise: Form, conclusion: Form) -> bool {
        if premise == conclusion || premise == Form::FALSE || conclusion == Form::TRUE {
            return true;
        }
        if self.measure(premise).size.max(self.measure(conclusion).size) > LARGEST_COMPARED {
            return false;
        }
        if let Some(&known) = self.implications.get(&(premise, conclusion)) {
            return known;
        }
        let follows = self.follows_from_parts(premise, conclusion)
            || self.follows_from_parts(!conclusion, !premise);
        self.implications.insert((premise, conclusion), follows);
        follows
    }

    /// The rules of implication for positive shapes. Contraposition gives those for negated ones.
    fn follows_from_parts(&mut self, premise: Form, conclusion: Form) -> bool {
        let positive = |form: Form| (!form.is_negated()).then(|| self.shape(form).clone());
        let (given, wanted) = (positive(premise), positive(conclusion));
        let by_conclusion = match wanted {
            Some(Shape::And(ref parts)) => parts.iter().all(|&part| self.implies(premise, part)),
            Some(Shape::Until(_, _, target)) => self.implies(premise, target),
            _ => false,
        };
        by_conclusion
            || match (given, wanted) {
                (Some(Shape::And(parts)), _) => {
                    parts.iter().any(|&part| self.implies(part, conclusion))
                }
                (Some(Shape::Step(tense, operand)), Some(Shape::Step(other, wanted))) => {
                    tense == other && self.implies(operand, wanted)
                }
                (Some(Shape::Step(tense, operand)), Some(Shape::Until(other, Form::TRUE, _))) => {
                    tense == other && self.implies(operand, conclusion)
                }
                (Some(Shape::Until(tense, guard, target)), wanted) => {
                    let carried_by = match wanted {
                        Some(Shape::Until(other, wanted_guard, _)) if other == tense => {
                            wanted_guard
                        }
                        _ => conclusion,
                    };
                    self.implies(target, conclusion) && self.implies(guard, carried_by)
                }
                _ => false,
            }
    }

    /// Simplifies each conjunct given each other one, and tells whether any shrank.
    fn simplify_by_siblings(&mut self, parts: &mut [Form]) -> bool {
        let mut changed = false;
        for at in 0..parts.len() {
            for sibling in (0..parts.len()).filter(|&sibling| sibling != at) {
                let simpler = self.assume(parts[at], parts[sibling]);
                changed |= simpler != parts[at];
                parts[at] = simpler;
            }
        }
        changed
    }
}

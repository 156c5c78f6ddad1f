//! A few instants in a row, anywhere on a trace, as clauses.
//!
//! Each formula gets a literal at each instant, tied to its operands by its one-step expansion.
//! What lies before the first instant or after the last is left free. So every stretch of every
//! trace is a model, which is all that soundness needs.

use hashbrown::HashMap;

use super::script::{Lit, Name, Script, Unknown};
use crate::logic::{Binary, Bound, FormulaId, Formulas, Node, Number, Part, Relation, Rule};
use crate::logic::{Shifted, Term, Unary, VarId};
use crate::search::{Budget, Stop};

pub(super) struct Window {
    pub number: usize,
    pub width: usize,
    /// The instants from this one on each have values of their own, as after the K of the partial
    /// question.
    unlinked_from: usize,
    /// That the trace has an instant before the window.
    has_past: Lit,
    lits: HashMap<(FormulaId, usize), Lit>,
    /// What a formula is just after the window, and just before it.
    after: Vec<(FormulaId, Lit)>,
    beyond: HashMap<(FormulaId, bool), Lit>,
    compounds: HashMap<(VarId, usize), Term>,
    /// By variable, owning instant if it has one, and instant.
    values: HashMap<(VarId, Option<usize>, i64), Term>,
    inequalities: HashMap<Term, Lit>,
}

impl Window {
    pub fn new(number: usize, width: usize, unlinked_from: usize, script: &mut Script) -> Window {
        let (lits, after, beyond, compounds, values, inequalities) = Default::default();
        Window {
            number,
            width,
            unlinked_from,
            has_past: script.boolean(None),
            lits,
            after,
            beyond,
            compounds,
            values,
            inequalities,
        }
    }

    /// That the window starts at instant 0 of the trace.
    pub fn at_start(&self) -> Lit {
        !self.has_past
    }
}

/// A window, with what it takes to add to it.
pub(super) struct Encoder<'a> {
    pub window: &'a mut Window,
    pub formulas: &'a Formulas,
    pub script: &'a mut Script,
    pub budget: &'a mut Budget,
}

impl Encoder<'_> {
    pub fn widen(&mut self) -> Result<(), Stop> {
        self.window.width += 1;
        self.window.beyond.retain(|&(_, is_after), _| !is_after);
        for (formula, free) in std::mem::take(&mut self.window.after) {
            let lit = self.lit(formula, self.window.width - 1)?;
            self.script.tie(free, lit);
        }
        Ok(())
    }

    /// The literal of a formula at an instant of the window.
    pub fn lit(&mut self, formula: FormulaId, instant: usize) -> Result<Lit, Stop> {
        self.encode(vec![(Part::Formula(formula), instant)])?;
        Ok(self.window.lits[&(formula, instant)])
    }

    /// The value of a term at an instant of the window.
    pub fn value(&mut self, term: &Term, instant: usize) -> Result<Term, Stop> {
        self.encode(
            self.formulas
                .symbols
                .compounds(term)
                .map(|(var, _)| (Part::Compound(var), instant))
                .collect(),
        )?;
        Ok(self.sum(term, instant))
    }

    /// `value relation 0`.
    pub fn compare(&mut self, value: &Term, relation: Relation) -> Lit {
        let negated = value.scaled(&-Number::ONE);
        match relation {
            Relation::Le => self.at_most_zero(value.clone()),
            Relation::Ge => self.at_most_zero(negated),
            Relation::Gt => !self.at_most_zero(value.clone()),
            Relation::Lt => !self.at_most_zero(negated),
            Relation::Ne => !self.compare(value, Relation::Eq),
            Relation::Eq => {
                let halves = [self.at_most_zero(value.clone()), self.at_most_zero(negated)];
                self.script.and(&halves)
            }
        }
    }

    fn at_most_zero(&mut self, term: Term) -> Lit {
        if term.summands().is_empty() {
            return Lit { sign: !term.constant().is_positive(), ..Lit::TRUE };
        }
        *self
            .window
            .inequalities
            .entry(term)
            .or_insert_with_key(|term| self.script.boolean(Some(Bound::at_most_zero(term.clone()))))
    }

    fn encode(&mut self, mut pending: Vec<(Part, usize)>) -> Result<(), Stop> {
        while let Some((part, instant)) = pending.pop() {
            let terms = self.formulas.terms_of(part).into_iter();
            let numbers = terms.flat_map(|term| {
                term.summands().iter().map(|(_, factor)| factor).chain([term.constant()])
            });
            self.budget.spend(30 + numbers.map(Number::words).sum::<usize>())?;
            if self.is_encoded(part, instant) {
                continue;
            }
            let mut missing = self.needs(part, instant);
            missing.retain(|&(part, instant)| !self.is_encoded(part, instant));
            match part {
                _ if !missing.is_empty() => {
                    pending.extend([(part, instant)].into_iter().chain(missing))
                }
                Part::Formula(formula) => {
                    let lit = self.expansion(formula, instant);
                    self.window.lits.insert((formula, instant), lit);
                }
                Part::Compound(var) => {
                    let value = self.definition(var, instant);
                    self.window.compounds.insert((var, instant), value);
                }
            }
        }
        Ok(())
    }

    fn is_encoded(&self, part: Part, instant: usize) -> bool {
        match part {
            Part::Formula(formula) => self.window.lits.contains_key(&(formula, instant)),
            Part::Compound(var) => self.window.compounds.contains_key(&(var, instant)),
        }
    }

    /// The parts within the window that one is defined by.
    fn needs(&self, part: Part, instant: usize) -> Vec<(Part, usize)> {
        let (next, previous) =
            (Some(instant + 1).filter(|&next| next < self.window.width), instant.checked_sub(1));
        let terms = self.formulas.terms_of(part).into_iter();
        let compounds = terms
            .flat_map(|term| self.formulas.symbols.compounds(term))
            .map(|(var, _)| (Part::Compound(var), instant));
        let (now, neighbour) = match part {
            Part::Compound(var) => match *self.formulas.rule(var) {
                Rule::Choice { condition, .. } => (vec![Part::Formula(condition)], None),
                Rule::Remainder(quotient) => (vec![Part::Compound(quotient)], None),
                Rule::Quotient { .. } => (Vec::new(), None),
            },
            Part::Formula(formula) => match self.formulas.node(formula) {
                Node::Unary(Unary::Next, operand) => {
                    (Vec::new(), next.map(|at| (Part::Formula(operand), at)))
                }
                Node::Unary(Unary::Yesterday, operand) => {
                    (Vec::new(), previous.map(|at| (Part::Formula(operand), at)))
                }
                node => (
                    node.operands().map(Part::Formula).collect(),
                    match node {
                        Node::Binary(Binary::Until, ..) => next.map(|at| (part, at)),
                        Node::Binary(Binary::Since, ..) => previous.map(|at| (part, at)),
                        _ => None,
                    },
                ),
            },
        };
        now.into_iter().map(|part| (part, instant)).chain(neighbour).chain(compounds).collect()
    }

    fn expansion(&mut self, formula: FormulaId, instant: usize) -> Lit {
        let now = |operand: FormulaId| self.window.lits[&(operand, instant)];
        match self.formulas.node(formula) {
            Node::Constant(sign) => Lit { sign, ..Lit::TRUE },
            Node::Prop(prop) => {
                let lit = self.script.boolean(None);
                self.name(
                    self.formulas.symbols.prop_name(prop),
                    instant as i64,
                    Unknown::Truth(lit),
                );
                lit
            }
            Node::Atom(atom) => {
                let value = self.sum(&self.formulas.atom(atom).term, instant);
                self.compare(&value, self.formulas.atom(atom).relation)
            }
            Node::Unary(Unary::Not, operand) => !now(operand),
            Node::Unary(Unary::Next, operand) => self.later(operand, instant),
            Node::Unary(Unary::Yesterday, operand) => self.earlier(operand, instant),
            Node::Binary(operator, left, right) => match (operator, now(left), now(right)) {
                (Binary::And, left, right) => self.script.and(&[left, right]),
                (Binary::Or, left, right) => self.script.or(left, right),
                (Binary::Implies, left, right) => self.script.or(!left, right),
                (Binary::Iff | Binary::Xor, left, right) => {
                    let ways = [self.script.or(!left, right), self.script.or(left, !right)];
                    let same = self.script.and(&ways);
                    if operator == Binary::Iff { same } else { !same }
                }
                (Binary::Until | Binary::Since, hold, goal) => {
                    let rest = if operator == Binary::Until {
                        self.later(formula, instant)
                    } else {
                        self.earlier(formula, instant)
                    };
                    let waits = self.script.and(&[hold, rest]);
                    self.script.or(goal, waits)
                }
                _ => unreachable!("the formula is in normal form"),
            },
            _ => unreachable!("the formula is in normal form"),
        }
    }

    fn later(&mut self, formula: FormulaId, instant: usize) -> Lit {
        if instant + 1 < self.window.width {
            return self.window.lits[&(formula, instant + 1)];
        }
        *self.window.beyond.entry((formula, true)).or_insert_with(|| {
            let free = self.script.boolean(None);
            self.window.after.push((formula, free));
            free
        })
    }

    /// That there is an instant before this one, and the formula holds there.
    fn earlier(&mut self, formula: FormulaId, instant: usize) -> Lit {
        if instant > 0 {
            return self.window.lits[&(formula, instant - 1)];
        } else if self.formulas.node(formula) == Node::Constant(true) {
            return self.window.has_past;
        }
        *self.window.beyond.entry((formula, false)).or_insert_with(|| {
            let free = self.script.boolean(None);
            self.script.clause([!free, self.window.has_past]);
            free
        })
    }

    fn definition(&mut self, var: VarId, instant: usize) -> Term {
        let formulas = self.formulas;
        match formulas.rule(var) {
            Rule::Choice { condition, then, otherwise, .. } => {
                let (value, holds) = (
                    self.script.number(formulas.symbols.domain(var)),
                    self.window.lits[&(*condition, instant)],
                );
                for (when, branch) in [(holds, then), (!holds, otherwise)] {
                    let difference = value.minus(&self.sum(branch, instant));
                    let equal = self.compare(&difference, Relation::Eq);
                    self.script.clause([!when, equal]);
                }
                value
            }
            Rule::Quotient { dividend, divisor } => {
                let value = self.script.number(formulas.symbols.domain(var));
                let rest = self.sum(dividend, instant).plus(&-divisor, &value);
                self.require(&rest, Relation::Ge, &Number::ZERO);
                self.require(&rest, Relation::Lt, divisor);
                value
            }
            Rule::Remainder(quotient) => {
                let (dividend, divisor) = formulas.symbols.division(*quotient);
                self.sum(dividend, instant)
                    .plus(&-divisor, &self.window.compounds[&(*quotient, instant)])
            }
        }
    }

    /// A term whose compound terms are encoded.
    fn sum(&mut self, term: &Term, instant: usize) -> Term {
        term.substituted(|read| match self.formulas.symbols.definition(read.var) {
            Some(_) => self.window.compounds[&(read.var, instant)].clone(),
            None => self.variable(read, instant),
        })
    }

    fn variable(&mut self, read: Shifted, instant: usize) -> Term {
        let at = instant as i64 + i64::from(read.shift);
        let key = (read.var, (instant >= self.window.unlinked_from).then_some(instant), at);
        if let Some(known) = self.window.values.get(&key) {
            return known.clone();
        }
        let symbols = &self.formulas.symbols;
        let value = self.script.number(symbols.domain(read.var));
        self.name(symbols.var_name(read.var), at, Unknown::Value(value.summands()[0].0.var));
        if let Some(extent) = symbols.extent(read.var) {
            self.require(&value, Relation::Ge, &extent.least);
            self.require(&value, Relation::Le, &extent.greatest);
            for (low, high) in extent.gaps() {
                let sides = [
                    self.compare(&value.with_constant(-low), Relation::Le),
                    self.compare(&value.with_constant(-high), Relation::Ge),
                ];
                self.script.clause(sides);
            }
        }
        self.window.values.insert(key, value.clone());
        value
    }

    fn require(&mut self, value: &Term, relation: Relation, limit: &Number) {
        let holds = self.compare(&value.minus(&Term::of_constant(limit.clone())), relation);
        self.script.clause([holds]);
    }

    fn name(&mut self, text: &str, instant: i64, unknown: Unknown) {
        self.script.names.push(Name {
            window: self.window.number,
            instant,
            text: text.to_owned(),
            unknown,
        });
    }
}

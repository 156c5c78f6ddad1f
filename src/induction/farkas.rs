//! Rankings as solutions of a linear program, by Farkas' lemma (Podelski and Rybalchenko, "A
//! complete method for the synthesis of linear ranking functions"): a term is at least 0 wherever
//! some bounds hold if it is a non-negative combination of them. Solutions are only proposals.

use std::collections::{BTreeMap, BTreeSet};

use super::System;
use crate::constraints::LinearProgram;
use crate::logic::{Bound, Number, Shifted, Term};
use crate::search::{Budget, Stop};

/// A term over slots for each node.
pub(super) type Ranking = BTreeMap<usize, Term>;

/// An edge with its equations solved, which leaves the program far fewer unknowns.
pub(super) struct Transition {
    source: usize,
    target: usize,
    solved: BTreeMap<Shifted, Term>,
    /// Terms that are at most 0.
    guards: Vec<Term>,
}

impl Transition {
    pub fn new(source: usize, target: usize, bounds: Vec<Bound>) -> Transition {
        let terms: BTreeSet<Term> = bounds.into_iter().map(|bound| bound.term).collect();
        let (equations, guards): (Vec<&Term>, Vec<&Term>) =
            terms.iter().partition(|term| terms.contains(&term.scaled(&-Number::ONE)));
        let mut transition =
            Transition { source, target, solved: BTreeMap::new(), guards: Vec::new() };
        for equation in equations {
            let equation = transition.image(equation);
            let Some((latest, factor)) =
                equation.summands().iter().max_by_key(|(read, _)| read.shift)
            else {
                continue;
            };
            let change = equation.scaled(&(-Number::ONE / factor));
            for term in transition.solved.values_mut() {
                if let Some((_, factor)) = term.summands().iter().find(|(read, _)| read == latest) {
                    *term = term.plus(factor, &change);
                }
            }
            transition.solved.insert(
                *latest,
                Term::of_variable(latest.var, latest.shift).plus(&Number::ONE, &change),
            );
        }
        let guards: BTreeSet<Term> =
            guards.into_iter().map(|guard| transition.image(guard)).collect();
        transition.guards =
            guards.into_iter().rev().filter(|guard| !guard.summands().is_empty()).collect();
        transition.guards.dedup_by(|weaker, stronger| weaker.summands() == stronger.summands());
        transition
    }

    pub fn size(&self) -> usize {
        self.solved.len() + self.guards.len()
    }

    fn image(&self, term: &Term) -> Term {
        term.substituted(|read| self.value(read, 0))
    }

    /// A slot in the state before the step, or with `at` 1 after it.
    fn value(&self, slot: Shifted, at: i32) -> Term {
        let read = Shifted { shift: slot.shift + at, ..slot };
        self.solved.get(&read).cloned().unwrap_or_else(|| Term::of_variable(read.var, read.shift))
    }
}

/// The transitions of one component.
pub(super) struct Program<'a> {
    transitions: &'a [Transition],
    /// Those that a ranking may need.
    slots: Vec<Shifted>,
    count: &'a dyn Fn(&'static str),
}

/// For each node, the unknowns of the program for the factor of each slot and for the constant.
type Template = BTreeMap<usize, Vec<usize>>;

impl<'a> Program<'a> {
    pub fn new(
        system: &System<'_>,
        transitions: &'a [Transition],
        count: &'a dyn Fn(&'static str),
    ) -> Program<'a> {
        let mut read = BTreeSet::new();
        for transition in transitions {
            let changes = system
                .slots
                .iter()
                .map(|&slot| (slot, transition.value(slot, 1)))
                .filter(|(slot, after)| *after != transition.value(*slot, 0));
            for (slot, after) in changes {
                read.extend(after.summands().iter().map(|(read, _)| read.var).chain([slot.var]));
            }
            read.extend(
                transition.guards.iter().flat_map(Term::summands).map(|(read, _)| read.var),
            );
        }
        let slots = system.slots.iter().copied().filter(|slot| read.contains(&slot.var)).collect();
        Program { transitions, slots, count }
    }

    /// The transitions on which a ranking may be bounded, those with the most guards first.
    pub fn candidates(&self) -> Vec<usize> {
        let mut candidates: Vec<usize> = (0..self.transitions.len()).collect();
        candidates.sort_by_key(|&at| std::cmp::Reverse(self.transitions[at].guards.len()));
        candidates
    }

    /// A ranking that rises nowhere, and on the transition `strict` is at least 0 and falls.
    pub fn ranking(&self, strict: usize, budget: &mut Budget) -> Result<Option<Ranking>, Stop> {
        let mut program = LinearProgram::default();
        let template = self.template(&mut program);
        for (position, transition) in self.transitions.iter().enumerate() {
            let fall = [(&template, 0, 1), (&template, 1, -1)];
            self.require(&mut program, transition, &fall, i64::from(position == strict));
        }
        self.require(&mut program, &self.transitions[strict], &[(&template, 0, 1)], 0);
        Ok(self.solve(&program, &[template], budget)?.and_then(|mut rankings| rankings.pop()))
    }

    /// Rankings of which the first falls everywhere, each other once the one before is below 0,
    /// and the last is at least 0 (Leike and Heizmann's nested template).
    pub fn multiphase(
        &self,
        phases: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Ranking>>, Stop> {
        let mut program = LinearProgram::default();
        let templates: Vec<Template> = (0..phases).map(|_| self.template(&mut program)).collect();
        for transition in self.transitions {
            for (phase, template) in templates.iter().enumerate() {
                let mut fall = vec![(template, 0, 1), (template, 1, -1)];
                fall.extend(templates[..phase].last().map(|earlier| (earlier, 0, 1)));
                self.require(&mut program, transition, &fall, 1);
            }
            self.require(&mut program, transition, &[(&templates[phases - 1], 0, 1)], 0);
        }
        self.solve(&program, &templates, budget)
    }

    fn template(&self, program: &mut LinearProgram) -> Template {
        let nodes: BTreeSet<usize> =
            self.transitions.iter().map(|transition| transition.source).collect();
        nodes
            .into_iter()
            .map(|node| (node, (0..=self.slots.len()).map(|_| program.signed_unknown()).collect()))
            .collect()
    }

    /// That on `transition` a sum is at least `least`. Each summand is a template, the state in
    /// which it is read, and its sign.
    fn require(
        &self,
        program: &mut LinearProgram,
        transition: &Transition,
        sum: &[(&Template, i32, i64)],
        least: i64,
    ) {
        let (mut rows, mut constant) =
            (BTreeMap::<Shifted, Vec<(usize, Number)>>::new(), Vec::new());
        let mut add = |unknown: usize, term: &Term| {
            term.summands().iter().for_each(|(read, factor)| {
                rows.entry(*read).or_default().push((unknown, factor.clone()))
            });
            constant.push((unknown, term.constant().clone()));
        };
        for &(template, at, sign) in sum {
            let values = self
                .slots
                .iter()
                .map(|&slot| transition.value(slot, at))
                .chain([Term::of_constant(Number::ONE)]);
            let unknowns = &template[if at == 0 { &transition.source } else { &transition.target }];
            unknowns
                .iter()
                .zip(values)
                .for_each(|(&unknown, value)| add(unknown, &value.scaled(&sign.into())));
        }
        transition.guards.iter().for_each(|guard| add(program.multiplier(), guard));
        rows.into_values().for_each(|row| program.require_zero(row));
        program.require_at_least(constant, least.into());
    }

    fn solve(
        &self,
        program: &LinearProgram,
        templates: &[Template],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Ranking>>, Stop> {
        (self.count)("LP calls");
        let Some(values) = program.propose(budget)? else { return Ok(None) };
        let term = |unknowns: &Vec<usize>| {
            let summands = self
                .slots
                .iter()
                .zip(unknowns)
                .map(|(&slot, &unknown)| (slot, values[unknown].clone()));
            Term::new(summands.collect(), values[unknowns[self.slots.len()]].clone())
        };
        Ok(Some(
            templates
                .iter()
                .map(|template| {
                    template.iter().map(|(&node, unknowns)| (node, term(unknowns))).collect()
                })
                .collect(),
        ))
    }
}

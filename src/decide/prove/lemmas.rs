//! Dead states, and the facts about a system, as lemmas.

use hashbrown::HashMap;

use super::names::Author;
use crate::automaton::{DeadStates, Role};
use crate::induction::{Argument, Bit, Cube, Fact, Facts, Literal, System};
use crate::logic::{Binary, FormulaId, Number, Relation, Term, Unary};
use crate::proof::{Gist, Lemma, Rule};
use crate::search::{Lit, Var};

/// The run of a system that a trace has, in terms of registers.
#[derive(Clone)]
pub(super) struct Run<'a> {
    pub system: &'a System<'a>,
    bits: Vec<FormulaId>,
    supported: HashMap<Var, FormulaId>,
    /// That a finite trace has not ended before this instant. Facts hold only there.
    alive: FormulaId,
}

impl Author<'_> {
    pub fn dead_states(&mut self, dead: &DeadStates) {
        for (cores, unfulfilled) in dead.groups() {
            let mut cases = Vec::new();
            for core in cores {
                let obligations: Vec<FormulaId> = core
                    .iter()
                    .map(|number| self.formula(self.step.obligations[number].signal))
                    .collect();
                cases.push(self.normal.and(obligations));
            }
            let region = self.normal.formulas.any(cases);
            self.rule_out(region, region, unfulfilled);
        }
    }

    /// `readable` is the region in the input's names.
    fn rule_out(&mut self, region: FormulaId, readable: FormulaId, unfulfilled: Option<usize>) {
        match unfulfilled.map(|number| self.eventuality(number)) {
            Some([eventuality, goal]) => self.push(Rule::Avoid {
                region,
                eventuality,
                gist: Some(Gist::Unfulfilled { region: readable, goal }),
            }),
            None => {
                let outside = self.normal.not(region);
                self.consequence(outside, Some(Gist::Dead(readable)));
            }
        }
    }

    pub fn facts(&mut self, system: &System<'_>, facts: &Facts, argument: Option<Argument>) {
        let run = &self.registers(system);
        for fact in facts.since(0) {
            match &*fact {
                Fact::Invariant(nodes) => self.invariant(run, nodes),
                Fact::Stuck(cube) => {
                    let (region, readable) = (self.cube(run, cube), self.readable(run, cube));
                    let region = self.normal.and([run.alive, region]);
                    self.rule_out(region, readable, None);
                }
                Fact::Shoal { cubes, goal } => {
                    let [region, readable] = [Author::cube, Author::readable].map(|spell| {
                        let inside: Vec<FormulaId> =
                            cubes.iter().map(|cube| spell(self, run, cube)).collect();
                        let outside: Vec<FormulaId> =
                            inside.into_iter().map(|cube| self.normal.not(cube)).collect();
                        self.normal.and(outside)
                    });
                    let conjuncts = [run.alive, self.normal.not(run.bits[0]), region];
                    let region = self.normal.and(conjuncts);
                    let unfulfilled = self.eventuality_of(run, *goal);
                    self.rule_out(region, readable, unfulfilled);
                }
            }
        }
        match argument {
            None => {}
            Some(Argument::Termination { nodes, edges, reductions }) => {
                self.termination(run, &nodes, &edges, &reductions)
            }
            Some(Argument::Induction { goal, from, depth }) => {
                let region = if from == 0 { run.alive } else { self.normal.not(run.bits[0]) };
                let put_off = self.value(run, !goal);
                let lemma = self.implies(region, put_off);
                if depth == 0 {
                    self.consequence(lemma, None);
                } else {
                    self.push(Rule::Instants(from + depth + 2));
                    self.induction(from + depth, vec![Lemma { formula: lemma, gist: None }]);
                }
                let everywhere = self.normal.and([]);
                let unfulfilled = self.eventuality_of(run, goal);
                self.rule_out(region, everywhere, unfulfilled);
            }
        }
    }

    /// The number of the eventuality that a goal of the system fulfils.
    pub fn eventuality_of(&mut self, run: &Run<'_>, goal: Lit) -> Option<usize> {
        match self.step.role(goal) {
            Role::Pending(number) => Some(*number),
            _ if goal == !run.system.going_on => {
                let end = self.truth(goal);
                // By its gate, since another subformula that means the same may have lent it a name.
                let step = self.step;
                step.eventualities.iter().position(|&until| {
                    step.circuit.as_eventually(until).is_some_and(|goal| self.formula(goal) == end)
                })
            }
            _ => None,
        }
    }

    /// Defines the bits of the system, and shows what they say of the formula.
    fn registers<'s>(&mut self, system: &'s System<'s>) -> Run<'s> {
        let (step, mut numbers) = (self.step, 0..);
        let [top, bottom] = [true, false].map(|value| self.normal.formulas.constant(value));
        let bits = system.bits.iter().map(|bit| match *bit {
            Bit::First => self.normal.formulas.fresh_prop("first", &mut (0..)),
            Bit::Carried(_) => self.normal.formulas.fresh_prop("owed", &mut numbers),
            Bit::Plain(var) => self.truth(var.positive()),
        });
        let mut run = Run { system, bits: bits.collect(), supported: HashMap::new(), alive: top };
        self.support(&mut run);
        let (first, at_start) = (run.bits[0], self.normal.first());
        let mut registers = vec![[first, top, bottom]];
        let mut lemmas = vec![self.normal.formulas.binary(Binary::Iff, first, at_start)];
        if system.is_finite() {
            run.alive = self.normal.formulas.fresh_prop("alive", &mut (0..));
            let (more, end) = (self.truth(system.going_on), self.truth(!system.going_on));
            registers.push([run.alive, top, self.normal.and([run.alive, more])]);
            let ends = self.normal.eventually(end);
            lemmas.push(self.implies(run.alive, ends));
        }
        for (bit, kind) in system.bits.iter().enumerate() {
            let Bit::Carried(number) = *kind else { continue };
            registers.push([
                run.bits[bit],
                bottom,
                self.value(&run, step.obligations[number].next),
            ]);
            let (holds, later) =
                (self.formula(step.obligations[number].signal), self.normal.not(first));
            let owed = self.normal.and([holds, later]);
            lemmas.push(self.implies(run.bits[bit], owed));
            if system.lasting.contains(&bit) {
                let is_owed = self.normal.formulas.any([first, run.bits[bit]]);
                lemmas.push(self.implies(run.alive, is_owed));
            }
        }
        self.push(Rule::Registers(registers));
        self.induction(
            1,
            lemmas.into_iter().map(|formula| Lemma { formula, gist: None }).collect(),
        );
        run
    }

    /// The same run with a register for each bit that speaks of the past, as a term's conditions need.
    pub fn without_past<'s>(&mut self, run: &Run<'s>) -> Run<'s> {
        let (mut named, mut numbers) = (run.clone(), 0..);
        let (mut registers, mut lemmas) = (Vec::new(), Vec::new());
        let formulas = &mut self.normal.formulas;
        for bit in &mut named.bits {
            if formulas.is_temporal(*bit) {
                let past = std::mem::replace(bit, formulas.fresh_prop("recalled", &mut numbers));
                registers.push([*bit, past, formulas.unary(Unary::Next, past)]);
                lemmas
                    .push(Lemma { formula: formulas.binary(Binary::Iff, *bit, past), gist: None });
            }
        }
        if !registers.is_empty() {
            self.push(Rule::Registers(registers));
            self.induction(1, lemmas);
        }
        named
    }

    /// A literal that needs support is true if its formula is and it has that.
    fn support(&mut self, run: &mut Run<'_>) {
        let (step, system) = (self.step, run.system);
        let mut sources: HashMap<Var, Vec<FormulaId>> = HashMap::new();
        step.initial.iter().for_each(|number| {
            sources.entry(step.obligations[number].now.var()).or_default().push(run.bits[0])
        });
        for (kind, &register) in system.bits.iter().zip(&run.bits) {
            if let Bit::Carried(number) = *kind {
                sources.entry(step.obligations[number].now.var()).or_default().push(register);
            }
        }
        let guards: HashMap<Var, &Vec<Lit>> =
            system.supports.iter().map(|(var, guards)| (*var, guards)).collect();
        let mut pending: Vec<Var> = system.supports.iter().map(|(var, _)| *var).collect();
        while let Some(var) = pending.pop() {
            let is_open =
                |guard: &Var| guards.contains_key(guard) && !run.supported.contains_key(guard);
            let open: Vec<Var> =
                guards[&var].iter().map(|guard| guard.var()).filter(is_open).collect();
            if !open.is_empty() {
                pending.extend([var].into_iter().chain(open));
            } else if is_open(&var) {
                let mut reasons = sources.remove(&var).unwrap_or_default();
                reasons.extend(guards[&var].iter().map(|&guard| self.value(run, guard)));
                let conjuncts = [self.truth(var.positive()), self.normal.formulas.any(reasons)];
                run.supported.insert(var, self.normal.and(conjuncts));
            }
        }
    }

    /// What a literal of the step relation is on the run of the system.
    pub fn value(&mut self, run: &Run<'_>, lit: Lit) -> FormulaId {
        match run.supported.get(&lit.var()) {
            Some(&formula) => self.signed(formula, lit.is_positive()),
            None => self.truth(lit),
        }
    }

    fn invariant(&mut self, run: &Run<'_>, nodes: &[(Cube, Cube)]) {
        let controls: Vec<FormulaId> =
            nodes.iter().map(|(control, _)| self.cube(run, control)).collect();
        let somewhere = self.normal.formulas.any(controls.iter().copied());
        let mut lemmas = vec![Lemma { formula: self.implies(run.alive, somewhere), gist: None }];
        let is_common = |literal: &Literal, part: fn(&(Cube, Cube)) -> &Cube| {
            nodes[1..].iter().all(|node| part(node).contains(literal))
        };
        for ((control, invariant), &here) in nodes.iter().zip(&controls) {
            let here = self.normal.and([run.alive, here]);
            let telling: Cube = control
                .iter()
                .filter(|literal| !is_common(literal, |node| &node.0))
                .cloned()
                .collect();
            for group in equations(invariant) {
                let telling = if group.iter().all(|literal| is_common(literal, |node| &node.1)) {
                    &[][..]
                } else {
                    &telling
                };
                let (fact, gist) = (self.cube(run, group), self.gist(run, telling, group));
                lemmas.push(Lemma { formula: self.implies(here, fact), gist });
            }
        }
        self.induction(1, lemmas);
    }

    fn gist(&mut self, run: &Run<'_>, control: &[Literal], fact: &[Literal]) -> Option<Gist> {
        let obligation = |literal: &Literal| match *literal {
            Literal::Bit(bit, is_owed) => match run.system.bits[bit] {
                Bit::Carried(number) => Some((run.system.step.obligations[number].signal, is_owed)),
                _ => None,
            },
            _ => None,
        };
        let owed = control
            .iter()
            .filter_map(obligation)
            .map(|(signal, is_owed)| (self.formula(signal), is_owed))
            .collect();
        let rest: Cube =
            control.iter().filter(|literal| obligation(literal).is_none()).cloned().collect();
        Some(Gist::Invariant {
            owed,
            condition: self.readable(run, &rest),
            fact: self.readable(run, fact),
        })
    }

    pub fn cube(&mut self, run: &Run<'_>, cube: &[Literal]) -> FormulaId {
        let conjuncts: Vec<FormulaId> =
            equations(cube).into_iter().map(|group| self.group(run, group)).collect();
        self.normal.and(conjuncts)
    }

    /// A cube without registers, for people: an obligation that is owed stands for itself.
    pub fn readable(&mut self, run: &Run<'_>, cube: &[Literal]) -> FormulaId {
        let mut conjuncts = Vec::new();
        for group in equations(cube) {
            conjuncts.extend(match *group {
                [Literal::Bit(bit, value)] => match run.system.bits[bit] {
                    Bit::First => None,
                    Bit::Carried(number) => {
                        Some(self.formula(self.step.obligations[number].signal.signed(value)))
                    }
                    Bit::Plain(_) => Some(self.group(run, group)),
                },
                _ => Some(self.group(run, group)),
            });
        }
        self.normal.and(conjuncts)
    }

    fn group(&mut self, run: &Run<'_>, group: &[Literal]) -> FormulaId {
        match group {
            [Literal::Bit(bit, value)] => self.signed(run.bits[*bit], *value),
            [Literal::Bound(bound)] => self.bound(bound),
            [Literal::Multiple(term, modulus, holds)] => {
                let [_, remainder] = self
                    .normal
                    .formulas
                    .division_of_term(&term.with_constant(Number::ZERO), modulus);
                let wanted = -term.constant() - modulus * (-term.constant() / modulus).floor();
                self.normal.atom(
                    remainder.minus(&Term::of_constant(wanted)),
                    if *holds { Relation::Eq } else { Relation::Ne },
                )
            }
            halves => {
                let leads = |term: &&Term| term.summands()[0].1.is_positive();
                let term = halves
                    .iter()
                    .filter_map(Literal::term)
                    .find(leads)
                    .cloned()
                    .unwrap_or_default();
                self.normal.atom(term, Relation::Eq)
            }
        }
    }
}

/// The literals of a cube, with neighbours that make an equation together.
fn equations(cube: &[Literal]) -> Vec<&[Literal]> {
    let (mut groups, mut rest) = (Vec::new(), cube);
    while !rest.is_empty() {
        let is_equation = matches!(rest, [Literal::Bound(one), Literal::Bound(other), ..]
            if !one.strict && !other.strict && !one.term.summands().is_empty() && one.term.plus(&Number::ONE, &other.term) == Term::default());
        let (group, later) = rest.split_at(1 + usize::from(is_equation));
        groups.push(group);
        rest = later;
    }
    groups
}

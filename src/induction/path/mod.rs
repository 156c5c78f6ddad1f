//! A solver that holds some steps of a system, from any state on.

mod cubes;

use std::sync::Arc;

use hashbrown::HashMap;

use super::literal::State;
use super::{Bit, Cube, Fact, Facts, Literal, System};
use crate::automaton::Role;
use crate::constraints::{Reasoner, Tseitin};
use crate::logic::{Bound, Number, PropId, Shifted, Term};
use crate::search::{Budget, Lit, Query, Stop};

/// In literals.
const LARGEST_INVARIANT: usize = 6000;

/// One step of a run: the propositions that hold, and the values that the step reads.
#[derive(Clone, Debug)]
pub(crate) struct Moment {
    pub props: Vec<PropId>,
    pub values: HashMap<Shifted, Number>,
}

pub(super) struct Path<'a> {
    pub system: &'a System<'a>,
    pub reasoner: Reasoner,
    /// By step, then by variable of the step relation.
    steps: Vec<Vec<Lit>>,
    /// By state, of which there is one more than steps.
    bits: Vec<Vec<Lit>>,
    /// By state: the literals made so far.
    lits: Vec<HashMap<Literal, Lit>>,
    facts: Vec<Arc<Fact>>,
    /// How many unknowns of the spare variable are in use.
    spares: i32,
    facts_seen: usize,
    added_clauses: usize,
}

impl<'a> Path<'a> {
    /// A path of one step.
    pub fn new(system: &'a System<'a>, budget: &mut Budget) -> Result<Path<'a>, Stop> {
        let mut reasoner = Reasoner::for_bounds(system.step.circuit.bounds(), &system.domains);
        reasoner.solver.expect_local_conflicts();
        let bits = vec![system.bits.iter().map(|_| reasoner.solver.new_lit()).collect()];
        let mut path = Path {
            system,
            reasoner,
            steps: Vec::new(),
            bits,
            lits: vec![HashMap::new()],
            facts: Vec::new(),
            spares: 0,
            facts_seen: 0,
            added_clauses: 0,
        };
        path.extend(budget).map(|()| path)
    }

    pub fn len(&self) -> usize {
        self.steps.len()
    }

    pub fn extend(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let (system, step, at) = (self.system, self.system.step, self.len());
        let fresh = system.bits[1..].iter().map(|_| self.reasoner.solver.new_lit());
        self.bits.push([Lit::FALSE].into_iter().chain(fresh).collect());
        self.lits.push(HashMap::new());
        let mut lits = vec![Lit::TRUE];
        for lit in step.variables().skip(1) {
            lits.push(match (step.role(lit), system.bit_of.get(&lit.var())) {
                (_, Some(&bit)) => self.bits[at][bit],
                (Role::Bound(bound), _) => self.reasoner.literal(bound.shifted(at as i32)),
                (Role::Next(number), _) => match &system.handovers[*number] {
                    Some(literal) => {
                        let passed = self.lit(literal, at + 1);
                        self.reasoner.solver.require_value(passed);
                        passed
                    }
                    None => Lit::FALSE,
                },
                _ => self.reasoner.solver.new_lit(),
            });
            self.reasoner.solver.settle(budget)?;
        }
        self.steps.push(lits);
        for guard in step.variables().flat_map(|lit| [lit, !lit]) {
            let here = self.step_lit(guard, at);
            if matches!(step.role(guard), Role::Bound(_)) && step.mentioned[guard.index()] {
                self.reasoner.rely_on(here);
            }
            for options in step.needs(guard) {
                let clause = options.iter().map(|option| {
                    self.steps[at][option.var().index()].signed(option.is_positive())
                });
                self.reasoner.solver.add_clause(clause.chain([!here]));
            }
            self.reasoner.solver.settle(budget)?;
        }
        for &(equation, halves) in system.step.equations.iter() {
            let (equation, halves) =
                (self.step_lit(equation, at), halves.map(|half| self.step_lit(half, at)));
            self.reasoner.solver.theory.add_equation(equation, halves);
        }
        self.add_obligations(at);
        for clause in &system.state_clauses {
            let lits = self.lits(clause, at + 1);
            self.add_clause(lits);
        }
        for fact in self.facts.clone() {
            self.add_fact(&fact, at);
        }
        self.reasoner.solver.settle(budget)
    }

    fn add_obligations(&mut self, at: usize) {
        let (system, step, first) = (self.system, self.system.step, self.bits[at][0]);
        let mut sources: HashMap<Lit, Vec<Lit>> = HashMap::new();
        for number in &step.initial {
            sources.entry(step.obligations[number].now).or_default().push(first);
            self.add_clause([!first, self.step_lit(step.obligations[number].now, at)]);
        }
        for (bit, kind) in system.bits.iter().enumerate() {
            if let Bit::Carried(number) = *kind {
                let (now, carried) = (step.obligations[number].now, self.bits[at][bit]);
                sources.entry(now).or_default().push(carried);
                self.add_clause([!carried, self.step_lit(now, at)]);
                self.add_clause([!carried, !first]);
                if system.lasting.contains(&bit) {
                    self.add_clause([carried, first]);
                    self.add_clause([self.step_lit(now, at)]);
                }
            }
        }
        for (var, guards) in &system.supports {
            let (lit, opposite) = (var.positive(), step.opposites[var.index()]);
            let mut clause = sources.remove(&lit).unwrap_or_default();
            clause.extend(guards.iter().chain([&!lit]).map(|&guard| self.step_lit(guard, at)));
            self.add_clause(clause);
            self.add_clause([!self.step_lit(lit, at), !self.step_lit(opposite, at)]);
        }
    }

    /// Lets the step `at` put an eventuality off only if it does not fulfil it. Every trace has
    /// such a run, and induction needs it for its hypothesis.
    pub fn fulfil_eagerly(&mut self, at: usize) {
        let (step, mut gates) = (self.system.step, Tseitin::default());
        for lit in step.variables() {
            if let Role::Prop(prop) = step.role(lit) {
                gates.props.insert(*prop, self.step_lit(lit, at));
            }
        }
        for (pending, goal) in step.goals().filter(|&(_, goal)| !step.circuit.is_temporal(goal)) {
            let holds = gates
                .lit(&step.circuit, goal, &mut self.reasoner, |bound| bound.shifted(at as i32));
            self.add_clause([!holds, self.step_lit(!pending, at)]);
        }
    }

    /// Takes in the facts found since the last call, and says whether there were any. A very large
    /// invariant is left out, since it would slow down every query.
    pub fn learn(&mut self, facts: &Facts) -> bool {
        self.learn_if(facts, |fact| match fact {
            Fact::Invariant(nodes) => {
                nodes
                    .iter()
                    .map(|(control, invariant)| control.len() + invariant.len())
                    .sum::<usize>()
                    <= LARGEST_INVARIANT
            }
            _ => true,
        })
    }

    pub fn learn_all(&mut self, facts: &Facts) {
        self.learn_if(facts, |_| true);
    }

    fn learn_if(&mut self, facts: &Facts, is_wanted: impl Fn(&Fact) -> bool) -> bool {
        let mut news = facts.since(self.facts_seen);
        self.facts_seen += news.len();
        news.retain(|fact| is_wanted(fact));
        for fact in &news {
            (0..self.len()).for_each(|at| self.add_fact(fact, at));
        }
        self.facts.extend_from_slice(&news);
        !news.is_empty()
    }

    /// An invariant goes to the state before a step, since the step keeps it. Other facts look
    /// ahead, and go to both states.
    fn add_fact(&mut self, fact: &Fact, step: usize) {
        let states = if step == 0 { 0..=1 } else { step + 1..=step + 1 };
        match fact {
            Fact::Invariant(nodes) => {
                let mut options = Vec::new();
                for (control, invariant) in nodes {
                    let control = self.lits(control, step);
                    let is_here = self.reasoner.solver.conjunction(&control);
                    self.lits(invariant, step)
                        .into_iter()
                        .for_each(|lit| self.add_clause([!is_here, lit]));
                    options.push(is_here);
                }
                self.add_clause(options);
            }
            Fact::Shoal { cubes, .. } => {
                for at in states {
                    let mut options = vec![self.bits[at][0]];
                    options.extend(cubes.iter().map(|cube| self.implying(cube, at)));
                    self.add_clause(options);
                }
            }
            Fact::Stuck(cube) => states.for_each(|at| self.keep_out(cube, at)),
        }
    }

    /// Keeps the state `at` out of a cube that no step leaves, unless the trace has ended before it.
    pub fn keep_out(&mut self, cube: &[Literal], at: usize) {
        let has_ended = at.checked_sub(1).map(|step| self.step_lit(!self.system.going_on, step));
        let inside = self.lits(cube, at);
        self.add_clause(inside.into_iter().map(|lit| !lit).chain(has_ended));
    }

    /// A literal whose truth puts the state `at` into `cube`.
    pub fn implying(&mut self, cube: &[Literal], at: usize) -> Lit {
        match self.lits(cube, at)[..] {
            [only] => only,
            ref lits => {
                let inside = self.reasoner.solver.new_lit();
                lits.iter().for_each(|&lit| self.add_clause([!inside, lit]));
                inside
            }
        }
    }

    pub fn add_clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.added_clauses += 1;
        self.reasoner.solver.add_clause(lits);
    }

    pub fn step_lit(&self, lit: Lit, at: usize) -> Lit {
        self.steps[at][lit.var().index()].signed(lit.is_positive())
    }

    /// A literal that is true exactly if the state `at` satisfies `literal`. A model may leave it open.
    pub fn lit(&mut self, literal: &Literal, at: usize) -> Lit {
        if let Literal::Bit(bit, value) = literal {
            return self.bits[at][*bit].signed(*value);
        } else if let Some(&known) = self.lits[at].get(literal) {
            return known;
        }
        let lit = match literal {
            Literal::Multiple(_, _, false) => !self.lit(&literal.negated(), at),
            Literal::Multiple(term, modulus, true) => {
                self.spares += 1;
                let quotient = Term::of_variable(self.system.spare(), self.spares);
                let rest = term.shifted(at as i32).plus(&-modulus, &quotient);
                let excess = rest.minus(&Term::of_constant(modulus.clone()));
                for limit in
                    [Bound::at_most_zero(rest.scaled(&-Number::ONE)), Bound::below_zero(excess)]
                {
                    let limit = self.reasoner.demand(limit);
                    self.add_clause([limit]);
                }
                self.reasoner.assumable(Bound::at_most_zero(rest))
            }

            Literal::Bound(bound) => self.reasoner.assumable(bound.shifted(at as i32)),
            Literal::Bit(..) => unreachable!("bits have their literals"),
        };
        self.lits[at].insert(literal.clone(), lit);
        lit
    }

    pub fn lits(&mut self, cube: &[Literal], at: usize) -> Vec<Lit> {
        cube.iter().map(|literal| self.lit(literal, at)).collect()
    }

    /// How many literals about states have been made.
    pub fn literal_count(&self) -> usize {
        self.lits.iter().map(HashMap::len).sum()
    }

    /// Roughly what the literals about states, and the clauses on them, cost each query.
    pub fn load(&self) -> usize {
        self.literal_count() + self.added_clauses / 2
    }

    pub fn solve(
        &mut self,
        assumed: &[Lit],
        one_of: Option<&[Lit]>,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        budget.spend(50 + 12 * assumed.len())?;
        self.reasoner.solver.solve(Query { assumed, one_of, preferred: &[] }, budget)
    }

    /// Whether `lit` is true in the model just found.
    pub fn holds(&self, lit: Lit) -> bool {
        self.reasoner.solver.holds(lit)
    }

    /// After a query without a model: the part of `cube`, assumed as `lits`, that was enough.
    pub fn core(&self, cube: &[Literal], lits: &[Lit]) -> Cube {
        let failed = self.reasoner.solver.failed_assumptions();
        cube.iter()
            .zip(lits)
            .filter(|(_, lit)| failed.contains(lit))
            .map(|(literal, _)| literal.clone())
            .collect()
    }

    /// The first step of the model just found, and the state after it.
    pub fn moment(&self) -> (Moment, State) {
        let (system, model) = (self.system, self.reasoner.values());
        let holding = system.step.variables().filter(|&lit| self.holds(self.step_lit(lit, 0)));
        let props = holding.filter_map(|lit| match system.step.role(lit) {
            Role::Prop(prop) => Some(*prop),
            _ => None,
        });
        let reads = (0..).map(crate::logic::VarId).zip(&system.windows);
        let reads =
            reads.flat_map(|(var, window)| window.clone().map(move |shift| Shifted { var, shift }));
        let moment = Moment {
            props: props.collect(),
            values: reads.map(|read| (read, model.of(read))).collect(),
        };
        (moment, self.state_in(&model, 1))
    }

    /// The state after the first step of the model just found.
    pub fn successor(&self) -> State {
        self.state_in(&self.reasoner.values(), 1)
    }

    fn state_in(&self, model: &crate::constraints::Values<'_>, at: usize) -> State {
        let value =
            |&slot: &Shifted| (slot, model.of(Shifted { shift: slot.shift + at as i32, ..slot }));
        State {
            bits: self.bits[at].iter().map(|&lit| self.holds(lit)).collect(),
            values: self.system.slots.iter().map(value).collect(),
        }
    }
}

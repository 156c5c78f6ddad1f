//! From the one step of a model to all steps like it: what it rests on, where such steps start and
//! where they lead.

use super::Path;
use crate::automaton::Role;
use crate::induction::{Bit, Cube, Fact, Literal, mbp};
use crate::logic::{Bound, Shifted};
use crate::search::{Budget, Lit, Stop};

impl Path<'_> {
    /// The literals of the step relation that the first step of the model just found rests on,
    /// with `roots` among them.
    pub fn justification(&self, roots: &[Lit], budget: &mut Budget) -> Result<Vec<Lit>, Stop> {
        let (system, step) = (self.system, self.system.step);
        let mut needs: Vec<Lit> = roots.iter().copied().chain([Lit::TRUE]).collect();
        for (kind, &lit) in system.bits.iter().zip(&self.bits[0]) {
            match (*kind, self.holds(lit)) {
                (Bit::First, true) => {
                    needs.extend(step.initial.iter().map(|number| step.obligations[number].now))
                }
                (Bit::Carried(number), true) => needs.push(step.obligations[number].now),
                (Bit::Plain(var), value) if *step.role(var.positive()) == Role::Inner => {
                    needs.push(var.positive().signed(value))
                }
                _ => {}
            }
        }
        // An obligation that is passed on without need binds the next state all the same.
        needs.extend(
            system
                .supports
                .iter()
                .map(|(var, _)| var.positive())
                .filter(|&lit| self.holds(self.step_lit(lit, 0))),
        );
        let mut is_needed = vec![false; 2 * step.roles.len()];
        needs.retain(|lit| !std::mem::replace(&mut is_needed[lit.index()], true));
        let (mut visited, mut work) = (0, 0);
        while let Some(&guard) = needs.get(visited) {
            visited += 1;
            for options in step.needs(guard) {
                work += options.len();
                if !options.iter().any(|lit| is_needed[lit.index()]) {
                    let holds = |lit: &&Lit| self.holds(self.step_lit(**lit, 0));
                    let option =
                        *options.iter().find(holds).expect("the model satisfies every clause");
                    is_needed[option.index()] = true;
                    needs.push(option);
                }
            }
        }
        budget.spend(work + is_needed.len() / 16).map(|()| needs)
    }

    /// The bound behind a literal of the step relation, if there is one.
    pub fn bound_behind(&self, lit: Lit) -> Option<Bound> {
        match self.system.step.role(lit) {
            Role::Next(number) => match &self.system.handovers[*number] {
                Some(Literal::Bound(bound)) => Some(bound.shifted(1)),
                _ => None,
            },
            _ => self.system.step.constraint(lit),
        }
    }

    /// A cube around the state after the first step of the model just found, which steps like
    /// it reach from `source`.
    pub fn image<'l>(
        &self,
        source: impl Iterator<Item = &'l Literal>,
        budget: &mut Budget,
    ) -> Result<Cube, Stop> {
        let needs = self.justification(&[], budget)?;
        let step = needs.into_iter().filter_map(|lit| self.bound_behind(lit)).map(Literal::Bound);
        let before = source.filter(|literal| matches!(literal, Literal::Bound(_))).cloned();
        let constraints =
            before.chain(step).map(|literal| literal.with_term(|term| term.shifted(-1)));
        let model = self.reasoner.values();
        let value = |read: Shifted| model.of(Shifted { shift: read.shift + 1, ..read });
        mbp::project(self.system, constraints.collect(), value, budget)
    }

    /// A cube around the first state of the model just found, from every state of which a step
    /// with `roots` leads into `target`.
    pub fn predecessors(
        &self,
        roots: &[Lit],
        target: &[Literal],
        budget: &mut Budget,
    ) -> Result<Cube, Stop> {
        let (system, model) = (self.system, self.reasoner.values());
        let (mut cube, mut constraints) = (Vec::new(), Vec::new());
        for (bit, kind) in system.bits.iter().enumerate().skip(1) {
            if !matches!(kind, Bit::Plain(var) if *system.step.role(var.positive()) != Role::Inner)
            {
                cube.push(Literal::Bit(bit, self.holds(self.bits[0][bit])));
            }
        }
        for lit in self.justification(roots, budget)? {
            match system.bit_of.get(&lit.var()) {
                Some(&bit) => cube.push(Literal::Bit(bit, lit.is_positive())),
                None => constraints.extend(self.bound_behind(lit).map(Literal::Bound)),
            }
        }
        let next = self.state_in(&model, 1);
        let holds = |literal: &&Literal| next.satisfies(literal);
        let mut later: Cube = system
            .state_clauses
            .iter()
            .filter_map(|clause| clause.iter().find(holds))
            .chain(target)
            .cloned()
            .collect();
        for fact in &self.facts {
            match &**fact {
                Fact::Invariant(_) => {}
                Fact::Shoal { cubes, .. } => {
                    later.extend(
                        cubes
                            .iter()
                            .find(|cube| cube.iter().all(|it| next.satisfies(it)))
                            .into_iter()
                            .flatten()
                            .cloned(),
                    );
                }
                Fact::Stuck(cube) => {
                    later.extend(cube.iter().find(|it| !next.satisfies(it)).map(Literal::negated))
                }
            }
        }
        let about_values = later.iter().filter(|literal| literal.term().is_some());
        constraints.extend(about_values.map(|literal| literal.with_term(|term| term.shifted(1))));
        cube.extend(mbp::project(system, constraints, |read| model.of(read), budget)?);
        cube.sort_unstable();
        cube.dedup();
        Ok(cube)
    }
}

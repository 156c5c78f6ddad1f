//! Accepting loops in an unrolling, in linear size (Biere, Heljanko, Junttila, Latvala and
//! Schuppan, "Linear encodings of bounded LTL model checking").
//!
//! One spare state lies between the two ends of the loop: it has every obligation that the last
//! copy passes on, and the copy at which the loop starts meets all of its obligations. A lasso
//! stays one when its loop is unrolled by an instant, so a search may skip lengths.

use super::unrolling::Copy;
use super::{Role, Unrolling};
use crate::search::{Budget, Lit, Stop};

pub(crate) struct Loops<'a> {
    pub unrolling: Unrolling<'a>,
    /// The step relation's literals for the obligations that can be passed on, then for all propositions.
    always_active: Vec<Lit>,
    /// By obligation: whether the spare state has it.
    spare: Vec<Lit>,
    /// By instant: that the loop starts there.
    starts: Vec<Lit>,
    /// That the last instant lies in the loop.
    inside: Lit,
    /// By eventuality: that the loop has fulfilled it so far.
    fulfilled: Vec<Lit>,
}

impl<'a> Loops<'a> {
    pub fn new(mut unrolling: Unrolling<'a>) -> Loops<'a> {
        let step = unrolling.step;
        let solver = &mut unrolling.reasoner.solver;
        let spare = step
            .obligations
            .iter()
            .map(
                |obligation| {
                    if obligation.next == Lit::FALSE { Lit::FALSE } else { solver.new_lit() }
                },
            )
            .collect();
        let passable = step
            .obligations
            .iter()
            .filter(|obligation| obligation.next != Lit::FALSE)
            .map(|obligation| obligation.now);
        let props = step.variables().filter(|&lit| matches!(step.role(lit), Role::Prop(_)));
        let always_active = passable.chain(props).collect();
        Loops {
            unrolling,
            always_active,
            spare,
            starts: Vec::new(),
            inside: Lit::FALSE,
            fulfilled: vec![Lit::FALSE; step.pending.len()],
        }
    }

    /// By instant: that the loop starts there.
    pub fn starts(&self) -> &[Lit] {
        &self.starts
    }

    /// That the last instant lies in the loop.
    pub fn inside(&self) -> Lit {
        self.inside
    }

    /// The copy's `extra` begin with the obligations that can be passed on, in order.
    pub fn extend(&mut self, budget: &mut Budget) -> Result<Copy, Stop> {
        let copy = self.unrolling.extend(&self.always_active, budget)?;
        let solver = &mut self.unrolling.reasoner.solver;
        let (before, start, inside) = (self.inside, solver.new_lit(), solver.new_lit());
        solver.add_clause([!inside, before, start]);
        for clause in [[!before, inside], [!start, inside], [!before, !start]] {
            solver.add_clause(clause);
        }
        for (&spare, &now) in
            self.spare.iter().filter(|&&spare| spare != Lit::FALSE).zip(&copy.extra)
        {
            solver.add_clause([!start, !spare, now]);
        }
        let earlier =
            std::mem::replace(&mut self.fulfilled, vec![inside; self.unrolling.step.pending.len()]);
        for &(eventuality, put_off) in &copy.pending {
            let fulfilled = solver.new_lit();
            solver.add_clause([!fulfilled, inside]);
            solver.add_clause([!fulfilled, earlier[eventuality], !put_off]);
            self.fulfilled[eventuality] = fulfilled;
        }
        self.starts.push(start);
        self.inside = inside;
        Ok(copy)
    }

    /// The literal that a copy has for a proposition's positive literal in the step relation.
    pub fn literal_of(&self, prop: Lit, copy: &Copy) -> Lit {
        let position = self.always_active.iter().rposition(|&lit| lit == prop);
        copy.extra[position.expect("every proposition is active")]
    }

    /// A literal to assume for an accepting loop that ends with the last copy.
    pub fn closing(&mut self) -> Lit {
        let closing = self.unrolling.reasoner.solver.new_passive_lit();
        for (number, passed) in self.unrolling.frontier().to_vec() {
            self.unrolling.reasoner.solver.add_clause([!closing, !passed, self.spare[number]]);
        }
        for &needed in self.fulfilled.iter().chain([&self.inside]) {
            self.unrolling.reasoner.solver.add_clause([!closing, needed]);
        }
        closing
    }

    /// Where the loop of the model just found starts.
    pub fn start(&self) -> usize {
        let solver = &self.unrolling.reasoner.solver;
        self.starts
            .iter()
            .position(|&start| solver.holds(start))
            .expect("a closed loop has a start")
    }
}

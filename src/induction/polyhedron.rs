//! Convex hulls of what steps lead to, with widening (Cousot and Halbwachs, "Automatic discovery of
//! linear restraints among variables of a program"). They find bounds on sums that the formula
//! never mentions. Like every guess, a hull counts only once the solver shows that steps keep it.

use super::cone::{Cone, Vector, dot};
use super::literal::State;
use super::{Cube, Literal, System};
use crate::logic::{Bound, Number, Term};
use crate::search::{Budget, Stop};

/// A loop's head takes this many steps in exactly before it is widened.
const EXACT_TURNS: usize = 2;
/// After this many changes every one widens, and after twice as many constraints are only dropped.
const MOST_JOINS: usize = 16;
/// Larger factors come from a hull of a few points, not from the program.
const LARGEST_FACTOR: i64 = 1 << 10;

/// A closed set of states. Each constraint has a factor for each slot, and then a constant.
pub(super) struct Polyhedron {
    constraints: Cone,
    joins: usize,
    turns: usize,
}

impl Polyhedron {
    /// Around a cube over slots.
    pub fn around(
        cube: &[Literal],
        system: &System<'_>,
        budget: &mut Budget,
    ) -> Result<Polyhedron, Stop> {
        let bounds = cube.iter().filter_map(|literal| match literal {
            Literal::Bound(bound) => Some(&bound.term),
            _ => None,
        });
        let vector = |term: &Term| {
            let factors = system.slots.iter().map(|&slot| -term.factor(slot));
            factors.chain([-term.constant()]).collect()
        };
        let given = Cone { lines: Vec::new(), rays: bounds.map(vector).collect() };
        let mut polyhedron = Polyhedron { constraints: given, joins: 0, turns: 0 };
        if let Some(generators) = polyhedron.generators(system, budget)?
            && let Some(fewest) = generators.dual(system.slots.len() + 1, budget)?
        {
            polyhedron.constraints = fewest;
        }
        Ok(polyhedron)
    }

    /// Grows to hold `image`, which holds `state`. `closes_loop` says that the step goes back.
    pub fn admit(
        &mut self,
        state: &State,
        image: &Polyhedron,
        closes_loop: bool,
        system: &System<'_>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let values = system.slots.iter().map(|slot| state.values[slot].clone());
        let point: Vector = values.chain([Number::ONE]).collect();
        if self.constraints.admits(&point) {
            return Ok(());
        }
        self.joins += 1;
        self.turns += usize::from(closes_loop);
        if self.joins <= 2 * MOST_JOINS
            && let Some(old) = self.generators(system, budget)?
            && let Some(mut all) = image.generators(system, budget)?
        {
            all.lines.extend_from_slice(&old.lines);
            all.rays.extend_from_slice(&old.rays);
            if let Some(mut hull) = all.dual(system.slots.len() + 1, budget)? {
                if self.joins > MOST_JOINS || closes_loop && self.turns > EXACT_TURNS {
                    hull.rays.retain(|facet| self.has_face_like(facet, &old));
                }
                let largest = Number::from(LARGEST_FACTOR);
                hull.rays.retain(|facet| {
                    facet[..system.slots.len()].iter().all(|factor| factor.abs() <= largest)
                });
                self.constraints = hull;
            }
        }

        self.constraints.lines.retain(|equation| dot(equation, &point).is_zero());
        self.constraints.rays.retain(|facet| !dot(facet, &point).is_negative());
        Ok(())
    }

    /// Its inequalities. A guess has the equations already.
    pub fn cube(&self, system: &System<'_>) -> Cube {
        let bound = |facet: &Vector| {
            let summands = system.slots.iter().zip(facet).filter(|(_, factor)| !factor.is_zero());
            let summands = summands.map(|(&slot, factor)| (slot, -factor)).collect();
            system.reduced(Bound::at_most_zero(Term::new(summands, -&facet[system.slots.len()])))
        };
        let bounds = self.constraints.rays.iter().map(bound);
        bounds.filter(|bound| bound.variables().next().is_some()).map(Literal::Bound).collect()
    }

    fn generators(&self, system: &System<'_>, budget: &mut Budget) -> Result<Option<Cone>, Stop> {
        let mut constraints = self.constraints.clone();
        // Points have a positive last entry, and directions have 0 there.
        let slots = system.slots.iter().map(|_| Number::ZERO);
        constraints.rays.insert(0, slots.chain([Number::ONE]).collect());
        constraints.dual(system.slots.len() + 1, budget)
    }

    /// Halbwachs' test: whether `facet` touches the same of its generators as one of its own
    /// constraints, and at a point.
    fn has_face_like(&self, facet: &[Number], generators: &Cone) -> bool {
        let touches = |constraint: &[Number], ray: &Vector| dot(constraint, ray).is_zero();
        let is_alike = |own: &Vector| {
            generators.rays.iter().all(|ray| touches(own, ray) == touches(facet, ray))
        };
        generators.rays.iter().any(|ray| !ray[ray.len() - 1].is_zero() && touches(facet, ray))
            && self.constraints.lines.iter().chain(&self.constraints.rays).any(is_alike)
    }
}

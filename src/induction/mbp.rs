//! Model-based projection (Komuravelli, Gurfinkel and Chaki, "SMT-based model checking for
//! recursive programs"): of the many cases that eliminating an unknown gives, the one that holds a
//! given model.

use std::collections::BTreeMap;

use super::{Cube, Literal, System};
use crate::logic::{Bound, Number, Shifted, Term};
use crate::search::{Budget, Stop};

/// A cube over slots that `value` satisfies, as it does `constraints`, and every state of which
/// can be extended to satisfy them.
pub(super) fn project(
    system: &System<'_>,
    constraints: Vec<Literal>,
    value: impl Fn(Shifted) -> Number,
    budget: &mut Budget,
) -> Result<Cube, Stop> {
    let mut projection = Projection { system, constraints: Vec::new(), mentions: BTreeMap::new() };
    constraints.into_iter().for_each(|constraint| projection.add(constraint));
    // Equations go first: they lose nothing.
    for only_equations in [true, false] {
        for unknown in Vec::from_iter(projection.mentions.keys().copied()) {
            let positions = projection.mentions[&unknown].iter();
            let involved: Vec<&Literal> =
                positions.filter_map(|&at| projection.constraints[at].as_ref()).collect();
            budget.spend(10 + 40 * involved.len())?;
            match projection.solved(unknown, &involved) {
                Some((image, divisibility)) => {
                    projection.replace(unknown, &image);
                    divisibility.into_iter().for_each(|condition| projection.add(condition));
                }
                None if only_equations => {}
                None => projection.resolve(unknown, &value),
            }
        }
    }
    let mut cube: Cube = projection.constraints.into_iter().flatten().collect();
    // Bounds on one sum are neighbours, the strongest last.
    cube.sort_unstable_by(|one, other| other.cmp(one));
    cube.dedup_by(|weaker, stronger| stronger.implies(weaker));
    Ok(cube)
}

struct Projection<'a> {
    system: &'a System<'a>,
    constraints: Vec<Option<Literal>>,
    /// For each unknown that is no slot, the constraints that have had it.
    mentions: BTreeMap<Shifted, Vec<usize>>,
}

/// What the unknown is where `term` is zero.
fn root(term: &Term, unknown: Shifted) -> Term {
    Term::of_variable(unknown.var, unknown.shift).plus(&(-Number::ONE / term.factor(unknown)), term)
}

impl Projection<'_> {
    fn add(&mut self, constraint: Literal) {
        let Some(term) = constraint.term().filter(|term| !term.summands().is_empty()) else {
            return;
        };
        for (read, _) in term.summands().iter().filter(|(read, _)| !self.system.is_slot(*read)) {
            self.mentions.entry(*read).or_default().push(self.constraints.len());
        }
        self.constraints.push(Some(match constraint {
            Literal::Bound(bound) => Literal::Bound(self.system.reduced(bound)),
            other => other,
        }));
    }

    fn take(&mut self, unknown: Shifted) -> Vec<Literal> {
        let positions = self.mentions.get_mut(&unknown).map(std::mem::take).unwrap_or_default();
        positions.into_iter().filter_map(|at| self.constraints[at].take()).collect()
    }

    fn replace(&mut self, unknown: Shifted, image: &Term) {
        let involved = self.take(unknown);
        self.add_replaced(involved, unknown, image);
    }

    fn add_replaced(&mut self, constraints: Vec<Literal>, unknown: Shifted, image: &Term) {
        let change = image.minus(&Term::of_variable(unknown.var, unknown.shift));
        for constraint in constraints {
            self.add(constraint.with_term(|term| term.plus(&term.factor(unknown), &change)));
        }
    }

    fn is_integral(&self, term: &Term) -> bool {
        term.summands().iter().all(|(read, _)| self.system.is_integer(read.var))
    }

    /// What an equation among `involved` makes the unknown, and what it takes for that to be whole.
    fn solved(&self, unknown: Shifted, involved: &[&Literal]) -> Option<(Term, Option<Literal>)> {
        let weak = || {
            involved.iter().filter_map(|literal| match literal {
                Literal::Bound(Bound { term, strict: false }) => Some(term),
                _ => None,
            })
        };
        let are_opposite = |one: &Term, other: &Term| {
            let (ours, theirs) = (one.summands(), other.summands());
            ours.len() == theirs.len()
                && (one.constant() + other.constant()).is_zero()
                && ours.iter().zip(theirs).all(|(a, b)| a.0 == b.0 && (&a.1 + &b.1).is_zero())
        };
        let equations = weak().filter(|term| {
            term.factor(unknown).is_positive() && weak().any(|other| are_opposite(term, other))
        });
        let equation =
            equations.min_by_key(|term| (term.factor(unknown), term.summands().len()))?;
        let (image, size) = (root(equation, unknown), equation.factor(unknown));
        if !self.system.is_integer(unknown.var)
            || (size == Number::ONE && self.is_integral(equation))
        {
            return Some((image, None));
        }
        let has_bounds_only = involved.iter().all(|literal| matches!(literal, Literal::Bound(_)));
        (has_bounds_only && self.is_integral(equation)).then(|| {
            let multiple = Literal::Multiple(image.scaled(&size), size, true);
            (image, Some(multiple))
        })
    }

    /// Puts the unknown on the limit that is nearest in the model (Loos and Weispfenning).
    fn resolve(&mut self, unknown: Shifted, value: &impl Fn(Shifted) -> Number) {
        let involved = self.take(unknown);
        let bounds: Option<Vec<&Bound>> = involved
            .iter()
            .map(|literal| match literal {
                Literal::Bound(bound) => Some(bound),
                _ => None,
            })
            .collect();
        let fixed = Term::of_constant(value(unknown));
        let Some(bounds) = bounds else { return self.add_replaced(involved, unknown, &fixed) };
        let (upper, lower): (Vec<&Bound>, Vec<&Bound>) =
            bounds.into_iter().partition(|bound| bound.term.factor(unknown).is_positive());
        if upper.is_empty() || lower.is_empty() {
            return;
        }
        let normal =
            |bound: &Bound| bound.scaled(&(Number::ONE / bound.term.factor(unknown).abs()));
        let mut sides = [(&lower, &upper), (&upper, &lower)];
        sides.sort_by_key(|(side, _)| side.len());
        for (side, opposite) in sides {
            let nearest =
                side.iter().max_by_key(|bound| (normal(bound).term.value(value), bound.strict));
            let Some(&nearest) = nearest else { continue };
            let is_whole = nearest.term.factor(unknown).abs() == Number::ONE
                && self.is_integral(&nearest.term);
            if self.system.is_integer(unknown.var) && !is_whole {
                continue;
            }
            let nearest = normal(nearest);
            for other in side.iter().map(|bound| normal(bound)) {
                self.add(Literal::Bound(Bound {
                    term: other.term.minus(&nearest.term),
                    strict: other.strict && !nearest.strict,
                }));
            }
            for other in opposite.iter().map(|bound| normal(bound)) {
                self.add(Literal::Bound(Bound {
                    term: other.term.plus(&Number::ONE, &nearest.term),
                    strict: other.strict || nearest.strict,
                }));
            }
            return;
        }
        self.add_replaced(involved, unknown, &fixed);
    }
}

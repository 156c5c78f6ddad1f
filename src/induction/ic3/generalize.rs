//! From a blocked cube to a lemma that blocks as much as it can.
//!
//! Dropping literals is not enough with arithmetic: `x >= 5 & y <= 4` would be followed by
//! `x >= 6 & y <= 5`, for ever. So two bounds are also replaced by their sum, with the weights that
//! an earlier lemma of the same shape suggests (after Krishnan, Chen, Shoham and Gurfinkel, "Global
//! guidance for local generalization in model checking"), and bounds are loosened.

use super::Ic3;
use crate::induction::path::Path;
use crate::induction::{Cube, Literal};
use crate::logic::{Bound, Number};
use crate::search::{Budget, Stop};

/// Dropping ends after this many literals in a row prove necessary.
const DROP_PATIENCE: usize = 6;
/// The most sums that are tried for one lemma.
const MOST_SUMS: usize = 6;
/// The most queries spent on loosening one bound.
const MOST_LOOSENINGS: usize = 8;

/// The literal without its constant.
fn shape(literal: &Literal) -> Literal {
    match literal {
        Literal::Bound(bound) => {
            Literal::Bound(Bound::at_most_zero(bound.term.with_constant(Number::ZERO)))
        }
        other => other.clone(),
    }
}

fn have_one_shape(one: &Literal, other: &Literal) -> bool {
    one.implies(other) || other.implies(one)
}

impl Ic3 {
    /// Adds a lemma that covers `core`, which is blocked at `level`, as high as it holds.
    pub(super) fn learn(
        &mut self,
        core: Cube,
        mut level: usize,
        path: &mut Path<'_>,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        let mut cube = self.drop_literals(core, level, path, budget)?;
        let mut tries = MOST_SUMS;
        while let Some(shorter) = self.add_up(&cube, &mut tries, level, path, budget)? {
            cube = shorter;
        }
        while level < self.frames.top()
            && let Some(core) = self.blocked(&cube, level + 1, path, budget)?
        {
            (cube, level) = (core, level + 1);
        }
        let cube = self.loosen(cube, level, path, budget)?;
        cube.iter().for_each(|literal| *self.activity.entry(shape(literal)).or_default() += 1);
        self.frames.add(cube, level, path, budget).map(|()| level)
    }

    fn drop_literals(
        &self,
        mut cube: Cube,
        level: usize,
        path: &mut Path<'_>,
        budget: &mut Budget,
    ) -> Result<Cube, Stop> {
        // The solver's cores favour the literals that it is given first.
        cube.sort_by_cached_key(|literal| {
            std::cmp::Reverse(self.activity.get(&shape(literal)).copied())
        });
        let mut failures = 0;
        for literal in cube.clone().iter().rev() {
            let rest: Cube = cube.iter().filter(|other| *other != literal).cloned().collect();
            if failures == DROP_PATIENCE || cube.len() == 1 {
                break;
            } else if rest.len() == cube.len() {
                continue;
            }
            match self.blocked(&rest, level, path, budget)? {
                Some(core) => (cube, failures) = (core, 0),
                None => failures += 1,
            }
        }
        Ok(cube)
    }

    /// The latest lemma that differs from `cube` in constants alone.
    fn sibling(&self, cube: &[Literal]) -> Option<&Cube> {
        self.frames.lemmas_from(1).rfind(|lemma| {
            lemma.len() == cube.len()
                && cube
                    .iter()
                    .all(|literal| lemma.iter().any(|other| have_one_shape(literal, other)))
        })
    }

    /// The cube with a sum in place of two of its bounds, if that is still blocked.
    fn add_up(
        &self,
        cube: &[Literal],
        tries: &mut usize,
        level: usize,
        path: &mut Path<'_>,
        budget: &mut Budget,
    ) -> Result<Option<Cube>, Stop> {
        let sibling = self.sibling(cube);
        // Each bound, and how far its constant is from the sibling's.
        let bounds: Vec<(usize, &Bound, Number)> = cube
            .iter()
            .enumerate()
            .filter_map(|(at, literal)| {
                let Literal::Bound(bound) = literal else { return None };
                let twin = sibling.and_then(|lemma| {
                    lemma.iter().find(|other| have_one_shape(literal, other))?.term()
                });
                Some((
                    at,
                    bound,
                    twin.map_or(Number::ZERO, |twin| bound.term.constant() - twin.constant()),
                ))
            })
            .collect();
        let mut sums = Vec::new();
        for (position, (first, one, moved)) in bounds.iter().enumerate() {
            for (second, other, other_moved) in &bounds[..position] {
                let mut propose = |priority: u8, weight: Number| {
                    sums.push((priority, [*first, *second], one, other, weight))
                };
                let mut cancelling = one.term.summands().iter().filter_map(|(read, factor)| {
                    let (_, opposite) =
                        other.term.summands().iter().find(|(other, _)| other == read)?;
                    Some(-factor / opposite).filter(Number::is_positive)
                });
                if (moved * other_moved).is_negative() {
                    propose(0, -moved / other_moved);
                } else if let Some(weight) = cancelling.next() {
                    propose(1, weight);
                } else if !moved.is_zero() || !other_moved.is_zero() {
                    propose(2, Number::ONE);
                }
            }
        }
        sums.sort_by_key(|sum| sum.0);
        for (_, replaced, one, other, weight) in sums {
            let sum = Bound {
                term: one.term.plus(&weight, &other.term),
                strict: one.strict || other.strict,
            };
            if *tries == 0 {
                break;
            } else if sum.variables().next().is_none() {
                continue;
            }
            *tries -= 1;
            let kept = cube
                .iter()
                .enumerate()
                .filter(|(at, _)| !replaced.contains(at))
                .map(|(_, literal)| literal.clone());
            let wider: Cube = kept.chain([Literal::Bound(path.system.reduced(sum))]).collect();
            if let Some(core) = self.blocked(&wider, level, path, budget)? {
                return Ok(Some(core));
            }
        }
        Ok(None)
    }

    /// Loosens each bound that a sibling has tighter. A step that gets into the looser cube
    /// shows how far the bound can go at most.
    fn loosen(
        &self,
        mut cube: Cube,
        level: usize,
        path: &mut Path<'_>,
        budget: &mut Budget,
    ) -> Result<Cube, Stop> {
        let Some(sibling) = self.sibling(&cube) else { return Ok(cube) };
        for at in 0..cube.len() {
            let is_moving =
                sibling.iter().any(|other| other.implies(&cube[at]) && *other != cube[at]);
            let (Literal::Bound(bound), true) = (cube[at].clone(), is_moving) else { continue };
            let mut wider = cube.clone();
            wider.remove(at);
            for _ in 0..MOST_LOOSENINGS {
                if self.blocked(&wider, level, path, budget)?.is_some() {
                    if wider.len() < cube.len() {
                        return Ok(wider);
                    }
                    cube = wider;
                    break;
                }
                let reached = path.successor().value(&bound.term);
                let short_of_it = path.system.reduced(Bound::below_zero(
                    bound.term.with_constant(bound.term.constant() - reached),
                ));
                wider.clone_from(&cube);
                wider[at] = Literal::Bound(short_of_it);
                if wider[at].implies(&cube[at]) {
                    break;
                }
            }
        }
        Ok(cube)
    }
}

//! Polyhedral cones, and the way between their constraints and their generators (Motzkin and
//! others, "The double description method", with Chernikova's test for adjacency).

use bit_set::BitSet;

use crate::logic::Number;
use crate::search::{Budget, Stop};

/// The number of rays can grow exponentially, and a cone with more is not worth its cost.
const MOST_RAYS: usize = 150;

pub(super) type Vector = Vec<Number>;

/// The sums of any multiples of the lines and of positive multiples of the rays. Read as
/// constraints, the lines are equations and the rays are inequalities.
#[derive(Clone, Debug, Default)]
pub(super) struct Cone {
    pub lines: Vec<Vector>,
    pub rays: Vec<Vector>,
}

pub(super) fn dot(one: &[Number], other: &[Number]) -> Number {
    one.iter().zip(other).fold(Number::ZERO, |sum, (one, other)| sum + one * other)
}

/// `vector` plus the multiple of `pivot` that makes it orthogonal to `normal`, with whole entries.
fn orthogonal(vector: &[Number], pivot: &[Number], normal: &[Number]) -> Vector {
    let factor = dot(vector, normal) / dot(pivot, normal);
    let sum: Vector = vector.iter().zip(pivot).map(|(own, other)| own - &factor * other).collect();
    let content = sum.iter().fold(Number::ZERO, |common, entry| common.gcd(entry));
    sum.into_iter().map(|entry| entry / &content).collect()
}

impl Cone {
    /// Whether `vector` meets this cone's constraints.
    pub fn admits(&self, vector: &[Number]) -> bool {
        self.lines.iter().all(|line| dot(line, vector).is_zero())
            && self.rays.iter().all(|ray| !dot(ray, vector).is_negative())
    }
    /// The fewest generators of the vectors that meet this cone's constraints; `None` if there are
    /// too many.
    pub fn dual(&self, dimension: usize, budget: &mut Budget) -> Result<Option<Cone>, Stop> {
        let unit = |axis| (0..dimension).map(|at| Number::from(i64::from(at == axis))).collect();
        let mut lines: Vec<Vector> = (0..dimension).map(unit).collect();
        // Each with the constraints so far on whose boundary it lies.
        let mut rays: Vec<(Vector, BitSet)> = Vec::new();
        for (number, normal) in self.lines.iter().chain(&self.rays).enumerate() {
            budget.spend(4 * dimension * (lines.len() + rays.len()))?;
            if let Some(crossing) = lines.iter().position(|line| !dot(line, normal).is_zero()) {
                let pivot = lines.swap_remove(crossing);
                lines.iter_mut().for_each(|line| *line = orthogonal(line, &pivot, normal));
                for (ray, tight) in &mut rays {
                    *ray = orthogonal(ray, &pivot, normal);
                    tight.insert(number);
                }
                if number >= self.lines.len() {
                    let sign = dot(&pivot, normal) / dot(&pivot, normal).abs();
                    rays.push((
                        pivot.iter().map(|entry| entry * &sign).collect(),
                        (0..number).collect(),
                    ));
                }
            } else {
                rays = cut(rays, normal, number, budget)?;
            }
            if rays.len() > MOST_RAYS {
                return Ok(None);
            }
        }
        Ok(Some(Cone { lines, rays: rays.into_iter().map(|(ray, _)| ray).collect() }))
    }
}

/// The rays that are left by the inequality `normal`, which is constraint `number`. An equation
/// needs no case of its own, since equations come first, when there are no rays.
fn cut(
    mut rays: Vec<(Vector, BitSet)>,
    normal: &[Number],
    number: usize,
    budget: &mut Budget,
) -> Result<Vec<(Vector, BitSet)>, Stop> {
    let heights: Vec<Number> = rays.iter().map(|(ray, _)| dot(ray, normal)).collect();
    let (count, mut crossings) = (rays.len(), Vec::new());
    for inside in (0..count).filter(|&at| heights[at].is_positive()) {
        for outside in (0..count).filter(|&at| heights[at].is_negative()) {
            budget.spend(10 + count)?;
            let mut tight = rays[inside].1.clone();
            tight.intersect_with(&rays[outside].1);
            // Two rays are neighbours if no third lies on all the boundaries that they share.
            if rays.iter().filter(|(_, other)| tight.is_subset(other)).nth(2).is_none() {
                tight.insert(number);
                crossings.push((orthogonal(&rays[inside].0, &rays[outside].0, normal), tight));
            }
        }
    }
    for ((_, tight), _) in rays.iter_mut().zip(&heights).filter(|(_, height)| height.is_zero()) {
        tight.insert(number);
    }
    let kept = rays.into_iter().zip(heights).filter(|(_, height)| !height.is_negative());
    Ok(kept.map(|(ray, _)| ray).chain(crossings).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_dual_of_the_dual_admits_the_same_vectors() {
        let (mut rng, budget) = (fastrand::Rng::with_seed(5), &mut Budget::default());
        let mut admitted = 0;
        for _ in 0..200 {
            let counts = [rng.usize(..2), rng.usize(..7), 60];
            let [lines, rays, samples] = counts.map(|count| {
                let vector = |_| (0..4).map(|_| Number::from(rng.i64(-2..=2))).collect();
                (0..count).map(vector).collect::<Vec<Vector>>()
            });
            let cone = Cone { lines, rays };
            let generators = cone.dual(4, budget).unwrap().unwrap();
            let again = generators.dual(4, budget).unwrap().unwrap();
            assert!(again.rays.len() <= cone.rays.len());
            for sample in &samples {
                assert_eq!(again.admits(sample), cone.admits(sample), "{cone:?}");
                admitted += usize::from(cone.admits(sample));
            }
        }
        assert!(admitted > 1000);
    }
}

//! What a stretch of letters says about the order of the integers at its two ends.

use crate::logic::{Bound, Shifted};

/// That the first of two values is at most, or below, the second.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Link {
    None,
    AtMost,
    Below,
}

/// Each end has the shared unknowns, then a floor under all constants and a ceiling above them.
/// Closed under transitivity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Relation {
    /// The number of values at one end.
    width: usize,
    links: Links,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Links {
    size: usize,
    cells: Vec<Link>,
}

impl Links {
    fn new(size: usize) -> Links {
        let mut links = Links { size, cells: vec![Link::None; size * size] };
        (0..size).for_each(|value| links.add(value, value, Link::AtMost));
        links
    }

    fn get(&self, low: usize, high: usize) -> Link {
        self.cells[low * self.size + high]
    }

    fn add(&mut self, low: usize, high: usize, link: Link) {
        self.cells[low * self.size + high] = link.max(self.get(low, high));
    }

    fn equate(&mut self, one: usize, other: usize) {
        self.add(one, other, Link::AtMost);
        self.add(other, one, Link::AtMost);
    }

    fn close(&mut self) {
        for middle in 0..self.size {
            for low in 0..self.size {
                for high in 0..self.size {
                    let (first, second) = (self.get(low, middle), self.get(middle, high));
                    if first.min(second) != Link::None {
                        self.add(low, high, first.max(second));
                    }
                }
            }
        }
    }
}

fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(move |low| (0..size).map(move |high| (low, high)))
}

impl Relation {
    /// For one letter, whose bounds are reduced comparisons. Those on other unknowns are ignored.
    pub fn of_letter(bounds: impl Iterator<Item = Bound>, shared: &[Shifted]) -> Relation {
        let (floor, ceiling, width) = (shared.len(), shared.len() + 1, shared.len() + 2);
        let before = |unknown: Shifted| shared.iter().position(|&other| other == unknown);
        let after = |unknown: Shifted| {
            before(Shifted { shift: unknown.shift - 1, ..unknown }).map(|at| width + at)
        };
        let mut links = Links::new(2 * width);
        links.add(floor, ceiling, Link::AtMost);
        links.equate(floor, width + floor);
        links.equate(ceiling, width + ceiling);
        for (at, &unknown) in shared.iter().enumerate() {
            after(unknown).into_iter().for_each(|same| links.equate(at, same));
        }
        for bound in bounds {
            let side = |positive: bool, constant: usize| {
                let summand = bound
                    .term
                    .summands()
                    .iter()
                    .find(|(_, factor)| factor.is_positive() == positive);
                summand.map_or(Some(constant), |&(unknown, _)| {
                    before(unknown).or_else(|| after(unknown))
                })
            };
            let strict = bound.term.summands().len() == 2 && bound.term.constant().is_positive();
            if let (Some(low), Some(high)) = (side(true, floor), side(false, ceiling)) {
                links.add(low, high, if strict { Link::Below } else { Link::AtMost });
            }
        }
        links.close();
        Relation { width, links }
    }

    /// What one composition costs.
    pub fn ticks(&self) -> usize {
        20 + 4 * self.width.pow(3)
    }

    /// This stretch followed by `later`.
    pub fn then(&self, later: &Relation) -> Relation {
        let width = self.width;
        let mut all = Links::new(3 * width);
        for (low, high) in pairs(2 * width) {
            all.add(low, high, self.links.get(low, high));
            all.add(width + low, width + high, later.links.get(low, high));
        }
        all.close();
        let outer = |value: usize| if value < width { value } else { value + width };
        let cells = pairs(2 * width).map(|(low, high)| all.get(outer(low), outer(high))).collect();
        Relation { width, links: Links { size: 2 * width, cells } }
    }

    /// Whether repeating it for ever closes the gap between a value that never falls and one above
    /// that never rises, infinitely often. No integers can do that.
    pub fn squeezes(&self) -> bool {
        pairs(self.width).any(|(low, high)| {
            let (rise, fall) =
                (self.links.get(low, self.width + low), self.links.get(self.width + high, high));
            self.links.get(low, high).min(rise).min(fall) != Link::None
                && rise.max(fall) == Link::Below
        })
    }
}

//! The bend and the label's place for each arrow of the constraint graph, by trying a few of each.

use std::cmp::Reverse;
use std::ops::Range;

use super::frame::{Arrow, Constraint, Frame};
use super::svg::{LINE, text_width};
use super::{Point, Rectangle};

/// How far the middle of an arrow may stand off the straight line, in order of preference.
const BENDS: [f64; 7] = [0.0, -22.0, 22.0, -34.0, 34.0, -46.0, 46.0];
const LABEL_PLACES: [f64; 7] = [0.5, 0.38, 0.62, 0.28, 0.72, 0.2, 0.8];
/// Later rounds let early arrows make way for late ones.
const ROUNDS: usize = 3;
/// A flaw is worth this many places in the list of bends.
const FRICTION_COST: usize = 2;
const SAMPLES: usize = 40;
/// The side of the square that an arrowhead keeps clear.
const HEAD_ROOM: f64 = 15.0;

/// One arrow: a parabola, of which the part outside its two cells is drawn.
#[derive(Clone)]
pub(super) struct Curve {
    controls: [Point; 3],
    visible: Range<f64>,
    pub label: Rectangle,
}

impl Curve {
    fn new(frame: &Frame, arrow: &Arrow, instant: usize, bend: f64) -> Curve {
        let [from, to] = [arrow.tail, arrow.head]
            .map(|cell| frame.centre(cell.row, instant as i64 + cell.shift));
        let (right, down, aside) = (to.x - from.x, to.y - from.y, 2.0 * bend / from.distance(to));
        let control = from.moved(right / 2.0 - down * aside, down / 2.0 + right * aside);
        let label = Rectangle::around(from, text_width(&arrow.label) + 6.0, LINE - 2.0);
        let curve = Curve { controls: [from, control, to], visible: 0.0..1.0, label };
        let mut steps = (0..=400).map(|step| f64::from(step) / 400.0);
        let start = steps.find(|&t| !frame.is_in_cell(from, curve.at(t), 0.0));
        let end = steps.rfind(|&t| !frame.is_in_cell(to, curve.at(t), 1.0));
        Curve { visible: start.unwrap_or(0.0)..end.unwrap_or(1.0), ..curve }
    }

    fn labelled_at(&self, share: f64) -> Curve {
        Curve { label: Rectangle { centre: self.at(share), ..self.label }, ..self.clone() }
    }

    /// The point at this share of the visible part.
    pub fn at(&self, share: f64) -> Point {
        let t = self.visible.start + share * (self.visible.end - self.visible.start);
        self.blossom(t, t)
    }

    /// The control point of the visible part.
    pub fn control(&self) -> Point {
        self.blossom(self.visible.start, self.visible.end)
    }

    fn blossom(&self, s: f64, t: f64) -> Point {
        let [from, control, to] = self.controls;
        let mix = |from: f64, control: f64, to: f64| {
            (1.0 - s) * (1.0 - t) * from + (s + t - 2.0 * s * t) * control + s * t * to
        };
        Point { x: mix(from.x, control.x, to.x), y: mix(from.y, control.y, to.y) }
    }

    fn samples(&self) -> impl Iterator<Item = Point> {
        (0..=SAMPLES).map(|step| self.at(step as f64 / SAMPLES as f64))
    }

    fn head(&self) -> Rectangle {
        Rectangle::around(self.at(1.0), HEAD_ROOM, HEAD_ROOM)
    }

    /// A box around the arrow, its label and its cells.
    fn extent(&self) -> Rectangle {
        let [from, control, to] = self.controls;
        let centre = from.moved((to.x - from.x) / 2.0, (to.y - from.y) / 2.0);
        let slack = centre.distance(control) + self.label.size.width.max(LINE);
        Rectangle::around(centre, (to.x - from.x).abs() + slack, (to.y - from.y).abs() + slack)
    }

    fn clears_cells(&self, frame: &Frame) -> bool {
        let [from, _, to] = self.controls;
        let grazes = |centre: Point| {
            centre != from
                && centre != to
                && self.samples().any(|point| frame.is_in_cell(centre, point, 4.0))
        };
        let extent = self.extent();
        let mut near = frame.cells().filter(|cell| cell.meets(extent));
        !self.label.meets(self.head())
            && near.all(|cell| !cell.meets(self.label) && !grazes(cell.centre))
    }

    /// How much the two get in each other's way; `None` if one would hide part of the other.
    fn friction(&self, other: &Curve) -> Option<usize> {
        if !self.extent().meets(other.extent()) {
            return Some(0);
        }
        let hides = |one: &Curve, other: &Curve| {
            one.label.meets(other.label) || one.label.meets(other.head())
        };
        let crosses =
            |one: &Curve, other: &Curve| one.samples().any(|point| other.label.contains(point));
        let heads_touch = self.at(1.0).distance(other.at(1.0)) < 8.0;
        let runs_along = [0.25, 0.5, 0.75]
            .iter()
            .all(|&share| other.samples().any(|point| point.distance(self.at(share)) < 6.0));
        let flaws = [crosses(self, other), crosses(other, self), heads_touch];
        (!hides(self, other) && !hides(other, self) && !runs_along)
            .then(|| flaws.into_iter().filter(|&flaw| flaw).count())
    }
}

/// For each constraint its arrows, one for each instance, or `None` if it needs a row.
pub(super) fn route(frame: &Frame, constraints: &[Constraint]) -> Vec<Option<Vec<Curve>>> {
    let mut routes: Vec<Option<Vec<Curve>>> = vec![None; constraints.len()];
    let mut order: Vec<(usize, &Constraint)> = constraints.iter().enumerate().collect();
    // Long arrows have the fewest good routes, so they choose first.
    let length = |arrow: &Arrow| {
        arrow.tail.shift.abs_diff(arrow.head.shift) + arrow.tail.row.abs_diff(arrow.head.row) as u64
    };
    order.sort_by_key(|(_, constraint)| Reverse(constraint.arrow.as_ref().map(length)));
    for &(at, constraint) in order.iter().cycle().take(ROUNDS * order.len()) {
        routes[at] = None;
        routes[at] =
            best_route(frame, constraint, &routes.iter().flatten().flatten().collect::<Vec<_>>());
    }
    routes
}

fn best_route(frame: &Frame, constraint: &Constraint, others: &[&Curve]) -> Option<Vec<Curve>> {
    let arrow = constraint.arrow.as_ref()?;
    // The middle of an arrow that skips a column is where it crosses that column's own arrows.
    let places = &LABEL_PLACES[usize::from(arrow.tail.shift.abs_diff(arrow.head.shift) > 1)..];
    let mut best: Option<(usize, Vec<Curve>)> = None;
    for (rank, bend) in BENDS.into_iter().enumerate() {
        let bent: Vec<Curve> = constraint
            .instances
            .iter()
            .map(|instance| Curve::new(frame, arrow, instance.instant, bend))
            .collect();
        for &place in places {
            let least = best.as_ref().map_or(usize::MAX, |(least, _)| *least);
            if least <= rank {
                break;
            }
            let curves: Vec<Curve> = bent.iter().map(|curve| curve.labelled_at(place)).collect();
            let cost =
                friction(frame, &curves, others).map(|friction| rank + FRICTION_COST * friction);
            if let Some(cost) = cost.filter(|&cost| cost < least) {
                best = Some((cost, curves));
            }
        }
    }
    best.map(|(_, curves)| curves)
}

/// That of the worst placed of `curves`.
fn friction(frame: &Frame, curves: &[Curve], others: &[&Curve]) -> Option<usize> {
    curves.iter().enumerate().try_fold(0, |worst: usize, (at, curve)| {
        let neighbours =
            curve.clears_cells(frame).then(|| others.iter().copied().chain(&curves[..at]))?;
        Some(worst.max(neighbours.map(|other| curve.friction(other)).sum::<Option<usize>>()?))
    })
}

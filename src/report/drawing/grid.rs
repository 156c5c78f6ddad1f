//! The constraint graph, as in the paper's second figure: variables down, instants across.
//!
//! A constraint between two cells is an arrow, bent and labelled alike at every instant. Any other,
//! and any whose label finds no free place, gets a row of its own below the cells.

use std::ops::Range;

use super::svg::{Canvas, LINE, Picture, instant_classes, text_width};
use super::{Point, Rectangle, Size};

const CELL_HEIGHT: f64 = 36.0;
const ROW_PITCH: f64 = 104.0;
const CHIP_PITCH: f64 = 32.0;
/// Above the first row: the letters, then room for arrows that bend upwards.
const TOP: f64 = 86.0;
const BELOW: f64 = 58.0;
/// How far the middle of an arrow may stand off the straight line, in order of preference.
const BENDS: [f64; 7] = [0.0, -22.0, 22.0, -34.0, 34.0, -46.0, 46.0];
const LABEL_PLACES: [f64; 7] = [0.5, 0.38, 0.62, 0.28, 0.72, 0.2, 0.8];
const SAMPLES: usize = 48;

/// A variable, by row, some instants after the one at which a constraint is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub row: usize,
    pub shift: i64,
}

/// A constraint at one instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance {
    pub instant: usize,
    pub holds: bool,
    pub in_conflict: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    /// What a row of its own shows.
    pub text: String,
    /// The tail, the head and the label of its arrow.
    pub arrow: Option<(Cell, Cell, String)>,
    pub instances: Vec<Instance>,
}

#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub columns: Range<i64>,
    /// The name of each variable, and its value, which may be blank, in each column.
    pub rows: Vec<(String, Vec<String>)>,
    /// The instants at which constraints are read, in order, each with its letter.
    pub letters: Vec<(usize, String)>,
    pub constraints: Vec<Constraint>,
}

/// One arrow: a parabola, of which the part outside its two cells is drawn.
#[derive(Clone)]
pub(super) struct Curve {
    controls: [Point; 3],
    visible: Range<f64>,
    pub label: Rectangle,
}

impl Curve {
    /// The blossom of the parabola. With `s` equal to `t` it is a point of it.
    fn blossom(&self, s: f64, t: f64) -> Point {
        let weights = [(1.0 - s) * (1.0 - t), s + t - 2.0 * s * t, s * t];
        let terms = self.controls.iter().zip(weights);
        terms.fold(Point::default(), |sum, (point, weight)| {
            sum.moved(weight * point.x, weight * point.y)
        })
    }

    fn at(&self, share: f64) -> Point {
        let t = self.visible.start + share * (self.visible.end - self.visible.start);
        self.blossom(t, t)
    }

    fn samples(&self) -> impl Iterator<Item = Point> {
        (0..=SAMPLES).map(|step| self.at(step as f64 / SAMPLES as f64))
    }
}

/// Where the cells are.
pub(super) struct Frame<'a> {
    grid: &'a Grid,
    left: f64,
    pitch: f64,
    cell: Size,
}

impl<'a> Frame<'a> {
    pub fn new(grid: &'a Grid) -> Frame<'a> {
        let widest = |texts: &mut dyn Iterator<Item = &String>| {
            texts.map(|text| text_width(text)).fold(0.0, f64::max)
        };
        let width =
            CELL_HEIGHT.max(widest(&mut grid.rows.iter().flat_map(|(_, values)| values)) + 16.0);
        let labels =
            widest(&mut grid.constraints.iter().filter_map(|one| Some(&one.arrow.as_ref()?.2)));
        let chips = widest(&mut grid.constraints.iter().map(|constraint| &constraint.text));
        let letters = widest(&mut grid.letters.iter().map(|(_, letter)| letter));
        let pitch = (width + labels.max(16.0) + 52.0).max(chips + 22.0).max(letters + 12.0);
        let left =
            widest(&mut grid.rows.iter().map(|(name, _)| name)).max(text_width("time")) + 14.0;
        Frame { grid, left, pitch, cell: Size { width, height: CELL_HEIGHT } }
    }

    fn x(&self, instant: i64) -> f64 {
        self.left + ((instant - self.grid.columns.start) as f64 + 0.5) * self.pitch
    }

    fn centre(&self, row: usize, instant: i64) -> Point {
        Point { x: self.x(instant), y: TOP + row as f64 * ROW_PITCH }
    }

    pub fn cells(&self) -> impl Iterator<Item = Rectangle> {
        let row =
            move |row| self.grid.columns.clone().map(move |instant| self.centre(row, instant));
        (0..self.grid.rows.len()).flat_map(row).map(|centre| Rectangle { centre, size: self.cell })
    }

    fn is_in_cell(&self, centre: Point, point: Point, margin: f64) -> bool {
        let straight = (self.cell.width - self.cell.height) / 2.0;
        let across = ((point.x - centre.x).abs() - straight).max(0.0);
        across.hypot(point.y - centre.y) < self.cell.height / 2.0 + margin
    }

    fn curve(
        &self,
        (tail, head, label): &(Cell, Cell, String),
        instant: usize,
        bend: f64,
        place: f64,
    ) -> Curve {
        let [from, to] =
            [tail, head].map(|cell| self.centre(cell.row, instant as i64 + cell.shift));
        let (right, down, length) = (to.x - from.x, to.y - from.y, from.distance(to));
        let aside = 2.0 * bend / length;
        let control = from.moved(right / 2.0 - down * aside, down / 2.0 + right * aside);
        let label = Rectangle::around(from, text_width(label) + 6.0, LINE - 2.0);
        let mut curve = Curve { controls: [from, control, to], visible: 0.0..1.0, label };
        let mut steps = (0..=400).map(|step| f64::from(step) / 400.0);
        let start = steps.find(|&t| !self.is_in_cell(from, curve.blossom(t, t), 0.0));
        let end = steps.rfind(|&t| !self.is_in_cell(to, curve.blossom(t, t), 1.0));
        curve.visible = start.unwrap_or(0.0)..end.unwrap_or(1.0);
        curve.label.centre = curve.at(place);
        curve
    }

    /// How badly `curve` sits among `others`; `None` if it would hide or be hidden by something.
    fn cost(&self, curve: &Curve, others: &[&Curve]) -> Option<usize> {
        let [from, _, to] = curve.controls;
        let grazes = |cell: Rectangle| {
            cell.centre != from
                && cell.centre != to
                && curve.samples().any(|point| self.is_in_cell(cell.centre, point, 4.0))
        };
        let mut cells =
            self.cells().filter(|cell| (cell.centre.x - curve.at(0.5).x).abs() < from.distance(to));
        let tip = curve.at(1.0);
        let covers_head = curve.label.meets(Rectangle::around(tip, 16.0, 16.0));
        if covers_head || cells.any(|cell| cell.meets(curve.label) || grazes(cell)) {
            return None;
        }
        let mut cost = 0;
        for other in others {
            if other.label.meets(curve.label)
                || other.at(0.5).distance(curve.at(0.5))
                    + other.at(1.0).distance(tip).min(other.at(0.0).distance(tip))
                    < 12.0
            {
                return None;
            }
            cost += usize::from(other.samples().any(|point| curve.label.contains(point)));
            cost += usize::from(curve.samples().any(|point| other.label.contains(point)));
        }
        Some(cost)
    }

    /// For each constraint its arrows, one for each instance, or `None` if it needs a row.
    pub fn route(&self) -> Vec<Option<Vec<Curve>>> {
        let mut routes: Vec<Option<Vec<Curve>>> = Vec::new();
        for constraint in &self.grid.constraints {
            let others: Vec<&Curve> = routes.iter().flatten().flatten().collect();
            let route = constraint
                .arrow
                .as_ref()
                .and_then(|arrow| self.best_route(arrow, &constraint.instances, &others));
            routes.push(route);
        }
        routes
    }

    fn best_route(
        &self,
        arrow: &(Cell, Cell, String),
        instances: &[Instance],
        others: &[&Curve],
    ) -> Option<Vec<Curve>> {
        let mut best: Option<(usize, Vec<Curve>)> = None;
        for (bend, place) in
            BENDS.into_iter().flat_map(|bend| LABEL_PLACES.map(|place| (bend, place)))
        {
            let curves: Vec<Curve> =
                instances.iter().map(|one| self.curve(arrow, one.instant, bend, place)).collect();
            let cost = curves.iter().enumerate().map(|(at, curve)| {
                let siblings = curves[at.saturating_sub(3)..at].iter();
                self.cost(curve, &others.iter().copied().chain(siblings).collect::<Vec<_>>())
            });
            match cost.sum() {
                Some(0) => return Some(curves),
                Some(cost) if best.as_ref().is_none_or(|(least, _)| cost < *least) => {
                    best = Some((cost, curves))
                }
                _ => {}
            }
        }
        best.map(|(_, curves)| curves)
    }
}

impl Instance {
    fn class(self, kind: &str) -> String {
        let (fails, conflict) = (
            if self.holds { "" } else { " fails" },
            if self.in_conflict { " conflict" } else { "" },
        );
        // A conflict keeps its own colour at every step.
        format!(
            "{kind}{fails}{conflict}{}",
            instant_classes((!self.in_conflict).then_some(self.instant))
        )
    }
}

impl Grid {
    pub fn draw(&self) -> Picture {
        let frame = Frame::new(self);
        let routes = frame.route();
        let (arrows, chips): (Vec<_>, Vec<_>) =
            self.constraints.iter().zip(&routes).partition(|(_, route)| route.is_some());
        let first_chip =
            frame.centre(self.rows.len().saturating_sub(1), 0).y + BELOW + CHIP_PITCH / 2.0;
        let axis = first_chip + chips.len() as f64 * CHIP_PITCH;
        let mut canvas = Canvas::default();
        self.draw_backdrop(&mut canvas, &frame, axis);
        for (row, (constraint, _)) in chips.iter().enumerate() {
            for instance in &constraint.instances {
                let centre = Point {
                    x: frame.x(instance.instant as i64),
                    y: first_chip + row as f64 * CHIP_PITCH,
                };
                canvas.group(&instance.class("constraint"), |canvas| {
                    canvas.rectangle(
                        "shape",
                        centre,
                        Size { width: text_width(&constraint.text) + 12.0, height: 24.0 },
                        5.0,
                    );
                    canvas.text("relation", centre, &constraint.text);
                });
            }
        }
        let drawn = arrows.iter().flat_map(|(constraint, route)| {
            let label = constraint.arrow.as_ref().map_or("", |arrow| &arrow.2);
            constraint
                .instances
                .iter()
                .zip(route.iter().flatten())
                .map(move |(&one, curve)| (one, curve, label))
        });
        draw_arrows(&mut canvas, &drawn.collect::<Vec<_>>());
        self.draw_cells(&mut canvas, &frame);
        let size = Size {
            width: frame.x(self.columns.end) - frame.pitch / 2.0 + 4.0,
            height: axis + LINE,
        };
        canvas.finish(size, "The constraint graph")
    }

    fn draw_backdrop(&self, canvas: &mut Canvas, frame: &Frame, axis: f64) {
        for (instant, letter) in &self.letters {
            let x = frame.x(*instant as i64);
            canvas.group(&format!("instant{}", instant_classes([*instant])), |canvas| {
                let size = Size { width: frame.pitch, height: axis + LINE };
                canvas.rectangle("band", Point { x, y: size.height / 2.0 }, size, 0.0);
                canvas.text("letter", Point { x, y: LINE }, letter);
            });
        }
        if let (Some((first, _)), Some((last, _))) = (self.letters.first(), self.letters.last()) {
            let (left, right) = (
                frame.x(*first as i64) - frame.pitch / 2.0,
                frame.x(*last as i64) + frame.pitch / 2.0,
            );
            canvas.path(
                "frame",
                &format!("M{left:.1} 2H{right:.1}V{:.1}H{left:.1}Z", axis + LINE - 2.0),
            );
        }
        canvas.text("quiet right", Point { x: frame.left - 10.0, y: axis }, "time");
        for instant in self.columns.clone() {
            canvas.text("quiet", Point { x: frame.x(instant), y: axis }, &instant.to_string());
        }
    }

    fn draw_cells(&self, canvas: &mut Canvas, frame: &Frame) {
        for (row, (name, values)) in self.rows.iter().enumerate() {
            canvas.text("right", Point { x: frame.left - 10.0, y: frame.centre(row, 0).y }, name);
            for (instant, value) in self.columns.clone().zip(values) {
                canvas.pill("shape", frame.centre(row, instant), frame.cell);
                canvas.text("value", frame.centre(row, instant), value);
            }
        }
    }
}

/// All lines go under all labels.
fn draw_arrows(canvas: &mut Canvas, arrows: &[(Instance, &Curve, &str)]) {
    for (instance, curve, _) in arrows {
        let control = curve.blossom(curve.visible.start, curve.visible.end);
        canvas.group(&instance.class("constraint"), |canvas| {
            canvas
                .arrow(control, curve.at(1.0), |end| format!("M{}Q{control} {end}", curve.at(0.0)));
        });
    }
    for (instance, curve, label) in arrows {
        canvas.group(&instance.class("label"), |canvas| {
            canvas.rectangle("paper", curve.label.centre, curve.label.size, 6.0);
            canvas.text("relation", curve.label.centre, label);
        });
    }
}

//! The constraint graph, as in the paper's second figure: variables down, instants across.
//!
//! A constraint between two cells is an arrow, bent and labelled alike at every instant. Any other,
//! and any whose label finds no free place, gets a row of its own below the cells.

use super::arrows::{Curve, route};
use super::frame::{BEND_ROOM, Constraint, Frame, Grid, Instance};
use super::svg::{Canvas, LINE, Picture, instant_classes, text_width};
use super::{Point, Size};

const CHIP_PITCH: f64 = 32.0;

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
        let (frame, routes) = self.arrange();
        let (arrows, chips): (Vec<_>, Vec<_>) =
            self.constraints.iter().zip(&routes).partition(|(_, route)| route.is_some());
        let first_chip =
            frame.centre(self.rows.len().saturating_sub(1), 0).y + BEND_ROOM + CHIP_PITCH / 2.0;
        let axis = first_chip + chips.len() as f64 * CHIP_PITCH;
        let mut canvas = Canvas::default();
        self.draw_backdrop(&mut canvas, &frame, axis);
        for (row, (constraint, _)) in chips.iter().enumerate() {
            draw_chips(&mut canvas, &frame, constraint, first_chip + row as f64 * CHIP_PITCH);
        }
        let drawn = arrows.iter().flat_map(|(constraint, route)| {
            let label = constraint.arrow.as_ref().map_or("", |arrow| &arrow.label);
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

    pub(super) fn arrange(&self) -> (Frame<'_>, Vec<Option<Vec<Curve>>>) {
        let mut frame = Frame::new(self, |constraint| constraint.arrow.is_none());
        let mut routes = route(&frame, &self.constraints);
        if self
            .constraints
            .iter()
            .zip(&routes)
            .any(|(one, route)| one.arrow.is_some() && route.is_none())
        {
            frame = Frame::new(self, |_| true);
            routes = route(&frame, &self.constraints);
        }
        (frame, routes)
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

fn draw_chips(canvas: &mut Canvas, frame: &Frame, constraint: &Constraint, y: f64) {
    let size = Size { width: text_width(&constraint.text) + 12.0, height: 24.0 };
    for instance in &constraint.instances {
        let centre = Point { x: frame.x(instance.instant as i64), y };
        canvas.group(&instance.class("constraint"), |canvas| {
            canvas.rectangle("shape", centre, size, 5.0);
            canvas.text("relation", centre, &constraint.text);
        });
    }
}

/// All lines go under all labels.
fn draw_arrows(canvas: &mut Canvas, arrows: &[(Instance, &Curve, &str)]) {
    for (instance, curve, _) in arrows {
        let control = curve.control();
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

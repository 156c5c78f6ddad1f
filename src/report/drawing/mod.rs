//! SVG pictures of automata, constraint graphs and waveforms. They know nothing of formulas.

mod arrows;
mod frame;
mod grid;
mod layout;
mod placement;
mod states;
mod svg;
#[cfg(test)]
mod tests;
mod waveform;

pub(crate) use frame::{Arrow, Cell, Constraint, Grid, Instance};
pub(crate) use states::{Alternative, Arc, Chart, Flow, Node};
pub(crate) use svg::{Escaped, Picture, STYLE, instant_classes};
pub(crate) use waveform::{Signal, Waveform};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Point {
    x: f64,
    y: f64,
}

impl Point {
    fn moved(self, right: f64, down: f64) -> Point {
        Point { x: self.x + right, y: self.y + down }
    }

    fn distance(self, other: Point) -> f64 {
        (self.x - other.x).hypot(self.y - other.y)
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Size {
    width: f64,
    height: f64,
}

#[derive(Clone, Copy, Debug)]
struct Rectangle {
    centre: Point,
    size: Size,
}

impl Rectangle {
    fn around(centre: Point, width: f64, height: f64) -> Rectangle {
        Rectangle { centre, size: Size { width, height } }
    }

    fn meets(self, other: Rectangle) -> bool {
        2.0 * (self.centre.x - other.centre.x).abs() < self.size.width + other.size.width
            && 2.0 * (self.centre.y - other.centre.y).abs() < self.size.height + other.size.height
    }

    fn contains(self, point: Point) -> bool {
        self.meets(Rectangle::around(point, 0.0, 0.0))
    }
}

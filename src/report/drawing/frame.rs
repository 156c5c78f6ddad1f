//! What a constraint graph holds, and where its cells are.

use std::ops::Range;

use super::svg::{LINE, text_width};
use super::{Point, Rectangle, Size};

const CELL_HEIGHT: f64 = 36.0;
const ROW_PITCH: f64 = 104.0;
/// Room above the first row and below the last, for arrows that bend.
pub(super) const BEND_ROOM: f64 = 58.0;

/// A variable, by row, some instants after the one at which a constraint is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub row: usize,
    pub shift: i64,
}

#[derive(Clone, Debug)]
pub(crate) struct Arrow {
    pub tail: Cell,
    pub head: Cell,
    pub label: String,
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
    pub arrow: Option<Arrow>,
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

/// Where the cells are.
pub(super) struct Frame<'a> {
    grid: &'a Grid,
    pub left: f64,
    top: f64,
    pub pitch: f64,
    pub cell: Size,
}

impl<'a> Frame<'a> {
    /// Columns are wide enough for the text of the constraints for which `has_row` holds.
    pub fn new(grid: &'a Grid, has_row: fn(&Constraint) -> bool) -> Frame<'a> {
        let widest = |texts: &mut dyn Iterator<Item = &String>| {
            texts.map(|text| text_width(text)).fold(0.0, f64::max)
        };
        let width =
            CELL_HEIGHT.max(widest(&mut grid.rows.iter().flat_map(|(_, values)| values)) + 16.0);
        let labels =
            widest(&mut grid.constraints.iter().filter_map(|one| Some(&one.arrow.as_ref()?.label)));
        let chips =
            widest(&mut grid.constraints.iter().filter(|one| has_row(one)).map(|one| &one.text));
        let letters = widest(&mut grid.letters.iter().map(|(_, letter)| letter));
        let pitch = (width + labels.max(16.0) + 46.0).max(chips + 22.0).max(letters + 12.0);
        let left =
            widest(&mut grid.rows.iter().map(|(name, _)| name)).max(text_width("time")) + 14.0;
        let top = if letters > 0.0 { BEND_ROOM + 1.5 * LINE } else { BEND_ROOM };
        Frame { grid, left, top, pitch, cell: Size { width, height: CELL_HEIGHT } }
    }

    pub fn x(&self, instant: i64) -> f64 {
        self.left + ((instant - self.grid.columns.start) as f64 + 0.5) * self.pitch
    }

    pub fn centre(&self, row: usize, instant: i64) -> Point {
        Point { x: self.x(instant), y: self.top + row as f64 * ROW_PITCH }
    }

    pub fn cells(&self) -> impl Iterator<Item = Rectangle> {
        let row =
            move |row| self.grid.columns.clone().map(move |instant| self.centre(row, instant));
        (0..self.grid.rows.len()).flat_map(row).map(|centre| Rectangle { centre, size: self.cell })
    }

    pub fn is_in_cell(&self, centre: Point, point: Point, margin: f64) -> bool {
        let straight = (self.cell.width - self.cell.height) / 2.0;
        let across = ((point.x - centre.x).abs() - straight).max(0.0);
        across.hypot(point.y - centre.y) < self.cell.height / 2.0 + margin
    }
}

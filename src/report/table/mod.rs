//! A witness as a table: instants across, names down, the loop between bars.
//!
//! Only the cells that are shown are ever formatted, so a long witness costs no more than a short.
//! Where a witness has stretches, an instant below is one of its columns.

mod legend;

use std::collections::BTreeMap;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::decide::Route;
use crate::logic::Number;
use crate::witness::{Shape, Stretch, Witness};

pub(super) use legend::legend;

const MAX_ROWS: usize = 60;
const MAX_CELL_CHARS: usize = 24;
/// A trace that converges or accelerates is shown for this many rounds.
const ROUNDS_SHOWN: usize = 6;
const GAP: &str = "...";
const SPACING: &str = "  ";
const BARS_WIDTH: usize = 2 * (SPACING.len() + 1);
/// There is at most a gap before the loop, one inside it and one after it.
const GAPS_WIDTH: usize = 3 * (SPACING.len() + GAP.len());

/// Every instant about which the witness has something to show.
pub(super) fn instants(witness: &Witness) -> Range<i64> {
    let end = match witness.shape {
        Shape::Recurrence { loop_start, .. } if witness.stretches.is_empty() => {
            loop_start + ROUNDS_SHOWN * (witness.length - loop_start)
        }
        _ => witness.length,
    };
    let stored = witness.columns();
    stored.start..stored.end.max(end as i64)
}

/// What each round adds at each position of the loop, unless that is nothing.
pub(super) fn drift<'a>(witness: &'a Witness, variable: &str) -> Option<&'a [Number]> {
    let Shape::Lasso { drift, .. } = &witness.shape else { return None };
    drift.get(variable).filter(|row| row.iter().any(|step| !step.is_zero())).map(Vec::as_slice)
}

/// The instant whose propositions hold at `instant`. Outside the word, only an infinite trace has one.
pub(super) fn position(witness: &Witness, instant: i64) -> Option<usize> {
    let instant = usize::try_from(instant).ok()?;
    match witness.shape {
        _ if instant < witness.length => Some(instant),
        Shape::Recurrence { loop_start, .. } => {
            Some(loop_start + (instant - loop_start) % (witness.length - loop_start))
        }
        _ => None,
    }
}

/// The first instant that each column stands for.
pub(super) struct Times {
    firsts: Vec<Number>,
    /// How many more instants there are than columns.
    skipped: Number,
}

impl Times {
    pub fn new(witness: &Witness) -> Times {
        if witness.stretches.is_empty() {
            return Times { firsts: Vec::new(), skipped: Number::ZERO };
        }
        let [stem, round] = witness.lengths();
        Times {
            firsts: witness.first_instants(),
            skipped: stem + round - Number::from(witness.length as i64),
        }
    }

    pub fn of(&self, column: i64) -> Number {
        match usize::try_from(column).map(|column| self.firsts.get(column)) {
            Ok(Some(first)) => first.clone(),
            Ok(None) => &self.skipped + Number::from(column),
            Err(_) => Number::from(column),
        }
    }
}

/// A whole number with its thousands set apart.
pub(super) fn grouped(count: &Number) -> String {
    let digits: Vec<char> = count.to_string().chars().collect();
    Vec::from_iter(digits.rchunks(3).rev().map(String::from_iter)).join(",")
}

/// How often a stretch is gone through.
pub(super) fn times(stretch: &Stretch) -> String {
    format!("× {}{}", grouped(&stretch.count), if stretch.grows() { "+" } else { "" })
}

pub(super) fn signed(change: &Number) -> String {
    format!("{}{change}", if change.is_positive() { "+" } else { "" })
}

#[derive(Clone, Copy)]
enum Row<'a> {
    Instants,
    States(&'a [String]),
    Variable(&'a str),
    Proposition(&'a str),
}

/// One cell for each row.
type Column = Vec<String>;

pub(super) struct Table<'a> {
    witness: &'a Witness,
    rows: Vec<Row<'a>>,
    times: Times,
    /// The longest that a cell may be, in characters.
    cell_limit: usize,
    is_whole: bool,
}

impl<'a> Table<'a> {
    /// With a route, one row of state names stands for the propositions that bear them.
    pub fn new(witness: &'a Witness, route: Option<&'a Route>) -> Table<'a> {
        let is_label = |name: &&str| route.is_none_or(|route| !route.names.contains(*name));
        let rows = std::iter::once(Row::Instants)
            .chain(route.map(|route| Row::States(&route.visited)))
            .chain(witness.variables().map(Row::Variable))
            .chain(witness.propositions().filter(is_label).map(Row::Proposition));
        Table {
            witness,
            rows: rows.collect(),
            times: Times::new(witness),
            cell_limit: usize::MAX,
            is_whole: true,
        }
    }

    /// The table in about `width` columns, and whether nothing had to be left out.
    pub fn render(mut self, width: usize) -> (String, bool) {
        let mut hidden_rows = 0;
        if width != usize::MAX {
            hidden_rows = self.rows.len().saturating_sub(MAX_ROWS);
            self.rows.truncate(MAX_ROWS);
            self.cell_limit = MAX_CELL_CHARS.min(width / 5).max(GAP.len() + 5);
        }
        let names = self.column(|_, row| name(row));
        let drifts = self.column(Table::drift_cell);
        let drifts = drifts[1..].iter().any(|cell| !cell.is_empty()).then_some(drifts);
        let taken = column_width(&names) + drifts.as_ref().map_or(0, |c| spaced_width(c));
        let room = width.saturating_sub(taken + BARS_WIDTH);
        let mut chosen = self.choose(room);
        if chosen.len() < instants(self.witness).count() {
            chosen = self.choose(room.saturating_sub(GAPS_WIDTH));
        }
        let mut columns = self.with_marks(chosen);
        columns.extend(drifts);
        let mut out = lay_out(&names, &columns);
        if hidden_rows > 0 {
            out += &format!("{GAP} and {hidden_rows} more names\n");
        }
        (out, self.is_whole && hidden_rows == 0)
    }

    /// As many instants as fit, taken in turn from the start, the end and the start of the loop.
    fn choose(&mut self, mut room: usize) -> BTreeMap<i64, Column> {
        let all = instants(self.witness);
        let loop_start = self.witness.loop_column().map_or(all.start, |first| first as i64);
        let end = match self.witness.shape {
            Shape::Recurrence { .. } => self.witness.length as i64,
            _ => all.end,
        };
        let turns =
            (0..all.end - all.start).flat_map(|n| [all.start + n, end - 1 - n, loop_start + n]);
        let mut chosen = BTreeMap::new();
        for instant in turns.filter(|instant| all.contains(instant)) {
            if chosen.contains_key(&instant) {
                continue;
            }
            let column = self.column(|table, row| table.cell(row, instant));
            let brackets = self.brackets(instant).concat();
            let width: usize = brackets.iter().chain([&column]).map(|it| spaced_width(it)).sum();
            if width > room && !chosen.is_empty() {
                self.is_whole = false;
                break;
            }
            room = room.saturating_sub(width);
            chosen.insert(instant, column);
        }
        chosen
    }

    /// The chosen columns, with gaps where instants are left out and bars around the loop.
    fn with_marks(&mut self, chosen: BTreeMap<i64, Column>) -> Vec<Column> {
        let height = self.rows.len();
        let mark = |text: &str| vec![text.to_owned(); height];
        let edges = self.witness.loop_column().map(|first| [first, self.witness.length]);
        // Each piece covers a range of instants. A bar covers none, and sorts before its instant.
        let bars = edges.into_iter().flatten().map(|edge| (edge as i64, edge as i64, mark("|")));
        let values = chosen.into_iter().map(|(instant, column)| (instant, instant + 1, column));
        let mut pieces: Vec<_> = bars.chain(values).collect();
        pieces.sort_by_key(|&(start, end, _)| (start, end));

        let all = instants(self.witness);
        let (mut columns, mut due) = (Vec::new(), all.start);
        for (start, end, column) in pieces {
            columns.extend((due < start).then(|| mark(GAP)));
            let [opening, closing] =
                if start < end { self.brackets(start) } else { Default::default() };
            columns.extend(opening.into_iter().chain([column]).chain(closing));
            due = end;
        }
        columns.extend((due < all.end).then(|| mark(GAP)));
        columns
    }

    /// The columns for the stretches that open before `instant`, and for those that close after it.
    fn brackets(&mut self, instant: i64) -> [Vec<Column>; 2] {
        let stretches = self.witness.stretches.iter();
        let opening = stretches.clone().filter(|stretch| stretch.columns.start as i64 == instant);
        let opening = opening.map(|_| vec!["[".to_owned(); self.rows.len()]).collect();
        let closing = stretches.rev().filter(|stretch| stretch.columns.end as i64 == instant + 1);
        let closing = closing.map(|stretch| {
            let cells = self.column(|_, row| match row {
                Row::Instants => times(stretch),
                Row::Variable(name) => stretch.change.get(name).map(signed).unwrap_or_default(),
                Row::States(_) | Row::Proposition(_) => String::new(),
            });
            let width = column_width(&cells);
            cells.iter().map(|cell| format!("] {cell:>width$}")).collect()
        });
        [opening, closing.collect()]
    }

    fn column(&mut self, cell: impl Fn(&Self, Row) -> String) -> Column {
        let mut cells: Column = self.rows.iter().map(|&row| cell(self, row)).collect();
        for cell in cells.iter_mut().filter(|cell| cell.chars().count() > self.cell_limit) {
            *cell = shortened(cell, self.cell_limit);
            self.is_whole = false;
        }
        cells
    }

    fn cell(&self, row: Row, instant: i64) -> String {
        let position = position(self.witness, instant);
        let cell = match row {
            Row::Instants => Some(self.times.of(instant).to_string()),
            Row::States(states) => position.map(|position| printable(&states[position])),
            Row::Variable(name) => self
                .witness
                .column_value(name, instant)
                .map(|value| printable(&self.witness.text(name, &value))),
            Row::Proposition(name) => position.map(|position| {
                if self.witness.props[name][position] { "T" } else { "F" }.to_owned()
            }),
        };
        cell.unwrap_or_default()
    }

    /// One figure if the drift is the same all round the loop, or else one for each position.
    fn drift_cell(&self, row: Row) -> String {
        let steps = match row {
            Row::Instants => return "drift".to_owned(),
            Row::Variable(name) => drift(self.witness, name).unwrap_or_default(),
            Row::States(_) | Row::Proposition(_) => &[],
        };
        let is_uniform = steps.windows(2).all(|pair| pair[0] == pair[1]);
        let shown = steps.iter().take(if is_uniform { 1 } else { usize::MAX });
        shown.map(signed).collect::<Vec<_>>().join(",")
    }
}

fn name(row: Row) -> String {
    match row {
        Row::Instants => "instant".to_owned(),
        Row::States(_) => "state".to_owned(),
        Row::Variable(name) | Row::Proposition(name) => printable(name),
    }
}

/// A name may hold any character, and must not steer the terminal.
pub(super) fn printable(name: &str) -> String {
    let shown = |c: char| {
        if crate::syntax::is_unprintable(c) { c.escape_default().to_string() } else { c.into() }
    };
    name.chars().map(shown).collect()
}

/// Keeps both ends, since names and numbers differ at either.
fn shortened(text: &str, limit: usize) -> String {
    let characters: Vec<char> = text.chars().collect();
    let kept = (limit - GAP.len()) / 2;
    let (head, tail) = (&characters[..kept], &characters[characters.len() - kept..]);
    format!("{}{GAP}{}", String::from_iter(head), String::from_iter(tail))
}

fn column_width(column: &[String]) -> usize {
    column.iter().map(|cell| cell.width()).max().unwrap_or(0)
}

fn spaced_width(column: &[String]) -> usize {
    SPACING.len() + column_width(column)
}

/// Names to the left, everything else to the right.
fn lay_out(names: &[String], columns: &[Column]) -> String {
    let padding = |width: usize, cell: &str| " ".repeat(width - cell.width());
    let widths: Vec<usize> = columns.iter().map(|column| spaced_width(column)).collect();
    let names_width = column_width(names);
    let mut out = String::new();
    for (row, name) in names.iter().enumerate() {
        let mut line = format!("{name}{}", padding(names_width, name));
        for (column, &width) in columns.iter().zip(&widths) {
            line += &padding(width, &column[row]);
            line += &column[row];
        }
        out += line.trim_end();
        out.push('\n');
    }
    out
}

#[cfg(test)]
mod tests;

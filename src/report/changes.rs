//! A witness instant by instant, for those that a table shows badly.

use std::collections::BTreeSet;

use super::table::{Times, drift, instants, position, printable, signed, times};
use crate::decide::Route;
use crate::witness::{Shape, Witness};

/// Unless everything is asked for, this many instants are shown from the start, from the start of
/// the loop, and before the end.
const INSTANTS_SHOWN: i64 = 40;
const WINDOWS_SHOWN: usize = 20;

/// Every value at the first instant, and then only what changes. Says whether nothing is left out.
pub(super) fn changes(witness: &Witness, route: Option<&Route>, width: usize) -> (String, bool) {
    let (all, instant_of) = (instants(witness), Times::new(witness));
    let loop_start = witness.loop_column().map(|first| first as i64);
    let reach = if width == usize::MAX { all.end - all.start } else { INSTANTS_SHOWN };
    let firsts = [all.start, all.end - reach].into_iter().chain(loop_start);
    let shown: BTreeSet<i64> =
        firsts.flat_map(|first| first.max(all.start)..all.end.min(first + reach)).collect();

    let (mut out, mut before, mut due) = (String::new(), Vec::new(), all.start);
    for &instant in &shown {
        out += if instant > due { "...\n" } else { "" };
        out += if Some(instant) == loop_start { "-- the loop starts here --\n" } else { "" };
        let stretches = witness.stretches.iter();
        let opening = stretches.clone().filter(|stretch| stretch.columns.start as i64 == instant);
        out.extend(opening.map(|_| "[\n"));
        let now = facts(witness, route, instant);
        let is_new = |(row, fact): &(usize, &Option<String>)| before.get(*row) != Some(*fact);
        let changed = now.iter().enumerate().filter(is_new).filter_map(|(_, fact)| fact.clone());
        out += &listed(&format!("instant {}:", instant_of.of(instant)), changed.collect(), width);
        (before, due) = (now, instant + 1);
        for stretch in stretches.rev().filter(|stretch| stretch.columns.end as i64 == due) {
            let changes = stretch
                .change
                .iter()
                .map(|(name, by)| format!("{} {}", printable(name), signed(by)));
            out += &listed(&format!("] {}:", times(stretch)), changes.collect(), width);
        }
    }
    let drifting = witness.variables().filter_map(|name| {
        let steps = drift(witness, name)?;
        let count = if steps.windows(2).all(|pair| pair[0] == pair[1]) { 1 } else { steps.len() };
        Some(format!(
            "{} {}",
            printable(name),
            steps[..count].iter().map(signed).collect::<Vec<_>>().join(",")
        ))
    });
    let drifting: Vec<String> = drifting.collect();
    if !drifting.is_empty() {
        out += &listed("drift:", drifting, width);
    }
    (out, shown.len() as i64 == all.end - all.start)
}

/// One entry for each name, which is `None` where the witness leaves it open.
fn facts(witness: &Witness, route: Option<&Route>, instant: i64) -> Vec<Option<String>> {
    let at = position(witness, instant);
    let is_here =
        |name: &&String| at.and_then(|at| Some(witness.props.get(*name)?[at])) == Some(true);
    let state = route.map(|route| {
        route.names.iter().find(is_here).map(|name| format!("state {}", printable(name)))
    });
    let values = witness.variables().map(|name| {
        let value = witness.column_value(name, instant)?;
        Some(printable(&format!("{name} = {}", witness.text(name, &value))))
    });
    let labels = witness
        .propositions()
        .filter(|name| route.is_none_or(|route| !route.names.contains(*name)));
    let truths =
        labels.map(|name| Some(format!("{} = {}", printable(name), witness.props[name][at?])));
    state.into_iter().chain(values).chain(truths).collect()
}

/// The values that each instant after the bound of a partial witness has to itself.
pub(super) fn windows(witness: &Witness, width: usize) -> String {
    let Shape::Partial { bound, windows, .. } = &witness.shape else { return String::new() };
    let mut out = String::new();
    for (offset, rows) in windows.iter().enumerate().filter(|(_, rows)| !rows.is_empty()) {
        if width != usize::MAX && offset >= WINDOWS_SHOWN && offset + WINDOWS_SHOWN < windows.len()
        {
            out += if offset == WINDOWS_SHOWN { "...\n" } else { "" };
            continue;
        }
        let values = rows.iter().flat_map(|(name, row)| {
            (witness.start..).zip(row).map(move |(shift, value)| {
                let operator = match shift {
                    0 => String::new(),
                    -1 => "Y ".to_owned(),
                    1 => "X ".to_owned(),
                    ..0 => format!("Y^{} ", -shift),
                    _ => format!("X^{shift} "),
                };
                printable(&format!("{operator}{name} = {}", witness.text(name, value)))
            })
        });
        out += &listed(&format!("instant {}:", bound + 1 + offset), values.collect(), width);
    }
    out
}

/// `items` after `heading`, in lines that break between them.
fn listed(heading: &str, items: Vec<String>, width: usize) -> String {
    if items.is_empty() {
        return format!("{heading} no change\n");
    }
    let (mut out, mut column) = (heading.to_owned(), heading.len());
    for (position, item) in items.iter().enumerate() {
        let length = item.chars().count() + 2;
        if position > 0 && column + length > width {
            out += "\n   ";
            column = 3;
        }
        out += &format!(" {item}{}", if position + 1 < items.len() { "," } else { "\n" });
        column += length;
    }
    out
}

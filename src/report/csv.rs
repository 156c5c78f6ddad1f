//! A witness as comma-separated values, quoted as in RFC 4180.

use super::table::{Times, drift, instants, position, signed};
use crate::witness::{Stretch, Witness};

/// Stretches are written out up to this many instants in all.
const MAX_WRITTEN_OUT: usize = 100_000;

/// A row for each instant, or beyond the limit, for each column. A cell is empty where the witness
/// says nothing.
pub(crate) fn csv(witness: &Witness, states: Option<&[String]>) -> String {
    if !witness.stretches.is_empty()
        && let Some(plain) = witness.written_out(MAX_WRITTEN_OUT)
    {
        let columns = (0..plain.length).filter_map(|instant| witness.column_at(instant));
        let states: Option<Vec<String>> =
            states.map(|states| columns.map(|at| states[at].clone()).collect());
        return csv(&plain, states.as_deref());
    }
    let (times, has_stretches) = (Times::new(witness), !witness.stretches.is_empty());
    let drifts: Vec<_> =
        witness.variables().filter_map(|name| Some((name, drift(witness, name)?))).collect();
    // A column of ours gives way to a name of the user's.
    let own = |name: &str| {
        let is_taken =
            |name: &String| witness.props.contains_key(name) || witness.values.contains_key(name);
        let mut names =
            std::iter::successors(Some(name.to_owned()), |name| Some(format!("{name}_")));
        quoted(&names.find(|name| !is_taken(name)).unwrap_or_default())
    };
    let mut header = vec![own("instant"), own("loop")];
    header.extend(states.map(|_| own("state")));
    header.extend(witness.variables().chain(witness.propositions()).map(quoted));
    header.extend(drifts.iter().map(|(name, _)| own(&format!("drift({name})"))));
    header.extend(has_stretches.then(|| own("stretches")));

    let mut out = header.join(",") + "\n";
    for instant in instants(witness) {
        let position = position(witness, instant);
        let in_loop =
            witness.loop_column().zip(position).and_then(|(first, at)| at.checked_sub(first));
        let mut row =
            vec![times.of(instant).to_string(), cell(position.map(|_| in_loop.is_some()))];
        row.extend(states.map(|states| cell(position.map(|at| quoted(&states[at])))));
        row.extend(witness.variables().map(|name| {
            cell(witness.column_value(name, instant).map(|value| {
                match witness.enumerations.name(name, &value) {
                    Some(value) => quoted(value),
                    None => value.to_string(),
                }
            }))
        }));
        let truth = |name: &str| cell(position.map(|at| witness.props[name][at]));
        row.extend(witness.propositions().map(truth));
        row.extend(drifts.iter().map(|(_, steps)| cell(in_loop.map(|offset| &steps[offset]))));
        let ending =
            witness.stretches.iter().rev().filter(|it| it.columns.end as i64 == instant + 1);
        let ending = Vec::from_iter(ending.map(|stretch| described(stretch, &times)));
        row.extend(has_stretches.then(|| quoted(&ending.join("; "))));
        out += &row.join(",");
        out.push('\n');
    }
    out
}

/// For the row at which it ends.
fn described(stretch: &Stretch, times: &Times) -> String {
    let mut text = format!("from {} x {}", times.of(stretch.columns.start as i64), stretch.count);
    text.extend(stretch.growth.iter().map(|by| format!(" {}", signed(by))));
    text.extend(stretch.change.iter().map(|(name, by)| format!(" {name}:{}", signed(by))));
    text
}

fn cell(content: Option<impl ToString>) -> String {
    content.map(|content| content.to_string()).unwrap_or_default()
}

/// A name as a field. An apostrophe keeps a spreadsheet from running it as a formula.
fn quoted(name: &str) -> String {
    let guard = if name.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    if name.contains([',', '"', '\n', '\r']) {
        format!("\"{guard}{}\"", name.replace('"', "\"\""))
    } else {
        format!("{guard}{name}")
    }
}

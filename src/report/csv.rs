//! A witness as comma-separated values, quoted as in RFC 4180.

use super::table::{drift, instants, position};
use crate::witness::Witness;

/// A row for each instant. A cell is empty where the witness says nothing.
pub(crate) fn csv(witness: &Witness, states: Option<&[String]>) -> String {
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

    let mut out = header.join(",") + "\n";
    for instant in instants(witness) {
        let position = position(witness, instant);
        let in_loop =
            witness.loop_start().zip(position).and_then(|(first, at)| at.checked_sub(first));
        let mut row = vec![instant.to_string(), cell(position.map(|_| in_loop.is_some()))];
        row.extend(states.map(|states| cell(position.map(|at| quoted(&states[at])))));
        row.extend(witness.variables().map(|name| match witness.value_name(name, instant) {
            Some(value) => quoted(value),
            None => cell(witness.value(name, instant)),
        }));
        let truth = |name| cell(position.and_then(|at| witness.holds(name, at)));
        row.extend(witness.propositions().map(truth));
        row.extend(drifts.iter().map(|(_, steps)| cell(in_loop.map(|offset| &steps[offset]))));
        out += &row.join(",");
        out.push('\n');
    }
    out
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

//! A witness as comma-separated values, quoted as in RFC 4180.

use super::table::{drift, instants, position};
use crate::witness::Witness;

/// A row for each instant. A cell is empty where the witness says nothing.
pub(crate) fn csv(witness: &Witness, states: Option<&[String]>) -> String {
    let drifts: Vec<_> =
        witness.variables().filter_map(|name| Some((name, drift(witness, name)?))).collect();
    let mut header = vec!["instant".to_owned(), "loop".to_owned()];
    header.extend(states.map(|_| "state".to_owned()));
    header.extend(witness.variables().chain(witness.propositions()).map(quoted));
    header.extend(drifts.iter().map(|(name, _)| quoted(&format!("drift({name})"))));

    let mut out = header.join(",") + "\n";
    for instant in instants(witness) {
        let position = position(witness, instant);
        let in_loop =
            witness.loop_start().zip(position).and_then(|(first, at)| at.checked_sub(first));
        let mut row = vec![instant.to_string(), cell(position.map(|_| in_loop.is_some()))];
        row.extend(states.map(|states| cell(position.map(|at| quoted(&states[at])))));
        row.extend(witness.variables().map(|name| cell(witness.value(name, instant))));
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

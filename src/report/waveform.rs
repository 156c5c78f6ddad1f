//! A witness of any kind as a picture.

use super::drawing::{Signal, Waveform};
use super::table::{Times, instants, legend, position, signed, times};
use super::text::wrapped;
use crate::decide::Route;
use crate::logic::Number;
use crate::syntax::clipped;
use crate::witness::{Shape, Stretch, Witness};

const MOST_COLUMNS: usize = 40;
const MOST_VARIABLES: usize = 12;
const MOST_PROPOSITIONS: usize = 24;
const LONGEST_TEXT: usize = 24;
/// So many changes are named beside a stretch's count.
const MOST_CHANGES: usize = 3;
/// A loop that drifts is shown this often, so that the trend is seen.
const DRIFTING_ROUNDS: usize = 3;
const CAPTION_WIDTH: usize = 80;

pub(crate) fn waveform(witness: &Witness, route: Option<&Route>) -> String {
    let (length, first) = (witness.length, witness.loop_column());
    let all = match &witness.shape {
        Shape::Lasso { loop_start, drift } if witness.stretches.is_empty() && !drift.is_empty() => {
            loop_start + DRIFTING_ROUNDS * (length - loop_start)
        }
        Shape::Recurrence { .. } => instants(witness).end as usize,
        _ => length,
    };
    let columns = 0..all.min(MOST_COLUMNS);
    let in_loop =
        |column: usize| first.map_or(0, |first| first + (column - first) % (length - first));
    let positions = || {
        columns
            .clone()
            .map(|column| position(witness, column as i64).unwrap_or_else(|| in_loop(column)))
    };
    let short = |text: &str| clipped(text, LONGEST_TEXT);

    let states = route.filter(|route| !route.names.is_empty()).map(|route| {
        (
            "state".to_owned(),
            Signal::Names(positions().map(|at| short(&route.visited[at])).collect()),
        )
    });
    let variables = witness.variables().take(MOST_VARIABLES).map(|name| {
        let values = columns.clone().map_while(|column| witness.column_value(name, column as i64));
        let values: Vec<Number> = values.collect();
        let texts = values.iter().map(|value| short(&witness.text(name, value)));
        let signal = match values.first().and_then(|value| witness.enumerations.name(name, value)) {
            Some(_) => Signal::Names(texts.collect()),
            None => Signal::Numbers(texts.zip(values.iter().map(Number::to_f64)).collect()),
        };
        (short(name), signal)
    });
    let props = witness
        .props
        .iter()
        .filter(|(name, _)| route.is_none_or(|route| !route.names.contains(*name)));
    let is_whole = columns.end == all
        && witness.values.len() <= MOST_VARIABLES
        && props.clone().count() <= MOST_PROPOSITIONS;
    let props = props
        .take(MOST_PROPOSITIONS)
        .map(|(name, row)| (short(name), Signal::Bits(positions().map(|at| row[at]).collect())));

    let stretches =
        witness.stretches.iter().rev().filter(|stretch| stretch.columns.end <= columns.end);
    let instant_of = Times::new(witness);
    let waveform = Waveform {
        bound: if let Shape::Partial { bound, .. } = witness.shape { bound } else { usize::MAX },
        repeated: first.filter(|_| length <= columns.end).map(|first| first..length),
        times: columns
            .clone()
            .map(|column| short(&instant_of.of(column as i64).to_string()))
            .collect(),
        stretches: stretches.map(|stretch| (stretch.columns.clone(), label(stretch))).collect(),
        signals: states.into_iter().chain(variables).chain(props).collect(),
        columns: columns.clone(),
    };
    let mut caption = if witness.stretches.is_empty() {
        legend(witness)
    } else {
        "Each arrow says how often its stretch is gone through, and what a repetition adds."
            .to_owned()
    };
    if !is_whole {
        caption += " Only the first rows and instants are shown.";
    }
    let lines: Vec<String> =
        wrapped(&caption, CAPTION_WIDTH).trim_end().lines().map(str::to_owned).collect();
    waveform.draw().captioned(&lines).standalone()
}

fn label(stretch: &Stretch) -> String {
    let mut label = clipped(&times(stretch), 2 * LONGEST_TEXT);
    for (name, change) in stretch.change.iter().take(MOST_CHANGES) {
        label += &clipped(&format!(", {name} {}", signed(change)), LONGEST_TEXT);
    }
    if stretch.change.len() > MOST_CHANGES { label + ", …" } else { label }
}

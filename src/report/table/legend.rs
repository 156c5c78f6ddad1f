//! The sentence under a table.

use super::grouped;
use crate::logic::{Number, Tail};
use crate::witness::{Shape, Witness, WitnessKind};

/// How the witness goes on after the table.
pub(in crate::report) fn legend(witness: &Witness) -> String {
    if !witness.stretches.is_empty() {
        return with_stretches(witness);
    }
    let (Some(first), last) = (witness.loop_start(), witness.length() - 1) else {
        return match witness.kind() {
            WitnessKind::BoundedPath => format!("The path ends at instant {}.", witness.length - 1),
            _ => String::new(),
        };
    };
    let repeats = if first == last {
        format!("Instant {first} repeats for ever")
    } else {
        format!("Instants {first}..{last} repeat for ever")
    };
    match &witness.shape {
        Shape::Lasso { drift, .. } if drift.values().flatten().any(|step| !step.is_zero()) => {
            format!("{repeats}, and each round adds the drift.")
        }
        Shape::Recurrence { .. } if witness.kind() == WitnessKind::Converging => {
            format!("{repeats}, with values that approach a limit; the first rounds are shown.")
        }
        Shape::Recurrence { .. } if witness.kind() == WitnessKind::Recurrent => {
            format!(
                "{repeats}, with values that follow a linear recurrence; the first rounds are shown."
            )
        }
        Shape::Recurrence { .. } => {
            format!("{repeats}, with values that change ever faster; the first rounds are shown.")
        }
        Shape::Partial { bound, tail: Tail::Consistent, .. } if !witness.values.is_empty() => {
            format!(
                "{repeats}. After instant {bound}, constraints hold one instant at a time, on \
                 values that may differ from the table's; --json gives them under `windows`."
            )
        }
        Shape::Partial { bound, .. } if !witness.values.is_empty() => {
            format!("{repeats}. After instant {bound}, constraints are not checked.")
        }
        Shape::BoundedLasso { .. } if !witness.values.is_empty() => {
            format!("{repeats} in the truth of propositions and constraints; values need not.")
        }
        _ => format!("{repeats}."),
    }
}

fn with_stretches(witness: &Witness) -> String {
    let [stem, round] = witness.lengths();
    let last = grouped(&(&stem + &round - Number::ONE));
    let mut legend = "A stretch in brackets is gone through as often as it says, and each repetition adds the changes given with that count.".to_owned();
    if witness.loop_column().is_none() {
        return format!("{legend} It all ends at instant {last}.");
    }
    legend += &match round == Number::ONE {
        true => format!(" Instant {last} repeats for ever"),
        false => format!(" Instants {}..{last} repeat for ever", grouped(&stem)),
    };
    legend += match &witness.shape {
        Shape::Lasso { drift, .. } if drift.values().flatten().all(Number::is_zero) => ".",
        Shape::Lasso { .. } => ", and each round adds the drift.",
        _ => ", with values that follow a linear recurrence; --json gives it.",
    };
    if witness.has_growing_rounds() {
        legend += " A count with + grows from round to round.";
    }
    legend
}

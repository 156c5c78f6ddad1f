//! Which of a system's hazards can come about. The cheapest argument is tried first: the ranges
//! of the variables, then one step from any state, and last the paths from the initial states.

use std::time::Duration;

use super::{Outcome, Settings, shortest_path};
use crate::logic::{Binary, FormulaId, Formulas, System, Unary};
use crate::witness::Witness;

/// The questions about one step always end, and are given longer than those about all paths.
const STEP_TIME: Duration = Duration::from_secs(5);
const PATH_TIME: Duration = Duration::from_secs(1);
/// Each kind gets at most one part in this many of the time that is left.
const SHARE: usize = 8;

/// The positions of the hazards that were not ruled out, each with a path to it if one was found.
pub(crate) fn open_hazards(
    formulas: &Formulas,
    system: &System,
    settings: &Settings,
) -> Vec<(usize, Option<Box<Witness>>)> {
    if system.hazards.is_empty() {
        return Vec::new();
    }
    let formulas = &mut formulas.clone();
    let (start, rule) = system.start_and_rule(formulas);
    let (anything, steps) = (formulas.constant(true), formulas.unary(Unary::Always, rule));
    let mut open: Vec<(usize, FormulaId)> = Vec::new();
    for (at, hazard) in system.hazards.iter().enumerate() {
        open.push((
            at,
            formulas.all(hazard.is_initial.then_some(start).into_iter().chain([hazard.condition])),
        ));
    }
    let quick = settings.aside(STEP_TIME, SHARE);
    for context in [anything, steps] {
        open = possible(formulas, context, &open, &quick);
    }

    let (patient, mut found) = (settings.aside(PATH_TIME, SHARE), Vec::new());
    for (position, &(at, condition)) in open.iter().enumerate() {
        let goal = if system.hazards[at].is_initial {
            condition
        } else {
            formulas.unary(Unary::Eventually, condition)
        };
        let root = formulas.all([start, steps, goal]);
        match shortest_path(formulas, root, None, &patient.aside(PATH_TIME, open.len() - position))
        {
            Outcome::Sat(path) => found.push((at, Some(path))),
            Outcome::Unsat => {}
            Outcome::Unknown(_) => found.push((at, None)),
        }
    }
    found
}

/// Those that may hold in `context` at the start of one step. Most often none does, so they are
/// asked about together, and halved only then.
fn possible(
    formulas: &mut Formulas,
    context: FormulaId,
    hazards: &[(usize, FormulaId)],
    settings: &Settings,
) -> Vec<(usize, FormulaId)> {
    if hazards.is_empty() || settings.limits.reached().is_some() {
        return hazards.to_vec();
    }
    let some = formulas.any(hazards.iter().map(|&(_, condition)| condition));
    let root = formulas.binary(Binary::And, context, some);
    match shortest_path(formulas, root, Some(1), settings) {
        Outcome::Unsat => Vec::new(),
        _ if hazards.len() == 1 => hazards.to_vec(),
        _ => {
            let (first, second) = hazards.split_at(hazards.len() / 2);
            [first, second].map(|half| possible(formulas, context, half, settings)).concat()
        }
    }
}

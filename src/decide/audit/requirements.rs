//! The audit of a set of statements.

use hashbrown::HashSet;

use super::conflicts::{Statements, symbols_in};
use super::oracle::{LARGEST_BATCH, Oracle, Status, Traces};
use super::vacuity::{exercise, failed, goals_of, probe_statement, probe_symbol};
use super::{FindingKind, Flaw, Obstacle, Review, Wanted, in_rounds};
use crate::decide::{Reason, Settings};
use crate::logic::{FormulaId, Formulas};

/// Anything follows from a conflict, so its statements are set aside before the rest is examined.
pub(crate) fn audit_requirements(
    formulas: Formulas,
    roots: &[FormulaId],
    wanted: Wanted,
    settings: &Settings,
) -> Review {
    let symbols = roots.iter().map(|&root| symbols_in(&formulas, root)).collect();
    let statements = Statements { formulas: roots, symbols, traces: Traces::Of(wanted.question) };
    let groups = statements.groups((0..roots.len()).collect());
    in_rounds(formulas, settings, |oracle, review| {
        for group in &groups {
            statements.conflicts(oracle, group, wanted.max_conflicts, review);
        }
        let aside: HashSet<usize> =
            review.flaws.iter().flat_map(|flaw| flaw.subjects.clone()).collect();
        let (mut consistent, mut exercises) = (Vec::new(), Vec::new());
        for group in statements.groups((0..roots.len()).filter(|at| !aside.contains(at)).collect())
        {
            let context = statements.conjunction(&mut oracle.formulas, group.iter().copied());
            let obstacle = match oracle.ask(statements.traces, context) {
                Status::Possible(_) => {
                    exercises.extend(examine(&statements, &group, oracle, review));
                    consistent.extend(group);
                    continue;
                }
                Status::Impossible => Obstacle::MoreConflicts,
                Status::Open(reason) => Obstacle::Search(reason),
            };
            review.open.push((Flaw::new(FindingKind::Redundant, group, []), obstacle));
        }
        let context = statements.conjunction(&mut oracle.formulas, consistent);
        exercises.sort_unstable();
        for (statement, goal) in exercises.into_iter().filter(|_| wanted.examples) {
            if let Status::Possible(witness) = oracle.ask_both(statements.traces, context, goal) {
                review.examples.push((statement, (*witness).clone()));
            }
        }
    })
}

/// Examines statements that can hold together. Gives the goals that exercise them.
fn examine(
    statements: &Statements<'_>,
    group: &[usize],
    oracle: &mut Oracle<'_>,
    review: &mut Review,
) -> Vec<(usize, FormulaId)> {
    let (traces, limits) = (statements.traces, &oracle.settings.limits);
    let (mut probes, mut seen, mut redundant) = (Vec::new(), HashSet::new(), HashSet::new());
    for &statement in group {
        let root = statements.formulas[statement];
        if !probe_statement(&mut oracle.formulas, (statement, root), &mut probes, || {
            limits.reached().is_some()
        }) {
            let reason = limits.reached().map_or(Reason::Memory, Reason::from);
            review.open.push((
                Flaw::new(FindingKind::VacuousPart, [statement], []),
                Obstacle::Search(reason),
            ));
        }
        for &symbol in statements.symbols[statement].iter().filter(|&&symbol| seen.insert(symbol)) {
            probe_symbol(&mut oracle.formulas, symbol, &mut probes);
        }
    }
    let context = statements.conjunction(&mut oracle.formulas, group.iter().copied());
    let statuses = oracle.goals(traces, context, &goals_of(&probes), LARGEST_BATCH);

    for &statement in group {
        let others: Vec<usize> =
            group.iter().copied().filter(|&other| other != statement).collect();
        let context = statements.conjunction(&mut oracle.formulas, others.iter().copied());
        let goal = oracle.formulas.not(statements.formulas[statement]);
        let flaw = Flaw::new(FindingKind::Redundant, [statement], []);
        match oracle.ask_both(traces, context, goal) {
            Status::Possible(_) => {}
            Status::Open(reason) => review.open.push((flaw, Obstacle::Search(reason))),
            Status::Impossible => {
                let (causes, is_minimal) = statements.needed(oracle, goal, others);
                review.flaws.push(Flaw { causes, is_minimal, ..flaw });
                redundant.insert(statement);
            }
        }
    }
    for probe in failed(&probes, &statuses, review) {
        // Where the whole statement is idle, its parts are no news.
        if probe.flaw.kind != FindingKind::VacuousPart
            || !redundant.contains(&probe.flaw.subjects[0])
        {
            let (causes, is_minimal) = statements.needed(oracle, probe.goal, group.to_vec());
            review.flaws.push(Flaw { causes, is_minimal, ..probe.flaw.clone() });
        }
    }
    let anything = oracle.formulas.constant(true);
    let goal = |statement| match probes.iter().any(|probe| probe.flaw.subjects == [statement]) {
        true => exercise(&probes, &statuses, statement),
        false => Some(anything),
    };
    group.iter().filter_map(|&statement| Some((statement, goal(statement)?))).collect()
}

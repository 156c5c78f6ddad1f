//! The audit of a model, and of the properties that are claimed of it.

use hashbrown::HashSet;

use super::dead_ends::dead_ends;
use super::oracle::{Oracle, Status, Traces};
use super::vacuity::{Probe, exercise, failed, goals_of, probe_statement, probe_symbol};
use super::{FindingKind, Flaw, Obstacle, Review, Wanted, in_rounds};
use crate::decide::{Reason, Settings, open_hazards};
use crate::logic::{FormulaId, Formulas, Kripke, Structure, Symbol, System, Unary};

/// Each property comes with whether it is an invariant, and then is `G` of that.
pub(crate) fn audit_model(
    mut formulas: Formulas,
    structure: &Structure,
    properties: &[(FormulaId, bool)],
    wanted: Wanted,
    settings: &Settings,
) -> Review {
    let hazards = match structure {
        Structure::System(system) => open_hazards(&formulas, system, settings),
        Structure::Kripke(_) => Vec::new(),
    };
    let [paths, runs] = structure.paths_and_runs(&mut formulas);
    let limits = &settings.limits;
    in_rounds(formulas, settings, |oracle, review| {
        for (hazard, path) in hazards.iter().cloned() {
            let flaw = Flaw { path, ..Flaw::new(FindingKind::Undefined, [hazard], []) };
            match flaw.path {
                Some(_) => review.flaws.push(flaw),
                None => review.open.push((flaw, Obstacle::Search(Reason::Timeout))),
            }
        }
        // Such a flaw is about the paths if it is about a formula at all.
        if !exists(oracle, Traces::Paths, paths, Flaw::new(FindingKind::NoRun, [], [paths]), review)
        {
            return;
        }
        let probes = match structure {
            Structure::Kripke(kripke) => probes_of_states(&mut oracle.formulas, kripke),
            Structure::System(system) => probes_of_values(&mut oracle.formulas, system),
        };
        judge(oracle, (Traces::Paths, paths), &probes, review);
        dead_ends(oracle, structure, review);

        let of_runs = (Traces::Of(wanted.question), runs);
        let has_run = structure.plainly_runs()
            || exists(oracle, of_runs.0, runs, Flaw::new(FindingKind::NoRun, [], []), review);
        for (at, &(root, is_invariant)) in
            properties.iter().enumerate().filter(|(_, (_, is_invariant))| has_run || *is_invariant)
        {
            let ((traces, context), mut probes) =
                (if is_invariant { (Traces::Paths, paths) } else { of_runs }, Vec::new());
            if !probe_statement(&mut oracle.formulas, (at, root), &mut probes, || {
                limits.reached().is_some()
            }) {
                let reason = limits.reached().map_or(Reason::Memory, Reason::from);
                review.open.push((
                    Flaw::new(FindingKind::VacuousPart, [at], []),
                    Obstacle::Search(reason),
                ));
            }
            let statuses = judge(oracle, (traces, context), &probes, review);
            if let Some(goal) = exercise(&probes, &statuses, at).filter(|_| wanted.examples) {
                let goal = oracle.formulas.all([root, goal]);
                if let Status::Possible(witness) = oracle.ask_both(traces, context, goal) {
                    review.examples.push((at, (*witness).clone()));
                }
            }
        }
    })
}

/// Files `flaw` unless a trace satisfies `root`, and says whether one may.
fn exists(
    oracle: &mut Oracle<'_>,
    traces: Traces,
    root: FormulaId,
    flaw: Flaw,
    review: &mut Review,
) -> bool {
    let status = oracle.ask(traces, root);
    match &status {
        Status::Possible(_) => {}
        Status::Impossible => review.flaws.push(flaw),
        Status::Open(reason) => review.open.push((flaw, Obstacle::Search(reason.clone()))),
    }
    !status.is_impossible()
}

/// In a model, meeting many goals on one trace is far harder than meeting each, so none are joined.
fn judge(
    oracle: &mut Oracle<'_>,
    (traces, context): (Traces, FormulaId),
    probes: &[Probe],
    review: &mut Review,
) -> Vec<Status> {
    let statuses = oracle.goals(traces, context, &goals_of(probes), 1);
    let found = failed(probes, &statuses, review);
    review.flaws.extend(found.into_iter().map(|probe| probe.flaw.clone()));
    statuses
}

fn probes_of_states(formulas: &mut Formulas, kripke: &Kripke) -> Vec<Probe> {
    let here: Vec<FormulaId> =
        kripke.states.iter().map(|state| formulas.prop(state.name)).collect();
    let mut probes = Vec::new();
    for &state in &here {
        let flaw = Flaw::new(FindingKind::UnreachableState, [], [state]);
        probes.push(Probe {
            goal: formulas.unary(Unary::Eventually, state),
            flaw,
            excuses: Vec::new(),
        });
    }
    for way in &kripke.transitions {
        let Some(source) = way.source else { continue };
        let arrival = formulas.unary(Unary::Next, here[way.target]);
        let taken = formulas.all([here[source], way.guard, arrival]);
        let flaw = Flaw::new(
            FindingKind::UnusedTransition,
            [],
            [here[source], here[way.target], way.guard],
        );
        probes.push(Probe {
            goal: formulas.unary(Unary::Eventually, taken),
            flaw,
            excuses: vec![source, way.target],
        });
    }
    probes
}

fn probes_of_values(formulas: &mut Formulas, system: &System) -> Vec<Probe> {
    let (symbols, inputs) = (&formulas.symbols, HashSet::<&Symbol>::from_iter(&system.inputs));
    let all = symbols.vars().map(Symbol::Var).chain(symbols.props().map(Symbol::Prop));
    let (own, mut probes): (Vec<Symbol>, _) =
        (all.filter(|symbol| !inputs.contains(symbol)).collect(), Vec::new());
    own.into_iter().for_each(|symbol| probe_symbol(formulas, symbol, &mut probes));
    probes
}

//! The bounded question: a lasso or a finite path over the instants `0..=K`.
//!
//! The two kinds of witness read the formula differently, so each has its own automaton. The
//! finite path has the first turn, since any `G` refutes it at once. Only when it is refuted can the
//! lack of a lasso be the answer, and a second race then looks for lassos alone.

use hashbrown::HashMap;

use super::finite::Endings;
use super::infinite::search_lasso;
use super::problem::{Input, Problem};
use super::schedule::lengths;
use super::{Outcome, emptiness};
use crate::automaton::{Loops, Unrolling};
use crate::logic::{Atom, Bound, Number, PropId, Reading, Relation, Shifted, lower};
use crate::search::{Budget, Entrant, Lit, Query, Stop};
use crate::witness::{Shape, Witness};

pub(super) fn decide(input: Input<'_>, bound: usize) -> Outcome {
    let paths = &Endings::new(input, |more| Reading::Prefix { more });
    let mut circuit = input.circuit();
    let (root, past) = lower(input.formulas, input.root, Reading::Infinite, &mut circuit);
    let lassos = &input.problem_of(circuit, root, &past);

    let path = |budget: &mut Budget| {
        let Some((unrolling, _)) = paths.search(Some(bound + 1), false, budget)? else {
            return Ok(Some(Outcome::Unsat));
        };
        let instants = input.instants_read(bound + 1);
        Ok(Some(input.witness_of_model(&unrolling, Shape::BoundedPath, bound + 1, instants).into()))
    };
    let short_lasso = || {
        Entrant::new("repeating lasso", 2, |budget| {
            Ok(match search_lasso(lassos, &[], Some(bound), budget)? {
                Some(Outcome::Sat(witness)) => Some(stretched(input, &witness, bound).into()),
                _ => None,
            })
        })
    };
    let lasso = |budget: &mut Budget| search_exact_lasso(lassos, bound, budget).map(Some);

    let (mut no_path, mut no_lasso) = (false, false);
    let first = input.race(vec![
        Entrant::new("finite path", 4, |budget| {
            path(budget).inspect(|outcome| no_path = matches!(outcome, Some(Outcome::Unsat)))
        }),
        Entrant::new("lasso", 4, |budget| {
            lasso(budget)
                .map(|outcome| outcome.filter(Outcome::is_sat))
                .inspect(|outcome| no_lasso = outcome.is_none())
        }),
        short_lasso(),
    ]);
    if !no_path || no_lasso || first.is_sat() {
        return first;
    }
    let [pursuit, _] = emptiness::entrants(lassos, |_| None);
    input.race(vec![short_lasso(), Entrant::new("lasso", 6, lasso), pursuit.with_share(1)])
}

/// An infinite witness whose values repeat, with its loop unrolled until it ends at `bound`.
fn stretched(input: Input<'_>, infinite: &Witness, bound: usize) -> Witness {
    let period = infinite.length - infinite.loop_start().unwrap_or(0);
    let shape = Shape::BoundedLasso { loop_start: bound + 1 - period };
    input.witness(
        shape,
        input.word_of(infinite, bound + 1),
        input.instants_read(bound + 2),
        |shifted| input.value_of(infinite, shifted),
    )
}

/// That each atom has the same truth value after the last instant as at the start of the loop is
/// demanded only once a model shows the need: it ties down both signs of the atom everywhere.
fn search_exact_lasso(
    problem: &Problem<'_>,
    bound: usize,
    budget: &mut Budget,
) -> Result<Outcome, Stop> {
    let input = problem.input;
    let mut loops = Loops::new(Unrolling::plain(&problem.step, Some(bound)));
    for length in lengths(Some(bound + 1)) {
        while loops.unrolling.len() < length {
            loops.extend(budget)?;
        }
        if length <= bound {
            // Only for what it teaches: conflicts about the first instants are cheaper now.
            let closing = loops.closing();
            let query = Query { assumed: &[closing], ..Query::default() };
            budget.at_most(budget.spent(), |budget| loops.unrolling.solve(query, budget))?;
            loops.unrolling.reasoner.solver.add_clause([!closing]);
        }
        if loops.unrolling.reasoner.solver.is_contradictory() {
            return Ok(Outcome::Unsat);
        }
    }
    let closing = loops.closing();
    let starts = loops.starts().to_vec();
    loops.unrolling.reasoner.solver.add_clause([closing]);
    loops.unrolling.reasoner.solver.add_clause([!starts[0]]);
    tie_propositions(input, &mut loops.unrolling, &starts, budget)?;

    let mut untied: Vec<&Atom> = input
        .formulas
        .atoms_of(input.root)
        .into_iter()
        .map(|atom| input.formulas.atom(atom))
        .collect();
    loop {
        let found = loops.unrolling.solve(Query::default(), budget);
        problem.note(&loops.unrolling);
        if !found? {
            return Ok(Outcome::Unsat);
        }
        let (loop_start, unrolling) = (loops.start(), &loops.unrolling);
        let values = unrolling.values();
        let truth = |atom: &Atom, instant: usize| {
            atom.relation.holds(
                atom.term
                    .value(|shifted| {
                        values(Shifted { shift: shifted.shift + instant as i32, ..shifted })
                    })
                    .sign(),
            )
        };
        let differing: Vec<&Atom> = untied
            .extract_if(.., |atom| truth(atom, loop_start) != truth(atom, bound + 1))
            .collect();
        if differing.is_empty() {
            let (shape, instants) =
                (Shape::BoundedLasso { loop_start }, input.instants_read(bound + 2));
            return Ok(input.witness_of_model(unrolling, shape, bound + 1, instants).into());
        }
        drop(values);
        for atom in differing {
            let at_end = atom_lit(&mut loops.unrolling, atom, bound + 1);
            for (instant, &start) in starts.iter().enumerate().skip(1) {
                let at_start = atom_lit(&mut loops.unrolling, atom, instant);
                tie(&mut loops.unrolling, start, at_start, at_end, budget)?;
            }
        }
    }
}

/// The input's propositions agree just before the loop and at its end.
fn tie_propositions(
    input: Input<'_>,
    unrolling: &mut Unrolling<'_>,
    starts: &[Lit],
    budget: &mut Budget,
) -> Result<(), Stop> {
    let written = input.formulas.symbols.props().len();
    let at_end: HashMap<PropId, Lit> = unrolling.props(starts.len() - 1).iter().copied().collect();
    for (before, &start) in starts[1..].iter().enumerate() {
        for (prop, lit) in unrolling.props(before).to_vec() {
            if prop.index() < written {
                tie(unrolling, start, lit, at_end[&prop], budget)?;
            }
        }
    }
    Ok(())
}

fn tie(
    unrolling: &mut Unrolling<'_>,
    condition: Lit,
    one: Lit,
    other: Lit,
    budget: &mut Budget,
) -> Result<(), Stop> {
    let solver = &mut unrolling.reasoner.solver;
    solver.add_clause([!condition, !one, other]);
    solver.add_clause([!condition, one, !other]);
    solver.settle(budget)
}

/// A literal that tracks the atom at `instant` both ways, up to a sign that is the same everywhere.
fn atom_lit(unrolling: &mut Unrolling<'_>, atom: &Atom, instant: usize) -> Lit {
    let mut half = |factor: i64| {
        let bound = unrolling
            .placed(&Bound::at_most_zero(atom.term.scaled(&Number::from(factor))), instant as i32);
        let lit = unrolling.reasoner.demand(bound);
        unrolling.reasoner.rely_on(!lit);
        lit
    };
    match atom.relation {
        Relation::Le | Relation::Gt => half(1),
        Relation::Ge | Relation::Lt => half(-1),
        Relation::Eq | Relation::Ne => {
            let (at_most, at_least) = (half(1), half(-1));
            let solver = &mut unrolling.reasoner.solver;
            let equal = solver.new_lit();
            solver.add_clause([!equal, at_most]);
            solver.add_clause([!equal, at_least]);
            solver.add_clause([equal, !at_most, !at_least]);
            equal
        }
    }
}

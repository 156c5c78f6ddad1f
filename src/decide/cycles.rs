//! No lasso of any length, because the atoms cannot come back to the same truth values.
//!
//! The two ends of a bounded lasso agree on every atom. So it is also a loop of the automaton whose
//! states remember the atoms, which is far tighter: an array that is being sorted has none.

use hashbrown::HashSet;

use super::Outcome;
use super::problem::Problem;
use crate::automaton::{DeadStates, Fate, Liveness, Step};
use crate::logic::{Atom, Bound, Node, Shifted};
use crate::search::Entrant;

/// With more atoms to remember, the states are too many.
const MOST_ATOMS: usize = 80;

/// `lassos` is the automaton whose loops the bounded question asks for.
pub(super) fn entrant<'a>(lassos: &'a Problem<'a>) -> Option<Entrant<'a, Outcome>> {
    let atoms = remembered(lassos);
    let is_promising = (1..=MOST_ATOMS).contains(&atoms.len());
    // Where there is a cycle it soon finds one and leaves, so a large share costs little.
    let search = Entrant::new("cycles", 256, move |budget| {
        let (mut circuit, mut conjuncts) = (lassos.step.circuit.clone(), vec![lassos.root]);
        for Atom { term, relation, .. } in &atoms {
            let [now, ahead] =
                [0, 1].map(|by| circuit.linear_comparison(&term.shifted(by), *relation));
            let next = circuit.next(now);
            let agree = circuit.either(ahead, next, !next);
            conjuncts.push(circuit.always(agree));
        }
        let root = circuit.and(conjuncts);
        let (step, dead) = (Step::new(circuit, root), DeadStates::default());
        let fate = Liveness::new(&step, &dead, budget)?.fate(&step.initial, budget)?;
        Ok(matches!(fate, Fate::Dead(_)).then_some(Outcome::Unsat))
    });
    is_promising.then_some(search)
}

/// The atoms that must repeat, and whose next truth the letter before has a say in.
fn remembered<'a>(lassos: &Problem<'a>) -> Vec<&'a Atom> {
    let formulas = lassos.input.formulas;
    let reads: HashSet<Shifted> = lassos.step.bounds().flat_map(Bound::variables).collect();
    let is_read_ahead =
        |(read, _): &(Shifted, _)| reads.contains(&Shifted { shift: read.shift + 1, ..*read });
    let atoms = formulas.subformulas(lassos.input.root).into_iter().filter_map(|formula| {
        match formulas.node(formula) {
            Node::Atom(atom) if formulas.repeats(formula) => Some(formulas.atom(atom)),
            _ => None,
        }
    });
    atoms
        .filter(|atom| {
            !formulas.symbols.is_compound(&atom.term)
                && atom.term.summands().iter().all(is_read_ahead)
        })
        .collect()
}

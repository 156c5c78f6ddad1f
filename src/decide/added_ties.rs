//! The ties that an input adds to the bounded question's loop.
//!
//! One tie may stand for thousands of tests, of which a model breaks few. So a test is demanded
//! only once it is broken, and only for that start of the loop.

use super::problem::Input;
use crate::automaton::{Loops, Unrolling};
use crate::logic::{Atom, Bound, Circuit, Number, Relation, Tie};
use crate::search::{Budget, Lit, Stop};

/// The constraint solver is chosen to suit the circuit's bounds, and must suit the ties too.
pub(super) fn announce(input: Input<'_>, circuit: &mut Circuit) {
    for tie in input.formulas.ties(input.root) {
        for sample in tie.atoms().take(1).chain(tie.guards.iter().cloned()) {
            circuit.bound(Bound::at_most_zero(sample.term));
        }
    }
}

/// Demands a test of each tie that the model just found breaks, and says whether there is any.
pub(super) fn mend(
    input: Input<'_>,
    loops: &mut Loops<'_>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let ties = input.formulas.ties(input.root);
    if ties.is_empty() {
        return Ok(false);
    }
    budget.spend(20 * ties.len())?;
    let ends = [loops.start(), loops.starts().len()];
    let broken: Vec<(&Tie, Atom)> = {
        let values = loops.unrolling.values();
        ties.into_iter().filter_map(|tie| Some((tie, tie.broken(ends, &values)?))).collect()
    };
    let (start, unrolling) = (loops.starts()[ends[0]], &mut loops.unrolling);
    for (tie, test) in &broken {
        let mut unless = vec![!start];
        unless.extend(tie.guards.iter().map(|guard| !atom_lit(unrolling, guard, ends[1])));
        let [one, other] = ends.map(|instant| atom_lit(unrolling, test, instant));
        for same in [[!one, other], [one, !other]] {
            unrolling.reasoner.solver.add_clause(unless.iter().copied().chain(same));
        }
    }
    Ok(!broken.is_empty())
}

/// A literal that is true exactly if the atom is true at `instant`.
fn atom_lit(unrolling: &mut Unrolling<'_>, atom: &Atom, instant: usize) -> Lit {
    let mut half = |factor: i64| {
        let bound = Bound::at_most_zero(atom.term.scaled(&Number::from(factor)));
        let lit = unrolling.reasoner.demand(unrolling.placed(&bound, instant as i32));
        unrolling.reasoner.rely_on(!lit);
        lit
    };
    match atom.relation {
        Relation::Le | Relation::Gt => half(1).signed(atom.relation == Relation::Le),
        Relation::Ge | Relation::Lt => half(-1).signed(atom.relation == Relation::Ge),
        Relation::Eq | Relation::Ne => {
            let (at_most, at_least) = (half(1), half(-1));
            let solver = &mut unrolling.reasoner.solver;
            let equal = solver.new_lit();
            solver.add_clause([!equal, at_most]);
            solver.add_clause([!equal, at_least]);
            solver.add_clause([equal, !at_most, !at_least]);
            equal.signed(atom.relation == Relation::Eq)
        }
    }
}

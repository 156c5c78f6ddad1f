//! Cuts one long contradiction into short steps, by eliminating its unknowns one at a time.
//! What lies between two steps is an interpolant (McMillan, "An interpolating theorem prover").

use hashbrown::HashMap;

use crate::logic::{Bound, Number, Shifted};

/// The sum of some earlier facts, in which one unknown cancels.
pub(crate) struct Deduction {
    /// Positions among the members, followed by the conclusions so far.
    pub premises: Vec<usize>,
    pub conclusion: Bound,
}

/// Eliminates the unknowns of `members`, whose sum has none, in the order of `rank`. Each
/// conclusion goes through `weaken`, which may loosen its constant.
pub(crate) fn project<R: Ord>(
    members: &[Bound],
    rank: impl Fn(Shifted) -> R,
    weaken: impl Fn(Bound) -> Bound,
) -> Vec<Deduction> {
    let mut mentions: HashMap<Shifted, Vec<usize>> = HashMap::new();
    for (position, member) in members.iter().enumerate() {
        member.variables().for_each(|unknown| mentions.entry(unknown).or_default().push(position));
    }
    let mut unknowns: Vec<Shifted> = mentions.keys().copied().collect();
    unknowns.sort_by_key(|&unknown| (rank(unknown), unknown));

    let mut used = vec![false; members.len()];
    let mut deductions: Vec<Deduction> = Vec::new();
    for unknown in unknowns {
        let mut premises = mentions.remove(&unknown).unwrap_or_default();
        premises.retain(|&position| !std::mem::replace(&mut used[position], true));
        let fact = |&position: &usize| {
            members
                .get(position)
                .unwrap_or_else(|| &deductions[position - members.len()].conclusion)
        };
        let add = |sum: Bound, fact: Bound| Bound {
            term: sum.term.plus(&Number::ONE, &fact.term),
            strict: sum.strict || fact.strict,
        };
        if let Some(conclusion) = premises.iter().map(fact).cloned().reduce(add).map(&weaken) {
            conclusion
                .variables()
                .for_each(|unknown| mentions.entry(unknown).or_default().push(used.len()));
            used.push(false);
            deductions.push(Deduction { premises, conclusion });
        }
    }
    deductions
}

//! Circuits without temporal gates as clauses, in both directions (Tseitin's encoding).

use hashbrown::HashMap;

use super::Reasoner;
use crate::logic::{Bound, Circuit, Gate, PropId, Signal};
use crate::search::Lit;

/// The gates of one instant that have a literal so far.
#[derive(Default)]
pub(crate) struct Tseitin {
    gates: HashMap<usize, Lit>,
    /// A proposition that is not here gets a fresh literal.
    pub props: HashMap<PropId, Lit>,
}

impl Tseitin {
    /// A literal that is true exactly if `root` is, with each bound read through `place`.
    pub fn lit(
        &mut self,
        circuit: &Circuit,
        root: Signal,
        reasoner: &mut Reasoner,
        place: impl Fn(&Bound) -> Bound,
    ) -> Lit {
        let mut pending = vec![root];
        while let Some(signal) = pending.pop() {
            if self.gates.contains_key(&signal.gate()) {
                continue;
            }
            let lit = match circuit.gate(signal) {
                Gate::True => Lit::TRUE,
                Gate::Prop(prop) => {
                    *self.props.entry(*prop).or_insert_with(|| reasoner.solver.new_lit())
                }
                Gate::Bound(bound) => reasoner.exact(place(bound)),
                Gate::And(inputs) => {
                    let Some(inputs) =
                        inputs.iter().map(|&input| self.known(input)).collect::<Option<Vec<Lit>>>()
                    else {
                        pending.push(signal);
                        pending.extend(inputs);
                        continue;
                    };
                    reasoner.solver.conjunction(&inputs)
                }
                _ => unreachable!("the signal speaks of one instant"),
            };
            self.gates.insert(signal.gate(), lit);
        }
        self.gates[&root.gate()].signed(root.is_positive())
    }

    fn known(&self, signal: Signal) -> Option<Lit> {
        self.gates.get(&signal.gate()).map(|lit| lit.signed(signal.is_positive()))
    }
}

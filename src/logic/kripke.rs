//! The paper's D-Kripke structures, and the formulas that describe their runs.

use std::collections::BTreeMap;

use super::{Binary, FormulaId, Formulas, PropId, Unary};

#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The proposition that bears the state's name.
    pub name: PropId,
    /// Propositions that hold here, and in no state that does not list them.
    pub labels: Vec<PropId>,
    /// Holds whenever the run is here. It has no temporal operators outside terms.
    pub constraint: FormulaId,
}

/// A way into the state `target`, open at the instants where `guard` holds.
#[derive(Clone, Debug)]
pub(crate) struct Transition {
    /// `None` for an initial line, whose guard is read at instant 0.
    pub source: Option<usize>,
    pub target: usize,
    pub guard: FormulaId,
}

/// A structure whose formulas live in an arena of the caller's, which properties share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Kripke {
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
}

impl Kripke {
    pub fn start_and_rule(&self, formulas: &mut Formulas) -> (FormulaId, FormulaId) {
        let here: Vec<FormulaId> =
            self.states.iter().map(|state| formulas.prop(state.name)).collect();
        let never = formulas.constant(false);
        let last_instant = formulas.last_instant();
        let mut starts = Vec::new();
        let mut exits = vec![vec![last_instant]; here.len()];
        for transition in &self.transitions {
            let target = here[transition.target];
            match transition.source {
                None => starts.push(formulas.binary(Binary::And, target, transition.guard)),
                Some(source) => {
                    let arrival = formulas.unary(Unary::Next, target);
                    exits[source].push(formulas.binary(Binary::And, transition.guard, arrival));
                }
            }
        }

        let mut rules = Vec::new();
        let mut in_earlier_state = never;
        let mut holders: BTreeMap<PropId, Vec<FormulaId>> = BTreeMap::new();
        for ((state, &is_here), exits) in self.states.iter().zip(&here).zip(exits) {
            let alone = formulas.not(in_earlier_state);
            let leaves = formulas.any(exits);
            let duties = formulas.all([alone, state.constraint, leaves]);
            rules.push(formulas.binary(Binary::Implies, is_here, duties));
            in_earlier_state = formulas.binary(Binary::Or, in_earlier_state, is_here);
            for &label in &state.labels {
                holders.entry(label).or_default().push(is_here);
            }
        }
        for (label, states) in holders {
            let (label, states) = (formulas.prop(label), formulas.any(states));
            rules.push(formulas.binary(Binary::Iff, label, states));
        }
        (formulas.any(starts), formulas.all(rules))
    }
}

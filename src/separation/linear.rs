//! Past operators out, in linear size.
//!
//! Each past subformula becomes a fresh proposition, tied to its meaning by a condition on
//! instant 0 and a future-only invariant. Only the direction in which the subformula is used is
//! tied down. Every model of the result is one of the input, and every model of the input becomes
//! one of the result when the fresh propositions get the truth values of their subformulas.

use crate::logic::{Circuit, Gate, Signal};

/// The future-only form of `root`. The propositions for the past operators in `exact` are tied
/// down in both directions, whether `root` uses them or not.
pub(crate) fn remove_past(circuit: &mut Circuit, root: Signal, exact: &[Signal]) -> Signal {
    remove_past_mapping(circuit, root, exact).0
}

/// As [`remove_past`], with each fresh proposition and the past subformula that it names.
pub(super) fn remove_past_naming(
    circuit: &mut Circuit,
    root: Signal,
    exact: &[Signal],
) -> (Signal, Vec<(Signal, Signal)>) {
    let (root, images) = remove_past_mapping(circuit, root, exact);
    let is_past = |signal| matches!(circuit.gate(signal), Gate::Yesterday(_) | Gate::Since(_));
    let names = images.into_iter().zip((0..).map(Signal::of_gate));
    (root, names.filter(|&(name, signal)| name != signal && is_past(signal)).collect())
}

/// As [`remove_past`], with the image of each gate.
pub(crate) fn remove_past_mapping(
    circuit: &mut Circuit,
    root: Signal,
    exact: &[Signal],
) -> (Signal, Vec<Signal>) {
    let both_ways = exact.iter().flat_map(|&signal| [signal, !signal]);
    let occurs = circuit.occurrences(both_ways.chain([root]));
    let mut ties = Ties { circuit, initial: Vec::new(), invariants: Vec::new() };
    let mut images: Vec<Signal> = Vec::with_capacity(occurs.len() / 2);
    let image =
        |images: &[Signal], signal: Signal| images[signal.gate()].signed(signal.is_positive());
    for signal in (0..occurs.len() / 2).map(Signal::of_gate) {
        let uses = Uses { positive: occurs[signal.index()], negative: occurs[(!signal).index()] };
        let gate = ties.circuit.gate(signal);
        let unchanged = !matches!(gate, Gate::Yesterday(_) | Gate::Since(_))
            && gate.inputs().iter().all(|&input| image(&images, input) == input);
        if unchanged || !(uses.positive || uses.negative) {
            images.push(signal);
            continue;
        }
        let inputs: Vec<Signal> =
            gate.inputs().iter().map(|&input| image(&images, input)).collect();
        images.push(match gate {
            Gate::Next(_) => ties.circuit.next(inputs[0]),
            Gate::Until(_) => ties.circuit.until(inputs[0], inputs[1]),
            Gate::Yesterday(_) => ties.yesterday(inputs[0], uses),
            Gate::Since(_) => ties.since(inputs[0], inputs[1], uses),
            _ => ties.circuit.and(inputs),
        });
    }
    let Ties { circuit, mut initial, invariants } = ties;
    let invariant = circuit.and(invariants);
    initial.extend([image(&images, root), circuit.always(invariant)]);
    (circuit.and(initial), images)
}

#[derive(Clone, Copy)]
struct Uses {
    positive: bool,
    negative: bool,
}

struct Ties<'a> {
    circuit: &'a mut Circuit,
    initial: Vec<Signal>,
    invariants: Vec<Signal>,
}

impl Ties<'_> {
    /// Wherever `condition` holds, `consequence` holds one instant later.
    fn leads_to(&mut self, condition: Signal, consequence: Signal) {
        let later = self.circuit.next(consequence);
        self.invariants.push(self.circuit.or([!condition, later]));
    }

    fn yesterday(&mut self, operand: Signal, uses: Uses) -> Signal {
        let name = self.circuit.fresh_prop();
        self.initial.push(!name);
        if uses.positive {
            self.leads_to(!operand, !name);
        }
        if uses.negative {
            self.leads_to(operand, name);
        }
        name
    }

    /// The name stands for the subformula itself and not for its value one instant ago, which the
    /// bounded question does not require to repeat with the loop.
    fn since(&mut self, hold: Signal, start: Signal, uses: Uses) -> Signal {
        let name = self.circuit.fresh_prop();
        if uses.positive {
            let starts_now = self.circuit.or([!name, start]);
            self.initial.push(starts_now);
            self.leads_to(!name, starts_now);
            self.invariants.push(self.circuit.or([!name, start, hold]));
        }
        if uses.negative {
            let goes_on = self.circuit.or([!hold, name]);
            self.leads_to(name, goes_on);
            self.invariants.push(self.circuit.or([!start, name]));
        }
        name
    }
}

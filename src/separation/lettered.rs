//! The engine's future-only form of a formula whose atoms are taken as letters, as the paper does.

use hashbrown::HashMap;

use super::forms::{Converter, Form, Forms, Shape, Tense};
use super::linear::remove_past_naming;
use crate::logic::{Circuit, FormulaId, Formulas, Gate, Node, PropId, Reading, Signal, lower};

/// Proposition n of the circuit is symbol n of the alphabet. Later ones name past subformulas.
#[derive(Clone)]
pub(crate) struct Lettered {
    pub alphabet: Vec<FormulaId>,
    pub circuit: Circuit,
    pub root: Signal,
    /// Each fresh proposition, with the past subformula that it names.
    names: Vec<(Signal, Signal)>,
}

/// The future-only form as a formula.
pub(crate) struct Spelled {
    pub formula: FormulaId,
    /// Each fresh proposition, with the past subformula that it names.
    pub names: Vec<(FormulaId, FormulaId)>,
}

impl Lettered {
    /// The symbols are the propositions and atoms of `root`, but each of `units`, which have no
    /// temporal operators, counts as one symbol in place of its parts.
    pub fn new(formulas: &Formulas, root: FormulaId, units: &[FormulaId]) -> Lettered {
        let mut is_symbol = vec![false; formulas.len()];
        units.iter().for_each(|unit| is_symbol[unit.index()] = true);
        let subformulas = formulas.subformulas(root);
        let mut is_used = vec![false; formulas.len()];
        is_used[root.index()] = true;
        for &part in subformulas.iter().rev() {
            is_symbol[part.index()] |= matches!(formulas.node(part), Node::Prop(_) | Node::Atom(_));
            if is_used[part.index()] && !is_symbol[part.index()] {
                formulas.node(part).operands().for_each(|operand| is_used[operand.index()] = true);
            }
        }

        let (mut lettered, mut alphabet) = (Formulas::default(), Vec::new());
        let mut copies = HashMap::new();
        for part in subformulas.into_iter().filter(|part| is_used[part.index()]) {
            let node = match formulas.node(part) {
                _ if is_symbol[part.index()] => {
                    lettered.symbols.prop(&alphabet.len().to_string());
                    alphabet.push(part);
                    Node::Prop(PropId(alphabet.len() as u32 - 1))
                }
                Node::Unary(operator, operand) => Node::Unary(operator, copies[&operand]),
                Node::Binary(operator, left, right) => {
                    Node::Binary(operator, copies[&left], copies[&right])
                }
                constant => constant,
            };
            copies.insert(part, lettered.add(node));
        }
        let mut circuit = Circuit::new(&lettered.symbols);
        let (with_past, _) = lower(&lettered, copies[&root], Reading::Infinite, &mut circuit);
        let (root, names) = remove_past_naming(&mut circuit, with_past, &[]);
        Lettered { alphabet, circuit, root, names }
    }

    /// Writes the form into the arena that the alphabet is from.
    pub fn spell(&self, formulas: &mut Formulas) -> Spelled {
        let mut forms = Forms::new();
        let by_gate = self.forms_by_gate(formulas, &mut forms);
        let form = |signal: Signal| by_gate[signal.gate()].negated_if(!signal.is_positive());
        let mut converter = Converter::new(formulas);
        let shown = self.names.iter().flat_map(|&(name, past)| [name, past]).chain([self.root]);
        let occurs = self.circuit.occurrences(shown);
        // Operands first, so that writing never has far to recurse.
        let signals = (0..self.circuit.gate_count())
            .map(Signal::of_gate)
            .flat_map(|signal| [signal, !signal]);
        for signal in signals.filter(|signal| occurs[signal.index()]) {
            converter.write(&forms, form(signal));
        }
        let mut write = |signal| converter.write(&forms, form(signal));
        let names = self.names.iter().map(|&(name, past)| (write(name), write(past))).collect();
        let nested = write(self.root);
        Spelled { formula: formulas.all(formulas.conjuncts(nested)), names }
    }

    fn forms_by_gate(&self, formulas: &mut Formulas, forms: &mut Forms) -> Vec<Form> {
        let mut by_gate: Vec<Form> = Vec::new();
        let mut numbers = 1..;
        for gate in
            (0..self.circuit.gate_count()).map(|gate| self.circuit.gate(Signal::of_gate(gate)))
        {
            let form = |input: &Signal| by_gate[input.gate()].negated_if(!input.is_positive());
            let mut inputs: Vec<Form> = gate.inputs().iter().map(form).collect();
            by_gate.push(forms.add(match gate {
                Gate::Prop(prop) => {
                    let symbol = self.alphabet.get(prop.index()).copied();
                    Shape::Letter(
                        symbol.unwrap_or_else(|| formulas.fresh_prop("past", &mut numbers)),
                    )
                }
                Gate::And(_) => {
                    inputs.sort_unstable();
                    Shape::And(inputs)
                }
                Gate::Next(_) => Shape::Step(Tense::Future, inputs[0]),
                Gate::Yesterday(_) => Shape::Step(Tense::Past, inputs[0]),
                Gate::Until(_) => Shape::Until(Tense::Future, inputs[0], inputs[1]),
                Gate::Since(_) => Shape::Until(Tense::Past, inputs[0], inputs[1]),
                Gate::True => Shape::True,
                Gate::Bound(_) => unreachable!("atoms were replaced by propositions"),
            }));
        }
        by_gate
    }
}

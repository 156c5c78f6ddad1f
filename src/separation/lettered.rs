//! The engine's future-only form of a formula whose atoms are taken as letters, as the paper does.

use hashbrown::HashMap;

use super::forms::{Converter, Form, Forms, Shape, Tense};
use super::linear::remove_past_naming;
use crate::logic::{Circuit, FormulaId, Formulas, Gate, Node, Reading, Signal, lower};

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
        let alphabet = alphabet(formulas, root, units);
        let (lettered, root) =
            substitute(formulas, root, &alphabet, (0..).map(|number: usize| number.to_string()));
        let mut circuit = Circuit::new(&lettered.symbols);
        let (with_past, _) = lower(&lettered, root, Reading::Infinite, &mut circuit);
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

/// The outermost symbols of `root`, the propositions first.
fn alphabet(formulas: &Formulas, root: FormulaId, units: &[FormulaId]) -> Vec<FormulaId> {
    let (mut is_unit, mut is_used) = (vec![false; formulas.len()], vec![false; formulas.len()]);
    units.iter().for_each(|unit| is_unit[unit.index()] = true);
    is_used[root.index()] = true;
    let mut alphabet = Vec::new();
    for part in formulas.subformulas(root).into_iter().rev() {
        match formulas.node(part) {
            _ if !is_used[part.index()] => {}
            Node::Prop(_) | Node::Atom(_) => alphabet.push(part),
            _ if is_unit[part.index()] => alphabet.push(part),
            node => node.operands().for_each(|operand| is_used[operand.index()] = true),
        }
    }
    alphabet.sort_by_key(|&symbol| (!matches!(formulas.node(symbol), Node::Prop(_)), symbol));
    alphabet
}

/// `root` in an arena of its own, where each symbol is the proposition with the next of `names`.
pub(crate) fn substitute(
    formulas: &Formulas,
    root: FormulaId,
    alphabet: &[FormulaId],
    names: impl IntoIterator<Item = String>,
) -> (Formulas, FormulaId) {
    let (mut lettered, mut copies) = (Formulas::default(), HashMap::new());
    for (&symbol, name) in alphabet.iter().zip(names) {
        copies.extend(lettered.symbols.prop(&name).map(|prop| (symbol, lettered.prop(prop))));
    }
    for part in formulas.subformulas(root) {
        let copy = |operand| copies.get(&operand).copied();
        // The parts of a unit have no copies, and need none.
        let node = match formulas.node(part) {
            Node::Unary(operator, operand) => {
                copy(operand).map(|operand| Node::Unary(operator, operand))
            }
            Node::Binary(operator, left, right) => {
                copy(left).zip(copy(right)).map(|(left, right)| Node::Binary(operator, left, right))
            }
            Node::Window(tense, window, hold, goal) => {
                copy(hold).zip(copy(goal)).map(|(hold, goal)| {
                    let copied = lettered.within(tense, formulas.window(window), hold, goal);
                    lettered.node(copied)
                })
            }
            Node::Constant(value) => Some(Node::Constant(value)),
            Node::Prop(_) | Node::Atom(_) => None,
        };
        if let Some(node) = node {
            copies.entry(part).or_insert_with(|| lettered.add(node));
        }
    }
    (lettered, copies[&root])
}

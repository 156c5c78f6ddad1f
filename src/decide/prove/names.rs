//! The engine's gates and literals as formulas, with the lemmas that tie them to the input.

use hashbrown::{HashMap, HashSet};

use crate::automaton::{Role, Step};
use crate::logic::{Binary, Bound, FormulaId, Gate, Node, Relation, Signal, Unary};
use crate::proof::{self, Claim, Derivation, Gist, Lemma, Normal, Rule};
use crate::search::Lit;

/// Writes the steps of one proof.
pub(super) struct Author<'a> {
    pub normal: Normal,
    pub step: &'a Step,
    /// By gate.
    formulas: HashMap<usize, FormulaId>,
    steps: Vec<proof::Step>,
}

impl<'a> Author<'a> {
    pub fn new(normal: Normal, step: &'a Step) -> Author<'a> {
        Author { normal, step, formulas: HashMap::new(), steps: Vec::new() }
    }

    /// Lets each temporal gate be the subformula that it came from, so that the checker knows its
    /// expansion. `signals` is by formula, and `images` by gate gives what removing the past left.
    pub fn name_subformulas(&mut self, signals: &[Signal], images: &[Signal]) {
        let (circuit, root) = (&self.step.circuit, self.normal.root);
        let image = |signal: Signal| images[signal.gate()].signed(signal.is_positive());
        for formula in self.normal.formulas.subformulas(root) {
            let (node, signal) = (self.normal.formulas.node(formula), signals[formula.index()]);
            if !node.is_future() && !node.is_past() {
                continue;
            }
            let is_operator = matches!(
                circuit.gate(signal),
                Gate::Next(_) | Gate::Until(_) | Gate::Yesterday(_) | Gate::Since(_)
            );
            if is_operator && !self.formulas.contains_key(&image(signal).gate()) {
                let positive = self.signed(formula, image(signal).is_positive());
                self.formulas.insert(image(signal).gate(), positive);
            }
            let twin = self.formula(image(signal));
            if twin != formula {
                self.equate(formula, twin);
            }
        }
        self.keep_invariants(image(signals[root.index()]));
        for bound in &self.step.implied {
            let holds = self.bound(bound);
            self.consequence(holds, None);
        }
    }

    /// Two subformulas became one gate, or one of them a simpler one.
    fn equate(&mut self, formula: FormulaId, twin: FormulaId) {
        let same = self.normal.formulas.binary(Binary::Iff, formula, twin);
        if self.normal.formulas.node(formula).is_past() {
            return self.induction(1, vec![Lemma { formula: same, gist: None }]);
        }
        for (one, other) in [(formula, twin), (twin, formula)] {
            let is_until = |formula| {
                matches!(self.normal.formulas.node(formula), Node::Binary(Binary::Until, ..))
            };
            if is_until(formula) && is_until(one) {
                let differs = [one, self.normal.not(other)];
                let region = self.normal.and(differs);
                self.push(Rule::Avoid { region, eventuality: one, gist: None });
            }
        }
        self.consequence(same, None);
    }

    /// The `G` formulas that the step relation takes to hold everywhere do so by induction.
    fn keep_invariants(&mut self, root: Signal) {
        let (circuit, mut pending, mut seen) = (&self.step.circuit, vec![root], HashSet::new());
        let mut lemmas = Vec::new();
        while let Some(signal) = pending.pop() {
            if !seen.insert(signal) {
                continue;
            } else if let Some(body) = circuit.as_always(signal) {
                lemmas.push(Lemma { formula: self.formula(signal), gist: None });
                pending.push(body);
            }
            pending.extend(circuit.as_and(signal).unwrap_or_default());
        }
        self.induction(1, lemmas);
    }

    pub fn formula(&mut self, root: Signal) -> FormulaId {
        let (circuit, mut pending) = (&self.step.circuit, vec![root]);
        while let Some(signal) = pending.pop() {
            let gate = circuit.gate(signal);
            if self.formulas.contains_key(&signal.gate()) {
                continue;
            } else if gate.inputs().iter().any(|input| !self.formulas.contains_key(&input.gate())) {
                pending.push(signal);
                pending.extend(gate.inputs());
                continue;
            }
            let inputs: Vec<FormulaId> = gate
                .inputs()
                .iter()
                .map(|&input| self.signed(self.formulas[&input.gate()], input.is_positive()))
                .collect();
            let formula = match gate {
                Gate::True | Gate::And(_) => self.normal.and(inputs),
                Gate::Prop(prop) => self.normal.formulas.prop(*prop),
                Gate::Bound(bound) => self.bound(bound),
                Gate::Next(_) => self.normal.formulas.unary(Unary::Next, inputs[0]),
                Gate::Yesterday(_) => self.normal.formulas.unary(Unary::Yesterday, inputs[0]),
                Gate::Until(_) => self.normal.formulas.binary(Binary::Until, inputs[0], inputs[1]),
                Gate::Since(_) => self.normal.formulas.binary(Binary::Since, inputs[0], inputs[1]),
            };
            self.formulas.insert(signal.gate(), formula);
        }
        self.signed(self.formulas[&root.gate()], root.is_positive())
    }

    /// What a literal of the step relation is on the truthful run.
    pub fn truth(&mut self, lit: Lit) -> FormulaId {
        let positive = match *self.step.role(lit) {
            Role::Next(number) => {
                let obligation = self.formula(self.step.obligations[number].signal);
                self.normal.formulas.unary(Unary::Next, obligation)
            }
            Role::Pending(number) => {
                let until = self.step.eventualities[number];
                let waits =
                    [self.formula(until), self.formula(!self.step.circuit.gate(until).inputs()[1])];
                self.normal.and(waits)
            }
            _ => self.formula(self.step.meanings[lit.var().index()]),
        };
        self.signed(positive, lit.is_positive())
    }

    /// The eventuality of this number, and what it waits for.
    pub fn eventuality(&mut self, number: usize) -> [FormulaId; 2] {
        let until = self.step.eventualities[number];
        [until, self.step.circuit.gate(until).inputs()[1]].map(|signal| self.formula(signal))
    }

    pub fn bound(&mut self, bound: &Bound) -> FormulaId {
        match (
            bound.term.summands().first().is_some_and(|(_, factor)| factor.is_negative()),
            bound.strict,
        ) {
            (false, strict) => self
                .normal
                .atom(bound.term.clone(), if strict { Relation::Lt } else { Relation::Le }),
            (true, strict) => self
                .normal
                .atom(bound.negated().term, if strict { Relation::Gt } else { Relation::Ge }),
        }
    }

    pub fn signed(&mut self, formula: FormulaId, sign: bool) -> FormulaId {
        if sign { formula } else { self.normal.not(formula) }
    }

    pub fn implies(&mut self, condition: FormulaId, consequence: FormulaId) -> FormulaId {
        match self.normal.formulas.node(condition) {
            Node::Constant(true) => consequence,
            _ => self.normal.formulas.binary(Binary::Implies, condition, consequence),
        }
    }

    pub fn consequence(&mut self, formula: FormulaId, gist: Option<Gist>) {
        self.push(Rule::Consequence(Lemma { formula, gist }));
    }

    pub fn induction(&mut self, depth: usize, lemmas: Vec<Lemma>) {
        if !lemmas.is_empty() {
            self.push(Rule::Induction { depth, lemmas });
        }
    }

    pub fn push(&mut self, rule: Rule) {
        self.steps.push(proof::Step { line: 0, rule });
    }

    pub fn conclude(mut self, claim: Claim, width: usize) -> Derivation {
        self.push(Rule::Conclude(width));
        Derivation { claim, normal: self.normal, steps: self.steps }
    }
}

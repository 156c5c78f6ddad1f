//! What symbols mean: their truth given values, and whether claims about them can hold together.

use crate::constraints::Reasoner;
use crate::logic::{
    Circuit, FormulaId, Formulas, Gate, Node, Number, PropId, Reading, Shifted, Signal, lower,
};
use crate::search::{Budget, Lit, Query, Stop};

/// Shrinking a conflict takes one search for each member, so longer ones are left as found.
const LONGEST_SHRUNK: usize = 200;

/// That a symbol has a truth value at an instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Claim {
    pub instant: usize,
    pub symbol: usize,
    pub holds: bool,
}

/// Symbols, which are formulas without temporal operators, in the engine's terms.
pub(crate) struct Meanings {
    circuit: Circuit,
    signals: Vec<Signal>,
    reasoner: Reasoner,
    /// By instant, then by gate.
    lits: Vec<Vec<Lit>>,
}

impl Meanings {
    pub fn new(formulas: &Formulas, symbols: &[FormulaId]) -> Meanings {
        let mut circuit = Circuit::new(&formulas.symbols);
        // Lowering passes over the whole arena, which thousands of plain symbols cannot afford.
        let signal = |&symbol: &FormulaId| match formulas.node(symbol) {
            Node::Prop(prop) => circuit.prop(prop),
            Node::Atom(atom) => circuit.comparison(formulas.atom(atom)),
            _ => lower(formulas, symbol, Reading::Infinite, &mut circuit).0,
        };
        let signals = symbols.iter().map(signal).collect();
        let reasoner = Reasoner::for_bounds(circuit.bounds(), circuit.domains());
        Meanings { circuit, signals, reasoner, lits: Vec::new() }
    }

    /// The truth of every symbol at an instant that has these propositions and values.
    pub fn letter(
        &self,
        holds: impl Fn(PropId) -> bool,
        value: impl Fn(Shifted) -> Number,
    ) -> Vec<bool> {
        let truth = |truths: &[bool], signal: Signal| truths[signal.gate()] == signal.is_positive();
        let mut truths = Vec::new();
        for gate in 0..self.circuit.gate_count() {
            truths.push(match self.circuit.gate(Signal::of_gate(gate)) {
                Gate::Prop(prop) => holds(*prop),
                Gate::Bound(bound) => bound.holds(&value),
                gate => gate.inputs().iter().all(|&input| truth(&truths, input)),
            });
        }
        self.signals.iter().map(|&signal| truth(&truths, signal)).collect()
    }

    /// Some of `claims`, which are in order of time, that no values satisfy together, if there are such.
    pub fn conflict(
        &mut self,
        claims: &[Claim],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Claim>>, Stop> {
        let Some(mut conflict) = self.core(claims, budget)? else { return Ok(None) };
        if conflict.len() <= LONGEST_SHRUNK {
            for claim in conflict.clone().into_iter().rev() {
                let others: Vec<Claim> =
                    conflict.iter().copied().filter(|&other| other != claim).collect();
                conflict = self.core(&others, budget)?.unwrap_or(conflict);
            }
        }
        Ok(Some(conflict))
    }

    fn core(&mut self, claims: &[Claim], budget: &mut Budget) -> Result<Option<Vec<Claim>>, Stop> {
        while claims.last().is_some_and(|claim| claim.instant >= self.lits.len()) {
            self.add_instant();
            self.reasoner.solver.settle(budget)?;
        }
        let lit = |claim: &Claim| {
            lit_of(&self.lits[claim.instant], self.signals[claim.symbol].signed(claim.holds))
        };
        let assumed: Vec<Lit> = claims.iter().map(lit).collect();
        if self.reasoner.solver.solve(Query { assumed: &assumed, ..Query::default() }, budget)? {
            return Ok(None);
        }
        let mut failed = self.reasoner.solver.failed_assumptions().to_vec();
        failed.sort_unstable();
        Ok(Some(
            claims
                .iter()
                .copied()
                .filter(|claim| failed.binary_search(&lit(claim)).is_ok())
                .collect(),
        ))
    }

    fn add_instant(&mut self) {
        let (reasoner, instant) = (&mut self.reasoner, self.lits.len() as i32);
        let mut lits = vec![Lit::TRUE];
        for gate in
            (1..self.circuit.gate_count()).map(|gate| self.circuit.gate(Signal::of_gate(gate)))
        {
            let lit = match gate {
                Gate::Bound(bound) => {
                    let lit = reasoner.demand(bound.shifted(instant));
                    reasoner.rely_on(!lit);
                    lit
                }
                _ => reasoner.solver.new_lit(),
            };
            if let Gate::And(inputs) = gate {
                inputs
                    .iter()
                    .for_each(|&input| reasoner.solver.add_clause([!lit, lit_of(&lits, input)]));
                reasoner
                    .solver
                    .add_clause(inputs.iter().map(|&input| !lit_of(&lits, input)).chain([lit]));
            }
            lits.push(lit);
        }
        self.lits.push(lits);
    }

    /// A part of a cube that no values satisfy, if it has one.
    pub(super) fn refute(
        &mut self,
        cube: &[(usize, bool)],
        budget: &mut Budget,
    ) -> Result<Option<super::Cube>, Stop> {
        let is_constant = |signal: &Signal| signal.gate() == Signal::TRUE.gate();
        if self.circuit.domains().is_empty() && !self.signals.iter().any(is_constant) {
            return Ok(None);
        }
        let claims: Vec<Claim> =
            cube.iter().map(|&(symbol, holds)| Claim { instant: 0, symbol, holds }).collect();
        let conflict = self.conflict(&claims, budget)?;
        Ok(conflict.map(|claims| claims.iter().map(|claim| (claim.symbol, claim.holds)).collect()))
    }
}

fn lit_of(lits: &[Lit], signal: Signal) -> Lit {
    lits[signal.gate()].signed(signal.is_positive())
}

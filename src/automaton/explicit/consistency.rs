//! Whether claims about symbols can hold together.

use crate::constraints::{Reasoner, Tseitin};
use crate::logic::{Circuit, FormulaId, Formulas, Node, Reading, Signal, lower};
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
    /// What holds at every instant.
    side_conditions: Signal,
    /// By instant, then by symbol.
    lits: Vec<Vec<Lit>>,
}

impl Meanings {
    pub fn new(formulas: &Formulas, symbols: &[FormulaId]) -> Meanings {
        let mut circuit = Circuit::new(&formulas.symbols);
        // Lowering passes over the whole arena, which thousands of plain symbols cannot afford.
        let signal = |&symbol: &FormulaId| match formulas.node(symbol) {
            Node::Prop(prop) => circuit.prop(prop),
            Node::Atom(atom) => circuit.comparison(formulas, formulas.atom(atom)),
            _ => lower(formulas, symbol, Reading::Infinite, &mut circuit).0,
        };
        let signals = symbols.iter().map(signal).collect();
        let side_conditions = circuit.side_conditions();
        let reasoner = Reasoner::for_bounds(circuit.bounds(), circuit.domains());
        Meanings { circuit, signals, reasoner, side_conditions, lits: Vec::new() }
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
        let lit = |claim: &Claim| self.lits[claim.instant][claim.symbol].signed(claim.holds);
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
        let (mut gates, instant) = (Tseitin::default(), self.lits.len() as i32);
        let mut lit = |signal: Signal| {
            gates.lit(&self.circuit, signal, &mut self.reasoner, |bound| bound.shifted(instant))
        };
        self.lits.push(self.signals.iter().map(|&signal| lit(signal)).collect());
        let side_conditions = lit(self.side_conditions);
        self.reasoner.solver.add_clause([side_conditions]);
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

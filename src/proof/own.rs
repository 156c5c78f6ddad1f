//! The queries of a script, answered by our own clause learning and arithmetic.

use super::Doubt;
use super::script::{self, Item, Script, Unknown};
use crate::constraints::Reasoner;
use crate::logic::{Number, Shifted};
use crate::search::{Budget, Lit, Query, Stop};

/// A solver that gets each unknown of a script when that is first used.
pub(super) struct Loaded<'a> {
    script: &'a Script,
    pub reasoner: Reasoner,
    lits: Vec<Option<Lit>>,
}

impl<'a> Loaded<'a> {
    pub fn new(script: &'a Script) -> Loaded<'a> {
        let bounds: Vec<_> = script
            .booleans
            .iter()
            .flatten()
            .map(|bound| bound.clone().reduced(|_| false))
            .collect();
        let mut lits = vec![None; script.booleans.len() + 1];
        lits[0] = Some(Lit::TRUE);
        Loaded { script, reasoner: Reasoner::for_bounds(bounds.iter(), &script.domains), lits }
    }

    pub fn lit(&mut self, lit: script::Lit) -> Lit {
        let make = || match &self.script.booleans[lit.unknown as usize - 1] {
            Some(bound) => self.reasoner.exact(bound.clone()),
            None => self.reasoner.solver.new_lit(),
        };
        self.lits[lit.unknown as usize].get_or_insert_with(make).signed(lit.sign)
    }

    pub fn lits(&mut self, lits: &[script::Lit]) -> Vec<Lit> {
        lits.iter().map(|&lit| self.lit(lit)).collect()
    }

    pub fn add_clause(&mut self, lits: Vec<Lit>, budget: &mut Budget) -> Result<(), Stop> {
        self.reasoner.solver.add_clause(lits);
        self.reasoner.solver.settle(budget)
    }

    pub fn has_model(&mut self, assumed: &[Lit], budget: &mut Budget) -> Result<bool, Stop> {
        budget.spend(20 + assumed.len() / 4)?;
        self.reasoner.solver.solve(Query { assumed, ..Query::default() }, budget)
    }
}

pub(super) fn answer(script: &Script, budget: &mut Budget) -> Result<(), Doubt> {
    let mut loaded = Loaded::new(script);
    for item in &script.items {
        let clause = match item {
            Item::Clause(lits) => loaded.lits(lits),
            Item::Lemma(_, lit) => vec![loaded.lit(*lit)],
            Item::Query(query) => {
                let assumed = loaded.lits(&script.assumptions(query));
                if !loaded.has_model(&assumed, budget)? {
                    continue;
                }
                let values = loaded.reasoner.values();
                let value = |name: &script::Name| match name.unknown {
                    Unknown::Value(var) => values.of(Shifted { var, shift: 0 }),
                    Unknown::Truth(lit) => {
                        let holds = loaded.lits[lit.unknown as usize]
                            .is_some_and(|lit| loaded.reasoner.solver.holds(lit));
                        Number::from(i64::from(holds))
                    }
                };
                return Err(script.rejection(query, script.shown(query).into_iter().map(value)));
            }
        };
        loaded.add_clause(clause, budget)?;
    }
    Ok(())
}

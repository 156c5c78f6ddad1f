//! Drops the lemmas that the conclusion does not need. Queries are answered from the last to the
//! first, each lemma behind a switch, and a query's core says which earlier ones it needs.

use std::collections::{BTreeMap, BTreeSet};

use super::own::Loaded;
use super::rules::{self, INPUT};
use super::script::{Item, Query, Unit};
use super::{Derivation, Doubt, Rule};
use crate::search::{Budget, Lit};

/// Fails if a step that is needed does not hold.
pub(crate) fn trim(derivation: &mut Derivation, budget: &mut Budget) -> Result<(), Doubt> {
    let needed = needed(derivation, budget)?;
    let (mut position, mut width) = (0, 2);
    let last_widened = needed.last().map_or(0, |(step, _)| *step);
    derivation.steps.retain_mut(|step| {
        position += 1;
        let mut numbers = 0..;
        let mut is_needed =
            || numbers.next().is_some_and(|number| needed.contains(&(position - 1, number)));
        match &mut step.rule {
            Rule::Instants(wanted) => {
                position <= last_widened && *wanted > std::mem::replace(&mut width, *wanted)
            }
            Rule::Induction { lemmas, .. } => {
                lemmas.retain(|_| is_needed());
                !lemmas.is_empty()
            }
            Rule::Registers(registers) => {
                registers.retain(|_| is_needed());
                !registers.is_empty()
            }
            _ => is_needed(),
        }
    });
    Ok(())
}

fn needed(derivation: &Derivation, budget: &mut Budget) -> Result<BTreeSet<Unit>, Doubt> {
    let script = rules::script(derivation, budget)?;
    let mut loaded = Loaded::new(&script);
    let (mut switches, mut queries) =
        (BTreeMap::<Unit, Lit>::new(), BTreeMap::<Unit, Vec<&Query>>::new());
    for item in &script.items {
        let clause = match item {
            Item::Clause(lits) => loaded.lits(lits),
            Item::Lemma(INPUT, lit) => vec![loaded.lit(*lit)],
            Item::Lemma(unit, lit) => vec![
                !*switches.entry(*unit).or_insert_with(|| loaded.reasoner.solver.new_passive_lit()),
                loaded.lit(*lit),
            ],
            Item::Query(query) => {
                queries.entry(query.unit).or_default().push(query);
                continue;
            }
        };
        loaded.add_clause(clause, budget)?;
    }
    let mut open = BTreeSet::from_iter(queries.keys().last().copied());
    let mut needed = open.clone();
    while let Some(unit) = open.pop_last() {
        let earlier: Vec<(Unit, Lit)> =
            switches.range(..(unit.0, 0)).map(|(&unit, &switch)| (unit, switch)).collect();
        for query in queries.get(&unit).into_iter().flatten() {
            let hypotheses =
                query.hypothesis.iter().flat_map(|&number| &script.hypotheses[number].1);
            let mut premises = earlier.clone();
            premises.extend(hypotheses.map(|&(unit, lit)| (unit, loaded.lit(lit))));
            let mut assumed: Vec<Lit> = premises.iter().map(|(_, lit)| *lit).collect();
            assumed.extend(loaded.lits(&query.assumed));
            if loaded.has_model(&assumed, budget)? {
                return Err(Doubt::Rejected {
                    line: unit.0 + 1,
                    cause: query.failure.to_owned(),
                    assignment: Vec::new(),
                });
            }
            let failed: BTreeSet<Lit> =
                loaded.reasoner.solver.failed_assumptions().iter().copied().collect();
            let used =
                premises.into_iter().filter(|(_, lit)| failed.contains(lit)).map(|(unit, _)| unit);
            open.extend(used.filter(|&unit| needed.insert(unit)));
        }
    }
    Ok(needed)
}

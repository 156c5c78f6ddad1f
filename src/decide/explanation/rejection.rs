//! Why a path has no values: the constraints on it that conflict, and how they add up to nonsense.

use std::collections::{BTreeMap, BTreeSet};

use super::Evidence;
use crate::automaton::explicit::{Claim, Meanings};
use crate::constraints::refute;
use crate::logic::{
    Binary, Bound, Domain, FormulaId, Formulas, Node, Number, Relation, Term, Unary,
};
use crate::search::{Budget, Stop};

/// That an atom, or a choice between atoms, has a truth value at an instant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Demand {
    pub instant: usize,
    pub formula: FormulaId,
    pub holds: bool,
}

pub(crate) struct Rejection {
    /// In order of time.
    pub conflict: Vec<Demand>,
    /// `None` if the argument needs cases or divisibility.
    pub sum: Option<Sum>,
}

/// Inequalities that add up to `total`, which has no variables and is false.
pub(crate) struct Sum {
    pub summands: Vec<Summand>,
    pub total: Bound,
}

pub(crate) struct Summand {
    pub demand: Demand,
    /// Its shifts are instants.
    pub bound: Bound,
    pub factor: Number,
}

impl Sum {
    /// Whether the inequalities are the edges of one cycle in the constraint graph.
    pub fn is_cycle(&self) -> bool {
        let is_difference = |bound: &Bound| match bound.term.summands() {
            [_] => true,
            [(_, one), (_, other)] => (one + other).is_zero(),
            _ => false,
        };
        self.summands
            .iter()
            .all(|summand| summand.factor == Number::ONE && is_difference(&summand.bound))
    }
}

/// What the path asks of values at an instant, with conjunctions taken apart.
pub(crate) fn demands(
    formulas: &Formulas,
    evidence: &Evidence,
    instant: usize,
) -> BTreeSet<Demand> {
    let needed = evidence.needed(instant).into_iter();
    let mut pending: Vec<_> =
        needed.map(|(symbol, holds)| (evidence.lettered.alphabet[symbol], holds)).collect();
    let (mut seen, mut found) = (BTreeSet::new(), BTreeSet::new());
    while let Some((formula, holds)) = pending.pop() {
        match (formulas.node(formula), holds) {
            _ if !seen.insert((formula, holds)) => {}
            (Node::Prop(_), _) => {}
            (Node::Unary(Unary::Not, operand), _) => pending.push((operand, !holds)),
            (Node::Binary(Binary::And, left, right), true)
            | (Node::Binary(Binary::Or, left, right), false) => {
                pending.extend([(left, holds), (right, holds)]);
            }
            _ => _ = found.insert(Demand { instant, formula, holds }),
        }
    }
    found
}

/// The conflict among the path's demands up to the instant `last`.
pub(super) fn reject(
    formulas: &Formulas,
    evidence: &Evidence,
    last: usize,
    budget: &mut Budget,
) -> Result<Option<Rejection>, Stop> {
    let (mut symbols, mut numbers, mut claims) = (Vec::new(), BTreeMap::new(), Vec::new());
    for Demand { instant, formula, holds } in
        (0..=last).flat_map(|instant| demands(formulas, evidence, instant))
    {
        let symbol = *numbers.entry(formula).or_insert_with(|| {
            symbols.push(formula);
            symbols.len() - 1
        });
        claims.push(Claim { instant, symbol, holds });
        budget.spend(10)?;
    }
    let Some(conflict) = Meanings::new(formulas, &symbols).conflict(&claims, budget)? else {
        return Ok(None);
    };
    let demand =
        |Claim { instant, symbol, holds }| Demand { instant, formula: symbols[symbol], holds };
    let mut conflict: Vec<Demand> = conflict.into_iter().map(demand).collect();
    let sum = add_up(formulas, &conflict, budget)?;
    if let Some(sum) = &sum {
        conflict = sum.summands.iter().map(|summand| summand.demand).collect();
    }
    Ok(Some(Rejection { conflict, sum }))
}

fn add_up(
    formulas: &Formulas,
    conflict: &[Demand],
    budget: &mut Budget,
) -> Result<Option<Sum>, Stop> {
    let domains = formulas.symbols.domains();
    let stated = conflict.iter().flat_map(|&demand| {
        let reduced = inequalities(formulas, demand)
            .into_iter()
            .map(|bound| bound.reduced(|var| domains[var.index()] == Domain::Int));
        reduced.filter(|bound| bound.variables().next().is_some()).map(move |bound| (demand, bound))
    });
    let (demands, bounds): (Vec<Demand>, Vec<Bound>) = stated.unzip();
    let Some(refutation) = refute(&bounds, &domains, budget)? else { return Ok(None) };
    let Some(factors) = refutation.multipliers else { return Ok(None) };
    let unit = factors.iter().fold(Number::ZERO, |unit, factor| unit.gcd(factor));
    let summand = |(&member, factor): (&usize, &Number)| Summand {
        demand: demands[member],
        bound: bounds[member].clone(),
        factor: factor / &unit,
    };
    let mut summands: Vec<Summand> = refutation.members.iter().zip(&factors).map(summand).collect();
    summands.sort_by_key(|summand| summand.demand);

    let scaled: Vec<Term> =
        summands.iter().map(|summand| summand.bound.term.scaled(&summand.factor)).collect();
    let constant = scaled.iter().fold(Number::ZERO, |sum, term| sum + term.constant());
    let term = Term::new(scaled.iter().flat_map(Term::summands).cloned().collect(), constant);
    let total = Bound { term, strict: summands.iter().any(|summand| summand.bound.strict) };
    let is_absurd = total.variables().next().is_none() && !total.holds(|_| Number::ZERO);
    Ok(is_absurd.then_some(Sum { summands, total }))
}

/// The inequalities that a demand implies outright.
fn inequalities(formulas: &Formulas, demand: Demand) -> Vec<Bound> {
    let Node::Atom(atom) = formulas.node(demand.formula) else { return Vec::new() };
    let atom = formulas.atom(atom);
    if formulas.symbols.is_compound(&atom.term) || formulas.symbols.is_symbolic(&atom.term) {
        return Vec::new();
    }
    let term = atom.term.shifted(demand.instant as i32);
    let (at_most, below) = (Bound::at_most_zero(term.clone()), Bound::below_zero(term));
    match (atom.relation, demand.holds) {
        (Relation::Le, true) | (Relation::Gt, false) => vec![at_most],
        (Relation::Lt, true) | (Relation::Ge, false) => vec![below],
        (Relation::Gt, true) | (Relation::Le, false) => vec![at_most.negated()],
        (Relation::Ge, true) | (Relation::Lt, false) => vec![below.negated()],
        (Relation::Eq, true) | (Relation::Ne, false) => vec![at_most, below.negated()],
        (Relation::Ne, true) | (Relation::Eq, false) => Vec::new(),
    }
}

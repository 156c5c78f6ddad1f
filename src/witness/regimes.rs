//! Atoms with compound terms, at one position of a loop, over all rounds.
//!
//! While every condition keeps its truth, each term follows the trace's recurrence, and so is known
//! by its first few values. Such a stretch of rounds is a regime, and ends where some atom changes.

use hashbrown::HashMap;

use super::access::Continuation;
use super::error::{Result, Watch};
use super::recurrence::Recurrence;
use crate::logic::{FormulaId, Formulas, Node, Number, Part, PropId, Rule, Term, VarId};

/// The first values of a sequence, as if its regime had begun at round 0.
type Sequence = Vec<Number>;

pub(super) enum Changes {
    /// Each formula that takes another truth value, with the round at which it does, in order.
    Found(Vec<(FormulaId, Number)>),
    /// A remainder differs between rounds. With an even drift, it repeats after this many.
    RemainderCycles(Number),
}

pub(super) fn changes(
    formulas: &Formulas,
    parts: &[Part],
    holds: impl Fn(PropId) -> bool,
    (trace, instant): (&mut Continuation<'_>, usize),
    ascending: &mut Recurrence,
    watch: &mut Watch,
) -> Result<Changes> {
    let (mut found, mut truths) = (Vec::new(), HashMap::<FormulaId, bool>::new());
    let (mut next, order) = (Some(Number::ZERO), ascending.order());
    while let Some(round) = next.take() {
        let mut compounds: HashMap<VarId, Sequence> = HashMap::new();
        for &part in parts {
            watch.spend(256)?;
            let mut sequence = |term: &Term| -> Result<Sequence> {
                let mut sums = vec![term.constant().clone(); order];
                for (read, factor) in term.summands() {
                    for (round, sum) in sums.iter_mut().enumerate() {
                        let at = (instant + round * trace.period) as i64 + i64::from(read.shift);
                        *sum += &(factor
                            * match compounds.get(&read.var) {
                                Some(values) => values[round].clone(),
                                None => trace.value(formulas.symbols.var_name(read.var), at)?,
                            });
                    }
                }
                Ok(sums)
            };
            match part {
                Part::Formula(formula) => {
                    let truth = match formulas.node(formula) {
                        Node::Prop(prop) => holds(prop),
                        Node::Atom(atom) => {
                            let atom = formulas.atom(atom);
                            let values = sequence(&atom.term)?;
                            let first = values[0].sign();
                            let signs = ascending.sign_changes(values, watch)?;
                            let passed = signs.partition_point(|(from, _)| *from <= round);
                            next = next
                                .into_iter()
                                .chain(signs.get(passed).map(|(from, _)| from.clone()))
                                .min();
                            atom.relation
                                .holds(passed.checked_sub(1).map_or(first, |last| signs[last].1))
                        }
                        node => {
                            node.connective(|operand| truths.get(&operand).copied()) == Some(true)
                        }
                    };
                    if truths.insert(formula, truth) == Some(!truth) {
                        found.push((formula, round.clone()));
                    }
                }
                Part::Compound(var) => {
                    let values = match formulas.rule(var) {
                        Rule::Choice { condition, then, otherwise, .. } => {
                            sequence(if truths[condition] { then } else { otherwise })?
                        }
                        Rule::Quotient { dividend, divisor } => {
                            let values = sequence(dividend)?;
                            let mut steps =
                                values.iter().map(|value| (value - &values[0]) / divisor);
                            if let Some(uneven) = steps.find(|step| !step.is_integer()) {
                                return Ok(Changes::RemainderCycles(uneven.denominator()));
                            }
                            values.iter().map(|value| (value / divisor).floor()).collect()
                        }
                        Rule::Remainder(quotient) => {
                            let (dividend, divisor) = formulas.symbols.division(*quotient);
                            sequence(&dividend.plus(&-divisor, &Term::of_variable(*quotient, 0)))?
                        }
                    };
                    compounds.insert(var, values);
                }
            }
        }
    }
    Ok(Changes::Found(found))
}

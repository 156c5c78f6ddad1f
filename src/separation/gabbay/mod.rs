//! Gabbay's separation ("The declarative past and imperative future"), with atoms as letters.
//!
//! A formula is *separated* when no past operator stands under a future one, nor the reverse.
//! Operands are separated before their operator, which [`rules`] then rewrites until it is pure.
//! The result can be far larger than the input, so size, depth and work are all limited.

mod rules;
#[cfg(test)]
mod tests;

use hashbrown::HashMap;

use self::rules::{Rule, Until};
use super::forms::{Converter, Form, Forms, Shape, Tense};
use crate::logic::{FormulaId, Formulas};
use crate::search::{Budget, Stop};

/// The deepest nesting of operators, and of rules within rules. It keeps recursion shallow.
pub(crate) const MAX_DEPTH: usize = 200;
/// Table entries allowed for each symbol of the size limit.
const WORK_PER_SYMBOL: usize = 300;
const TICKS_PER_CHECK: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// A separated formula, equivalent at every instant.
    Separated,
    /// A formula without past operators, equivalent at instant 0.
    FutureOnly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    TooLarge,
    TooDeep,
    Stopped(Stop),
}

/// One application of a rule to a subformula.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rewriting {
    pub rule: &'static str,
    pub before: FormulaId,
    pub after: FormulaId,
}

#[derive(Clone, Debug)]
pub(crate) struct Separated {
    pub formula: FormulaId,
    pub steps: Vec<Rewriting>,
}

/// Separates each conjunct of `root` that has a past operator, and leaves the others as written.
/// No formula on the way may have more than `max_size` operators and letters.
pub(crate) fn separate(
    formulas: &mut Formulas,
    root: FormulaId,
    goal: Goal,
    max_size: usize,
    budget: &mut Budget,
) -> Result<Separated, Refusal> {
    let has_past = with_past(formulas, root);
    if !has_past[root.index()] {
        return Ok(Separated { formula: root, steps: Vec::new() });
    }
    let mut conjuncts = formulas.conjuncts(root);
    let mut converter = Converter::new(formulas);
    let mut separator = Separator::new(max_size, budget);
    for conjunct in conjuncts.iter_mut().filter(|conjunct| has_past[conjunct.index()]) {
        let mut form = Form::TRUE;
        let chained = converter.formulas.with_chains(*conjunct, None).or(Err(Refusal::TooLarge))?;
        for part in converter.formulas.subformulas(chained) {
            form = converter.read(&mut separator.forms, part);
            separator.check(form)?;
        }
        form = match goal {
            Goal::Separated => separator.separate(form)?,
            Goal::FutureOnly => separator.at_start(form)?,
        };
        *conjunct = converter.write(&separator.forms, form);
    }
    let steps = separator.steps.iter().map(|&(rule, before, after)| Rewriting {
        rule,
        before: converter.write(&separator.forms, before),
        after: converter.write(&separator.forms, after),
    });
    let steps = steps.collect();
    let (always, never) = (formulas.constant(true), formulas.constant(false));
    conjuncts.retain(|&conjunct| conjunct != always);
    let formula = if conjuncts.contains(&never) { never } else { formulas.all(conjuncts) };
    Ok(Separated { formula, steps })
}

/// For each formula up to `root`, whether it is part of `root` and has a past operator.
fn with_past(formulas: &Formulas, root: FormulaId) -> Vec<bool> {
    let mut has_past = vec![false; root.index() + 1];
    for formula in formulas.subformulas(root) {
        let node = formulas.node(formula);
        has_past[formula.index()] =
            node.is_past() || node.operands().any(|operand| has_past[operand.index()]);
    }
    has_past
}

struct Separator<'a> {
    forms: Forms,
    separated: HashMap<Form, Form>,
    started: HashMap<Form, Form>,
    steps: Vec<(&'static str, Form, Form)>,
    depth: usize,
    max_size: usize,
    budget: &'a mut Budget,
}

impl<'a> Separator<'a> {
    fn new(max_size: usize, budget: &'a mut Budget) -> Separator<'a> {
        Separator {
            forms: Forms::new(),
            separated: HashMap::new(),
            started: HashMap::new(),
            steps: Vec::new(),
            depth: 0,
            max_size,
            budget,
        }
    }

    fn check(&mut self, form: Form) -> Result<Form, Refusal> {
        let measure = self.forms.measure(form);
        if measure.size > self.max_size || self.forms.work() / WORK_PER_SYMBOL > self.max_size {
            Err(Refusal::TooLarge)
        } else if measure.depth.max(self.depth) > MAX_DEPTH {
            Err(Refusal::TooDeep)
        } else {
            self.budget.spend(TICKS_PER_CHECK).map(|()| form).map_err(Refusal::Stopped)
        }
    }

    fn separate(&mut self, form: Form) -> Result<Form, Refusal> {
        self.check(form)?;
        let measure = self.forms.measure(form);
        if !(measure.past && measure.future) {
            return Ok(form);
        }
        let result = match self.separated.get(&form.positive()) {
            Some(&known) => known,
            None => {
                self.depth += 1;
                let result = self.separate_shape(form.positive())?;
                self.depth -= 1;
                self.separated.insert(form.positive(), result);
                self.check(result)?
            }
        };
        Ok(result.negated_if(form.is_negated()))
    }

    fn separate_shape(&mut self, form: Form) -> Result<Form, Refusal> {
        let (tense, rebuilt) = match self.forms.shape(form).clone() {
            Shape::True | Shape::Letter(_) => return Ok(form),
            Shape::And(parts) => return self.map_conjuncts(&parts, Self::separate),
            Shape::Step(tense, operand) => {
                let operand = self.separate(operand)?;
                (tense, self.forms.step(tense, operand))
            }
            Shape::Until(tense, guard, target) => {
                let (guard, target) = (self.separate(guard)?, self.separate(target)?);
                (tense, self.forms.until(tense, guard, target))
            }
        };
        let rewriting = match *self.forms.shape(form) {
            _ if rebuilt != form => return self.separate(rebuilt),
            Shape::Step(_, operand) => rules::rewrite_step(&mut self.forms, tense, operand),
            Shape::Until(_, guard, target) => {
                Until { tense, guard, target }.rewrite(&mut self.forms)
            }
            _ => None,
        };
        let Some((rule, after)) = rewriting else { return Ok(form) };
        self.steps.push((rule.name(tense), form, after));
        self.separate(after)
    }

    /// A form without past operators that agrees with `form` at instant 0. A past operator that
    /// stands under no other temporal one goes at once, which spares separating it.
    fn at_start(&mut self, form: Form) -> Result<Form, Refusal> {
        if !self.forms.measure(form).past {
            return Ok(form);
        }
        let positive = form.positive();
        let result = match self.forms.shape(form).clone() {
            _ if self.started.contains_key(&positive) => self.started[&positive],
            Shape::And(parts) => self.map_conjuncts(&parts, Self::at_start)?,
            Shape::Step(Tense::Past, _) => self.drop_past(positive, Form::FALSE)?,
            Shape::Until(Tense::Past, _, target) => self.drop_past(positive, target)?,
            _ => {
                let separated = self.separate(positive)?;
                self.at_start(separated)?
            }
        };
        self.started.insert(positive, result);
        self.check(result.negated_if(form.is_negated()))
    }

    fn drop_past(&mut self, past: Form, at_start: Form) -> Result<Form, Refusal> {
        self.steps.push((Rule::Start.name(Tense::Past), past, at_start));
        self.at_start(at_start)
    }

    fn map_conjuncts(
        &mut self,
        parts: &[Form],
        map: fn(&mut Self, Form) -> Result<Form, Refusal>,
    ) -> Result<Form, Refusal> {
        let parts = parts.iter().map(|&part| map(self, part)).collect::<Result<Vec<_>, _>>()?;
        Ok(self.forms.and(parts))
    }
}

//! The truth of an atom on a region: one column, over ranges of repetitions and of rounds.
//!
//! There a term is linear in each repetition, and follows the trace's recurrence over the rounds.
//! So its extremes lie at corners, and are known by their values in the first few rounds.

use std::cmp::Ordering;

use hashbrown::HashMap;

use super::error::{Result, Watch};
use super::layout::{Layout, Round};
use super::recurrence::Recurrence;
use super::{Shape, Stretch, Witness};
use crate::logic::{FormulaId, Formulas, Node, Number, Part, Relation, Rule, Shifted, Term, VarId};

/// One number for each of a region's first rounds.
pub(super) type Sequence = Vec<Number>;

/// Every `stride`-th repetition of a stretch.
pub(super) struct Level<'a> {
    pub stretch: &'a Stretch,
    pub stride: Number,
    /// How many strides lie between the first and the last.
    pub widths: Sequence,
}

/// Every read of the atom stays within each of the stretches, and within the loop.
pub(super) struct Region<'a> {
    /// Its only round, or as many of its first as determine a sequence.
    pub rounds: Vec<Round>,
    /// How many rounds it has; `None` for no end.
    pub round_count: Option<Number>,
    pub levels: Vec<Level<'a>>,
}

/// How to cut a region on which an atom has no one truth value.
#[derive(Clone, Debug)]
pub(super) enum Cut {
    /// After this many rounds.
    Rounds(Number),
    /// The level of this index in two.
    Level(usize),
    /// The level of this index into so many, which take turns, for a remainder to repeat.
    Stride(usize, Number),
    Impossible,
}

type OrCut<T> = std::result::Result<T, Cut>;

/// A term on a region: its values in the first repetitions, and what a stride adds on each level.
#[derive(Clone)]
struct Form {
    first: Sequence,
    slopes: Vec<Number>,
}

impl Form {
    fn add(&mut self, factor: &Number, other: &Form) {
        let sums = self.first.iter_mut().chain(&mut self.slopes);
        sums.zip(other.first.iter().chain(&other.slopes))
            .for_each(|(sum, term)| *sum += &(factor * term));
    }
}

pub(super) struct Judge<'a, 'b, 'w> {
    pub formulas: &'a Formulas,
    pub witness: &'a Witness,
    pub layout: &'b mut Layout<'a>,
    pub ascending: &'b mut Recurrence,
    pub region: &'b Region<'a>,
    pub column: usize,
    /// Where the first repetition lies in each of the region's rounds.
    pub offsets: &'b [Number],
    pub watch: &'b mut Watch<'w>,
}

impl Judge<'_, '_, '_> {
    /// The truth of the last of `parts`.
    pub fn truth(&mut self, parts: &[Part]) -> Result<OrCut<bool>> {
        let mut truths: HashMap<FormulaId, OrCut<bool>> = HashMap::new();
        let mut forms: HashMap<VarId, OrCut<Form>> = HashMap::new();
        let (formulas, mut last) = (self.formulas, Ok(true));
        for &part in parts {
            match part {
                Part::Formula(formula) => {
                    last = match formulas.node(formula) {
                        Node::Prop(prop) => {
                            Ok(self.witness.props[formulas.symbols.prop_name(prop)][self.column])
                        }
                        Node::Atom(atom) => {
                            let atom = formulas.atom(atom);
                            match self.form(&atom.term, &forms)? {
                                Ok(form) => self.compare(&form, atom.relation)?,
                                Err(cut) => Err(cut),
                            }
                        }
                        node => match node
                            .operands()
                            .find_map(|operand| truths[&operand].clone().err())
                        {
                            Some(cut) => Err(cut),
                            None => Ok(node.connective(|operand| truths[&operand].clone().ok())
                                == Some(true)),
                        },
                    };
                    if parts.len() > 1 {
                        truths.insert(formula, last.clone());
                    }
                }
                Part::Compound(var) => {
                    let form = match formulas.rule(var) {
                        Rule::Choice { condition, then, otherwise, .. } => match &truths[condition]
                        {
                            Ok(holds) => {
                                self.form(if *holds { then } else { otherwise }, &forms)?
                            }
                            Err(cut) => Err(cut.clone()),
                        },
                        Rule::Quotient { dividend, divisor } => {
                            match self.form(dividend, &forms)? {
                                Ok(dividend) => self.quotient(dividend, divisor)?,
                                Err(cut) => Err(cut),
                            }
                        }
                        Rule::Remainder(quotient) => {
                            let (dividend, divisor) = formulas.symbols.division(*quotient);
                            self.form(
                                &dividend.plus(&-divisor, &Term::of_variable(*quotient, 0)),
                                &forms,
                            )?
                        }
                    };
                    forms.insert(var, form);
                }
            }
        }
        Ok(last)
    }

    /// The truth of a comparison of a linear term with zero.
    pub fn linear_truth(&mut self, term: &Term, relation: Relation) -> Result<OrCut<bool>> {
        match self.form(term, &HashMap::new())? {
            Ok(form) => self.compare(&form, relation),
            Err(cut) => Ok(Err(cut)),
        }
    }

    fn constant(&self, value: &Number) -> Form {
        Form {
            first: vec![value.clone(); self.offsets.len()],
            slopes: vec![Number::ZERO; self.region.levels.len()],
        }
    }

    fn form(
        &mut self,
        term: &Term,
        compounds: &HashMap<VarId, OrCut<Form>>,
    ) -> Result<OrCut<Form>> {
        let mut sum = self.constant(term.constant());
        for (read, factor) in term.summands() {
            match compounds.get(&read.var) {
                Some(Ok(form)) => sum.add(factor, form),
                Some(Err(cut)) => return Ok(Err(cut.clone())),
                None => sum.add(factor, &self.read(*read)?),
            }
        }
        Ok(Ok(sum))
    }

    fn read(&mut self, Shifted { var, shift }: Shifted) -> Result<Form> {
        let (name, mut first) = (self.formulas.symbols.var_name(var), Vec::new());
        for (round, offset) in self.region.rounds.iter().zip(self.offsets) {
            let place =
                self.layout.place(round.clone(), offset + Number::from(i64::from(shift)))?;
            let value = match self.layout.value(name, &place) {
                // Such an atom's truth does not depend on values.
                Err(_) if self.witness.shape == Shape::Finite => Number::ZERO,
                value => value?,
            };
            self.watch.spend(64 + 8 * self.witness.stretches.len() + value.words().pow(2))?;
            first.push(value);
        }
        let slope = |level: &Level<'_>| level.stretch.change_of(name) * &level.stride;
        Ok(Form { first, slopes: self.region.levels.iter().map(slope).collect() })
    }

    /// Guesses the quotient from its first values, and confirms it by the range of the remainder.
    fn quotient(&mut self, dividend: Form, divisor: &Number) -> Result<OrCut<Form>> {
        let first: Sequence =
            dividend.first.iter().map(|value| (value / divisor).floor()).collect();
        let slope = |slope: &Number| ((&dividend.first[0] + slope) / divisor).floor() - &first[0];
        let quotient = Form { slopes: dividend.slopes.iter().map(slope).collect(), first };
        if quotient.first.len() > 1 && !self.ascending.stays_whole(quotient.first.clone()) {
            return Ok(Err(Cut::Impossible));
        }
        let mut rest = dividend;
        rest.add(&-divisor, &quotient);
        let mut excess = self.constant(&-divisor);
        excess.add(&Number::ONE, &rest);
        let tests = [self.compare(&rest, Relation::Ge)?, self.compare(&excess, Relation::Lt)?];
        Ok(match tests.into_iter().find(|test| !matches!(test, Ok(true))) {
            None => Ok(quotient),
            Some(Err(Cut::Level(level))) => {
                let cycle = (&rest.slopes[level] / divisor).denominator();
                let repeats = &cycle * &cycle <= self.region.levels[level].widths[0];
                Err(if repeats && cycle > Number::ONE {
                    Cut::Stride(level, cycle)
                } else {
                    Cut::Level(level)
                })
            }
            // Remainders that change from round to round do so for ever.
            Some(Err(cut)) if self.region.round_count.is_some() => Err(cut),
            Some(_) => Err(Cut::Impossible),
        })
    }

    fn compare(&mut self, form: &Form, relation: Relation) -> Result<OrCut<bool>> {
        let (mut least, mut greatest) = (form.first.clone(), form.first.clone());
        for (slope, level) in form.slopes.iter().zip(&self.region.levels) {
            let extreme = if slope.is_negative() { &mut least } else { &mut greatest };
            extreme.iter_mut().zip(&level.widths).for_each(|(sum, width)| *sum += &(slope * width));
        }
        let (mut signs, mut turns) = (vec![least[0].sign(), greatest[0].sign()], Vec::new());
        for extreme in [least, greatest] {
            if extreme.iter().any(|value| *value != extreme[0]) {
                let mut changes = self.ascending.sign_changes(extreme, self.watch)?;
                changes.retain(|(round, _)| {
                    self.region.round_count.as_ref().is_none_or(|end| round < end)
                });
                signs.extend(changes.iter().map(|(_, sign)| *sign));
                turns.extend(changes.into_iter().map(|(round, _)| round));
            }
        }
        if signs.contains(&Ordering::Less) && signs.contains(&Ordering::Greater) {
            signs.push(Ordering::Equal);
        }
        let truth = relation.holds(signs[0]);
        if signs.iter().all(|&sign| relation.holds(sign) == truth) {
            return Ok(Ok(truth));
        }
        let spreads = form.slopes.iter().zip(&self.region.levels).enumerate();
        let spreads =
            spreads.map(|(index, (slope, level))| ((slope * &level.widths[0]).abs(), index));
        let widest = spreads.max().filter(|(spread, _)| spread.is_positive());
        Ok(Err(match (turns.into_iter().min(), widest) {
            (Some(round), _) => Cut::Rounds(round),
            (_, Some((_, level))) => Cut::Level(level),
            _ => Cut::Impossible,
        }))
    }
}

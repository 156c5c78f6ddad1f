//! The words of propositions and atoms on a witness with stretches.
//!
//! The repetitions at either end of a stretch, from which an atom reads beyond it, are spelled one
//! by one, and all the others at once, as one region.
//!
//! Where rounds grow longer, the first are spelled one by one, until every count that grows is
//! more than the formula can tell from a larger one. The next round then stands for all the rest.

use super::error::{Result, Watch, WitnessError};
use super::layout::{Block, Layout, Round};
use super::recurrence::Recurrence;
use super::regions::{Cut, Judge, Level, Region, Sequence};
use super::rounds::distinguishable_rounds;
use super::words::Word;
use super::{Stretch, Witness};
use crate::logic::{FormulaId, Formulas, Number, Part, PropId, Relation, Span, Term};

/// How many regions one row may have beyond the columns of the witness.
const MAX_REGIONS: usize = 2_000_000;
const MAX_ROUNDS: usize = 100_000;

/// `None` where the truth is not known.
pub(super) type Letters = Word<Option<bool>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effort {
    /// No region is cut.
    Whole,
    Exact {
        more_rounds: usize,
    },
}

enum Subject<'a> {
    Prop(&'a [bool]),
    /// An atom, after its parts.
    Atom(Vec<Part>),
    Linear(Term, Relation),
}

enum Halt {
    Cut(Cut),
    Failed(WitnessError),
}

impl From<WitnessError> for Halt {
    fn from(error: WitnessError) -> Halt {
        Halt::Failed(error)
    }
}

pub(super) struct Speller<'a> {
    formulas: &'a Formulas,
    witness: &'a Witness,
    layout: Layout<'a>,
    ascending: Recurrence,
    effort: Effort,
    /// How many rounds are spelled one by one.
    single_rounds: usize,
    // The row under construction.
    subject: Subject<'a>,
    span: Span,
    region: Region<'a>,
    regions_left: usize,
}

impl<'a> Speller<'a> {
    pub fn new(
        formulas: &'a Formulas,
        root: FormulaId,
        mut layout: Layout<'a>,
        effort: Effort,
    ) -> Result<Speller<'a>> {
        let (witness, span) = (layout.witness, formulas.span(root));
        let mut single_rounds = 0;
        if witness.has_growing_rounds() {
            let margin = i64::from(span.back) + i64::from(span.ahead) + 2;
            let enough =
                Number::from(distinguishable_rounds(formulas, root).saturating_add(margin));
            for stretch in witness.stretches.iter().filter(|stretch| stretch.grows()) {
                while layout.count(stretch, &round(single_rounds))? < enough {
                    single_rounds += 1;
                    if single_rounds > MAX_ROUNDS {
                        return Err(WitnessError::TooLarge(format!(
                            "over {MAX_ROUNDS} of its rounds would have to be followed"
                        )));
                    }
                }
            }
            if let Effort::Exact { more_rounds } = effort {
                single_rounds += more_rounds;
            }
        }
        if layout.trace.is_some() {
            single_rounds += covering(span.back, &layout.length(&round(0))?);
        }
        Ok(Speller {
            formulas,
            witness,
            ascending: layout
                .trace
                .as_ref()
                .map_or_else(|| Recurrence::new(&[], &[]), |trace| trace.recurrence.ascending()),
            layout,
            effort,
            single_rounds,
            subject: Subject::Prop(&[]),
            span,
            region: Region { rounds: Vec::new(), round_count: None, levels: Vec::new() },
            regions_left: 0,
        })
    }

    /// The length of the part of a row that repeats, or of all of a finite one.
    pub fn last_length(&mut self) -> Result<Number> {
        let last = self.layout.trace.as_ref().and(round(self.single_rounds));
        self.layout.length(&last)
    }

    pub fn prop(&mut self, prop: PropId, watch: &mut Watch) -> Result<Letters> {
        let row = &self.witness.props[self.formulas.symbols.prop_name(prop)];
        self.spell(Subject::Prop(row), Span::default(), watch)
    }

    pub fn atom(&mut self, atom: FormulaId, watch: &mut Watch) -> Result<Letters> {
        self.spell(Subject::Atom(self.formulas.parts([atom])), self.formulas.span(atom), watch)
    }

    /// Checks that no stretch takes a variable out of its range.
    pub fn check_ranges(&mut self, watch: &mut Watch) -> Result<()> {
        let symbols = &self.formulas.symbols;
        for var in symbols.vars() {
            let name = symbols.var_name(var);
            let changes =
                self.witness.stretches.iter().any(|stretch| !stretch.change_of(name).is_zero());
            let Some(extent) = symbols.extent(var).filter(|_| changes) else { continue };
            for (limit, relation) in
                [(&extent.least, Relation::Ge), (&extent.greatest, Relation::Le)]
            {
                let subject =
                    Subject::Linear(Term::of_variable(var, 0).with_constant(-limit), relation);
                if self.spell(subject, Span::default(), watch)?.only_letter() != Some(Some(true)) {
                    return Err(WitnessError::Mismatch(format!(
                        "a stretch takes the variable {name:?} out of its range"
                    )));
                }
            }
        }
        Ok(())
    }

    fn spell(&mut self, subject: Subject<'a>, span: Span, watch: &mut Watch) -> Result<Letters> {
        (self.subject, self.span) = (subject, span);
        self.regions_left = MAX_REGIONS + 2 * self.witness.length;
        let mut word = Letters::default();
        // The ranges of rounds that are still to spell, the next one last.
        let mut ranges: Vec<(Round, Option<Number>)> = Vec::new();
        if self.layout.trace.is_some() {
            ranges.push((round(self.single_rounds), None));
            ranges.extend(
                (0..self.single_rounds).rev().map(|number| (round(number), Some(Number::ONE))),
            );
        }
        ranges.push((None, Some(Number::ONE)));
        while let Some((first, count)) = ranges.pop() {
            let after = |rounds: &Number| first.as_ref().map(|first| first + rounds);
            let samples = if count == Some(Number::ONE) { 1 } else { self.ascending.order() };
            let rounds = (0..samples as i64).map(|later| after(&Number::from(later))).collect();
            self.region = Region { rounds, round_count: count.clone(), levels: Vec::new() };
            match self.blocks(self.layout.blocks(&first), vec![Number::ZERO; samples], watch) {
                Ok(letters) => {
                    let len = letters.len() * count.unwrap_or(Number::ONE);
                    word.push_cycle(letters, &len);
                }
                Err(Halt::Cut(Cut::Rounds(rounds))) => {
                    ranges.push((after(&rounds), count.map(|count| count - &rounds)));
                    ranges.push((first, Some(rounds)));
                }
                Err(Halt::Cut(_)) => unreachable!("each stretch makes its own cuts"),
                Err(Halt::Failed(error)) => return Err(error),
            }
        }
        Ok(word)
    }

    fn blocks(
        &mut self,
        blocks: &'a [Block<'a>],
        mut at: Sequence,
        watch: &mut Watch,
    ) -> std::result::Result<Letters, Halt> {
        let mut word = Letters::default();
        for block in blocks {
            match block {
                Block::Columns(columns) => {
                    for column in columns.clone() {
                        word.push_run(self.letter(column, &at, watch)?, &Number::ONE);
                        advance(&mut at, &Number::ONE);
                    }
                }
                Block::Repeated(stretch, body, period) => {
                    let rounds = self.region.rounds.iter();
                    let mut counts: Sequence = rounds
                        .map(|round| self.layout.count(stretch, round))
                        .collect::<Result<_>>()?;
                    let mut ends =
                        [self.span.back, self.span.ahead].map(|reach| covering(reach, period));
                    if let Some(all) = counts[0].to_usize().filter(|&all| all <= ends[0] + ends[1])
                    {
                        ends = [all, 0];
                    }
                    advance(&mut counts, &-Number::from((ends[0] + ends[1]) as i64));
                    word.append(&self.one_by_one(body, ends[0], &mut at, watch)?);
                    word.append(&self.repetitions(
                        stretch,
                        body,
                        period,
                        counts.clone(),
                        at.clone(),
                        watch,
                    )?);
                    at.iter_mut().zip(&counts).for_each(|(at, count)| *at += &(count * period));
                    word.append(&self.one_by_one(body, ends[1], &mut at, watch)?);
                }
            }
        }
        Ok(word)
    }

    fn one_by_one(
        &mut self,
        body: &'a [Block<'a>],
        times: usize,
        at: &mut Sequence,
        watch: &mut Watch,
    ) -> std::result::Result<Letters, Halt> {
        let mut word = Letters::default();
        for _ in 0..times {
            let letters = self.blocks(body, at.clone(), watch)?;
            advance(at, &letters.len());
            word.append(&letters);
        }
        Ok(word)
    }

    /// Repetitions from which the subject reads nothing outside their stretch.
    fn repetitions(
        &mut self,
        stretch: &'a Stretch,
        body: &'a [Block<'a>],
        period: &Number,
        counts: Sequence,
        mut at: Sequence,
        watch: &mut Watch,
    ) -> std::result::Result<Letters, Halt> {
        let (mut word, depth, samples) = (Letters::default(), self.region.levels.len(), at.len());
        // How many strides of what length are still to spell, the next ones last.
        let mut pending = vec![(counts, Number::ONE)];
        while let Some((mut widths, stride)) = pending.pop() {
            let strides = widths[0].clone();
            if strides.is_zero() {
                continue;
            }
            advance(&mut widths, &-Number::ONE);
            self.region.levels.push(Level { stretch, stride: stride.clone(), widths });
            let letters = self.one_by_one(
                body,
                stride.to_usize().unwrap_or(usize::MAX),
                &mut at.clone(),
                watch,
            );
            self.region.levels.truncate(depth);
            match letters {
                Ok(letters) => {
                    let len = strides * stride * period;
                    word.push_cycle(letters, &len);
                    advance(&mut at, &len);
                }
                Err(Halt::Cut(Cut::Level(level))) if level == depth => {
                    let half = (&strides / Number::from(2)).floor();
                    pending.push((vec![strides - &half; samples], stride.clone()));
                    pending.push((vec![half; samples], stride));
                }
                Err(Halt::Cut(Cut::Stride(level, cycle))) if level == depth => {
                    let longer = (&strides / &cycle).floor();
                    pending.push((vec![strides - &longer * &cycle; samples], stride.clone()));
                    pending.push((vec![longer; samples], stride * cycle));
                }
                Err(halt) => return Err(halt),
            }
        }
        Ok(word)
    }

    fn letter(
        &mut self,
        column: usize,
        offsets: &[Number],
        watch: &mut Watch,
    ) -> std::result::Result<Option<bool>, Halt> {
        watch.spend(8)?;
        self.regions_left = self.regions_left.checked_sub(1).ok_or_else(|| {
            WitnessError::TooLarge(format!(
                "an atom would have to be judged at over {MAX_REGIONS} places"
            ))
        })?;
        let Speller { formulas, witness, layout, ascending, region, .. } = self;
        let mut judge =
            Judge { formulas, witness, layout, ascending, region, column, offsets, watch };
        let truth = match &self.subject {
            Subject::Prop(row) => Ok(row[column]),
            Subject::Atom(parts) => judge.truth(parts)?,
            Subject::Linear(term, relation) => judge.linear_truth(term, *relation)?,
        };
        match truth {
            Err(cut) if self.can_make(&cut) => Err(Halt::Cut(cut)),
            truth => Ok(truth.ok()),
        }
    }

    /// What differs in length from round to round cannot be cut.
    fn can_make(&self, cut: &Cut) -> bool {
        match cut {
            _ if self.effort == Effort::Whole => false,
            Cut::Rounds(_) => !self.witness.has_growing_rounds(),
            Cut::Level(level) | Cut::Stride(level, _) => {
                self.region.rounds.len() == 1 || !self.region.levels[*level].stretch.grows()
            }
            Cut::Impossible => false,
        }
    }
}

fn round(number: usize) -> Round {
    Some(Number::from(number as i64))
}

/// How many periods it takes to cover `reach` instants.
fn covering(reach: u32, period: &Number) -> usize {
    (Number::from(i64::from(reach)) / period).ceil().to_usize().unwrap_or(0)
}

fn advance(sequence: &mut Sequence, by: &Number) {
    sequence.iter_mut().for_each(|entry| *entry += by);
}

//! Where the columns of a witness with stretches lie in time.

use std::ops::Range;

use super::access::Continuation;
use super::atoms::no_value;
use super::error::Result;
use super::recurrence::Recurrence;
use super::words::modulo;
use super::{Stretch, Witness};
use crate::logic::Number;

/// The number of a round of the loop, from 0; `None` for the stem.
pub(super) type Round = Option<Number>;

pub(super) enum Block<'a> {
    Columns(Range<usize>),
    /// A stretch, with its body and the number of instants in that.
    Repeated(&'a Stretch, Vec<Block<'a>>, Number),
}

/// A column, and which repetition of each stretch around it is meant, from 0.
pub(super) struct Place<'a> {
    pub round: Round,
    pub column: i64,
    repetitions: Vec<(&'a Stretch, Number)>,
}

pub(super) struct Layout<'a> {
    pub witness: &'a Witness,
    stem: &'a [Block<'a>],
    round: &'a [Block<'a>],
    pub trace: Option<Continuation<'a>>,
}

/// The stem and the loop of a well-formed witness.
pub(super) fn blocks(witness: &Witness) -> [Vec<Block<'_>>; 2] {
    let (mut stretches, first) =
        (&witness.stretches[..], witness.loop_column().unwrap_or(witness.length));
    [0..first, first..witness.length].map(|columns| blocks_of(columns, &mut stretches))
}

fn blocks_of<'a>(columns: Range<usize>, stretches: &mut &'a [Stretch]) -> Vec<Block<'a>> {
    let (mut blocks, mut next) = (Vec::new(), columns.start);
    while let Some(stretch) = stretches.first().filter(|stretch| stretch.columns.end <= columns.end)
    {
        *stretches = &stretches[1..];
        blocks.push(Block::Columns(next..stretch.columns.start));
        let body = blocks_of(stretch.columns.clone(), stretches);
        let period = first_length(&body);
        blocks.push(Block::Repeated(stretch, body, period));
        next = stretch.columns.end;
    }
    blocks.push(Block::Columns(next..columns.end));
    blocks
}

/// The number of instants, in round 0 if they are in the loop.
pub(super) fn first_length(blocks: &[Block<'_>]) -> Number {
    blocks.iter().fold(Number::ZERO, |sum, block| match block {
        Block::Columns(columns) => sum + Number::from(columns.len() as i64),
        Block::Repeated(stretch, _, period) => sum + &stretch.count * period,
    })
}

/// Appends the first instant of each column, and gives the instant after the blocks.
pub(super) fn first_instants(
    blocks: &[Block<'_>],
    mut at: Number,
    instants: &mut Vec<Number>,
) -> Number {
    for block in blocks {
        match block {
            Block::Columns(columns) => {
                instants.extend((0..columns.len() as i64).map(|offset| &at + Number::from(offset)));
                at += &Number::from(columns.len() as i64);
            }
            Block::Repeated(stretch, body, period) => {
                first_instants(body, at.clone(), instants);
                at += &(&stretch.count * period);
            }
        }
    }
    at
}

impl<'a> Layout<'a> {
    pub fn new(witness: &'a Witness, [stem, round]: &'a [Vec<Block<'a>>; 2]) -> Layout<'a> {
        Layout { witness, stem, round, trace: Continuation::of(witness) }
    }

    pub fn count(&mut self, stretch: &Stretch, round: &Round) -> Result<Number> {
        match (round, &mut self.trace) {
            (Some(round), Some(trace)) if stretch.grows() => {
                let state = [&stretch.count].into_iter().chain(&stretch.growth).cloned().collect();
                trace.recurrence.term(state, round)
            }
            _ => Ok(stretch.count.clone()),
        }
    }

    pub fn length(&mut self, round: &Round) -> Result<Number> {
        let mut length = first_length(self.blocks(round));
        for block in self.blocks(round) {
            if let Block::Repeated(stretch, _, period) = block
                && stretch.grows()
            {
                length += &((self.count(stretch, round)? - &stretch.count) * period);
            }
        }
        Ok(length)
    }

    pub fn blocks(&self, round: &Round) -> &'a [Block<'a>] {
        if round.is_some() { self.round } else { self.stem }
    }

    /// The place `offset` instants after the start of a round. Outside the trace, its column is
    /// outside the witness.
    pub fn place(&mut self, mut round: Round, mut offset: Number) -> Result<Place<'a>> {
        while let Some(number) = round.as_ref().filter(|_| offset.is_negative()) {
            round = number.is_positive().then(|| number - Number::ONE);
            offset += &self.length(&round)?;
        }
        let length = self.length(&round)?;
        if offset.is_negative() || (offset >= length && self.trace.is_none()) {
            let skipped = if offset.is_negative() {
                Number::ZERO
            } else {
                length - Number::from(self.witness.length as i64)
            };
            let column = (offset - skipped)
                .to_i128()
                .and_then(|it| i64::try_from(it).ok())
                .unwrap_or(i64::MAX);
            return Ok(Place { round, column, repetitions: Vec::new() });
        } else if offset >= length {
            let next = round.map_or(Number::ZERO, |round| round + Number::ONE);
            let (later, rest) = self.round_after(next, offset - length)?;
            (round, offset) = (Some(later), rest);
        }
        let (mut blocks, mut repetitions) = (self.blocks(&round), Vec::new());
        loop {
            let length = match &blocks[0] {
                Block::Columns(columns) => {
                    match offset.to_usize().filter(|&offset| offset < columns.len()) {
                        Some(offset) => {
                            return Ok(Place {
                                round,
                                column: (columns.start + offset) as i64,
                                repetitions,
                            });
                        }
                        None => Number::from(columns.len() as i64),
                    }
                }
                Block::Repeated(stretch, body, period) => {
                    let length = self.count(stretch, &round)? * period;
                    if offset < length {
                        repetitions.push((*stretch, (&offset / period).floor()));
                        (blocks, offset) = (body, modulo(&offset, period));
                        continue;
                    }
                    length
                }
            };
            (blocks, offset) = (&blocks[1..], offset - length);
        }
    }

    pub fn value(&mut self, variable: &str, place: &Place<'_>) -> Result<Number> {
        let first = match (&place.round, &mut self.trace) {
            (Some(round), Some(trace)) => trace.in_round(variable, place.column as usize, round)?,
            _ => {
                let stored = self.witness.stored(variable, place.column);
                stored.ok_or_else(|| no_value(variable, place.column))?.clone()
            }
        };
        let repetitions = place.repetitions.iter();
        Ok(repetitions.fold(first, |sum, (stretch, done)| sum + stretch.change_of(variable) * done))
    }

    /// The round that holds the instant `offset` after the start of `first`, and how far in it is.
    fn round_after(&mut self, first: Number, offset: Number) -> Result<(Number, Number)> {
        if !self.witness.has_growing_rounds() {
            let period = first_length(self.round);
            return Ok((first + (&offset / &period).floor(), modulo(&offset, &period)));
        }
        // The starts of rounds follow the recurrence of their lengths, one level further down.
        let rates = self.witness.rates();
        let mut starts = Recurrence::new(&[&[Number::ONE], rates].concat(), &[]);
        let mut state = vec![Number::ZERO; rates.len() + 2];
        state[1] = first_length(self.round);
        for block in self.round {
            if let Block::Repeated(stretch, _, period) = block {
                state[2..]
                    .iter_mut()
                    .zip(&stretch.growth)
                    .for_each(|(sum, by)| *sum += &(by * period));
            }
        }
        let mut start_of = |round: &Number| starts.term(state.clone(), round);
        let (target, two) = (start_of(&first)? + offset, Number::from(2));
        let (mut round, mut stride) = (first, Number::ONE);
        while start_of(&(&round + &stride))? <= target {
            stride = stride * &two;
        }
        while stride > Number::ONE {
            stride = stride / &two;
            if start_of(&(&round + &stride))? <= target {
                round += &stride;
            }
        }
        let rest = target - start_of(&round)?;
        Ok((round, rest))
    }
}

//! The letters of an infinite trace, as a lasso that satisfies the same formula.
//!
//! Once every term reads inside the loop, an atom changes its truth at a loop position only a few
//! times, but perhaps after 10^18 rounds. Between two changes all rounds are alike. In such a run a
//! subformula with p nested past and f nested future operators has one row in all rounds but the
//! first p and the last f, so a run of p + f + 2 rounds stands for any longer one.

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::Witness;
use super::access::Continuation;
use super::atoms::{Compounds, Values};
use super::bits::Bits;
use super::error::{Result, Watch, WitnessError};
use super::plain::Letters;
use super::recurrence::Recurrence;
use super::regimes::{self, Changes};
use super::timeline::Timeline;
use super::validate::MAX_INSTANTS;
use crate::logic::{Atom, AtomId, FormulaId, Formulas, Node, Number, PropId, Symbols, VarId};

pub(super) struct Rounds<'a> {
    symbols: &'a Symbols,
    witness: &'a Witness,
    period: usize,
    atoms: HashMap<AtomId, History>,
    /// For each round at which an atom changes, the instant at which it begins after shortening.
    beginnings: HashMap<Number, usize>,
}

struct History {
    /// The truth of the atom up to the end of round 0.
    first: Bits,
    /// Its changes from then on, by round and position in the round, in order.
    flips: Vec<(Number, usize)>,
}

impl<'a> Rounds<'a> {
    /// The inner error is the number of rounds that must be taken as one for remainders to repeat.
    pub fn new(
        formulas: &'a Formulas,
        root: FormulaId,
        witness: &'a Witness,
        trace: Continuation<'a>,
        watch: &mut Watch,
    ) -> Result<std::result::Result<Rounds<'a>, Number>> {
        let symbols = &formulas.symbols;
        let (period, first_end) =
            (trace.period, witness.length + formulas.span(root).back as usize);
        let mut reader = Reader {
            symbols,
            values: Values::new(symbols, &witness.values, witness.start),
            stored: witness.length,
            first_end: within_limit(first_end)?,
            drifting: symbols.vars().filter(|&var| trace.drifts(symbols.var_name(var))).collect(),
            ascending: trace.recurrence.ascending(),
            trace,
        };
        let mut atoms = match reader.compound_histories(formulas, root, witness, watch)? {
            Ok(histories) => histories,
            Err(cycle) => return Ok(Err(cycle)),
        };
        for atom in formulas.atoms_of(root) {
            if !atoms.contains_key(&atom) {
                atoms.insert(atom, reader.history(formulas.atom(atom), watch)?);
            }
        }
        let flips = atoms.values().flat_map(|history| &history.flips);
        let changes: BTreeSet<Number> = flips.map(|(round, _)| round.clone()).collect();
        let longest_run = Number::from(distinguishable_rounds(formulas, root));
        let (mut beginnings, mut previous) = (HashMap::new(), Number::ZERO);
        let mut length = first_end;
        for round in changes {
            let run = (&round - &previous).min(longest_run.clone()).to_i128();
            let run = run.and_then(|run| usize::try_from(run).ok()).unwrap_or(usize::MAX);
            length = within_limit(length.saturating_add(run.saturating_mul(period)))?;
            beginnings.insert(round.clone(), length - period);
            previous = round;
        }
        Ok(Ok(Rounds { symbols, witness, period, atoms, beginnings }))
    }
}

impl Letters for Rounds<'_> {
    fn timeline(&self) -> Timeline {
        Timeline::Looping { period: self.period }
    }

    fn length(&self) -> usize {
        self.period
    }

    fn prop(&self, prop: PropId) -> Bits {
        Bits::of_bools(&self.witness.props[self.symbols.prop_name(prop)])
    }

    fn atom(&mut self, atom: AtomId, _: &mut Watch) -> Result<Bits> {
        let History { first, flips } = &self.atoms[&atom];
        let mut row = first.clone();
        for (round, position) in flips {
            let beginning = self.beginnings[round];
            row.repeat_to(self.period, beginning + self.period);
            row.flip(beginning + position);
        }
        Ok(row)
    }
}

struct Reader<'a> {
    symbols: &'a Symbols,
    values: Values<'a>,
    /// The first instant without stored values.
    stored: usize,
    /// The end of round 0, which begins at the first instant whose terms all read inside the loop.
    first_end: usize,
    drifting: HashSet<VarId>,
    ascending: Recurrence,
    trace: Continuation<'a>,
}

impl Reader<'_> {
    fn compound_histories(
        &mut self,
        formulas: &Formulas,
        root: FormulaId,
        witness: &Witness,
        watch: &mut Watch,
    ) -> Result<std::result::Result<HashMap<AtomId, History>, Number>> {
        let compounds = Compounds::new(formulas, root);
        let mut histories: HashMap<AtomId, History> = HashMap::new();
        if compounds.atoms.is_empty() {
            return Ok(Ok(histories));
        }
        let first = compounds.truths(
            0..self.first_end,
            witness,
            |name, _, at| witness.value(name, at),
            watch,
        )?;
        for (atom, row) in first {
            let first = row.into_iter().collect::<Option<Bits>>().ok_or_else(Compounds::missing)?;
            histories.insert(atom, History { first, flips: Vec::new() });
        }
        if formulas.reads_in(&compounds.parts).any(|read| self.drifting.contains(&read.var)) {
            for (position, instant) in
                (self.first_end - self.trace.period..self.first_end).enumerate()
            {
                let holds =
                    |prop| witness.holds(self.symbols.prop_name(prop), instant) == Some(true);
                let at = (&mut self.trace, instant);
                let found = match regimes::changes(
                    formulas,
                    &compounds.parts,
                    holds,
                    at,
                    &mut self.ascending,
                    watch,
                )? {
                    Changes::Found(found) => found,
                    Changes::RemainderCycles(rounds) => return Ok(Err(rounds)),
                };
                for (formula, round) in found {
                    if let Node::Atom(atom) = formulas.node(formula)
                        && let Some(history) = histories.get_mut(&atom)
                    {
                        history.flips.push((round, position));
                    }
                }
            }
            histories.values_mut().for_each(|history| history.flips.sort_unstable());
        }
        Ok(Ok(histories))
    }

    fn history(&mut self, atom: &Atom, watch: &mut Watch) -> Result<History> {
        let within = self.stored.saturating_sub(atom.span().ahead as usize);
        let mut first = self.values.truth(atom, 0..within, watch)?;
        for instant in within..self.first_end {
            first.push(atom.relation.holds(self.term(atom, instant, watch)?.sign()));
        }
        let drifts = atom.term.summands().iter().any(|(read, _)| self.drifting.contains(&read.var));
        let flips = if drifts { self.flips(atom, &first, watch)? } else { Vec::new() };
        Ok(History { first, flips })
    }

    fn flips(
        &mut self,
        atom: &Atom,
        first: &Bits,
        watch: &mut Watch,
    ) -> Result<Vec<(Number, usize)>> {
        let period = self.trace.period;
        let mut flips = Vec::new();
        for (position, instant) in (self.first_end - period..self.first_end).enumerate() {
            let rounds = 0..self.ascending.order();
            let terms = rounds.map(|round| self.term(atom, instant + round * period, watch));
            let terms = terms.collect::<Result<_>>()?;
            let mut truth = first.get(instant);
            for (round, sign) in self.ascending.sign_changes(terms, watch)? {
                if atom.relation.holds(sign) != truth {
                    truth = !truth;
                    flips.push((round, position));
                }
            }
        }
        flips.sort_unstable();
        Ok(flips)
    }

    fn term(&mut self, atom: &Atom, instant: usize, watch: &mut Watch) -> Result<Number> {
        let mut sum = atom.term.constant().clone();
        for (read, coefficient) in atom.term.summands() {
            let at = instant as i64 + i64::from(read.shift);
            let value = self.trace.value(self.symbols.var_name(read.var), at)?;
            watch.spend(32 + value.words().pow(2))?;
            sum += &(coefficient * value);
        }
        Ok(sum)
    }
}

/// A number of like rounds that `root` cannot tell from any larger one. Past and future depth add
/// up, since from the middle of a run a formula can count in both directions.
pub(super) fn distinguishable_rounds(formulas: &Formulas, root: FormulaId) -> i64 {
    let mut depths = vec![(0i64, 0i64); root.index() + 1];
    for formula in formulas.subformulas(root) {
        let node = formulas.node(formula);
        let below = node.operands().map(|operand| depths[operand.index()]);
        let (past, future) = below.fold((0, 0), |a, b| (b.0.max(a.0), b.1.max(a.1)));
        let steps = match node {
            Node::Window(_, window, ..) => formulas.window(window).to as i64,
            _ => 1,
        };
        let deeper = |depth: i64, counts: bool| depth.saturating_add(steps * i64::from(counts));
        depths[formula.index()] = (deeper(past, node.is_past()), deeper(future, node.is_future()));
    }
    let (past, future) = depths[root.index()];
    past.saturating_add(future).saturating_add(2)
}

fn within_limit(instants: usize) -> Result<usize> {
    if instants <= MAX_INSTANTS {
        return Ok(instants);
    }
    Err(WitnessError::TooLarge(format!("its atoms need over {MAX_INSTANTS} instants to settle")))
}

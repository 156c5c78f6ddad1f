//! Asks the engine, and as seldom as it can: answers are remembered, old witnesses are tried on new
//! goals, and goals are asked about together, since most of them can be met.

use std::rc::Rc;
use std::time::Duration;

use hashbrown::HashMap;

use crate::decide::{Outcome, Progress, Reason, Settings, satisfiable, shortest_path};
use crate::logic::{Binary, FormulaId, Formulas, Question};
use crate::witness::{self, Witness};

/// More goals than this in one question make for a long witness.
pub(super) const LARGEST_BATCH: usize = 32;
/// Only so many of the newest witnesses are tried on a goal.
const WITNESSES_TRIED: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Traces {
    Of(Question),
    Paths,
}

#[derive(Clone)]
pub(super) enum Status {
    Possible(Rc<Witness>),
    Impossible,
    Open(Reason),
}

impl Status {
    pub fn is_impossible(&self) -> bool {
        matches!(self, Status::Impossible)
    }
}

/// A formula, and whether it is asked of paths. An audit has only one other question.
type Key = (FormulaId, bool);

pub(super) struct Oracle<'a> {
    pub formulas: Formulas,
    pub settings: &'a Settings,
    /// What one question gets in this round.
    pub time: Duration,
    pub effort: usize,
    /// Whether more time or effort could settle something that this round left open.
    pub wants_more: bool,
    /// Each with the time that it had.
    answers: HashMap<Key, (Status, Duration)>,
    /// For each context, traces that satisfy it.
    witnesses: HashMap<Key, Vec<Rc<Witness>>>,
    asked: usize,
}

impl<'a> Oracle<'a> {
    pub fn new(
        formulas: Formulas,
        settings: &'a Settings,
        time: Duration,
        effort: usize,
    ) -> Oracle<'a> {
        let (answers, witnesses) = Default::default();
        Oracle { formulas, settings, time, effort, wants_more: false, answers, witnesses, asked: 0 }
    }

    pub fn ask(&mut self, traces: Traces, root: FormulaId) -> Status {
        let status = self.ask_within(traces, root, self.time);
        self.wants_more |= matches!(status, Status::Open(Reason::Timeout));
        status
    }

    pub fn ask_both(&mut self, traces: Traces, context: FormulaId, goal: FormulaId) -> Status {
        let root = self.formulas.binary(Binary::And, context, goal);
        self.ask(traces, root)
    }

    fn ask_within(&mut self, traces: Traces, root: FormulaId, time: Duration) -> Status {
        let key = (root, traces == Traces::Paths);
        match self.answers.get(&key) {
            Some((Status::Open(Reason::Timeout), had)) if *had < time => {}
            Some((status, _)) => return status.clone(),
            None => {}
        }
        if let Some(stop) = self.settings.limits.reached() {
            return Status::Open(stop.into());
        }
        self.asked += 1;
        self.settings.progress.count("questions", self.asked);
        let settings = &Settings { progress: Progress::default(), ..self.settings.within(time) };
        let outcome = match traces {
            Traces::Of(question) => satisfiable(&self.formulas, root, question, settings),
            Traces::Paths => shortest_path(&self.formulas, root, None, settings),
        };
        let status = match outcome {
            Outcome::Sat(witness) => Status::Possible(witness.into()),
            Outcome::Unsat => Status::Impossible,
            Outcome::Unknown(reason) => Status::Open(reason),
        };
        self.answers.insert(key, (status.clone(), time));
        status
    }

    /// Whether each goal can be met together with `context`. Up to `largest` are tried at once.
    pub fn goals(
        &mut self,
        traces: Traces,
        context: FormulaId,
        goals: &[FormulaId],
        mut largest: usize,
    ) -> Vec<Status> {
        let is_path = traces == Traces::Paths;
        let mut statuses: Vec<Option<Status>> = vec![None; goals.len()];
        let (mut first, mut size, mut tried) = (0, largest, vec![0; goals.len()]);
        while first < goals.len() {
            let mut batch = Vec::new();
            for at in first..goals.len() {
                if statuses[at].is_none() {
                    statuses[at] = self.recalled((context, is_path), goals[at], &mut tried[at]);
                }
                batch.extend(statuses[at].is_none().then_some(at));
                if batch.len() == size {
                    break;
                }
            }
            let Some(&oldest) = batch.first() else { break };
            first = oldest;
            let together = self.formulas.all(batch.iter().map(|&at| goals[at]));
            let root = self.formulas.binary(Binary::And, context, together);
            let status = if batch.len() == 1 {
                self.ask(traces, root)
            } else {
                self.ask_within(traces, root, self.time / 4)
            };
            match &status {
                Status::Possible(witness) => {
                    self.witnesses.entry((context, is_path)).or_default().push(Rc::clone(witness));
                    size = largest.min(2 * size);
                }
                _ if batch.len() == 1 => {}
                refusal => {
                    size = batch.len() / 2;
                    largest = if refusal.is_impossible() { largest } else { size };
                    continue;
                }
            }
            for at in batch {
                let root = self.formulas.binary(Binary::And, context, goals[at]);
                if !matches!(status, Status::Open(_)) {
                    self.answers.insert((root, is_path), (status.clone(), self.time));
                }
                statuses[at] = Some(status.clone());
            }
        }
        statuses.into_iter().flatten().collect()
    }

    /// What is known of a goal without a search. `tried` witnesses are known not to meet it.
    fn recalled(&mut self, context: Key, goal: FormulaId, tried: &mut usize) -> Option<Status> {
        let key = (self.formulas.binary(Binary::And, context.0, goal), context.1);
        if let Some((status @ (Status::Possible(_) | Status::Impossible), _)) =
            self.answers.get(&key)
        {
            return Some(status.clone());
        }
        let witnesses = self.witnesses.get(&context)?;
        let is_late = || self.settings.limits.reached().is_some();
        let meets = |witness: &&Rc<Witness>| {
            matches!(witness::check(&self.formulas, goal, witness, &is_late), Ok(true))
        };
        let untried = &witnesses[std::mem::replace(tried, witnesses.len())..];
        if untried.is_empty() || is_late() {
            return None;
        }
        let status =
            Status::Possible(Rc::clone(untried.iter().rev().take(WITNESSES_TRIED).find(meets)?));
        self.answers.insert(key, (status.clone(), self.time));
        Some(status)
    }
}

//! How far sets of states are from fulfilling one eventuality: property-directed reachability
//! (Bradley, "SAT-based model checking without unrolling") run backwards from the goal.
//!
//! A core at level n says that no state which contains it fulfils the eventuality within n + 1
//! edges. That is true whatever the start, so it serves every later search for the same goal.
//! If some level has no core left, those above it lead only to each other, and are dead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use bit_set::BitSet;

use super::run::Unfulfilled;
use super::successors::Terms;
use super::{Edge, Successors};
use crate::search::{Budget, Lit, Stop};

struct Level {
    /// Switches on the cores of this level and of all higher ones.
    switch: Lit,
    cores: Vec<BitSet>,
    /// Whether a core came to this level or a higher one since these were last tried one higher.
    stale: bool,
}

pub(super) struct Frames {
    eventuality: usize,
    levels: Vec<Level>,
}

/// A state reached in the search, and the position of the one before.
struct Probe {
    edge: Edge,
    parent: usize,
}

impl Frames {
    pub fn new(eventuality: usize) -> Frames {
        Frames { eventuality, levels: Vec::new() }
    }

    /// Edges from `start` whose last fulfils the eventuality; `None` once `start` is known dead.
    pub fn reach(
        &mut self,
        successors: &mut Successors<'_>,
        start: &BitSet,
        wanted: &Unfulfilled,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Edge>>, Stop> {
        while successors.dead.within(start).is_none() {
            budget.spend(successors.dead.count() / 2)?;
            let top = self.least_distance(start, 0, budget)?;
            if let Some(path) = self.search(successors, start, top, wanted, budget)? {
                return Ok(Some(path));
            }
            self.raise_cores(successors, top, budget)?;
        }
        Ok(None)
    }

    /// The first level, from `lowest` on, at which no core rules `state` out.
    fn least_distance(
        &self,
        state: &BitSet,
        lowest: usize,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        for (level, Level { cores, .. }) in self.levels.iter().enumerate().skip(lowest).rev() {
            budget.spend(1 + cores.len() / 2)?;
            if cores.iter().any(|core| core.is_subset(state)) {
                return Ok(level + 1);
            }
        }
        Ok(lowest)
    }

    /// Finds a path, or rules `start` out at level `top`. A state that is ruled out is tried
    /// again one level up, so paths may be much longer than `top`.
    fn search(
        &mut self,
        successors: &mut Successors<'_>,
        start: &BitSet,
        top: usize,
        wanted: &Unfulfilled,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Edge>>, Stop> {
        let origin = Edge::leading_to(start);
        let mut probes = vec![Probe { edge: origin, parent: 0 }];
        let mut queue = BinaryHeap::from([(Reverse(top), 0)]);
        while let Some((Reverse(level), position)) = queue.pop() {
            let state = &probes[position].edge.target;
            let mut retry = self.least_distance(state, level, budget)?;
            if retry == level {
                let exits = self.exits(successors, state);
                let terms = self.terms(successors, level, &exits);
                match successors.find(state, terms, wanted, budget)? {
                    Some(edge) if !edge.pending.contains(self.eventuality) => {
                        let back =
                            std::iter::successors(Some(position), |&at| Some(probes[at].parent));
                        let mut path: Vec<Edge> = back
                            .take_while(|&at| at > 0)
                            .map(|at| probes[at].edge.clone())
                            .collect();
                        path.reverse();
                        path.push(edge);
                        return Ok(Some(path));
                    }
                    Some(edge) => {
                        queue.push((Reverse(level - 1), probes.len()));
                        probes.push(Probe { edge, parent: position });
                    }
                    None if level == 0
                        && !successors.blames(successors.fulfilling(self.eventuality)) =>
                    {
                        successors.block(state, budget)?;
                        continue;
                    }
                    None => retry = self.learn(successors, state, level, top, budget)? + 1,
                }
            }
            if retry <= top {
                queue.push((Reverse(retry), position));
            }
        }
        Ok(None)
    }

    /// The clause that says: the edge fulfils the eventuality or leaves `core`. A shortest path
    /// starts with such an edge, which lets cores be proved by induction.
    fn exits(&self, successors: &Successors<'_>, core: &BitSet) -> Vec<Lit> {
        let mut clause = successors.avoiding(core);
        clause.insert(0, successors.fulfilling(self.eventuality));
        clause
    }

    fn terms<'a>(&self, successors: &Successors<'_>, level: usize, exits: &'a [Lit]) -> Terms<'a> {
        match level.checked_sub(1) {
            None => Terms { assumed: Some(successors.fulfilling(self.eventuality)), one_of: None },
            Some(below) => Terms { assumed: Some(self.levels[below].switch), one_of: Some(exits) },
        }
    }

    fn may_advance(
        &self,
        successors: &mut Successors<'_>,
        core: &BitSet,
        level: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let exits = self.exits(successors, core);
        successors.exists(core, self.terms(successors, level, &exits), budget)
    }

    /// After `state` failed at `level`: adds a small core as high as it holds, and says where.
    fn learn(
        &mut self,
        successors: &mut Successors<'_>,
        state: &BitSet,
        mut level: usize,
        top: usize,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        let core = successors.core(state);
        let mut core = successors
            .shrink(core, |successors, core| self.may_advance(successors, core, level, budget))?;
        while level < top && !self.may_advance(successors, &core, level + 1, budget)? {
            core = successors.core(&core);
            level += 1;
        }
        self.add_core(successors, core, level, budget)?;
        Ok(level)
    }

    fn add_core(
        &mut self,
        successors: &mut Successors<'_>,
        core: BitSet,
        level: usize,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        if level == self.levels.len() {
            let switch = successors.new_switch();
            if let Some(below) = self.levels.last() {
                successors.add_clause([!below.switch, switch]);
            }
            self.levels.push(Level { switch, cores: Vec::new(), stale: true });
        }
        let mut work = 0;
        for lower in &mut self.levels[..=level] {
            work += 1 + lower.cores.len() / 2;
            lower.cores.retain(|weaker| !core.is_subset(weaker));
            lower.stale = true;
        }
        successors.add_clause(
            self.exits(successors, &core).into_iter().chain([!self.levels[level].switch]),
        );
        self.levels[level].cores.push(core);
        budget.spend(work)
    }

    /// Moves each core below `top` up a level if it holds there, and blocks a closed set.
    fn raise_cores(
        &mut self,
        successors: &mut Successors<'_>,
        top: usize,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for level in 0..top.min(self.levels.len()) {
            if self.levels[level].stale {
                for core in self.levels[level].cores.clone() {
                    if self.levels[level].cores.contains(&core)
                        && !self.may_advance(successors, &core, level + 1, budget)?
                    {
                        self.add_core(successors, successors.core(&core), level + 1, budget)?;
                    }
                }
                self.levels[..=level].iter_mut().for_each(|lower| lower.stale = false);
            }
            if self.levels[level].cores.is_empty() {
                let closed =
                    self.levels[level..].iter_mut().flat_map(|higher| higher.cores.drain(..));
                successors.dead.add(closed, Some(self.eventuality));
                break;
            }
        }
        Ok(())
    }
}

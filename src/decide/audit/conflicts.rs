//! Minimal sets of statements that rule something out, and all the minimal conflicts among them.
//!
//! One set is found by progression (Marques-Silva, Janota and Belov, 2013), and the others in a
//! hitting-set tree (Reiter, 1987).

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::oracle::{Oracle, Status, Traces};
use super::{FindingKind, Flaw, Obstacle, Review};
use crate::logic::{Binary, FormulaId, Formulas, Question, Symbol};

/// Statements, which are known by their positions.
pub(super) struct Statements<'a> {
    pub formulas: &'a [FormulaId],
    pub symbols: Vec<Vec<Symbol>>,
    pub traces: Traces,
}

/// The distinct propositions and variables of a formula.
pub(crate) fn symbols_in(formulas: &Formulas, root: FormulaId) -> Vec<Symbol> {
    let parts = formulas.parts([root]);
    let vars = formulas.reads_in(&parts).map(|read| Symbol::Var(read.var));
    let mut seen = HashSet::new();
    formulas
        .props_in(&parts)
        .map(Symbol::Prop)
        .chain(vars)
        .filter(|&symbol| seen.insert(symbol))
        .collect()
}

impl Statements<'_> {
    /// As a balanced tree, so that sets which differ in one member share nearly all their nodes.
    pub fn conjunction(
        &self,
        formulas: &mut Formulas,
        members: impl IntoIterator<Item = usize>,
    ) -> FormulaId {
        let mut level: Vec<(usize, FormulaId)> =
            members.into_iter().map(|at| (at, self.formulas[at])).collect();
        level.sort_unstable();
        while level.len() > 1 {
            let pairs = level.chunk_by(|one, other| one.0 / 2 == other.0 / 2);
            let joined = |pair: &[(usize, FormulaId)]| {
                (pair[0].0 / 2, formulas.all(pair.iter().map(|&(_, formula)| formula)))
            };
            level = pairs.map(joined).collect();
        }
        formulas.all(level.into_iter().map(|(_, formula)| formula))
    }

    /// Those of `members` that names connect to `seeds`, nearest first.
    fn connected(&self, seeds: impl IntoIterator<Item = Symbol>, members: &[usize]) -> Vec<usize> {
        let mut users: HashMap<Symbol, Vec<usize>> = HashMap::new();
        for &member in members {
            self.symbols[member]
                .iter()
                .for_each(|&symbol| users.entry(symbol).or_default().push(member));
        }
        let (mut pending, mut seen, mut found) =
            (VecDeque::from_iter(seeds), HashSet::new(), Vec::new());
        while let Some(symbol) = pending.pop_front() {
            for member in
                users.remove(&symbol).into_iter().flatten().filter(|&member| seen.insert(member))
            {
                found.push(member);
                pending.extend(&self.symbols[member]);
            }
        }
        found
    }

    /// Groups that share no name, and so have no bearing on each other. Finite traces share their
    /// length, though.
    pub fn groups(&self, mut members: Vec<usize>) -> Vec<Vec<usize>> {
        if self.traces == Traces::Of(Question::Finite) {
            return vec![members];
        }
        let mut groups = Vec::new();
        while let Some(&first) = members.first() {
            let mut group = self.connected(self.symbols[first].clone(), &members[1..]);
            group.push(first);
            group.sort_unstable();
            members.retain(|member| group.binary_search(member).is_err());
            groups.push(group);
        }
        groups
    }

    /// Given that `candidates` rule out `goal`, a subset that does, and whether it is minimal.
    pub fn needed(
        &self,
        oracle: &mut Oracle<'_>,
        goal: FormulaId,
        mut candidates: Vec<usize>,
    ) -> (Vec<usize>, bool) {
        let (mut needed, mut is_minimal) = (Vec::new(), true);
        let mut seeds = symbols_in(&oracle.formulas, goal);
        while !candidates.is_empty() {
            let ranks: HashMap<usize, usize> =
                self.connected(seeds.clone(), &candidates).into_iter().zip(0..).collect();
            candidates.sort_by_key(|candidate| ranks.get(candidate).copied().unwrap_or(usize::MAX));
            // The first `enough` suffice, and fewer than `least` do not.
            let (mut least, mut enough) = (0, candidates.len());
            while least < enough {
                let tried = (2 * least).min((least + enough) / 2);
                let context = self.conjunction(
                    &mut oracle.formulas,
                    needed.iter().chain(&candidates[..tried]).copied(),
                );
                let root = oracle.formulas.binary(Binary::And, context, goal);
                match oracle.ask(self.traces, root) {
                    Status::Impossible => enough = tried,
                    status => {
                        (least, is_minimal) =
                            (tried + 1, is_minimal && !matches!(status, Status::Open(_)))
                    }
                }
            }
            candidates.truncate(enough);
            if !is_minimal && oracle.settings.limits.reached().is_some() {
                needed.append(&mut candidates);
            } else if let Some(last) = candidates.pop() {
                needed.push(last);
                seeds.splice(..0, self.symbols[last].iter().copied());
            }
        }
        needed.sort_unstable();
        (needed, is_minimal)
    }

    /// Adds the minimal conflicts in `group` to `review`, until it has `most`.
    pub fn conflicts(
        &self,
        oracle: &mut Oracle<'_>,
        group: &[usize],
        most: usize,
        review: &mut Review,
    ) {
        let (first, anything) = (review.flaws.len(), oracle.formulas.constant(true));
        // A node looks for conflicts that have none of the first set, and all of the second.
        let mut pending: VecDeque<(Vec<usize>, Vec<usize>)> = VecDeque::from([Default::default()]);
        let (mut obstacle, mut steps) = (None, 0);
        while let Some((removed, mut kept)) = pending.pop_front() {
            steps += 1;
            if steps > oracle.effort {
                (oracle.wants_more, obstacle) = (true, Some(Obstacle::Effort));
                break;
            }
            let is_intact =
                |flaw: &&Flaw| flaw.subjects.iter().all(|member| !removed.contains(member));
            let known = review.flaws[first..]
                .iter()
                .filter(is_intact)
                .min_by_key(|flaw| flaw.subjects.len());
            let conflict = match known {
                Some(flaw) => flaw.subjects.clone(),
                None => match self.conflicting_group(oracle, group, &removed, &mut obstacle) {
                    None => continue,
                    Some(_) if review.flaws.len() >= most => {
                        obstacle = Some(Obstacle::MoreConflicts);
                        break;
                    }
                    Some(members) => {
                        let (members, is_minimal) = self.needed(oracle, anything, members);
                        review.flaws.push(Flaw {
                            is_minimal,
                            ..Flaw::new(FindingKind::Conflict, members.clone(), [])
                        });
                        members
                    }
                },
            };
            for member in conflict {
                if !kept.contains(&member) {
                    pending.push_back(([&removed[..], &[member]].concat(), kept.clone()));
                    kept.push(member);
                }
            }
        }
        review.open.extend(
            obstacle.map(|obstacle| (Flaw::new(FindingKind::Conflict, group, []), obstacle)),
        );
    }

    /// An independent part of what is left of `group` that cannot hold.
    fn conflicting_group(
        &self,
        oracle: &mut Oracle<'_>,
        group: &[usize],
        removed: &[usize],
        obstacle: &mut Option<Obstacle>,
    ) -> Option<Vec<usize>> {
        let rest = group.iter().copied().filter(|member| !removed.contains(member));
        self.groups(rest.collect()).into_iter().find(|members| {
            let root = self.conjunction(&mut oracle.formulas, members.iter().copied());
            let status = oracle.ask(self.traces, root);
            if let Status::Open(reason) = &status {
                *obstacle = Some(Obstacle::Search(reason.clone()));
            }
            status.is_impossible()
        })
    }
}

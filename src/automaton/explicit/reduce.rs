//! From the explored graph to a small automaton with readable labels.
//!
//! A letter is *impossible* if its atoms contradict each other. No trace has one, so labels may
//! take such letters in or leave them out. They are learned from the cubes that are about to be shown.

use hashbrown::HashSet;

use super::graph::Graph;
use super::labels::{Cube, Label, Labels};
use super::{Explicit, Meanings, Refusal, acceptance, merge};
use crate::search::{Budget, Stop};

/// Larger alphabets are not searched for pairs of symbols that conflict.
const MOST_SYMBOLS_PAIRED: usize = 32;

pub(super) struct Reducer<'a> {
    graph: Graph,
    labels: Labels,
    impossible: Label,
    consistent: HashSet<Cube>,
    meanings: &'a mut Meanings,
    budget: &'a mut Budget,
}

impl<'a> Reducer<'a> {
    pub fn new(
        graph: Graph,
        labels: Labels,
        meanings: &'a mut Meanings,
        budget: &'a mut Budget,
    ) -> Reducer<'a> {
        Reducer {
            graph,
            labels,
            impossible: Label::NONE,
            consistent: HashSet::new(),
            meanings,
            budget,
        }
    }

    /// Conflicts of one or two literals would not all turn up by themselves, yet shorten labels most.
    pub fn learn_short_conflicts(
        &mut self,
        symbols: usize,
        exclusive: &[usize],
    ) -> Result<(), Stop> {
        for (place, &one) in exclusive.iter().enumerate() {
            exclusive[..place]
                .iter()
                .for_each(|&other| self.rule_out(&[(other, true), (one, true)]));
        }
        let paired = if symbols <= MOST_SYMBOLS_PAIRED { symbols } else { 0 };
        let literals = |symbols| (0..symbols).flat_map(|symbol| [(symbol, false), (symbol, true)]);
        for one in literals(paired) {
            self.is_possible(&vec![one])?;
            for other in literals(one.0) {
                self.is_possible(&vec![other, one])?;
            }
        }
        Ok(())
    }

    /// Those with fewer true symbols come first.
    pub fn possible_letters(&mut self, symbols: usize) -> Result<Vec<Vec<bool>>, Stop> {
        let mut letters = Vec::new();
        for bits in (0..1_u32 << symbols).rev() {
            let letter: Vec<bool> = (0..symbols).rev().map(|bit| bits >> bit & 1 == 1).collect();
            if self.is_possible(&letter.iter().copied().enumerate().collect())? {
                letters.push(letter);
            }
        }
        letters.sort_by_key(|letter| letter.iter().filter(|&&holds| holds).count());
        Ok(letters)
    }

    fn rule_out(&mut self, conflict: &[(usize, bool)]) {
        let letters = self.labels.of_cube(conflict);
        self.impossible = self.labels.or(self.impossible, letters);
    }

    /// Whether some values satisfy `cube`. If none do, the cause counts as impossible from now on.
    fn is_possible(&mut self, cube: &Cube) -> Result<bool, Stop> {
        if self.consistent.contains(cube) {
            return Ok(true);
        }
        let letters = self.labels.of_cube(cube);
        if self.labels.without(letters, self.impossible) == Label::NONE {
            return Ok(false);
        }
        let Some(conflict) = self.meanings.refute(cube, self.budget)? else {
            self.consistent.insert(cube.clone());
            return Ok(true);
        };
        self.rule_out(&conflict);
        Ok(false)
    }

    pub fn reduce(&mut self) -> Result<(), Refusal> {
        loop {
            let before = self.graph.size();
            self.drop_impossible_letters()?;
            // Which states look alike depends on the marks of edges where marks do not matter.
            for vary_marks in
                [|_: &mut Graph| {}, acceptance::simplify, acceptance::mark_transient_edges]
            {
                vary_marks(&mut self.graph);
                merge::merge(&mut self.graph, &mut self.labels, self.budget)?;
            }
            self.drop_impossible_letters()?;
            acceptance::simplify(&mut self.graph);
            self.graph.rename(&mut self.labels, Some);
            if self.graph.size() == before {
                return Ok(());
            }
        }
    }

    /// Moves acceptance from edges to states, unless it amounts to that already.
    pub fn degeneralise(&mut self, max_states: usize) -> Result<(), Refusal> {
        if acceptance::accepting_states(&self.graph, &self.graph.components()).is_none() {
            self.graph =
                acceptance::degeneralise(&self.graph, max_states).ok_or(Refusal::States)?;
            merge::merge(&mut self.graph, &mut self.labels, self.budget)?;
            self.drop_impossible_letters()?;
        }
        Ok(())
    }

    /// Afterwards every cube of every label has values, and every state leads to acceptance.
    fn drop_impossible_letters(&mut self) -> Result<(), Refusal> {
        loop {
            let known = self.impossible;
            for (_, arrow) in self.graph.edges_mut() {
                arrow.label = self.labels.without(arrow.label, known);
            }
            self.graph.trim(&mut self.labels);
            for label in self.graph.edges().map(|(_, arrow)| arrow.label).collect::<Vec<_>>() {
                for cube in self.cubes(label) {
                    self.is_possible(&cube)?;
                }
            }
            if self.labels.overflowed() {
                return Err(Refusal::Labels);
            }
            if self.impossible == known {
                return Ok(());
            }
        }
    }

    fn cubes(&mut self, label: Label) -> Vec<Cube> {
        let allowed = self.labels.or(label, self.impossible);
        self.labels.cover(label, allowed)
    }

    pub fn finish(mut self) -> Result<Explicit, Refusal> {
        let graph = std::mem::take(&mut self.graph);
        let whole = Explicit::new(&graph, graph.edges().map(|(_, arrow)| self.cubes(arrow.label)));
        if self.labels.overflowed() { Err(Refusal::Labels) } else { Ok(whole) }
    }
}

//! Lists the edges of the engine's automaton, by asking its successor search until none is left.
//!
//! An edge is left out only if a listed one reads its letters too, and passes on and puts off no
//! more. The propositions that name past subformulas are dropped from labels.

use bit_set::BitSet;
use hashbrown::{HashMap, HashSet};

use super::{Cube, Lasso, Meanings, Refusal};
use crate::automaton::run::Unfulfilled;
use crate::automaton::successors::Terms;
use crate::automaton::{DeadStates, Role, Step, Successors};
use crate::search::{Budget, Lit, Var};
use crate::separation::Lettered;

/// The most edges that are listed, before parallel ones are merged.
pub(crate) const MAX_EDGES: usize = 50_000;

/// What it will cost to add a literal to a label.
const TICKS_PER_LITERAL: usize = 20;

pub(super) struct Found {
    pub cube: Cube,
    pub marks: BitSet,
    pub target: usize,
}

/// The edges out of each state, and the number of acceptance sets.
pub(super) struct Explored {
    pub edges: Vec<Vec<Found>>,
    pub sets: usize,
}

/// Every state that can be reached; with `word`, only the edges that its letters can take in turn.
pub(super) fn explore(
    lettered: &Lettered,
    meanings: &mut Meanings,
    word: Option<&Lasso<Vec<bool>>>,
    max_states: usize,
    budget: &mut Budget,
) -> Result<Explored, Refusal> {
    let (step, dead) = (Step::new(lettered.circuit.clone(), lettered.root), DeadStates::default());
    let mut explorer = Explorer {
        successors: Successors::new(&step, &dead, budget)?,
        symbols: symbol_lits(&step, lettered.alphabet.len()),
        meanings,
        states: Vec::new(),
        numbers: HashMap::new(),
        explored: Explored { edges: Vec::new(), sets: step.pending.len().max(1) },
        listed: 0,
        max_states,
    };
    explorer.number(step.initial.clone())?;
    match word {
        Some(word) => explorer.follow(word, budget)?,
        None => explorer.exhaust(budget)?,
    }
    Ok(explorer.explored)
}

/// By symbol: its literal in the step relation, unless simplification removed it.
fn symbol_lits(step: &Step, symbols: usize) -> Vec<Option<Lit>> {
    let mut lits = vec![None; symbols];
    for (var, role) in (0..).map(Var).zip(&step.roles) {
        if let Role::Prop(prop) = role
            && let Some(slot) = lits.get_mut(prop.index())
        {
            *slot = Some(var.positive());
        }
    }
    lits
}

struct Explorer<'a> {
    successors: Successors<'a>,
    symbols: Vec<Option<Lit>>,
    meanings: &'a mut Meanings,
    states: Vec<BitSet>,
    numbers: HashMap<BitSet, usize>,
    explored: Explored,
    listed: usize,
    max_states: usize,
}

impl Explorer<'_> {
    fn exhaust(&mut self, budget: &mut Budget) -> Result<(), Refusal> {
        let mut state = 0;
        while state < self.states.len() {
            self.list(state, &[], budget)?;
            state += 1;
        }
        Ok(())
    }

    fn follow(&mut self, word: &Lasso<Vec<bool>>, budget: &mut Budget) -> Result<(), Refusal> {
        let mut targets: HashMap<(usize, &Vec<bool>), Vec<usize>> = HashMap::new();
        let (mut pending, mut seen) = (vec![(0, 0)], HashSet::<_>::from([(0, 0)]));
        while let Some((state, position)) = pending.pop() {
            let letter = &word.items[position];
            if !targets.contains_key(&(state, letter)) {
                let pinned: Cube = letter.iter().copied().enumerate().collect();
                let first = self.explored.edges[state].len();
                self.list(state, &pinned, budget)?;
                let found = self.explored.edges[state][first..].iter().map(|edge| edge.target);
                targets.insert((state, letter), found.collect());
            }
            let onward = targets[&(state, letter)]
                .iter()
                .map(|&target| (target, word.position(position + 1)));
            pending.extend(onward.filter(|&node| seen.insert(node)));
            budget.spend(letter.len())?;
        }
        Ok(())
    }

    /// Lists the edges of `state` for the letters that satisfy `pinned`.
    fn list(
        &mut self,
        state: usize,
        pinned: &[(usize, bool)],
        budget: &mut Budget,
    ) -> Result<(), Refusal> {
        let switch = self.successors.new_switch();
        for lit in self.lits(pinned) {
            self.successors.add_clause([!switch, lit]);
        }
        let terms = Terms { assumed: Some(switch), ..Terms::default() };
        while let Some(edge) =
            self.successors.find(&self.states[state], terms, &Unfulfilled::default(), budget)?
        {
            self.listed += 1;
            if self.listed > MAX_EDGES {
                return Err(Refusal::Labels);
            }
            let cube = self.cube(&edge.letter);
            budget.spend(TICKS_PER_LITERAL * cube.len())?;
            if let Some(conflict) = self.meanings.refute(&cube, budget)? {
                self.successors.add_clause(self.lits(&conflict).into_iter().map(|lit| !lit));
                continue;
            }
            let mut differs = self.successors.improving_on(&edge.target, &edge.pending);
            differs.extend(self.lits(&cube).into_iter().chain([switch]).map(|lit| !lit));
            self.successors.add_clause(differs);
            let marks =
                (0..self.explored.sets).filter(|&set| !edge.pending.contains(set)).collect();
            let target = self.number(edge.target)?;
            self.explored.edges[state].push(Found { cube, marks, target });
        }
        self.successors.add_clause([!switch]);
        Ok(())
    }

    fn cube(&self, letter: &[Lit]) -> Cube {
        let literal = |&lit: &Lit| match self.successors.step.role(lit) {
            Role::Prop(prop) if prop.index() < self.symbols.len() => {
                Some((prop.index(), lit.is_positive()))
            }
            _ => None,
        };
        let mut cube: Cube = letter.iter().filter_map(literal).collect();
        cube.sort_unstable();
        cube
    }

    fn lits(&self, cube: &[(usize, bool)]) -> Vec<Lit> {
        let lit = |&(symbol, holds): &(usize, bool)| {
            Some(self.successors.lit(self.symbols[symbol]?.signed(holds)))
        };
        cube.iter().filter_map(lit).collect()
    }

    fn number(&mut self, obligations: BitSet) -> Result<usize, Refusal> {
        let number = *self.numbers.entry(obligations).or_insert_with_key(|obligations| {
            self.states.push(obligations.clone());
            self.explored.edges.push(Vec::new());
            self.states.len() - 1
        });
        if number < self.max_states { Ok(number) } else { Err(Refusal::States) }
    }
}

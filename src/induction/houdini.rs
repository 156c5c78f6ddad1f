//! Invariants by guessing (Flanagan and Leino, "Houdini"), one for each control state.
//!
//! A control state starts with the strongest guess for the first state found in it. Whenever a
//! step leads outside a guess, the guess is weakened to admit that state. What is left is kept by
//! every step. The control graph is found on the way, so it has only the edges that the
//! invariants allow.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::control::Control;
use super::domain::Guess;
use super::literal::State;
use super::path::Path;
use super::{Argument, Cube, Fact, Facts, Scope, System, templates, termination};
use crate::logic::Bound;
use crate::search::{Budget, Lit, Stop};

const MOST_NODES: usize = 1500;
const MOST_SLOTS_GUESSED_FIRST: usize = 8;
/// The search for rankings then waits until finer graphs have had their turn.
const RANKING_TICKS_PER_NODE: u64 = 1_000_000;
/// A solver is replaced once it has made this many literals, most of them for guesses long gone.
const MOST_LITERALS: usize = 600;

pub(super) struct Node {
    pub control: Cube,
    /// `None` for the first instant.
    guess: Option<Guess>,
    pub invariant: Cube,
    pub successors: Vec<usize>,
}

/// Tries ever finer control states, and publishes the invariants of each try.
pub(crate) fn search_invariants(
    system: &System<'_>,
    facts: &Facts,
    scope: Scope,
    count: &dyn Fn(&'static str),
    budget: &mut Budget,
) -> Result<Option<Argument>, Stop> {
    let ladders = &templates::ladders(system)[..];
    let (mut too_fine, mut unfinished) = (Vec::<(&Control, bool)>::new(), Vec::new());
    let seeks_rankings = scope == Scope::Liveness && !system.is_finite();
    let choices = Control::choices(system);
    // Guessing is dear with many slots, and many programs end for reasons that need no invariant.
    let bare = choices
        .iter()
        .skip(1)
        .take(3)
        .filter(|_| seeks_rankings && system.slots.len() > MOST_SLOTS_GUESSED_FIRST);
    // Without dead ends, a graph may be just small enough to finish and still be dear. So pruning
    // comes last, unless guessing is cheap and IC3 cannot do the rankings' job.
    let prunes_first = seeks_rankings && system.slots.len() <= MOST_SLOTS_GUESSED_FIRST;
    let guessed = |prunes| choices.iter().map(move |control| (control, Some(ladders), prunes));
    let tries = bare.map(|control| (control, None, false)).chain(guessed(prunes_first));
    for (control, ladders, prunes) in tries.chain(guessed(true).filter(|_| !prunes_first)) {
        let is_too_fine =
            |pruned| too_fine.iter().any(|&(other, it)| it == pruned && control.refines(other));
        if is_too_fine(prunes) || prunes && !prunes_first && !is_too_fine(false) {
            continue;
        }
        let mut houdini = Houdini::new(system, prunes.then_some(facts), control, ladders, budget)?;
        if !houdini.run(budget)? {
            too_fine.push((control, prunes));
            continue;
        }
        let Houdini { nodes, .. } = houdini;
        count("control graphs");
        facts.add(Fact::Invariant(
            nodes.iter().map(|node| (node.control.clone(), node.invariant.clone())).collect(),
        ));
        let mut path = Path::new(system, budget)?;
        path.learn_all(facts);
        for &goal in &system.goals {
            if !path.solve(&[path.step_lit(goal, 0)], None, budget)? {
                return Ok(Some(Argument::Induction { goal, depth: 0 }));
            }
        }
        if seeks_rankings {
            let allowance = RANKING_TICKS_PER_NODE * (nodes.len() as u64 + 2);
            match budget
                .at_most(allowance, |budget| termination::refute(&nodes, path, count, budget))?
            {
                Some(Some(argument)) => return Ok(Some(argument)),
                Some(None) => {}
                None => unfinished.push(nodes),
            }
        }
    }
    for nodes in unfinished.into_iter().rev() {
        let mut path = Path::new(system, budget)?;
        path.learn_all(facts);
        if let Some(argument) = termination::refute(&nodes, path, count, budget)? {
            return Ok(Some(argument));
        }
    }
    Ok(None)
}

struct Houdini<'a> {
    path: Path<'a>,
    /// Where to publish dead ends, if they are to get no nodes.
    facts: Option<&'a Facts>,
    /// Parts of control states that no step leaves.
    stuck: Vec<Cube>,
    control: &'a Control,
    /// `None` if nothing is to be guessed.
    ladders: Option<&'a [Vec<Bound>]>,
    free_bits: Vec<usize>,
    nodes: Vec<Node>,
    numbers: HashMap<Cube, usize>,
    /// The nodes whose successors may not admit all steps from them.
    unsettled: BTreeSet<usize>,
    /// By node: switches on the clauses that keep a step out of its known successors.
    switches: HashMap<usize, Lit>,
}

impl<'a> Houdini<'a> {
    fn new(
        system: &'a System<'a>,
        facts: Option<&'a Facts>,
        control: &'a Control,
        ladders: Option<&'a [Vec<Bound>]>,
        budget: &mut Budget,
    ) -> Result<Houdini<'a>, Stop> {
        let first = Node {
            control: vec![System::FIRST],
            guess: None,
            invariant: Vec::new(),
            successors: Vec::new(),
        };
        Ok(Houdini {
            path: Path::new(system, budget)?,
            facts,
            stuck: Vec::new(),
            control,
            ladders,
            free_bits: (1..system.bits.len()).filter(|bit| !control.bits.contains(bit)).collect(),
            nodes: vec![first],
            numbers: HashMap::new(),
            unsettled: BTreeSet::from([0]),
            switches: HashMap::new(),
        })
    }

    /// Whether the graph stayed small enough to finish.
    fn run(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        // Sweeping on from the last node lets one change reach a whole loop before the next.
        let mut source = 0;
        while let Some(&next) = self.unsettled.range(source..).chain(&self.unsettled).next() {
            source = next;
            self.unsettled.remove(&source);
            self.settle(source, budget)?;
            if self.nodes.len() + self.stuck.len() > MOST_NODES {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn settle(&mut self, source: usize, budget: &mut Budget) -> Result<(), Stop> {
        let mut settled = 0;
        while self.nodes.len() + self.stuck.len() <= MOST_NODES {
            let mut assumed = self.leaving(source, budget)?;
            let Some(&target) = self.nodes[source].successors.get(settled) else {
                assumed.push(self.switch(source));
                if !self.path.solve(&assumed, None, budget)? {
                    break;
                }
                let state = self.path.successor();
                if self.is_stuck(&state, budget)? {
                    continue;
                }
                let target = self.admit(state, budget)?;
                self.nodes[source].successors.push(target);
                self.exclude(source, target);
                continue;
            };
            assumed.extend(self.path.lits(&self.nodes[target].control, 1));
            let broken: Vec<Lit> = self
                .path
                .lits(&self.nodes[target].invariant, 1)
                .into_iter()
                .map(|lit| !lit)
                .collect();
            if self.path.solve(&assumed, Some(&broken), budget)? {
                self.admit(self.path.successor(), budget)?;
            } else {
                settled += 1;
            }
        }
        Ok(())
    }

    /// The assumptions for a step from `source`.
    fn leaving(&mut self, source: usize, budget: &mut Budget) -> Result<Vec<Lit>, Stop> {
        let node = &self.nodes[source];
        if self.path.literal_count()
            > MOST_LITERALS
                + 4 * (node.invariant.len() + node.control.len())
                + self.path.system.step.roles.len() / 4
        {
            self.path = Path::new(self.path.system, budget)?;
            self.switches.clear();
            self.stuck.iter().for_each(|cube| self.path.keep_out(cube, 1));
        }
        let mut assumed = vec![self.path.step_lit(self.path.system.going_on, 0)];
        assumed.extend(self.path.lits(&node.control, 0));
        assumed.extend(self.path.lits(&node.invariant, 0));
        Ok(assumed)
    }

    fn switch(&mut self, source: usize) -> Lit {
        if !self.switches.contains_key(&source) {
            self.switches.insert(source, self.path.reasoner.solver.new_passive_lit());
            self.nodes[source]
                .successors
                .clone()
                .into_iter()
                .for_each(|target| self.exclude(source, target));
        }
        self.switches[&source]
    }

    fn exclude(&mut self, source: usize, target: usize) {
        let elsewhere = self.path.lits(&self.nodes[target].control, 1).into_iter().map(|lit| !lit);
        self.path.add_clause(elsewhere.chain([!self.switches[&source]]));
    }

    /// Whether no step leaves the control state of `state`, which then gets no node. A step need
    /// not respect what the next one demands, such as a model being in one state at a time.
    fn is_stuck(&mut self, state: &State, budget: &mut Budget) -> Result<bool, Stop> {
        let Some(facts) = self.facts else { return Ok(false) };
        let control = self.control.of(state, self.path.system);
        let lits = self.path.lits(&control, 0);
        if self.numbers.contains_key(&control) || self.path.solve(&lits, None, budget)? {
            return Ok(false);
        }
        let core = self.path.core(&control, &lits);
        self.path.keep_out(&core, 1);
        facts.add(Fact::Stuck(core.clone()));
        self.stuck.push(core);
        Ok(true)
    }

    /// Takes in a state after a step, and gives its node.
    fn admit(&mut self, state: State, budget: &mut Budget) -> Result<usize, Stop> {
        let system = self.path.system;
        let control = self.control.of(&state, system);
        let number = *self.numbers.entry(control.clone()).or_insert(self.nodes.len());
        if number == self.nodes.len() {
            self.unsettled.insert(number);
            self.nodes.push(Node {
                control,
                guess: None,
                invariant: Vec::new(),
                successors: Vec::new(),
            });
        }
        let (node, Some(ladders)) = (&mut self.nodes[number], self.ladders) else {
            return Ok(number);
        };
        budget.spend(40 * (ladders.len() + system.slots.len()))?;
        let guess = match &mut node.guess {
            Some(_) if node.invariant.iter().all(|literal| state.satisfies(literal)) => {
                return Ok(number);
            }
            Some(guess) => {
                guess.admit(&state, ladders, system);
                guess
            }
            absent => absent.insert(Guess::new(state, &self.free_bits, ladders, system)),
        };
        node.invariant = guess.cube(ladders, system);
        self.unsettled.insert(number);
        Ok(number)
    }
}

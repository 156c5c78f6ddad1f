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
use super::polyhedron::Polyhedron;
use super::{Cube, Fact, Facts, System};
use crate::logic::Bound;
use crate::search::{Budget, Lit, Stop};

const MOST_NODES: usize = 1500;
/// A solver is replaced once it has made this many literals, most of them for guesses long gone.
const MOST_LITERALS: usize = 600;

/// What is guessed of each control state.
#[derive(Clone, Copy)]
pub(super) enum Guessing<'a> {
    Nothing,
    /// Equations, congruences, and bounds from these ladders.
    Ladders(&'a [Vec<Bound>]),
    /// Those, and a convex hull.
    Hulls(&'a [Vec<Bound>]),
}

pub(super) struct Node {
    pub control: Cube,
    /// `None` for the first instant.
    guess: Option<Guess>,
    hull: Option<Polyhedron>,
    pub invariant: Cube,
    pub successors: Vec<usize>,
}

/// The control graph with its invariants; `None` if it has too many nodes. With `facts`, dead ends
/// get no nodes, and are published there.
pub(super) fn control_graph(
    system: &System<'_>,
    facts: Option<&Facts>,
    control: &Control,
    guessing: Guessing<'_>,
    budget: &mut Budget,
) -> Result<Option<Vec<Node>>, Stop> {
    let mut houdini = Houdini::new(system, facts, control, guessing, budget)?;
    Ok(houdini.run(budget)?.then_some(houdini.nodes))
}

struct Houdini<'a> {
    path: Path<'a>,
    /// Where to publish dead ends, if they are to get no nodes.
    facts: Option<&'a Facts>,
    /// Parts of control states that no step leaves.
    stuck: Vec<Cube>,
    control: &'a Control,
    guessing: Guessing<'a>,
    free_bits: Vec<usize>,
    nodes: Vec<Node>,
    numbers: HashMap<Cube, usize>,
    /// The nodes whose successors may not admit all steps from them.
    unsettled: BTreeSet<usize>,
    /// Whether a hull has changed since all nodes were last made unsettled.
    has_new_hull: bool,
    /// By node: switches on the clauses that keep a step out of its known successors.
    switches: HashMap<usize, Lit>,
}

impl<'a> Houdini<'a> {
    fn new(
        system: &'a System<'a>,
        facts: Option<&'a Facts>,
        control: &'a Control,
        guessing: Guessing<'a>,
        budget: &mut Budget,
    ) -> Result<Houdini<'a>, Stop> {
        let first = Node {
            control: vec![System::FIRST],
            guess: None,
            hull: None,
            invariant: Vec::new(),
            successors: Vec::new(),
        };
        Ok(Houdini {
            path: Path::new(system, budget)?,
            facts,
            stuck: Vec::new(),
            control,
            guessing,
            free_bits: (1..system.bits.len()).filter(|bit| !control.bits.contains(bit)).collect(),
            nodes: vec![first],
            numbers: HashMap::new(),
            unsettled: BTreeSet::from([0]),
            has_new_hull: false,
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
            // A hull is widened for good, so it waits for the loops before it to settle.
            if matches!(self.guessing, Guessing::Hulls(_)) {
                source = 0;
            }
            // One more pass, so that no verdict rests on hulls having only ever grown.
            if self.unsettled.is_empty() && std::mem::take(&mut self.has_new_hull) {
                self.unsettled.extend(0..self.nodes.len());
            }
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
                let (state, image) = (self.path.successor(), self.image(source, budget)?);
                if self.is_stuck(&state, budget)? {
                    continue;
                }
                let target = self.admit(source, state, image, budget)?;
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
                let image = self.image(source, budget)?;
                self.admit(source, self.path.successor(), image, budget)?;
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

    /// Where steps like the one just found lead from `source`, if hulls are guessed.
    fn image(&self, source: usize, budget: &mut Budget) -> Result<Option<Polyhedron>, Stop> {
        let (node, Guessing::Hulls(_)) = (&self.nodes[source], self.guessing) else {
            return Ok(None);
        };
        let cube = self.path.image(node.control.iter().chain(&node.invariant), budget)?;
        Polyhedron::around(&cube, self.path.system, budget).map(Some)
    }

    /// Takes in a state after a step from `source`, and gives its node.
    fn admit(
        &mut self,
        source: usize,
        state: State,
        image: Option<Polyhedron>,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        let system = self.path.system;
        let control = self.control.of(&state, system);
        let number = *self.numbers.entry(control.clone()).or_insert(self.nodes.len());
        if number == self.nodes.len() {
            self.unsettled.insert(number);
            self.nodes.push(Node {
                control,
                guess: None,
                hull: None,
                invariant: Vec::new(),
                successors: Vec::new(),
            });
        }
        let (node, Guessing::Ladders(ladders) | Guessing::Hulls(ladders)) =
            (&mut self.nodes[number], self.guessing)
        else {
            return Ok(number);
        };
        budget.spend(40 * (ladders.len() + system.slots.len()))?;
        if node.guess.is_some() && node.invariant.iter().all(|literal| state.satisfies(literal)) {
            return Ok(number);
        }
        self.has_new_hull |= image.is_some();
        match (&mut node.hull, image) {
            (Some(hull), Some(image)) => {
                hull.admit(&state, &image, number <= source, system, budget)?
            }
            (absent, image) => *absent = image,
        }
        let guess = match &mut node.guess {
            Some(guess) => {
                guess.admit(&state, ladders, system);
                guess
            }
            absent => absent.insert(Guess::new(state, &self.free_bits, ladders, system)),
        };
        node.invariant = guess.cube(ladders, system);
        for facet in node.hull.iter().flat_map(|hull| hull.cube(system)) {
            if !node.invariant.iter().any(|known| known.implies(&facet)) {
                node.invariant.push(facet);
            }
        }
        self.unsettled.insert(number);
        Ok(number)
    }
}

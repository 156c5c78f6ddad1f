//! An unrolling in which runs of copies may repeat.
//!
//! Each copy of the step relation is a slot, with values of its own. On level 0 a slot may repeat
//! alone, and on each higher level a group of neighbouring slots may. A group can repeat if it
//! meets the obligations that it passes on, and leaves the values that it found, each moved by its
//! variable's change. Bounds are convex, so those that a slot uses hold in all repetitions if they
//! hold in the first and the last on every level.
//!
//! Layer 0 has the values of the loop's first round. Each further layer is what a round adds to the
//! one below, as in `infinite::growth`, and counts may have such layers too.

use std::ops::RangeInclusive;

use super::products::{Product, Products};
use crate::automaton::{Linking, Loops, Step, Unrolling};
use crate::constraints::Reasoner;
use crate::decide::problem::Problem;
use crate::logic::{Bound, Domain, Number, Shifted, Term, VarId};
use crate::search::{Budget, Lit, Stop};

/// Each slot has an unknown for every shift of a variable, so terms must not look far.
const WIDEST_READ: i32 = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    /// The number of levels.
    pub depth: usize,
    pub ending: Ending,
    /// Whether a stem that fulfils the eventualities is found first, and the loop after it.
    pub is_staged: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Ending {
    /// A loop with so many layers above 0, which counts have too if it `grows`.
    Loop { drifts: usize, grows: bool },
    /// The first instant at which this literal of the step relation is false.
    Last { more: Lit, is_path: bool },
}

/// A variable that some bound reads.
pub(super) struct Variable {
    pub var: VarId,
    /// These include 0.
    pub shifts: RangeInclusive<i32>,
    /// Whether it may differ between repetitions and between rounds.
    moves: bool,
}

/// By layer, variable and shift.
type Values = Vec<Vec<Vec<Term>>>;

pub(super) struct Slot {
    pub values: Values,
    /// By level.
    pub groups: Vec<Group>,
    /// On a finite trace, that an instant follows.
    pub more: Lit,
    /// That it uses each of its bounds.
    uses: Vec<Lit>,
    /// That it passes on each eventuality that one fulfilment would end.
    puts_off: Vec<Lit>,
}

/// The group of a slot on one level.
pub(super) struct Group {
    pub opens: Lit,
    pub closes: Lit,
    pub repeats: Lit,
    /// By layer, where it closes: the repetitions after the first.
    pub counts: Vec<Term>,
    /// By layer and variable: the last repetition's values minus the first's.
    pub totals: Vec<Vec<Term>>,
    /// The values that it finds.
    entry: Values,
    /// By obligation that can be passed on: that its first slot meets it.
    meets: Vec<Lit>,
}

pub(super) struct Sketch<'a> {
    pub loops: Loops<'a>,
    pub style: Style,
    pub variables: Vec<Variable>,
    pub slots: Vec<Slot>,
    pub products: Products,
    /// The values that the next slot finds: all that it reads but the latest of each variable.
    state: Values,
    /// Those that the loop finds.
    loop_entry: Values,
    /// By variable of the circuit: its position in `variables`.
    positions: Vec<usize>,
    /// The obligations that can be passed on, in order.
    passable: Vec<usize>,
    unknowns: i32,
}

impl<'a> Sketch<'a> {
    pub fn suits(step: &Step) -> bool {
        step.bounds().flat_map(Bound::variables).all(|read| read.shift.abs() <= WIDEST_READ)
    }

    pub fn new(problem: &'a Problem<'_>, style: Style) -> Sketch<'a> {
        let step = &problem.step;
        let domains = [step.circuit.domains(), &[Domain::Int]].concat();
        let unrolling = Unrolling::new(step, Reasoner::general(&domains), Linking::Left, None);
        let variables = variables(problem);
        let mut positions = vec![0; domains.len()];
        variables
            .iter()
            .enumerate()
            .for_each(|(position, it)| positions[it.var.index()] = position);
        let passable =
            (0..step.obligations.len()).filter(|&it| step.obligations[it].next != Lit::FALSE);
        let mut sketch = Sketch {
            loops: Loops::new(unrolling),
            style,
            variables,
            slots: Vec::new(),
            products: Products::default(),
            state: Vec::new(),
            loop_entry: Vec::new(),
            positions,
            passable: passable.collect(),
            unknowns: 0,
        };
        (sketch.state, sketch.loop_entry) = (sketch.fresh_state(), sketch.fresh_state());
        sketch
    }

    pub fn layers(&self) -> usize {
        match self.style.ending {
            Ending::Loop { drifts, .. } => 1 + drifts,
            Ending::Last { .. } => 1,
        }
    }

    /// Adds a slot.
    pub fn extend(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let (unknowns, copy) = (self.unknowns, self.loops.extend(budget)?);
        let found = std::mem::take(&mut self.state);
        let mut values = found.clone();
        for (layer, rows) in values.iter_mut().enumerate() {
            rows.iter_mut()
                .enumerate()
                .for_each(|(position, row)| row.push(self.fresh_value(layer, position)));
        }
        self.state = values.clone();
        self.state.iter_mut().flatten().for_each(|row| drop(row.remove(0)));

        let mut groups: Vec<Group> = Vec::new();
        for level in 0..self.style.depth {
            let group = self.group(level, &found, &copy.extra[..self.passable.len()]);
            if let Some(inner) = groups.last() {
                self.clause([!group.closes, inner.closes]);
            }
            self.close(level, &group);
            groups.push(group);
        }
        let (outermost, inner) = groups.split_last().expect("there is a level");
        for count in inner.iter().flat_map(|group| &group.counts[1..]) {
            self.reasoner().demand_zero(count, &[!outermost.repeats]);
        }
        let more = match self.style.ending {
            Ending::Loop { .. } => {
                let start = self.loops.starts()[self.slots.len()];
                self.clause([!start, outermost.opens]);
                equate(&mut self.loops.unrolling.reasoner, &found, &self.loop_entry, &[!start]);
                Lit::TRUE
            }
            Ending::Last { more, .. } => {
                let more = self.loops.literal_of(more, &copy);
                groups.iter().for_each(|group| self.clause([more, !group.repeats]));
                more
            }
        };
        let step = self.loops.unrolling.step;
        let puts_off = copy
            .pending
            .iter()
            .filter(|(number, _)| step.needs(step.pending[*number]).next().is_some());
        let puts_off = puts_off.map(|&(_, put_off)| put_off).collect();
        let slot = Slot {
            values,
            groups,
            more,
            uses: copy.bounds.iter().map(|&(_, used)| used).collect(),
            puts_off,
        };
        for (lit, used) in copy.bounds {
            if let Some(bound) = step.constraint(lit) {
                self.demand_at_corners(&slot, &bound, used, budget)?;
            }
        }
        self.slots.push(slot);
        budget.spend(500 * (self.unknowns - unknowns) as usize)
    }

    /// A literal to assume for the trace to end, or its loop to close, with the last slot.
    pub fn ending(&mut self) -> Lit {
        let last = &self.slots[self.slots.len() - 1];
        let (more, closes) = (last.more, last.groups[self.style.depth - 1].closes);
        if let Ending::Last { .. } = self.style.ending {
            let ends = self.reasoner().solver.new_passive_lit();
            self.clause([!ends, !more]);
            return ends;
        }
        let closing = self.loops.closing();
        self.clause([!closing, closes]);
        let mut next_round = self.loop_entry.clone();
        for (layer, above) in next_round.iter_mut().zip(&self.loop_entry[1..]) {
            let pairs = layer.iter_mut().flatten().zip(above.iter().flatten());
            pairs.for_each(|(value, drift)| *value = value.plus(&Number::ONE, drift));
        }
        equate(&mut self.loops.unrolling.reasoner, &self.state, &next_round, &[!closing]);
        closing
    }

    /// A literal to assume for all slots to be a stem that leaves no eventuality to be passed on.
    pub fn stem_ending(&mut self) -> Lit {
        let (ends, last) =
            (self.reasoner().solver.new_passive_lit(), &self.slots[self.slots.len() - 1]);
        let needs = last.puts_off.iter().map(|&put_off| !put_off);
        for needed in needs.chain([last.groups[self.style.depth - 1].closes, !self.loops.inside()])
        {
            self.loops.unrolling.reasoner.solver.add_clause([!ends, needed]);
        }
        ends
    }

    /// Keeps the groups and the bounds of the model just found. Values and counts stay open.
    pub fn keep_stem(&mut self) {
        let solver = &mut self.loops.unrolling.reasoner.solver;
        let groups = self.slots.iter().flat_map(|slot| &slot.groups);
        let shape =
            groups.flat_map(|group| [group.closes, !group.closes, group.repeats, !group.repeats]);
        let uses = self.slots.iter().flat_map(|slot| slot.uses.iter().copied());
        let kept: Vec<Lit> = shape.chain(uses).filter(|&lit| solver.holds(lit)).collect();
        kept.into_iter().for_each(|lit| solver.add_clause([lit]));
    }

    /// The newest slot's group, which is either new or that of the slot before.
    fn group(&mut self, level: usize, found: &Values, met: &[Lit]) -> Group {
        let counted = if matches!(self.style.ending, Ending::Loop { grows: true, .. }) {
            self.layers()
        } else {
            1
        };
        let count_var = VarId(self.positions.len() as u32 - 1);
        let counts: Vec<Term> = (0..counted).map(|_| self.fresh(count_var)).collect();
        let totals: Vec<Vec<Term>> = (0..counted).map(|_| self.fresh_totals()).collect();
        let repeats = self.reasoner().exact(Bound::below_zero(counts[0].scaled(&-Number::ONE)));
        for (layer, (count, totals)) in counts.iter().zip(&totals).enumerate() {
            let natural = self.reasoner().demand(Bound::at_most_zero(count.scaled(&-Number::ONE)));
            self.clause([natural]);
            let needs = [repeats, if layer == 0 { Lit::TRUE } else { self.loops.inside() }];
            for (term, needed) in
                totals.iter().chain([count]).flat_map(|term| needs.map(|it| (term, it)))
            {
                self.reasoner().demand_zero(term, &[needed]);
            }
        }
        let (opens, closes, entry, meets) = (Lit::TRUE, Lit::TRUE, found.clone(), met.to_vec());
        let mut group = Group { opens, closes, repeats, counts, totals, entry, meets };
        if level == 0 {
            return group;
        }
        // One slot is a group on level 0, so a higher group is longer exactly if it repeats.
        group.closes = self.reasoner().solver.new_lit();
        if !self.slots.is_empty() {
            group.entry = self.fresh_state();
            let (before, reasoner) = (
                &self.slots[self.slots.len() - 1].groups[level],
                &mut self.loops.unrolling.reasoner,
            );
            group.opens = before.closes;
            equate(reasoner, &group.entry, found, &[!group.opens]);
            equate(reasoner, &group.entry, &before.entry, &[group.opens]);
            for (total, same) in group.totals.iter().flatten().zip(before.totals.iter().flatten()) {
                reasoner.demand_zero(&total.minus(same), &[group.opens]);
            }
            for (meets, &met_before) in group.meets.iter_mut().zip(&before.meets) {
                let met_here = std::mem::replace(meets, reasoner.solver.new_lit());
                reasoner.solver.add_clause([!*meets, !group.opens, met_here]);
                reasoner.solver.add_clause([!*meets, group.opens, met_before]);
            }
        }
        self.clause([repeats, group.opens]);
        self.clause([repeats, group.closes]);
        self.clause([!repeats, !group.opens, !group.closes]);
        group
    }

    /// Says what it takes for a group to end here and repeat, and moves the state on past it.
    fn close(&mut self, level: usize, group: &Group) {
        let applies = self.reasoner().solver.conjunction(&[group.repeats, group.closes]);
        for (number, passed) in self.loops.unrolling.frontier().to_vec() {
            let meets =
                self.passable.binary_search(&number).map_or(Lit::FALSE, |at| group.meets[at]);
            self.clause([!applies, !passed, meets]);
        }
        let mut moved = group.entry.clone();
        for position in 0..self.variables.len() {
            let Variable { var, moves: true, .. } = self.variables[position] else { continue };
            let observed = self.state[0][position]
                .first()
                .map(|left| left.minus(&group.entry[0][position][0]));
            let (is_observed, change) =
                (observed.is_some(), observed.unwrap_or_else(|| self.fresh(var)));
            moved[0][position]
                .iter_mut()
                .for_each(|value| *value = value.plus(&Number::ONE, &change));
            let totals = group.totals.iter().map(|totals| totals[position].clone());
            let totals = totals.zip(group.counts.iter().cloned()).collect();
            self.products.add(Product { var, applies, change, is_observed, totals });
        }
        equate(&mut self.loops.unrolling.reasoner, &self.state, &moved, &[!applies]);
        for (layer, totals) in group.totals.iter().enumerate() {
            for (position, total) in totals.iter().enumerate() {
                if self.state[layer][position].is_empty() {
                    continue;
                }
                let mut added = total.clone();
                if level > 0 {
                    added = self.fresh_value(1, position);
                    self.reasoner().demand_zero(&added, &[group.closes]);
                    self.reasoner().demand_zero(&added.minus(total), &[!group.closes]);
                }
                self.state[layer][position]
                    .iter_mut()
                    .for_each(|value| *value = value.plus(&Number::ONE, &added));
            }
        }
    }

    /// Makes `bound` hold in every repetition and every round, if the slot has `used` it.
    fn demand_at_corners(
        &mut self,
        slot: &Slot,
        bound: &Bound,
        used: Lit,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let linear = bound.term.with_constant(Number::ZERO);
        for (layer, values) in slot.values.iter().enumerate() {
            let position = |read: Shifted| self.positions[read.var.index()];
            let first = if layer == 0 { &bound.term } else { &linear }.substituted(|read| {
                let earliest = self.variables[position(read)].shifts.start();
                values[position(read)][(read.shift - earliest) as usize].clone()
            });
            // Each with the literals that make it differ from the corners before it.
            let mut corners = vec![(first, vec![!used])];
            for group in slot.groups.iter().filter(|group| layer < group.totals.len()) {
                let total = linear.substituted(|read| group.totals[layer][position(read)].clone());
                for index in (0..corners.len()).filter(|_| !total.summands().is_empty()) {
                    let (corner, unless) = &corners[index];
                    corners.push((
                        corner.plus(&Number::ONE, &total),
                        [unless, &[!group.repeats][..]].concat(),
                    ));
                }
            }
            let outside = if layer == 0 { Lit::FALSE } else { !self.loops.inside() };
            for (term, unless) in corners {
                let holds =
                    self.reasoner().demand(Bound { term, strict: bound.strict && layer == 0 });
                self.clause(unless.into_iter().chain([outside, holds]));
                budget.spend(200)?;
            }
        }
        Ok(())
    }

    fn reasoner(&mut self) -> &mut Reasoner {
        &mut self.loops.unrolling.reasoner
    }

    fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        self.reasoner().solver.add_clause(lits);
    }

    /// A new unknown with the domain of `var`.
    fn fresh(&mut self, var: VarId) -> Term {
        self.unknowns += 1;
        Term::of_variable(var, self.unknowns)
    }

    /// Above layer 0, a variable that does not move has zeros.
    fn fresh_value(&mut self, layer: usize, position: usize) -> Term {
        let Variable { var, moves, .. } = self.variables[position];
        if layer == 0 || moves { self.fresh(var) } else { Term::default() }
    }

    fn fresh_totals(&mut self) -> Vec<Term> {
        (0..self.variables.len()).map(|position| self.fresh_value(1, position)).collect()
    }

    fn fresh_state(&mut self) -> Values {
        let mut state = vec![vec![Vec::new(); self.variables.len()]; self.layers()];
        for (layer, rows) in state.iter_mut().enumerate() {
            for (position, row) in rows.iter_mut().enumerate() {
                let shifts = self.variables[position].shifts.clone();
                row.extend(shifts.skip(1).map(|_| self.fresh_value(layer, position)));
            }
        }
        state
    }
}

fn equate(reasoner: &mut Reasoner, one: &Values, other: &Values, unless: &[Lit]) {
    for (one, other) in one.iter().flatten().flatten().zip(other.iter().flatten().flatten()) {
        reasoner.demand_zero(&one.minus(other), unless);
    }
}

/// A variable that is only ever compared with constants, such as a program counter, need not move.
fn variables(problem: &Problem<'_>) -> Vec<Variable> {
    let (step, symbols) = (&problem.step, &problem.input.formulas.symbols);
    let mut variables: Vec<Option<Variable>> =
        step.circuit.domains().iter().map(|_| None).collect();
    let steady = step.steady_from();
    for bound in step.bounds() {
        for Shifted { var, shift } in bound.variables() {
            let known =
                variables[var.index()].get_or_insert(Variable { var, shifts: 0..=0, moves: false });
            known.shifts = shift.min(*known.shifts.start())..=shift.max(*known.shifts.end());
            let is_enumerated = var.index() < symbols.var_count() && symbols.is_enumerated(var);
            known.moves |=
                bound.term.summands().len() > 1 && !is_enumerated && steady[var.index()].is_none();
        }
    }
    variables.into_iter().flatten().collect()
}

//! How values go on from one round of a lasso to the next (after Leike and Heizmann, "Geometric
//! nontermination arguments").
//!
//! Each variable has layers. Layer 0 is its value, and a round adds layer 1 to it. A round
//! multiplies layer n ≥ 1 by rate n and adds layer n + 1. So no rates mean that values repeat, the
//! rate 1 that they drift, and 1, 1 that they grow quadratically. A bound used in the loop holds
//! in every round if no layer pushes against it. That stays so if the last layer gains multiples of
//! the others, as feedback, which gives Fibonacci's numbers. With a last rate below 1, after none or
//! the rate 1, values approach a constant or a line, and it is enough that the bound holds there too.

use std::ops::Range;

use crate::automaton::{Loops, Unrolling};
use crate::decide::problem::Input;
use crate::logic::{Bound, Number, Shifted, Term, VarId};
use crate::search::Lit;
use crate::witness::{Rows, Shape, Witness};

pub(super) struct Growth<'a> {
    rates: &'a [Number],
    /// By layer, from layer 1; empty for none.
    feedback: &'a [Number],
    /// The variables whose values one instant shares with the next, and at which shifts.
    overlaps: Vec<(VarId, Range<i32>)>,
    /// By variable: how many layers it has above 0.
    layers: Vec<usize>,
    /// A loop that starts earlier would read a steady variable from before it is steady.
    earliest_start: i32,
}

impl<'a> Growth<'a> {
    pub fn new(
        unrolling: &Unrolling<'_>,
        rates: &'a [Number],
        feedback: &'a [Number],
    ) -> Growth<'a> {
        let circuit = &unrolling.step.circuit;
        let mut windows = vec![0..0; circuit.domains().len()];
        for Shifted { var, shift } in circuit.bounds().flat_map(Bound::variables) {
            let window = &mut windows[var.index()];
            *window = window.start.min(shift)..window.end.max(shift);
        }
        let whole_rates = rates.iter().take_while(|rate| rate.is_integer()).count();
        let mut growth =
            Growth { rates, feedback, overlaps: Vec::new(), layers: Vec::new(), earliest_start: 0 };
        for (var, window) in (0..).map(VarId).zip(windows) {
            let steady_from = unrolling.steady_from(var);
            let layers = if circuit.is_integer(var) { whole_rates } else { rates.len() };
            growth.layers.push(if steady_from.is_none() { layers } else { 0 });
            match steady_from {
                Some(first) => {
                    growth.earliest_start = growth.earliest_start.max(first - window.start)
                }
                None => growth.overlaps.push((var, window)),
            }
        }
        growth
    }

    /// Adds what the newest instant must obey if the loop starts there or includes it.
    pub fn constrain_instant(&self, loops: &mut Loops<'_>, bounds: &[(Lit, Lit)]) {
        let (instant, inside) = (loops.unrolling.len() - 1, loops.inside());
        let (start, unrolling) = (loops.starts()[instant], &mut loops.unrolling);
        let instant = instant as i32;
        if instant < self.earliest_start {
            unrolling.reasoner.solver.add_clause([!start]);
        }
        for (layer, shifted) in self.shared_unknowns() {
            let here = self.layer_of(
                unrolling,
                &Term::of_variable(shifted.var, shifted.shift),
                layer,
                instant,
            );
            unrolling
                .reasoner
                .demand_zero(&here.minus(&self.spare(unrolling, shifted, layer)), &[!start]);
        }
        for &(lit, used) in bounds.iter().filter(|_| !self.rates.is_empty()) {
            let Some(bound) = unrolling.step.constraint(lit) else { continue };
            let layer = |layer: usize| self.layer_of(unrolling, &bound.term, layer, instant);
            let lasting: Vec<Term> = match self.rates {
                _ if !self.feedback.is_empty() => (1..=self.rates.len()).map(layer).collect(),
                [_, rate] if *rate < Number::ONE => {
                    let sum = Number::ONE / (Number::ONE - rate);
                    vec![layer(1).plus(&sum, &layer(2)), layer(0).plus(&-(&sum * &sum), &layer(2))]
                }
                [rate] if *rate < Number::ONE => {
                    vec![layer(0).plus(&(Number::ONE / (Number::ONE - rate)), &layer(1))]
                }
                _ => (1..=self.rates.len()).map(layer).collect(),
            };
            for term in lasting {
                let lasts = unrolling.reasoner.demand(Bound::at_most_zero(term));
                unrolling.reasoner.solver.add_clause([!inside, !used, lasts]);
            }
        }
    }

    /// Makes the instant after the last be the start of the loop, one round on, if `closing` holds.
    pub fn constrain_closing(&self, unrolling: &mut Unrolling<'_>, closing: Lit) {
        for (layer, shifted) in self.shared_unknowns() {
            let rate = layer.checked_sub(1).map_or(&Number::ONE, |below| &self.rates[below]);
            let mut next_round = self
                .spare(unrolling, shifted, layer + 1)
                .plus(rate, &self.spare(unrolling, shifted, layer));
            for (lower, factor) in (1..).zip(self.feedback).filter(|_| layer == self.rates.len()) {
                next_round = next_round.plus(factor, &self.spare(unrolling, shifted, lower));
            }
            let after = self.layer_of(
                unrolling,
                &Term::of_variable(shifted.var, shifted.shift),
                layer,
                unrolling.len() as i32,
            );
            unrolling.reasoner.demand_zero(&after.minus(&next_round), &[!closing]);
        }
    }

    /// The trace that the model just found stands for.
    pub fn witness(&self, input: Input<'_>, loops: &Loops<'_>) -> Witness {
        let (unrolling, loop_start) = (&loops.unrolling, loops.start());
        let (values, length) = (unrolling.reasoner.values(), unrolling.len());
        let value = |shifted: Shifted, layer: usize| {
            self.layer_of(unrolling, &Term::of_variable(shifted.var, shifted.shift), layer, 0)
                .value(|unknown| values.of(unknown))
        };
        let drift = |layer: usize| {
            let mut rows =
                input.rows(loop_start as i32..length as i32, |shifted| value(shifted, layer));
            rows.retain(|_, row| !row.iter().all(Number::is_zero));
            rows
        };
        let mut drifts: Vec<Rows> = (1..=self.rates.len()).map(drift).collect();
        while drifts.pop_if(|last| last.is_empty() && self.feedback.is_empty()).is_some() {}
        let shape = match &self.rates[..drifts.len()] {
            rates if rates.is_empty() || (rates == [Number::ONE] && self.feedback.is_empty()) => {
                Shape::Lasso { loop_start, drift: drifts.pop().unwrap_or_default() }
            }
            rates => Shape::Recurrence {
                loop_start,
                rates: rates.to_vec(),
                feedback: self.feedback.to_vec(),
                drifts,
            },
        };
        let instants = input.instants_read(0).start..length as i32;
        input.witness(shape, input.word(length).with_model(unrolling), instants, |shifted| {
            value(shifted, 0)
        })
    }

    fn has_layer(&self, var: VarId, layer: usize) -> bool {
        layer <= self.layers[var.index()]
    }

    fn shared_unknowns(&self) -> impl Iterator<Item = (usize, Shifted)> {
        self.overlaps.iter().flat_map(move |(var, shifts)| {
            let layers = (0..).take_while(|&layer| self.has_layer(*var, layer));
            layers.flat_map(move |layer| {
                shifts.clone().map(move |shift| (layer, Shifted { var: *var, shift }))
            })
        })
    }

    /// One layer of a term that is read at `instant`, over the unrolling's unknowns.
    fn layer_of(&self, unrolling: &Unrolling<'_>, term: &Term, layer: usize, instant: i32) -> Term {
        let summands = term
            .summands()
            .iter()
            .filter(|(shifted, _)| self.has_layer(shifted.var, layer))
            .map(|(shifted, factor)| {
                let Shifted { var, shift } = unrolling.unknown(*shifted, instant);
                (Shifted { var: unrolling.reasoner.copy_of(var, 2 * layer), shift }, factor.clone())
            });
        Term::new(
            summands.collect(),
            if layer == 0 { term.constant().clone() } else { Number::ZERO },
        )
    }

    /// What a layer is at the start of the loop, wherever that is.
    fn spare(
        &self,
        unrolling: &Unrolling<'_>,
        Shifted { var, shift }: Shifted,
        layer: usize,
    ) -> Term {
        if self.has_layer(var, layer) {
            Term::of_variable(unrolling.reasoner.copy_of(var, 2 * layer + 1), shift)
        } else {
            Term::default()
        }
    }
}

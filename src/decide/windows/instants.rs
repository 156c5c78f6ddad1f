//! UNSAT from a few instants whose distances are unknowns, however long the windows between them.
//!
//! Every temporal operator quantifies over instants. What must hold at some instant gets a new one,
//! and what must hold at all of a range is stated for those that a model has placed there (Ge and
//! de Moura, "Complete instantiation for quantified formulas in SMT"). Every trace obeys all these
//! clauses, so a contradiction among them refutes the formula. There is no induction here.

use std::collections::{BTreeMap, VecDeque};

use hashbrown::{HashMap, HashSet};

use crate::constraints::Reasoner;
use crate::logic::{
    Bound, Circuit, Domain, Gate, NamedWindow, Number, Shifted, Signal, Tense, Term, VarId,
};
use crate::search::{Budget, Lit, Query, Stop};

/// An argument that needs more instants is one for induction.
const MOST_INSTANTS: usize = 400;

/// A position in `Refuter::instants`.
type Instant = usize;
/// That a signal holds at an instant.
type Claim = (Instant, Signal);

/// Whether `root`, in which the `windows` have their names, is shown to have no model.
pub(super) fn refutes(
    circuit: &Circuit,
    root: Signal,
    windows: &[NamedWindow],
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let mut refuter = Refuter::new(circuit, windows);
    let origin = refuter.instant(Term::default());
    let holds = refuter.lit((origin, root));
    refuter.reasoner.solver.add_clause([holds]);
    while refuter.instants.len() <= MOST_INSTANTS {
        refuter.define_conjunctions(budget)?;
        if !refuter.reasoner.solver.solve(Query::default(), budget)? {
            return Ok(true);
        }
        let gaps = refuter.gaps((origin, root), budget)?;
        if gaps.is_empty() {
            break;
        }
        for gap in gaps {
            refuter.fill(gap);
            budget.spend(1000)?;
        }
    }
    Ok(false)
}

/// `hold U[from,to] goal`, or with `S`, which is what every temporal gate comes to.
#[derive(Clone)]
struct Operator {
    /// 1 for the future, and -1 for the past.
    direction: Number,
    from: Number,
    to: Option<Number>,
    hold: Signal,
    goal: Signal,
}

/// What a claim about an operator comes to.
#[derive(Default)]
struct Unfolding {
    /// Claims that follow from it if their literal holds.
    claims: Vec<(Lit, Claim)>,
    /// `body` holds from the instant `near` on, up to each of `fars` whose literal holds.
    range: Option<Range>,
    ends: Vec<Instant>,
}

#[derive(Clone)]
struct Range {
    direction: Number,
    near: Term,
    fars: Vec<(Lit, Term)>,
    body: Signal,
}

/// What a model lacks in order to be a trace.
enum Gap {
    Unfolding(Claim),
    /// The range of this claim says nothing yet of an instant in it.
    Instance(Claim, Instant),
    /// Two instants coincide, but differ in this gate or variable.
    Truths([Instant; 2], Signal),
    Values([Instant; 2], VarId),
}

struct Refuter<'a> {
    circuit: &'a Circuit,
    reasoner: Reasoner,
    /// By gate.
    operators: Vec<Option<Operator>>,
    has_operator: Vec<bool>,
    /// Each is an integer unknown plus a constant.
    instants: Vec<Term>,
    numbers: HashMap<Term, Instant>,
    /// For positive signals.
    lits: BTreeMap<Claim, Lit>,
    undefined: Vec<Claim>,
    /// The shift of each is an instant.
    values: Vec<Shifted>,
    known_values: HashSet<Shifted>,
    unfoldings: HashMap<Claim, Unfolding>,
    instances: HashSet<(Claim, Instant)>,
}

impl<'a> Refuter<'a> {
    fn new(circuit: &'a Circuit, windows: &[NamedWindow]) -> Refuter<'a> {
        let operator = |tense, from: u64, to: Option<u64>, [hold, goal]: [Signal; 2]| {
            let direction = Number::from(if tense == Tense::Future { 1 } else { -1 });
            let number = |distance: u64| Number::from_i128(distance.into());
            Some(Operator { direction, from: number(from), to: to.map(number), hold, goal })
        };
        let gates = || (0..circuit.gate_count()).map(|gate| circuit.gate(Signal::of_gate(gate)));
        let of_gate = |gate: &Gate| match *gate {
            Gate::Next(input) => operator(Tense::Future, 1, Some(1), [Signal::TRUE, input]),
            Gate::Yesterday(input) => operator(Tense::Past, 1, Some(1), [Signal::TRUE, input]),
            Gate::Until(inputs) => operator(Tense::Future, 0, None, inputs),
            Gate::Since(inputs) => operator(Tense::Past, 0, None, inputs),
            _ => None,
        };
        let mut operators: Vec<Option<Operator>> = gates().map(of_gate).collect();
        for &NamedWindow { name, tense, window, hold, goal } in windows {
            operators[name.gate()] = operator(tense, window.from, Some(window.to), [hold, goal]);
        }
        let mut has_operator: Vec<bool> = Vec::new();
        for (gate, operator) in gates().zip(&operators) {
            has_operator.push(
                operator.is_some() || gate.inputs().iter().any(|input| has_operator[input.gate()]),
            );
        }
        let reasoner =
            Reasoner::for_bounds(circuit.bounds(), &[circuit.domains(), &[Domain::Int]].concat());
        let (instants, numbers, lits, undefined, values, known_values, unfoldings, instances) =
            Default::default();
        Refuter {
            circuit,
            reasoner,
            operators,
            has_operator,
            instants,
            numbers,
            lits,
            undefined,
            values,
            known_values,
            unfoldings,
            instances,
        }
    }

    /// Follows the reasons why the model makes `root` true, and collects what is missing on the way.
    fn gaps(&self, root: Claim, budget: &mut Budget) -> Result<Vec<Gap>, Stop> {
        let (solver, model) = (&self.reasoner.solver, self.reasoner.values());
        let time = |term: &Term| term.value(|unknown| model.of(unknown));
        let times: Vec<Number> = self.instants.iter().map(time).collect();
        let holds = |(instant, signal): Claim| {
            solver.holds(
                self.lits[&(instant, Signal::of_gate(signal.gate()))].signed(signal.is_positive()),
            )
        };
        let (mut gaps, mut pending, mut followed) =
            (Vec::new(), VecDeque::from([root]), HashSet::new());
        // One instant stands for all that coincide with it. Each range has met so many of them.
        let (mut placed, mut taken) = (Vec::<Instant>::new(), HashSet::<&Number>::new());
        let (mut ranges, mut reached) =
            (Vec::<(Claim, &Range, usize)>::new(), HashSet::<Instant>::new());
        while !pending.is_empty() {
            while let Some(claim @ (instant, signal)) = pending.pop_front() {
                budget.spend(20)?;
                if !followed.insert(claim) {
                    continue;
                }
                let mut instants = vec![instant];
                let inputs = self
                    .circuit
                    .gate(signal)
                    .inputs()
                    .iter()
                    .map(|input| (instant, input.signed(signal.is_positive())));
                match self.unfoldings.get(&claim) {
                    Some(Unfolding { claims, range, ends }) => {
                        pending.extend(
                            claims
                                .iter()
                                .filter(|(lit, _)| solver.holds(*lit))
                                .map(|(_, claim)| *claim),
                        );
                        ranges.extend(range.as_ref().map(|range| (claim, range, 0)));
                        instants.extend(ends);
                    }
                    None if self.operators[signal.gate()].is_some() => {
                        gaps.push(Gap::Unfolding(claim))
                    }
                    None if signal.is_positive() => pending.extend(inputs),
                    None => pending.extend(
                        inputs
                            .filter(|&input| holds(input))
                            .min_by_key(|(_, input)| self.has_operator[input.gate()]),
                    ),
                }
                reached.extend(&instants);
                placed.extend(
                    instants
                        .into_iter()
                        .filter(|&it| !times[it].is_negative() && taken.insert(&times[it])),
                );
            }
            for (claim, Range { direction, near, fars, body }, met) in &mut ranges {
                let ahead = |from: &Number, to: &Number| !(direction * (to - from)).is_negative();
                for &instant in &placed[std::mem::replace(met, placed.len())..] {
                    budget.spend(20)?;
                    let at = &times[instant];
                    if !ahead(&time(near), at)
                        || fars
                            .iter()
                            .any(|(lit, far)| solver.holds(*lit) && !ahead(at, &time(far)))
                    {
                        continue;
                    } else if self.instances.contains(&(*claim, instant)) {
                        pending.push_back((instant, *body));
                    } else {
                        gaps.push(Gap::Instance(*claim, instant));
                    }
                }
            }
        }
        budget.spend(10 * (self.lits.len() + self.values.len()))?;
        let mut first_truths: HashMap<(&Number, Signal), Instant> = HashMap::new();
        for &(instant, signal) in self.lits.keys().filter(|(instant, _)| reached.contains(instant))
        {
            let first = *first_truths.entry((&times[instant], signal)).or_insert(instant);
            let is_derived = matches!(self.circuit.gate(signal), Gate::And(_) | Gate::Bound(_));
            if !is_derived && holds((first, signal)) != holds((instant, signal)) {
                gaps.push(Gap::Truths([first, instant], signal));
            }
        }
        let mut first_values: HashMap<(&Number, VarId), Shifted> = HashMap::new();
        for &value in &self.values {
            let first =
                *first_values.entry((&times[value.shift as usize], value.var)).or_insert(value);
            if model.of(first) != model.of(value) {
                gaps.push(Gap::Values([first.shift as usize, value.shift as usize], value.var));
            }
        }
        Ok(gaps)
    }

    fn fill(&mut self, gap: Gap) {
        match gap {
            Gap::Unfolding(claim) => {
                let unfolding = self.unfold(claim);
                self.unfoldings.insert(claim, unfolding);
            }
            Gap::Instance(claim, instant) => {
                self.instances.insert((claim, instant));
                let Some(Range { direction, near, fars, body }) =
                    self.unfoldings[&claim].range.clone()
                else {
                    return;
                };
                let at = self.instants[instant].clone();
                let mut clause =
                    vec![!self.lit(claim), !self.exists(&at), !self.ahead(&direction, &near, &at)];
                for (applies, far) in fars {
                    let beyond = !self.ahead(&direction, &at, &far);
                    clause.push(self.reasoner.solver.conjunction(&[applies, beyond]));
                }
                clause.push(self.lit((instant, body)));
                self.reasoner.solver.add_clause(clause);
            }
            Gap::Truths(instants, signal) => {
                let ([before, after], [one, other]) =
                    (self.apart(instants), instants.map(|it| self.lit((it, signal))));
                self.reasoner.solver.add_clause([before, after, one, !other]);
                self.reasoner.solver.add_clause([before, after, !one, other]);
            }
            Gap::Values(instants, var) => {
                let (apart, [one, other]) =
                    (self.apart(instants), instants.map(|it| Term::of_variable(var, it as i32)));
                self.reasoner.demand_zero(&one.minus(&other), &apart);
            }
        }
    }

    fn unfold(&mut self, claim @ (instant, signal): Claim) -> Unfolding {
        let Some(Operator { direction, from, to, hold, goal }) =
            self.operators[signal.gate()].clone()
        else {
            return Unfolding::default();
        };
        let (claimed, here) = (self.lit(claim), self.instants[instant].clone());
        let moved =
            |term: &Term, by: &Number| term.with_constant(term.constant() + &direction * by);
        let (near, far) = (moved(&here, &from), to.map(|to| moved(&here, &to)));
        if signal.is_positive() {
            let there = if far.as_ref() == Some(&near) { near.clone() } else { self.fresh_time() };
            let met = (self.instant(there.clone()), goal);
            let mut follows =
                vec![self.lit(met), self.exists(&there), self.ahead(&direction, &near, &there)];
            follows.extend(far.map(|far| self.ahead(&direction, &there, &far)));
            follows.into_iter().for_each(|lit| self.reasoner.solver.add_clause([!claimed, lit]));
            let fars = vec![(Lit::TRUE, moved(&there, &-Number::ONE))];
            let range = (hold != Signal::TRUE).then(|| Range {
                direction: direction.clone(),
                near: here,
                fars,
                body: hold,
            });
            return Unfolding { claims: vec![(Lit::TRUE, met)], range, ends: Vec::new() };
        }
        let ends = [&near].into_iter().chain(&far).map(|end| self.instant(end.clone())).collect();
        let (mut fars, mut claims) = (Vec::from_iter(far.map(|far| (Lit::TRUE, far))), Vec::new());
        if hold != Signal::TRUE {
            // The goal is free to hold beyond the first instant, if any, at which `hold` fails.
            let (breaks, there) = (self.reasoner.solver.new_lit(), self.fresh_time());
            let broken = (self.instant(there.clone()), !hold);
            let follows =
                [self.lit(broken), self.exists(&there), self.ahead(&direction, &here, &there)];
            follows.into_iter().for_each(|lit| self.reasoner.solver.add_clause([!breaks, lit]));
            fars.push((breaks, there));
            claims.push((breaks, broken));
        }
        Unfolding { claims, range: Some(Range { direction, near, fars, body: !goal }), ends }
    }

    fn lit(&mut self, (instant, signal): Claim) -> Lit {
        let claim = (instant, Signal::of_gate(signal.gate()));
        if let Some(known) = self.lits.get(&claim) {
            return known.signed(signal.is_positive());
        }
        let lit = match self.circuit.gate(signal) {
            Gate::True => Lit::TRUE,
            Gate::Bound(bound) => {
                let placed = bound.renamed(|read| self.value(read, instant));
                self.reasoner.exact(placed)
            }
            gate => {
                self.undefined.extend(matches!(gate, Gate::And(_)).then_some(claim));
                self.reasoner.solver.new_lit()
            }
        };
        self.lits.insert(claim, lit);
        lit.signed(signal.is_positive())
    }

    fn define_conjunctions(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        while let Some(claim @ (instant, signal)) = self.undefined.pop() {
            let (all, inputs) = (self.lit(claim), self.circuit.gate(signal).inputs());
            let inputs: Vec<Lit> = inputs.iter().map(|&input| self.lit((instant, input))).collect();
            inputs.iter().for_each(|&input| self.reasoner.solver.add_clause([!all, input]));
            self.reasoner.solver.add_clause(inputs.iter().map(|&input| !input).chain([all]));
            budget.spend(100 * inputs.len())?;
        }
        Ok(())
    }

    /// The unknown for a variable that is read from `instant`.
    fn value(&mut self, Shifted { var, shift }: Shifted, instant: Instant) -> Shifted {
        let here = &self.instants[instant];
        let read =
            self.instant(here.with_constant(here.constant() + Number::from(i64::from(shift))));
        let value = Shifted { var, shift: read as i32 };
        self.values.extend(self.known_values.insert(value).then_some(value));
        value
    }

    fn instant(&mut self, time: Term) -> Instant {
        *self.numbers.entry(time).or_insert_with_key(|time| {
            self.instants.push(time.clone());
            self.instants.len() - 1
        })
    }

    /// It must be made an instant before the next is asked for.
    fn fresh_time(&self) -> Term {
        Term::of_variable(VarId(self.circuit.domains().len() as u32), self.instants.len() as i32)
    }

    /// That going in `direction` from `from`, `to` is here or yet to come.
    fn ahead(&mut self, direction: &Number, from: &Term, to: &Term) -> Lit {
        self.reasoner.exact(Bound::at_most_zero(from.minus(to).scaled(direction)))
    }

    fn exists(&mut self, time: &Term) -> Lit {
        self.ahead(&Number::ONE, &Term::default(), time)
    }

    /// That the first is before the second, and that it is after.
    fn apart(&mut self, instants: [Instant; 2]) -> [Lit; 2] {
        let [one, other] = instants.map(|instant| self.instants[instant].clone());
        [!self.ahead(&Number::ONE, &other, &one), !self.ahead(&Number::ONE, &one, &other)]
    }
}

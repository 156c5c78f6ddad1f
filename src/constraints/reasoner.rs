//! Clauses and bounds together: the search with arithmetic as its theory.

use std::collections::VecDeque;

use hashbrown::HashMap;

use super::arithmetic::{Arithmetic, Contradiction};
use super::intervals::Intervals;
use super::lattice::Lattice;
use crate::logic::{Bound, Canonical, Domain, Number, Shifted, Term, VarId};
use crate::search::{Budget, Lit, Solver, Stop};

/// With more bounds than one in this many that are no differences, the simplex leads from the start.
const BOUNDS_PER_MISFIT: usize = 8;
const BYTES_PER_BOUND: usize = 700;
/// Ranges can narrow for ever, and a few passes get what one step of a counter implies.
const RANGE_PASSES: usize = 4;

/// Each pair of a variable and a shift is one unknown. Variable `v + n * count` is a further copy
/// of variable `v` out of `count`, with the same domain.
pub(crate) struct Reasoner {
    pub solver: Solver<Arithmetic>,
    domains: Vec<Domain>,
    unknowns: HashMap<Shifted, u32>,
    /// For each sum, its bounds' numbers and literals, from the strongest to the weakest.
    ladders: HashMap<Term, VecDeque<(u32, Lit)>>,
    bounds: Vec<(Bound, Lit)>,
    intervals: Intervals,
    /// How many fixed literals, and how many bounds, the intervals have met.
    narrowed: (usize, usize),
}

/// The values of a model. An unknown that no bound mentions is 0.
pub(crate) struct Values<'a> {
    unknowns: &'a HashMap<Shifted, u32>,
    values: Vec<Number>,
}

impl Values<'_> {
    pub fn of(&self, shifted: Shifted) -> Number {
        self.unknowns
            .get(&shifted)
            .map_or(Number::ZERO, |&unknown| self.values[unknown as usize].clone())
    }
}

impl Reasoner {
    /// For any linear bounds, most of which are like `samples` up to a renaming that keeps domains.
    /// The constraint graph leads if it takes nearly all of those.
    pub fn for_bounds<'a>(
        samples: impl Iterator<Item = &'a Bound> + Clone,
        domains: &[Domain],
    ) -> Reasoner {
        let (lattice, misfits) = Lattice::new(samples, domains);
        Reasoner::new(
            Arithmetic::new(lattice, misfits.count * BOUNDS_PER_MISFIT > misfits.among),
            domains,
        )
    }

    /// For bounds that are mostly no differences, so that the simplex leads from the start.
    pub fn general(domains: &[Domain]) -> Reasoner {
        Reasoner::new(Arithmetic::new(Lattice::new([].iter(), domains).0, true), domains)
    }

    fn new(arithmetic: Arithmetic, domains: &[Domain]) -> Reasoner {
        let solver = Solver::new(arithmetic);
        Reasoner {
            solver,
            domains: domains.to_vec(),
            unknowns: HashMap::new(),
            ladders: HashMap::new(),
            bounds: Vec::new(),
            intervals: Intervals::default(),
            narrowed: (0, 0),
        }
    }

    /// Copy number `copy` of a variable; copy 0 is the variable itself.
    pub fn copy_of(&self, var: VarId, copy: usize) -> VarId {
        VarId(var.0 + (copy * self.domains.len()) as u32)
    }

    /// Roughly the memory that it fills.
    pub fn bytes(&self) -> usize {
        self.solver.bytes() + BYTES_PER_BOUND * self.bounds.len()
    }

    pub fn uses_graph(&self) -> bool {
        self.solver.theory.uses_graph()
    }

    pub fn is_integer(&self, var: VarId) -> bool {
        self.domain(var) == Domain::Int
    }

    /// The literal of a bound. It is binding only with the signs that are passed to `rely_on`.
    pub fn literal(&mut self, bound: Bound) -> Lit {
        let lit = self.lazy_literal(bound);
        self.solver.require_value(lit);
        lit
    }

    /// As [`Reasoner::exact`], but a model may leave it open until a clause mentions it.
    pub fn assumable(&mut self, bound: Bound) -> Lit {
        let lit = self.lazy_literal(bound);
        [lit, !lit].into_iter().for_each(|lit| self.rely_on(lit));
        lit
    }

    fn lazy_literal(&mut self, bound: Bound) -> Lit {
        // A bound on fewer unknowns saves the simplex a row; the graph would gain nothing.
        let bound = if self.uses_graph() { bound } else { self.with_known_values(bound) };
        match bound.canonical(|var| self.is_integer(var)) {
            Canonical::Constant(value) => Lit::TRUE.signed(value),
            Canonical::Literal(bound, sign) => self.canonical_literal(bound).signed(sign),
        }
    }

    /// Makes values obey the bound behind `lit` whenever `lit` is true.
    pub fn rely_on(&mut self, lit: Lit) {
        if lit.var() != Lit::TRUE.var() {
            self.solver.retract_decisions();
            let place = self.solver.fixed_at(lit);
            self.solver.theory.rely_on(lit, place);
        }
    }

    /// A literal whose truth makes the values obey `bound`.
    pub fn demand(&mut self, bound: Bound) -> Lit {
        let lit = self.literal(bound);
        self.rely_on(lit);
        lit
    }

    /// A literal that is true exactly if the values obey `bound`.
    pub fn exact(&mut self, bound: Bound) -> Lit {
        let lit = self.assumable(bound);
        self.solver.require_value(lit);
        lit
    }

    /// Makes `term` zero unless a literal of `unless` is true.
    pub fn demand_zero(&mut self, term: &Term, unless: &[Lit]) {
        for term in [term.clone(), term.scaled(&-Number::ONE)] {
            let half = self.demand(Bound::at_most_zero(term));
            self.solver.add_clause(unless.iter().copied().chain([half]));
        }
    }

    /// What a bound's literal says.
    pub fn meaning(&self, lit: Lit) -> Bound {
        let (bound, _) = &self.bounds[self.solver.theory.bound_of(lit)];
        if lit.is_positive() {
            bound.clone()
        } else {
            bound.negated().reduced(|var| self.is_integer(var))
        }
    }

    /// Fixes those of the bounds made since the last call that ranges settle.
    pub fn fix_by_ranges(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let recent = std::mem::replace(&mut self.narrowed.1, self.bounds.len())..self.bounds.len();
        for _ in 0..RANGE_PASSES {
            let fixed = &self.solver.fixed()[self.narrowed.0..];
            self.narrowed.0 += fixed.len();
            for &lit in fixed.iter().filter(|&&lit| self.solver.theory.relies_on(lit)) {
                let bound = self.meaning(lit);
                self.intervals.narrow(&bound, &self.unknowns_of(&bound));
                budget.spend(20 * bound.term.constant().words())?;
            }
            for (bound, lit) in &self.bounds[recent.clone()] {
                if let Some(truth) = self.intervals.truth(bound, &self.unknowns_of(bound)) {
                    self.solver.add_clause([lit.signed(truth)]);
                }
            }
            budget.spend(8 * recent.len())?;
            if self.solver.fixed().len() == self.narrowed.0 {
                break;
            }
        }
        Ok(())
    }

    /// The values of the model just found.
    pub fn values(&self) -> Values<'_> {
        Values { unknowns: &self.unknowns, values: self.solver.theory.values() }
    }

    /// The contradictions met since the last call. The first call starts the record.
    pub fn take_contradictions(&mut self) -> Vec<Contradiction> {
        self.solver.theory.contradictions.replace(Vec::new()).unwrap_or_default()
    }

    fn with_known_values(&self, bound: Bound) -> Bound {
        let (mut open, mut constant) = (Vec::new(), bound.term.constant().clone());
        for (shifted, factor) in bound.term.summands() {
            match self.unknowns.get(shifted).and_then(|&unknown| self.intervals.value(unknown)) {
                Some(value) => constant += &(factor * value),
                None => open.push((*shifted, factor.clone())),
            }
        }
        Bound { term: Term::new(open, constant), ..bound }
    }

    fn unknowns_of(&self, bound: &Bound) -> Vec<u32> {
        bound.variables().map(|shifted| self.unknowns[&shifted]).collect()
    }

    fn domain(&self, var: VarId) -> Domain {
        self.domains[var.index() % self.domains.len()]
    }

    fn canonical_literal(&mut self, bound: Bound) -> Lit {
        let ladder = self.ladders.entry(bound.term.with_constant(Number::ZERO)).or_default();
        let strength = |&(rung, _): &(u32, Lit)| {
            let (rung, _) = &self.bounds[rung as usize];
            (bound.term.constant(), bound.strict).cmp(&(rung.term.constant(), rung.strict))
        };
        let place = match ladder.binary_search_by(strength) {
            Ok(known) => return ladder[known].1,
            Err(place) => place,
        };
        let lit = self.solver.new_lazy_lit();
        if let Some(&(_, stronger)) = ladder.range(..place).next_back() {
            self.solver.add_theory_lemma([!stronger, lit]);
        }
        if let Some(&(_, weaker)) = ladder.get(place) {
            self.solver.add_theory_lemma([!lit, weaker]);
        }
        ladder.insert(place, (self.bounds.len() as u32, lit));

        let unknowns: Vec<u32> = bound.variables().map(|shifted| self.unknown(shifted)).collect();
        self.solver.theory.add_bound(lit, &bound, &unknowns);
        self.bounds.push((bound, lit));
        lit
    }

    fn unknown(&mut self, shifted: Shifted) -> u32 {
        let domain = self.domain(shifted.var);
        *self.unknowns.entry(shifted).or_insert_with(|| {
            let unknown = self.solver.theory.add_unknown(domain);
            self.intervals.add_unknown(unknown);
            unknown
        })
    }
}

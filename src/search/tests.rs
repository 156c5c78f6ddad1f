//! The search core against brute force, and against another solver on larger inputs.

use batsat::SolverInterface;
use fastrand::Rng;

use super::*;

/// Allows at most `limit` variables to be true, and says so only at the very end.
struct LateCount {
    limit: usize,
    trail: Vec<Lit>,
}

impl Theory for LateCount {
    fn extend(&mut self, trail: &[Lit], _: &mut Budget) -> Result<Option<Vec<Lit>>, Stop> {
        self.trail.extend_from_slice(&trail[self.trail.len()..]);
        Ok(None)
    }

    fn finish(&mut self, _: &mut Budget) -> Result<Option<Vec<Lit>>, Stop> {
        let positive = self.trail[1..].iter().copied().filter(|lit| lit.is_positive());
        let too_many: Vec<Lit> = positive.take(self.limit + 1).collect();
        Ok((too_many.len() > self.limit).then_some(too_many))
    }

    fn backtrack(&mut self, length: usize) {
        self.trail.truncate(length);
    }

    fn phase(&self, _: Var) -> Option<bool> {
        None
    }
}

fn solver_with(vars: u32, limit: usize) -> Solver<LateCount> {
    let mut solver = Solver::new(LateCount { limit, trail: Vec::new() });
    for _ in 0..vars {
        solver.new_lit();
    }
    solver
}

fn random_lits(rng: &mut Rng, vars: u32, lengths: std::ops::Range<usize>) -> Vec<Lit> {
    (0..rng.usize(lengths)).map(|_| Var(rng.u32(1..=vars)).positive().signed(rng.bool())).collect()
}

#[test]
fn incremental_queries_agree_with_brute_force() {
    const VARS: u32 = 8;
    let mut rng = Rng::with_seed(1);
    let holds = |bits: u32, lit: &Lit| (bits >> (lit.var().0 - 1) & 1 == 1) == lit.is_positive();
    for round in 0..400 {
        let limit = rng.usize(2..9);
        let mut solver = solver_with(VARS, limit);
        if round % 2 == 1 {
            (solver.longest_lemma, solver.farthest_jump) = (5, 0);
        }
        let mut models: Vec<u32> =
            (0..1u32 << VARS).filter(|bits| bits.count_ones() as usize <= limit).collect();
        while !models.is_empty() {
            let clause = random_lits(&mut rng, VARS, 2..5);
            models.retain(|&bits| clause.iter().any(|lit| holds(bits, lit)));
            solver.add_clause(clause);
            let [assumed, one_of, preferred] =
                [0..4, 1..3, 0..3].map(|lengths| random_lits(&mut rng, VARS, lengths));
            let fits = |bits: u32, assumed: &[Lit]| {
                assumed.iter().all(|lit| holds(bits, lit))
                    && one_of.iter().any(|lit| holds(bits, lit))
            };
            let query = Query { assumed: &assumed, one_of: Some(&one_of), preferred: &preferred };
            if solver.solve(query, &mut Budget::default()).unwrap() {
                let bits =
                    (0..VARS).map(|at| u32::from(solver.holds(Var(at + 1).positive())) << at).sum();
                assert!(models.contains(&bits) && fits(bits, &assumed));
            } else {
                let failed = solver.failed_assumptions();
                assert!(failed.iter().all(|lit| assumed.contains(lit)));
                assert!(!models.iter().any(|&bits| fits(bits, failed)));
            }
        }
    }
}

#[test]
fn hard_random_formulas_agree_with_batsat() {
    const VARS: u32 = 170;
    let mut rng = Rng::with_seed(2);
    let (mut most_conflicts, mut satisfiable) = (0, 0);
    for round in 0..8 {
        let clauses: Vec<Vec<Lit>> = (0..735).map(|_| random_lits(&mut rng, VARS, 3..4)).collect();
        let mut solver = solver_with(VARS, VARS as usize);
        if round % 2 == 1 {
            solver.farthest_jump = 10;
        }
        let mut other = batsat::BasicSolver::default();
        let other_vars: Vec<batsat::Var> = (0..=VARS).map(|_| other.new_var_default()).collect();
        for clause in &clauses {
            solver.add_clause(clause.iter().copied());
            let lits = clause
                .iter()
                .map(|lit| batsat::Lit::new(other_vars[lit.var().index()], lit.is_positive()));
            other.add_clause_reuse(&mut lits.collect());
        }
        let found = solver.solve(Query::default(), &mut Budget::default()).unwrap();
        assert_eq!(found, other.solve_limited(&[]) == batsat::lbool::TRUE);
        assert!(!found || clauses.iter().all(|clause| clause.iter().any(|&lit| solver.holds(lit))));
        most_conflicts = most_conflicts.max(solver.conflicts());
        satisfiable += usize::from(found);
    }
    assert!(most_conflicts > 2000, "clause deletion and both modes must have run");
    assert!((1..8).contains(&satisfiable));
}

#[test]
fn a_lazy_literal_gets_a_value_once_a_clause_needs_it() {
    let mut solver = solver_with(0, 9);
    let [one, other] = [(); 2].map(|()| solver.new_lazy_lit());
    solver.add_theory_lemma([!one, other]);
    assert!(solver.solve(Query::default(), &mut Budget::default()).unwrap());
    assert!([one, !one, other, !other].iter().all(|&lit| !solver.holds(lit)));
    solver.add_clause([one, other]);
    assert!(solver.solve(Query::default(), &mut Budget::default()).unwrap());
    assert!(solver.holds(other));
}

//! Proofs: the engine's are verified, and the checker refuses wrong ones.

mod engine;
#[path = "../support/random.rs"]
mod random;
mod rules;

use cltlb::{Formula, Options, Proof, Solver, Verification};

fn verify(formula: &str, proof: &str, solver: Option<&Solver>) -> Verification {
    let (formula, proof) = (Formula::parse(formula).unwrap(), Proof::parse(proof).unwrap());
    formula.verify(&proof, solver, &Options::new()).unwrap()
}

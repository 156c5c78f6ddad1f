//! Random formulas as text, for the engine's own tests and for those against outside solvers.

use fastrand::Rng;

/// One entry of a list with commas.
pub fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    rng.choice(choices.split(',').collect::<Vec<_>>()).unwrap()
}

/// Over the propositions `p` and `q`, and atoms that compare two of `terms` up to one of `offsets`.
pub fn random_formula(rng: &mut Rng, terms: &str, offsets: &str, depth: usize) -> String {
    let operand = |rng: &mut Rng| random_formula(rng, terms, offsets, depth - 1);
    match rng.u8(if depth == 0 { 0..2 } else { 1..8 }) {
        1 if !terms.is_empty() => {
            let (left, right) = (pick(rng, terms), pick(rng, terms));
            format!("({left} {} {right} + {})", pick(rng, "=,!=,<,<=,>,>="), pick(rng, offsets))
        }
        0 | 1 => pick(rng, "p,p,q,q,true").to_owned(),
        2..=4 => format!("{} {}", pick(rng, "!,!,X,wX,F,G,Y,Z,O,H"), operand(rng)),
        _ => format!(
            "({} {} {})",
            operand(rng),
            pick(rng, "&,|,->,<->,xor,U,R,W,M,S,T"),
            operand(rng)
        ),
    }
}

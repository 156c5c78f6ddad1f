//! The search on time stamps, with its lazy regions, against SMT solvers on the clocks themselves.

use cltlb::{Encoding, Options, Solver, Verdict};
use fastrand::Rng;

use crate::model;

fn pick<'a>(rng: &mut Rng, choices: &'a str) -> &'a str {
    rng.choice(choices.split(',').collect::<Vec<_>>()).unwrap()
}

fn formula(rng: &mut Rng, depth: usize) -> String {
    let operand = |rng: &mut Rng| formula(rng, depth - 1);
    match rng.u8(if depth == 0 { 0..4 } else { 3..9 }) {
        0 => pick(rng, "a,(!! a),b").to_owned(),
        1..=3 => {
            let sides = "x 0,y 0,x 1,y 1,x 2,y 2,x y,(next x) x,(next y) 0,(next y) ([+] y 1),\
                         (next x) 1,(yesterday x) y";
            format!("([{}] {})", pick(rng, "=,=,!=,<,<=,>,>,>="), pick(rng, sides))
        }
        4..=6 => {
            format!("({} {})", pick(rng, "!!,next,next,yesterday,alwf,somf,som"), operand(rng))
        }
        _ => {
            format!("({} {} {})", pick(rng, "&&,||,->,<->,until,since"), operand(rng), operand(rng))
        }
    }
}

#[test]
#[ignore = "needs z3 on PATH"]
fn random_files_get_one_verdict() {
    let (cases, mut satisfiable) = (300, 0);
    for seed in 0..cases {
        let rng = &mut Rng::with_seed(seed);
        let (plugin, regions) = match rng.u8(..5) {
            0 => ("ae2bvzot", ""),
            1 => ("ae2sbvzot", pick(rng, ",:parametric-regions t,:no-periodic-regions t")),
            _ => (
                "ae2zot",
                pick(
                    rng,
                    ",,:parametric-regions t,:signals '(y),:transitions (list (-> a (next b)))",
                ),
            ),
        };
        let bound = rng.usize(1..=5);
        let call = format!(
            "({plugin}:zot {bound} (&& {} {} {} ({} {})) :gen-symbolic-val {} :over-clocks {} {regions})",
            pick(rng, "t,([=] x 0),(&& ([>=] x 0) ([>=] y 0)),(&& ([=] x 0) ([>] y 0))"),
            pick(rng, "t,(&& (yesterday b) (alwf (!! b)))"),
            formula(rng, 2),
            pick(rng, "alwf,alwf,next"),
            formula(rng, 2),
            pick(rng, "nil,nil,t"),
            rng.u8(..4),
        );
        let formula = model(pick(rng, "real,real,int"), &call);
        let encoding = if rng.bool() { Encoding::Uf } else { Encoding::Unrolled };
        let solvers = [Solver::new("z3")];
        let found = formula.crosscheck(bound..=bound, encoding, &solvers, &Options::new()).unwrap();
        assert_eq!(found.verdict(), Verdict::Agree, "{call}\n{found}");
        satisfiable += u64::from(found.comparisons()[0].supported() == Verdict::Sat);
    }
    assert!((cases / 5..cases * 4 / 5).contains(&satisfiable), "{satisfiable} are satisfiable");
}

//! `:over-clocks` and its companions.

use cltlb::Verdict::{Sat, True, Unsat};
use cltlb::{Options, Question, Trace};

use crate::{answer, assert_verdicts, model};

const PLAIN: &str = ":gen-symbolic-val nil :over-clocks";

#[test]
fn clocks_share_one_positive_delay_and_the_witness_shows_nothing_else() {
    let formula = model(
        "real",
        &format!(
            "(zot 4 (&& ([=] x 0) ([=] y 1/2) (next (&& ([=] x 1) ([>] y 0)))
                    (futr (&& ([=] y 0) ([=] x 7/4)) 2) (futr (&& ([=] x 2) ([>] y 0)) 3))
           {PLAIN} 2)"
        ),
    );
    let answer = answer(&formula);
    let witness = answer.witness().unwrap();
    assert_eq!(witness.variables().collect::<Vec<_>>(), ["x", "y"]);
    let y: Vec<_> = (1..=4).map(|at| witness.value("y", at).unwrap().to_string()).collect();
    assert_eq!(y, ["1/2", "3/2", "0", "1/4"]);
    let trace = Trace::from(witness.clone());
    assert_eq!(formula.eval(&trace, &Options::new()).unwrap().verdict(), True);
}

#[test]
fn steps_start_at_instant_1_unless_regions_are_parametric() {
    let apart = "(&& ([=] x 0) ([=] y 0) (next (&& ([=] x 1) ([=] y 2))))";
    assert_verdicts(
        "real",
        &[
            (Unsat, &format!("(zot 5 {apart} {PLAIN} 2)")),
            (Sat, &format!("(zot 5 {apart} {PLAIN} 0)")),
            (Sat, &format!("(zot 5 {apart} {PLAIN} 2 :discrete-counters '(y))")),
            (Sat, &format!("(zot 5 {apart} {PLAIN} 2 :signals (list 'x))")),
            (Sat, &format!("(zot 5 (yesterday {apart}) {PLAIN} 2)")),
            (Unsat, &format!("(zot 5 (yesterday {apart}) {PLAIN} 2 :parametric-regions t)")),
            (Sat, &format!("(zot 5 (yesterday {apart}) {PLAIN} 2 :no-periodic-regions t)")),
            (
                Unsat,
                &format!("(ae2sbvzot:zot 5 (yesterday {apart}) {PLAIN} 2 :no-periodic-regions t)"),
            ),
            (Unsat, &format!("(zot 5 (&& ([=] x 1) (next ([=] x 1))) {PLAIN} 2)")),
        ],
    );
}

#[test]
fn a_loop_closes_on_regions() {
    // x is i - 1 at instant i, and the proposition keeps the loop from starting at 1.
    let ticking = "(&& (yesterday a) (alwf (!! a)) ([=] x 0) (alwf ([=] (next x) ([+] x 1))))";
    let negative = "(alwf ([<] x 0))";
    for sort in ["real", "int"] {
        assert_verdicts(
            sort,
            &[
                (Unsat, &format!("(zot 5 {ticking} {PLAIN} 3)")),
                (Sat, &format!("(zot 6 {ticking} {PLAIN} 3)")),
                (Sat, &format!("(zot 5 {ticking} {PLAIN} 2)")),
                (Unsat, &format!("(zot 6 {ticking} {PLAIN} 1000000)")),
                (Sat, &format!("(zot 3 {ticking} {PLAIN} 3 :no-periodic-regions t)")),
                (Unsat, &format!("(zot 4 {ticking} {PLAIN} 3 :parametric-regions t)")),
                (Sat, &format!("(zot 3 {negative} {PLAIN} 3)")),
                (Unsat, &format!("(zot 3 {negative} {PLAIN} 3 :parametric-regions t)")),
            ],
        );
    }
    assert_verdicts(
        "int",
        &[
            (Unsat, &format!("(zot 5 {ticking} :over-clocks 3 :discrete-regions t)")),
            (Sat, &format!("(zot 6 {ticking} :over-clocks 3 :discrete-regions t)")),
        ],
    );
}

#[test]
fn the_order_of_two_clocks_belongs_to_the_region() {
    // The loop is from 2 to 3. Both clocks lie between 0 and 1 at 1 and at 3, in opposite orders.
    let swapped = "(&& (alwf t) (yesterday (&& a b)) (!! a) (!! b) (next b) (futr (&& (!! a) (!! b)) 2)
        ([>] x 0) ([>] y x) ([<] y 1) (next (&& ([=] y 0) ([>] x 0))) (futr (&& ([<] x 1) ([>] x 0) ([>] y 0)) 2))";
    assert_verdicts(
        "real",
        &[
            (Unsat, &format!("(zot 3 {swapped} {PLAIN} 1)")),
            (Sat, &format!("(zot 3 {swapped} {PLAIN} 1 :no-periodic-regions t)")),
        ],
    );
}

#[test]
fn a_finite_path_has_clocks_too() {
    let path = |last| {
        format!(
            "(zot 2 (&& (yesterday a) (!! a) b (next (&& (!! a) (!! b) ([=] x 2) ([=] y {last})))
               ([=] x 1) ([=] y 3)) {PLAIN} 5)"
        )
    };
    assert_verdicts("real", &[(Sat, &path(4)), (Unsat, &path(5))]);
}

#[test]
fn the_other_questions_keep_the_steps() {
    let apart = "(futr (&& ([=] x 0) ([=] y 0) (next (&& ([=] x 1) ([=] y 2)))) 3)";
    let formula = model("real", &format!("(zot 2 {apart} {PLAIN} 2)"));
    for question in [Question::Infinite, Question::Finite, Question::Bounded { bound: 9 }] {
        let answer = formula.sat(&Options::new().question(question)).unwrap();
        assert_eq!(answer.verdict(), Unsat, "{question:?}");
    }
}

//! Each plugin's own conditions on a loop.

use cltlb::Verdict::{Sat, Unsat};

use crate::assert_verdicts;

#[test]
fn a_yesterday_at_the_top_must_repeat() {
    let rising = "(yesterday (&& ([=] x 0) (alwf ([>] (next x) x))))";
    assert_verdicts(
        "int",
        &[
            (Unsat, &format!("(ae2zot:zot 1 {rising} :gen-symbolic-val nil)")),
            (Sat, &format!("(ae2zot:zot 2 {rising} :gen-symbolic-val nil)")),
            (Unsat, "(sbvzot:zot 1 (&& (yesterday a) (!! a)))"),
        ],
    );
}

#[test]
fn symbolic_valuations_repeat_within_groups_of_related_terms() {
    let rising = "(&& ([=] x 0) (alwf ([>] (next x) x)))";
    // x passes y between the instants 1 and 2, and only the number 9 can relate the two.
    let passing = |limit| {
        format!(
            "(zot 2 (&& (alwf t) (yesterday (&& a ([<] x 9) ([<] y {limit}))) (!! a) (next (!! a))
               ([<] ([-] x y) ([+] 0 0)) (next ([>] ([-] x y) ([+] 0 0)))
               (futr ([>] ([-] x y) ([+] 0 0)) 2)))"
        )
    };
    assert_verdicts(
        "int",
        &[
            (Unsat, &format!("(ae2zot:zot 2 {rising})")),
            (Sat, &format!("(ae2zot:zot 3 {rising})")),
            (Sat, &format!("(ae2zot:zot 2 {rising} :gen-symbolic-val nil)")),
            (Unsat, &format!("(ae2sbvzot:zot 2 {rising})")),
            (Unsat, &passing(9)),
            (Sat, &passing(8)),
        ],
    );
}

#[test]
fn ae2zot_repeats_the_side_of_a_negated_equality() {
    // x is -1 at instant 1 and 1 at instant 2, and no other atom tells the two apart.
    let call = |differs| {
        format!(
            "(ae2zot:zot 1 (alwf (&& {differs} ([=] (next x) ([+] x 2)) ([>=] x -1) ([<=] x 1)))
               :gen-symbolic-val nil)"
        )
    };
    assert_verdicts("int", &[(Unsat, &call("([!=] x 0)")), (Sat, &call("(-> ([=] x 0) nil)"))]);
}

#[test]
fn truth_values_may_be_written_as_propositions() {
    assert_verdicts(
        "int",
        &[
            (Unsat, "(ae2zot:zot 3 (|| (!! (-P- t)) (!! (-P- true)) (-P- nil)))"),
            (Unsat, "(eezot:zot 3 (!! (-P- t)))"),
            (Sat, "(eezot:zot 3 (!! (-P- true)))"),
            (Sat, "(ae2zot:zot 3 (!! (-P- t 1)))"),
        ],
    );
}

#[test]
fn the_bit_vector_plugins_need_a_loop_and_two_leave_the_propositions_untied() {
    let three_letters = "(yesterday (&& a (next (&& (!! a) b)) (futr (&& (!! a) (!! b)) 2)))";
    assert_verdicts(
        "int",
        &[
            (Sat, &format!("(eezot:zot 2 {three_letters})")),
            (Unsat, &format!("(bvzot:zot 2 {three_letters})")),
            (Unsat, &format!("(ae2bvzot:zot 2 {three_letters})")),
            (Unsat, &format!("(asdf:load-system 'bvzot) (zot 2 {three_letters})")),
            (Unsat, "(bvzot:zot 1 (&& (alwf (!! a)) (somp a)))"),
            (Sat, "(sbvzot:zot 1 (&& (alwf (!! a)) (somp a)))"),
            (Sat, "(ae2sbvzot:zot 1 (&& (alwf (!! a)) (somp a)))"),
        ],
    );
}

#[test]
fn alw_has_no_past_part_to_repeat_in_the_bit_vector_plugins() {
    let late = "(&& (alwf t) (yesterday a) a (next (!! a)) (futr a 2) (!! (alw a)))";
    assert_verdicts(
        "int",
        &[
            (Sat, &format!("(bvzot:zot 3 (&& {late} (futr a 3) (futr (!! a) 4)))")),
            (Unsat, &format!("(eezot:zot 3 (&& {late} (futr a 3) (futr (!! a) 4)))")),
        ],
    );
}

#[test]
fn ae2bvzot_ties_the_atoms_just_before_the_loop() {
    let call = |plugin| {
        format!(
            "({plugin}:zot 1 (&& (alwf ([>] x 0)) (somp (!! ([>] x 0)))) :gen-symbolic-val nil)"
        )
    };
    assert_verdicts("int", &[(Unsat, &call("ae2bvzot")), (Sat, &call("ae2sbvzot"))]);
}

#[test]
fn transitions_hold_up_to_the_bound_even_on_a_path_with_a_dead_end() {
    let rules = ":transitions (list (-> a (next b)) (-> b (next 'c)) (!! 'c))";
    assert_verdicts(
        "int",
        &[
            (Sat, &format!("(eezot:zot 2 (yesterday a) {rules})")),
            (Unsat, &format!("(eezot:zot 3 (yesterday a) {rules})")),
            (Unsat, &format!("(bvzot:zot 2 (yesterday a) {rules})")),
            (Sat, &format!("(eezot:zot 3 (yesterday a) {rules} :negate-transitions t)")),
            (
                Unsat,
                "(eezot:zot 2 (&& (yesterday a) a) :transitions (list a) :negate-transitions t)",
            ),
        ],
    );
}

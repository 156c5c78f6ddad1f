//! `--proof`, `--certify` and `verify`.

use crate::{Scratch, run};

#[test]
fn each_command_writes_a_proof_that_verify_accepts() {
    let scratch = Scratch::new();
    let proof = scratch.path("proof");
    for (command, input, verdict) in [
        ("sat", "transfer.cltl", "UNSAT"),
        ("sat --finite", "-f 'G X true'", "UNSAT"),
        ("sat -k 3", "--domain real -f 'x = 0 & G (X x = x + 1 & x < 2)'", "UNSAT"),
        ("valid", "-f 'G p -> F p'", "VALID"),
        ("check", "buffer.kripke -f 'G (count <= 3)'", "HOLDS"),
        ("check --exists", "buffer.kripke -f 'F (count > 3)'", "FAILS"),
        ("reach", "buffer.kripke -f 'count > 3'", "UNREACHABLE"),
        ("reach -k 1", "buffer.kripke -f 'count = 3'", "UNREACHABLE"),
    ] {
        run(&format!("{command} {input} --proof {proof}")).answers(verdict, 0);
        run(&format!("verify {input} --proof {proof}"))
            .answers("VERIFIED", 0)
            .says(&format!("shows {verdict}"));
        assert_eq!(run(&format!("{command} {input} --certify --json")).json()["certified"], true);
    }
}

#[test]
fn a_rejection_names_the_step_and_the_values() {
    let scratch = Scratch::new();
    let proof = scratch
        .write("proof", "cltlb proof 1\nclaim sat infinite\ninduction x > 0;\nconclude[1];\n");
    run(&format!("verify -f 'x = -4' --proof {proof}"))
        .answers("REJECTED", 1)
        .says("line 3")
        .says("= -4");
    assert_eq!(run(&format!("verify -f 'x = -4' --proof {proof} --json")).json()["line"], 3);
    let broken = scratch.write("broken", "cltlb proof 1\nclaim sat infinite\nlemma x >;\n");
    run(&format!("verify -f 'x = -4' --proof {broken}")).refuses("broken:3:");
}

#[test]
fn no_file_is_lost_to_a_proof() {
    let scratch = Scratch::new();
    let (old, input) = (scratch.write("old", "kept"), scratch.write("input.cltl", "false"));
    run(&format!("sat -f p --proof {old}")).answers("SAT", 0).tells("left as it was");
    run(&format!("sat -f 'p &' --proof {old}")).refuses("error");
    run(&format!("sat {input} --proof {old} -o {old}")).refuses("same file");
    run(&format!("sat {input} --proof {input}")).refuses("also an input");
    run(&format!("sat {input} {input} --proof {old}")).refuses("one input");
    run(&format!("sat {input} -k 2 --bounded --proof {old}")).refuses("crosscheck");
    run(&format!("check lift.smv --proof {old}")).refuses("--spec");
    run(&format!("verify {input} --proof {old} -o {old}")).refuses("also an input");
    assert_eq!(
        (scratch.read("old"), scratch.read("input.cltl")),
        ("kept".to_owned(), "false".to_owned())
    );
}

#[cfg(unix)]
#[test]
fn crosscheck_without_a_bound_has_the_solver_check_the_proof() {
    let scratch = Scratch::new();
    let crosscheck = |formula, reply| {
        run(&format!(
            "crosscheck -f '{formula}' --solver \"sh -c 'echo {reply}'\" --save {}",
            scratch.path("")
        ))
    };
    crosscheck("p & !p", "unsat").answers("AGREE", 0);
    crosscheck("p & !p", "unknown").answers("UNKNOWN", 3);
    crosscheck("p", "unsat").answers("AGREE", 0).says("evaluator");
    assert_eq!(scratch.file_count(), 0);
    crosscheck("p & !p", "sat").answers("DISAGREE", 1);
    assert_eq!(scratch.file_count(), 1);
}

#[test]
fn explain_without_a_bound_says_why() {
    run("explain transfer.cltl").answers("UNSAT", 0).says("checking + savings");
    run("explain buffer.kripke -f 'G (count <= 2)'").answers("FAILS", 0).says("The witness");
}

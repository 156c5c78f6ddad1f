//! `cltlb crosscheck` without a bound: solvers check the proof, or the evaluator the witness.

use std::io::{self, Write};
use std::path::Path;

use cltlb::{Answer, Formula, Proof, Question, Solver, Verdict, Verification};
use serde::Serialize;

use crate::failure::{Failure, tell};
use crate::reply::Reply;
use crate::task::Task;

#[derive(Serialize)]
struct Report<'a> {
    verdict: &'static str,
    question: &'static str,
    bound: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    answer: &'a Answer,
    verifications: &'a [Verification],
    #[serde(skip_serializing_if = "Option::is_none")]
    saved: Option<String>,
}

pub fn reply(
    task: &Task,
    formula: &Formula,
    question: Question,
    solvers: &[Solver],
    save: &Path,
) -> Result<Reply, Failure> {
    let answer = &formula.sat(&task.options().question(question).prove(true))?;
    let mut verifications = Vec::new();
    if let Some(proof) = answer.proof() {
        for solver in solvers {
            verifications.push(formula.verify(proof, Some(solver), &task.options())?);
        }
    }
    let reason =
        answer.reason().cloned().or_else(|| verifications.iter().find_map(Verification::reason));
    let (verdict, summary) = match (verifications.iter().any(|it| it.fault().is_some()), &reason) {
        (true, _) => {
            (Verdict::Disagree, "cltlb answers UNSAT, but a solver rejects its proof.".to_owned())
        }
        (false, Some(reason)) => (Verdict::Unknown, format!("No verdict, because {reason}.")),
        (false, None) if answer.witness().is_some() => (
            Verdict::Agree,
            "cltlb answers SAT, and the evaluator confirms its witness. No solver was needed."
                .to_owned(),
        ),
        (false, None) => {
            (Verdict::Agree, "cltlb answers UNSAT, and every solver accepts its proof.".to_owned())
        }
    };
    let saved = answer.proof().filter(|_| verdict == Verdict::Disagree).and_then(|proof| {
        let warn = |error: &io::Error| {
            tell(format_args!("warning: cannot save in {}: {error}", save.display()))
        };
        keep(proof, save).inspect_err(warn).ok()
    });
    let mut text = format!("{verdict}\n{summary}\n");
    text.extend(
        solvers
            .iter()
            .zip(&verifications)
            .map(|(solver, verification)| format!("\n{solver}: {verification}")),
    );
    text.extend(saved.iter().map(|path| format!("\nThe proof is in {path}\n")));
    let reason = reason.filter(|_| verdict == Verdict::Unknown).map(|reason| reason.to_string());
    let report = Report {
        verdict: verdict.name(),
        question: question.name(),
        bound: None,
        reason,
        answer,
        verifications: &verifications,
        saved,
    };
    Ok(task.reply(verdict, &report, || text))
}

/// Writes the proof to a new file in `folder`.
fn keep(proof: &Proof, folder: &Path) -> io::Result<String> {
    std::fs::create_dir_all(folder)?;
    let (mut file, path) = tempfile::Builder::new()
        .prefix("cltlb-disagreement-")
        .suffix(".proof")
        .tempfile_in(folder)?
        .keep()?;
    file.write_all(proof.to_string().as_bytes())?;
    Ok(path.display().to_string())
}

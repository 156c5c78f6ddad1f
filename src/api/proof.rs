//! Backs an answer with a proof, and verifies a proof against an input.

use super::{Answer, Asked, Error, Formula, Options, Property, Verification};
use crate::decide::{self, Outcome, Reason, Settings};
use crate::logic::{Binary, FormulaId, Formulas, Specification};
use crate::proof::{self, Claim, Command, Doubt, Normal, Proof, Sought};
use crate::report;
use crate::search::Budget;
use crate::smt::Solver;
use crate::syntax::{self, SyntaxError};

/// Nobody reads more remarks than this in one proof.
const MOST_REASONS: usize = 500;

impl Proof {
    /// Reads a proof file as far as its claim. Its steps are read when it is verified.
    pub fn parse(text: impl AsRef<[u8]>) -> Result<Proof, Error> {
        let text = syntax::decode(text.as_ref())?;
        Ok(Proof { claim: proof::claim_of(&text)?, text: text.into(), reasons: Vec::new() })
    }
}

impl Formula {
    /// Does `proof` show what it claims about this formula? With a `solver`, that answers every
    /// query in place of the engine's core. Of `options`, only the limits apply.
    ///
    /// ```
    /// use cltlb::{Formula, Options, Verdict};
    ///
    /// let formula = Formula::parse("x = 0 & G (X x = x + 2) & F (x < 0)")?;
    /// let answer = formula.sat(&Options::new().prove(true))?;
    /// let proof = answer.proof().unwrap();
    /// assert_eq!(formula.verify(proof, None, &Options::new())?.verdict(), Verdict::Verified);
    ///
    /// let other = Formula::parse("x = 0 & G (X x = x - 2) & F (x < 0)")?;
    /// assert_eq!(other.verify(proof, None, &Options::new())?.verdict(), Verdict::Rejected);
    /// # Ok::<(), cltlb::Error>(())
    /// ```
    pub fn verify(
        &self,
        proof: &Proof,
        solver: Option<&Solver>,
        options: &Options,
    ) -> Result<Verification, Error> {
        let Specification { mut formulas, root, .. } = self.specification.clone();
        let (asked, root) = match (proof.claim.command, proof.claim.sought.question()) {
            (Command::Sat, Some(question)) => (Asked::Sat(question), root),
            (Command::Valid, Some(question)) => (Asked::Valid(question), formulas.not(root)),
            _ => return Ok(Verification::misplaced("the claim is not one about a formula")),
        };
        let doubt = doubt(proof, &formulas, root, solver, &options.start())?;
        Ok(Verification::new(Answer::new(asked, Outcome::Unsat), doubt, solver))
    }
}

impl Property {
    /// As [`Formula::verify`], for a verdict of `check`, `check_exists` or `reach`.
    pub fn verify(
        &self,
        proof: &Proof,
        solver: Option<&Solver>,
        options: &Options,
    ) -> Result<Verification, Error> {
        let Specification { mut formulas, root: property, .. } = self.formula.specification.clone();
        let Claim { command, sought } = proof.claim;
        let of_runs = sought.question().filter(|_| sought != Sought::Finite);
        let (asked, model, condition) = match (command, sought, of_runs) {
            (Command::Check, Sought::Path(transitions), _) if self.is_invariant() => {
                (Asked::Invariant { transitions }, self.paths, formulas.not(property))
            }
            (Command::Check, _, Some(question)) if !self.is_invariant() => {
                (Asked::EveryRun(question), self.runs, formulas.not(property))
            }
            (Command::Exists, _, Some(question)) => (Asked::SomeRun(question), self.runs, property),
            (Command::Reach, Sought::Path(transitions), _) => {
                (Asked::Reach { transitions }, self.paths, self.arrival(&mut formulas)?)
            }
            _ => {
                return Ok(Verification::misplaced(
                    "the claim is not one about this kind of property",
                ));
            }
        };
        let root = formulas.binary(Binary::And, model, condition);
        let doubt = doubt(proof, &formulas, root, solver, &options.start())?;
        Ok(Verification::new(self.dressed(Answer::new(asked, Outcome::Unsat)), doubt, solver))
    }
}

/// What keeps `proof` from showing that `root` has no trace.
fn doubt(
    proof: &Proof,
    formulas: &Formulas,
    root: FormulaId,
    solver: Option<&Solver>,
    settings: &Settings,
) -> Result<Option<Doubt>, SyntaxError> {
    let Ok(normal) = Normal::new(formulas, root, proof.claim.sought) else {
        return Ok(Some(Doubt::Unanswered(Reason::WindowsTooLong.to_string())));
    };
    let derivation = proof::read(&proof.text, normal)?;
    Ok(proof::check(&derivation, solver, &mut Budget::new(settings.limits.clone())).err())
}

/// The answer that `outcome` gives about `root`, with a proof if the settings ask for one.
pub(super) fn answered(
    asked: Asked,
    outcome: Outcome,
    formulas: &Formulas,
    root: FormulaId,
    settings: &Settings,
) -> Answer {
    let (true, Outcome::Unsat, Some(claim)) = (settings.is_proving, &outcome, claim(asked)) else {
        let is_certified = settings.is_certifying && outcome.is_sat();
        return Answer { is_certified, ..Answer::new(asked, outcome) };
    };
    match prove(formulas, root, claim, settings) {
        Ok(proof) => Answer {
            proof: Some(proof),
            is_certified: settings.is_certifying,
            ..Answer::new(asked, outcome)
        },
        Err(reason) => Answer::new(asked, Outcome::Unknown(reason)),
    }
}

fn claim(asked: Asked) -> Option<Claim> {
    let (command, sought) = match asked {
        Asked::Sat(question) => (Command::Sat, Sought::of(question)?),
        Asked::Valid(question) => (Command::Valid, Sought::of(question)?),
        Asked::EveryRun(question) => (Command::Check, Sought::of(question)?),
        Asked::SomeRun(question) => (Command::Exists, Sought::of(question)?),
        Asked::Invariant { transitions } => (Command::Check, Sought::Path(transitions)),
        Asked::Reach { transitions } => (Command::Reach, Sought::Path(transitions)),
        Asked::Eval(_) => return None,
    };
    Some(Claim { command, sought })
}

fn prove(
    formulas: &Formulas,
    root: FormulaId,
    claim: Claim,
    settings: &Settings,
) -> Result<Proof, Reason> {
    let derivation = decide::prove(formulas, root, claim, settings)?;
    let (mut wording, mut reasons) =
        (report::Wording::new(&derivation.normal.formulas), Vec::new());
    let text = proof::write(&derivation, |rule| {
        let gists = rule.gists().into_iter().take(MOST_REASONS - reasons.len());
        let sentences: Vec<String> = gists.filter_map(|gist| wording.sentence(gist)).collect();
        reasons.extend_from_slice(&sentences);
        sentences
    });
    let proof = Proof { text: text.into(), claim, reasons };
    settings.progress.count("proof bytes", proof.text.len());
    if proof.text.len() > syntax::MAX_INPUT_BYTES {
        return Err(Reason::Unproved("the proof is too long to be read again".to_owned()));
    } else if !settings.is_certifying {
        return Ok(proof);
    }
    match doubt(&proof, formulas, root, None, settings) {
        Ok(None) => Ok(proof),
        Ok(Some(doubt)) => Err(doubt.into()),
        Err(error) => Err(Reason::Unproved(format!("the engine's proof cannot be read: {error}"))),
    }
}

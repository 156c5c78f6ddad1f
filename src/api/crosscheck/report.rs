//! A cross-check as text and as JSON.

use std::fmt;

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Comparison, Crosscheck, Opinion};
use crate::api::Verdict;

impl Crosscheck {
    pub(super) fn disagreement(&self) -> Option<&Comparison> {
        self.comparisons.last().filter(|last| last.verdict() == Verdict::Disagree)
    }

    /// Every distinct problem, with the first bound at which it arose.
    fn problems(&self) -> Vec<String> {
        let mut seen = hashbrown::HashSet::new();
        let mut problems = Vec::new();
        for comparison in &self.comparisons {
            let new = comparison.problems().filter(|problem| seen.insert(problem.clone()));
            problems.extend(new.map(|problem| format!("At K = {}, {problem}.", comparison.bound)));
        }
        if let Some(reason) = &self.cut_short {
            let bound = self.bounds.start() + self.comparisons.len();
            problems.push(format!("Before K = {bound} was tried, {reason}."));
        }
        problems
    }

    fn summary(&self) -> String {
        let (first, last, encoding) =
            (self.bounds.start(), self.bounds.end(), self.encoding.name());
        let bounds = match self.disagreement() {
            Some(comparison) => comparison.bound.to_string(),
            None if first == last => first.to_string(),
            None => format!("{first}..{last}"),
        };
        let question = format!("the bounded question at K = {bounds} ({encoding} encoding)");
        match self.verdict() {
            Verdict::Agree => format!("All sides give the same answer to {question}."),
            Verdict::Disagree => format!("The sides differ on {question}."),
            _ => format!("Not every side gave a full answer to {question}."),
        }
    }

    fn table(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(first) = self.comparisons.first() else { return Ok(()) };
        let sources = first.opinions.iter().map(|opinion| opinion.source().to_owned());
        let mut rows: Vec<Vec<String>> =
            vec![["K".to_owned()].into_iter().chain(sources).collect()];
        for Comparison { bound, opinions } in &self.comparisons {
            rows.push([bound.to_string()].into_iter().chain(opinions.iter().map(cell)).collect());
        }
        let width =
            |column: usize| rows.iter().map(|row| row[column].chars().count()).fold(0, usize::max);
        let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
        writeln!(out)?;
        for row in &rows {
            let pad = |(cell, width): (&String, &usize)| {
                cell.clone() + &" ".repeat(width + 2 - cell.chars().count())
            };
            writeln!(out, "{}", row.iter().zip(&widths).map(pad).collect::<String>().trim_end())?;
        }
        Ok(())
    }
}

fn cell(opinion: &Opinion) -> String {
    let verdict = match opinion.verdict() {
        Verdict::Sat if opinion.is_confirmed() => "SAT, checked",
        Verdict::Sat => "SAT, not confirmed",
        other => other.name(),
    };
    format!("{verdict} ({:.2} s)", opinion.elapsed().as_secs_f64())
}

impl fmt::Display for Crosscheck {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}\n{}", self.verdict(), self.summary())?;
        for line in self.problems().into_iter().chain(self.disagreement().map(Comparison::evidence))
        {
            writeln!(out, "{line}")?;
        }
        self.table(out)
    }
}

#[derive(Serialize)]
struct Object {
    verdict: &'static str,
    question: &'static str,
    /// That of the disagreement, or else the last one asked for.
    bound: usize,
    encoding: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    evidence: Option<String>,
    comparisons: Vec<Value>,
}

impl Serialize for Crosscheck {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let object = Object {
            verdict: self.verdict().name(),
            question: "bounded",
            bound: self.disagreement().map_or(*self.bounds.end(), Comparison::bound),
            encoding: self.encoding.name(),
            reason: (self.verdict() == Verdict::Unknown).then(|| self.problems().join(" ")),
            evidence: self.disagreement().map(Comparison::evidence),
            comparisons: self.comparisons.iter().map(comparison_json).collect(),
        };
        object.serialize(serializer)
    }
}

fn comparison_json(comparison: &Comparison) -> Value {
    let opinion = |opinion: &Opinion| {
        json!({
            "source": opinion.source(),
            "verdict": opinion.verdict().name(),
            "confirmed": opinion.is_confirmed(),
            "problem": opinion.problem(),
            "seconds": opinion.elapsed().as_secs_f64(),
        })
    };
    json!({
        "bound": comparison.bound,
        "verdict": comparison.verdict().name(),
        "supported": comparison.supported().name(),
        "opinions": comparison.opinions.iter().map(opinion).collect::<Vec<_>>(),
    })
}

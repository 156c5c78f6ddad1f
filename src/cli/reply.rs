//! What is printed for one input, in the form that the command line asks for.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

use cltlb::{Answer, Proof, Reason, Verdict};
use serde::Serialize;

use crate::arguments::Format;
use crate::failure::{Failure, Status, tell};
use crate::input::Source;
use crate::machine;
use crate::task::{Plan, Task};

/// The table width when stdout is no terminal.
const PLAIN_WIDTH: usize = 100;

pub struct Reply {
    /// `None` for a document and for an error.
    pub verdict: Option<Verdict>,
    /// For stdout or the `-o` file, with its final newline.
    pub body: String,
    /// Whether the body is a result, and so may replace a file. An error or `UNKNOWN` is not.
    pub is_result: bool,
    /// Set if the input got no answer.
    pub failed: Option<Status>,
    /// The property that it is about, if the input gets a reply for each.
    pub part: Option<String>,
    pub proof: Option<Proof>,
}

impl From<Reply> for Vec<Reply> {
    fn from(reply: Reply) -> Vec<Reply> {
        vec![reply]
    }
}

impl Reply {
    /// Text that is the result as it stands, such as a script or a drawing.
    pub fn document(body: String) -> Reply {
        Reply { verdict: None, body, is_result: true, failed: None, part: None, proof: None }
    }

    /// The line that stands for it in a list.
    pub fn summary(&self, plan: &Plan, subject: &Source) -> String {
        let input = plan.is_list().then(|| subject.name());
        let without = if self.part.is_some() { "SKIPPED" } else { "ERROR" };
        let word = self.verdict.map_or(without, Verdict::name).to_owned();
        let part = self.part.as_ref().map(|name| name.escape_debug().to_string());
        input.into_iter().chain(part).chain([word]).collect::<Vec<_>>().join(": ") + "\n"
    }
}

#[derive(Serialize)]
struct Line<'a, T> {
    #[serde(flatten)]
    content: &'a T,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    notes: Vec<String>,
    input: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    stats: Option<Stats>,
}

#[derive(Serialize)]
struct Stats {
    seconds: f64,
    peak_memory_bytes: Option<usize>,
    decided_by: Option<&'static str>,
    counters: BTreeMap<&'static str, u64>,
}

#[derive(Serialize)]
struct GivenUp {
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    property: Option<String>,
    question: Option<&'static str>,
    bound: Option<usize>,
    meaning: String,
    reason: String,
    partial_bound: Option<usize>,
}

impl Task {
    /// The reply for an answer of the library.
    pub fn answer(&self, answer: &Answer) -> Reply {
        self.warn(answer.warnings());
        Reply { proof: answer.proof().cloned(), ..self.styled(answer) }
    }

    fn styled(&self, answer: &Answer) -> Reply {
        let style = self.plan.common.style;
        if style.format == Format::Csv {
            return self.csv(answer);
        }
        let width = || if style.full { usize::MAX } else { self.width() };
        self.reply(answer.verdict(), answer, || {
            if style.changes { answer.changes(width()) } else { answer.report(width()) }
        })
    }

    /// The reply for one of several answers about a model.
    pub fn part(&self, answer: &Answer) -> Reply {
        self.warn(answer.warnings());
        self.part_line(answer.property().unwrap_or_default(), Some(answer.verdict()), answer)
    }

    /// Without a verdict, the property is skipped.
    pub fn part_line(&self, name: &str, verdict: Option<Verdict>, json: &impl Serialize) -> Reply {
        let is_result = verdict.is_some_and(|verdict| verdict != Verdict::Unknown);
        let reply = Reply {
            verdict,
            is_result,
            part: Some(name.to_owned()),
            ..Reply::document(String::new())
        };
        let body = if self.plan.common.json {
            self.json_line(json)
        } else {
            reply.summary(self.plan, self.subject)
        };
        Reply { body, ..reply }
    }

    /// The reply for any verdict. `json` is an object, and `text` starts with the verdict's line.
    pub fn reply(
        &self,
        verdict: Verdict,
        json: &impl Serialize,
        text: impl FnOnce() -> String,
    ) -> Reply {
        let body = match (self.plan.common.json, self.plan.is_list()) {
            (true, _) => self.json_line(json),
            (false, true) => format!("{}: {verdict}\n", self.subject.name()),
            (false, false) => text(),
        };
        Reply {
            verdict: Some(verdict),
            is_result: verdict != Verdict::Unknown,
            ..Reply::document(body)
        }
    }

    /// `UNKNOWN`, for a task that a limit ended before it had an answer of its own.
    pub fn give_up(&self, reason: &Reason) -> Vec<Reply> {
        self.has_given_up.store(true, Ordering::Relaxed);
        let (question, bound) = self.announced().unzip();
        let partial_bound = self.progress.partial_bound();
        let mut meaning = format!("No verdict, because {reason}.");
        meaning
            .extend(partial_bound.map(|k| format!(" The partial question is SAT up to K = {k}.")));
        let mut json = GivenUp {
            verdict: Verdict::Unknown.name(),
            property: self.plan.common.spec.clone(),
            question,
            bound: bound.flatten(),
            meaning,
            reason: reason.to_string(),
            partial_bound,
        };
        let parts = std::mem::take(&mut *self.parts());
        if parts.is_empty() {
            return self
                .reply(Verdict::Unknown, &json, || format!("{}\n{}\n", json.verdict, json.meaning))
                .into();
        }
        let reply = |(name, reply): (String, Option<Reply>)| {
            json.property = Some(name.clone());
            reply.unwrap_or_else(|| self.part_line(&name, Some(Verdict::Unknown), &json))
        };
        parts.into_iter().map(reply).collect()
    }

    /// The reply for an input that got no answer. The cause goes to stderr.
    pub fn refuse(&self, failure: &Failure, status: Status) -> Reply {
        tell(failure.rendered());
        let body = match (self.plan.common.json, self.plan.is_list()) {
            (true, _) => self.json_line(failure),
            (false, true) => format!("{}: ERROR\n", self.subject.name()),
            (false, false) => String::new(),
        };
        Reply { is_result: false, failed: Some(status), ..Reply::document(body) }
    }

    /// One line of JSON: the keys of `content`, then the input's name and any statistics.
    pub fn json_line(&self, content: &impl Serialize) -> String {
        let stats = self.plan.common.stats.then(|| self.stats());
        let line = Line { content, notes: self.notes(), input: self.subject.name(), stats };
        serde_json::to_string(&line).expect("a report is an object with text keys") + "\n"
    }

    /// The columns that text may fill.
    pub fn width(&self) -> usize {
        let terminal = self.plan.common.output.is_none().then(console::Term::stdout);
        let size = terminal.filter(console::Term::is_term).and_then(|term| term.size_checked());
        size.map_or(PLAIN_WIDTH, |(_, columns)| columns.into())
    }

    /// Prints what `--stats` asks for on stderr, unless the JSON carries it.
    pub fn tell_stats(&self) {
        if !self.plan.common.stats || self.plan.common.json {
            return;
        }
        let Stats { seconds, peak_memory_bytes, decided_by, counters } = self.stats();
        let mut rows = vec![("time", format!("{seconds:.3} s"))];
        rows.extend(peak_memory_bytes.map(|bytes| ("peak memory", format!("{} MiB", bytes >> 20))));
        rows.extend(decided_by.map(|search| ("decided by", search.to_owned())));
        rows.extend(counters.into_iter().map(|(name, count)| (name, count.to_string())));
        let rows: Vec<_> = rows.iter().map(|(name, value)| format!("  {name}: {value}")).collect();
        tell(format_args!("statistics for {}\n{}", self.subject.name(), rows.join("\n")));
    }

    fn stats(&self) -> Stats {
        Stats {
            seconds: self.started.elapsed().as_secs_f64(),
            peak_memory_bytes: machine::peak_bytes(),
            decided_by: self
                .progress
                .decided_by()
                .filter(|_| !self.has_given_up.load(Ordering::Relaxed)),
            counters: self.progress.counters().into_iter().collect(),
        }
    }

    /// The body is the witness alone, so that a spreadsheet can read it.
    fn csv(&self, answer: &Answer) -> Reply {
        let verdict = answer.verdict();
        match answer.witness_csv() {
            Some(body) => Reply { verdict: Some(verdict), ..Reply::document(body) },
            None => {
                tell(format_args!(
                    "note: there is no witness to write as CSV. {}",
                    answer.meaning()
                ));
                Reply { verdict: Some(verdict), is_result: false, ..Reply::document(String::new()) }
            }
        }
    }
}

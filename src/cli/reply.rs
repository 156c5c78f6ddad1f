//! What is printed for one input, in the form that the command line asks for.

use std::collections::BTreeMap;

use cltlb::{Answer, Reason, Verdict};
use serde::Serialize;

use crate::arguments::Format;
use crate::failure::{Failure, Status, tell};
use crate::machine;
use crate::task::Task;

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
}

impl Reply {
    /// Text that is the result as it stands, such as a script or a drawing.
    pub fn document(body: String) -> Reply {
        Reply { verdict: None, body, is_result: true, failed: None }
    }
}

#[derive(Serialize)]
struct Line<'a, T> {
    #[serde(flatten)]
    content: &'a T,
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
    question: Option<&'static str>,
    bound: Option<usize>,
    meaning: String,
    reason: String,
    partial_bound: Option<usize>,
}

impl Task {
    /// The reply for an answer of the library.
    pub fn answer(&self, answer: &Answer) -> Reply {
        for warning in answer.warnings() {
            tell(format_args!("warning: {}: {warning}", self.subject.name()));
        }
        let style = self.plan.common.style;
        if style.format == Format::Csv {
            return self.csv(answer);
        }
        let width = || if style.full { usize::MAX } else { self.width() };
        self.reply(answer.verdict(), answer, || answer.report(width()))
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
        Reply { verdict: Some(verdict), body, is_result: verdict != Verdict::Unknown, failed: None }
    }

    /// `UNKNOWN`, for a task that a limit ended before it had an answer of its own.
    pub fn give_up(&self, reason: &Reason) -> Reply {
        let (question, bound) = self.announced().unzip();
        let partial_bound = self.progress.partial_bound();
        let mut meaning = format!("No verdict, because {reason}.");
        meaning
            .extend(partial_bound.map(|k| format!(" The partial question is SAT up to K = {k}.")));
        let json = GivenUp {
            verdict: Verdict::Unknown.name(),
            question,
            bound: bound.flatten(),
            meaning,
            reason: reason.to_string(),
            partial_bound,
        };
        self.reply(Verdict::Unknown, &json, || format!("{}\n{}\n", json.verdict, json.meaning))
    }

    /// The reply for an input that got no answer. The cause goes to stderr.
    pub fn refuse(&self, failure: &Failure, status: Status) -> Reply {
        tell(failure.rendered());
        let body = match (self.plan.common.json, self.plan.is_list()) {
            (true, _) => self.json_line(failure),
            (false, true) => format!("{}: ERROR\n", self.subject.name()),
            (false, false) => String::new(),
        };
        Reply { verdict: None, body, is_result: false, failed: Some(status) }
    }

    /// One line of JSON: the keys of `content`, then the input's name and any statistics.
    pub fn json_line(&self, content: &impl Serialize) -> String {
        let stats = self.plan.common.stats.then(|| self.stats());
        let line = Line { content, input: self.subject.name(), stats };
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
            decided_by: self.progress.decided_by(),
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
                Reply {
                    verdict: Some(verdict),
                    body: String::new(),
                    is_result: false,
                    failed: None,
                }
            }
        }
    }
}

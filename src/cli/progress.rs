//! What stderr shows of a long run.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::failure::tell;
use crate::reply::Reply;
use crate::task::Task;

/// A shorter run shows nothing.
const LINE_AFTER: Duration = Duration::from_secs(1);
const NOTE_AFTER: Duration = Duration::from_secs(3);

/// The progress line of one task, and the notes of a run that may never end.
pub struct Display<'a> {
    task: &'a Task,
    line: Option<ProgressBar>,
    /// Doubles with each note, so that a log stays short however long the run.
    next_note: Duration,
}

impl Display<'_> {
    pub fn new(task: &Task) -> Display<'_> {
        Display { task, line: None, next_note: NOTE_AFTER }
    }

    pub fn update(&mut self) {
        let elapsed = self.task.started.elapsed();
        let common = &self.task.plan.common;
        let is_alone = common.jobs.get() == 1 || !self.task.plan.is_list();
        if elapsed >= LINE_AFTER && is_alone && std::io::stderr().is_terminal() {
            let summary = self.summary();
            self.line.get_or_insert_with(plain_line).set_message(summary);
        }
        if elapsed >= self.next_note && common.timeout.is_none() && self.task.progress.may_not_end()
        {
            self.note();
            self.next_note = elapsed * 2;
        }
    }

    fn note(&self) {
        let name = self.task.subject.name();
        if self.next_note == NOTE_AFTER {
            let note = format!(
                "note: {name}: this question is undecidable in general, so the run may never end; \
                 Ctrl-C or --timeout gives UNKNOWN"
            );
            match &self.line {
                Some(line) => line.suspend(|| tell(note)),
                None => tell(note),
            }
        }
        if self.line.is_none() {
            tell(format_args!("progress: {name}: {}", self.summary()));
        }
    }

    fn summary(&self) -> String {
        let progress = &self.task.progress;
        let mut parts = vec![format!("{} s", self.task.started.elapsed().as_secs())];
        let answered = |(name, reply): &(String, Option<Reply>)| {
            Some(format!("{name} {}", reply.as_ref()?.verdict?))
        };
        parts.extend(self.task.parts().iter().filter_map(answered));
        parts.extend(progress.partial_bound().map(|k| format!("partial SAT up to K = {k}")));
        parts.extend(progress.counters().iter().map(|(name, count)| format!("{name} {count}")));
        parts.join(", ")
    }
}

impl Drop for Display<'_> {
    fn drop(&mut self) {
        if let Some(line) = &self.line {
            line.finish_and_clear();
        }
    }
}

fn plain_line() -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_msg}").expect("the template is well formed");
    ProgressBar::new_spinner().with_style(style)
}

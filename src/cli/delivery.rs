//! Takes replies to stdout or the `-o` file, and works out the exit status.

use std::path::Path;
use std::time::Instant;

use cltlb::{Reason, Verdict};

use crate::arguments::Format;
use crate::failure::{Failure, Status, tell};
use crate::input::Source;
use crate::output::{self, OutputFile};
use crate::reply::Reply;
use crate::task::Plan;
use crate::watchdog::{Ending, supervise};

pub struct Delivery {
    plan: &'static Plan,
    started: Instant,
    expected: Option<Verdict>,
    file: Option<OutputFile>,
    proof_file: Option<OutputFile>,
    /// What the file will hold, if any of it is a result.
    content: String,
    has_result: bool,
    status: Status,
}

impl Delivery {
    pub fn new(plan: &'static Plan, verdicts: &[Verdict]) -> Result<Delivery, Failure> {
        let common = &plan.common;
        let expected = common.expect.as_deref().map(|word| expected(word, verdicts)).transpose()?;
        let inputs = plan.inputs.all().filter_map(Source::file_behind);
        let inputs: Vec<&Path> =
            inputs.chain(common.other_inputs.iter().map(AsRef::as_ref)).collect();
        let inputs = inputs.into_iter();
        let path = common.output.as_deref().filter(|path| !is_stdout(path));
        let file = path.map(|path| OutputFile::new(path, inputs.clone())).transpose()?;
        let proof_file = match common.proving.proof.as_deref() {
            Some(path) if is_stdout(path) => {
                return Err(Failure::new(
                    "--proof needs a file, since the verdict goes to standard output",
                ));
            }
            path => path.map(|path| OutputFile::new(path, inputs)).transpose()?,
        };
        if file.as_ref().zip(proof_file.as_ref()).is_some_and(|(one, other)| one.is_same_as(other))
        {
            return Err(Failure::new("--proof and -o name the same file"));
        }
        Ok(Delivery {
            plan,
            started: Instant::now(),
            expected,
            file,
            proof_file,
            content: String::new(),
            has_result: false,
            status: Status::Success,
        })
    }

    /// Whether anyone still reads what is delivered.
    pub fn deliver(&mut self, subject: &Source, replies: Vec<Reply>) -> Result<bool, Failure> {
        replies
            .into_iter()
            .try_fold(true, |is_read, reply| Ok(self.deliver_one(subject, reply)? && is_read))
    }

    fn deliver_one(&mut self, subject: &Source, reply: Reply) -> Result<bool, Failure> {
        match (self.proof_file.take(), reply.proof.clone(), reply.verdict) {
            (Some(file), Some(proof), _) => self.write(move || file.write(&proof.to_string()))?,
            (Some(_), None, Some(verdict)) => tell(format_args!(
                "note: {verdict} has no proof, so the proof file is left as it was"
            )),
            _ => {}
        }
        self.status = self.status.max(self.status_of(subject, &reply));
        if self.file.is_none() {
            if let (Format::Csv, Some(verdict)) = (self.plan.common.style.format, reply.verdict) {
                tell(verdict);
                if !reply.is_result {
                    return Ok(true);
                }
            }
            return self.print(reply.body);
        }
        self.content += &reply.body;
        self.has_result |= reply.is_result;
        let summary = match reply.verdict {
            _ if self.plan.is_list() || reply.part.is_some() => reply.summary(self.plan, subject),
            _ if !reply.is_result && !reply.body.is_empty() => reply.body,
            Some(verdict) => format!("{verdict}\n"),
            None => String::new(),
        };
        self.print(summary).map(|_| true)
    }

    pub fn finish(mut self) -> Result<Status, Failure> {
        match self.file.take() {
            Some(file) if self.has_result => {
                let content = std::mem::take(&mut self.content);
                self.write(move || file.write(&content))?;
            }
            Some(_) => tell("note: there is no result, so the output file is left as it was"),
            None => {}
        }
        Ok(self.status)
    }

    fn status_of(&self, subject: &Source, reply: &Reply) -> Status {
        let Some(verdict) = reply.verdict else { return reply.failed.unwrap_or(Status::Success) };
        match (verdict, self.expected) {
            (verdict, Some(expected)) if verdict == expected => Status::Success,
            (Verdict::Unknown, _) => Status::Unknown,
            (verdict, Some(expected)) => {
                let part =
                    reply.part.as_ref().map(|name| format!(" of {name}")).unwrap_or_default();
                tell(format_args!(
                    "error: {}: expected {expected}{part}, got {verdict}",
                    subject.name()
                ));
                Status::Negative
            }
            (Verdict::False | Verdict::Disagree | Verdict::Flawed | Verdict::Rejected, None) => {
                Status::Negative
            }
            (_, None) => Status::Success,
        }
    }

    fn print(&self, text: String) -> Result<bool, Failure> {
        self.write(move || output::print(&text))
    }

    /// Writes under the watchdog, since a reader may stall. A list has no one deadline.
    fn write<T: Send + 'static>(
        &self,
        write: impl FnOnce() -> Result<T, Failure> + Send + 'static,
    ) -> Result<T, Failure> {
        let timeout = self.plan.common.timeout.filter(|_| !self.plan.is_list());
        let limit_reached = || {
            let late = timeout.is_some_and(|timeout| self.started.elapsed() >= timeout);
            let cancelled = self.plan.interrupt.is_cancelled();
            cancelled.then_some(Reason::Cancelled).or(late.then_some(Reason::Timeout))
        };
        match supervise(write, limit_reached) {
            Ending::Finished(result) => result,
            Ending::Abandoned(reason) => {
                tell(format_args!("UNKNOWN: {reason} before the output was written"));
                Status::Unknown.exit()
            }
            Ending::Crashed => Status::Crashed.exit(),
        }
    }
}

fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

fn expected(word: &str, verdicts: &[Verdict]) -> Result<Verdict, Failure> {
    if verdicts.is_empty() {
        return Err(Failure::new("this command gives no verdict, so --expect does not apply"));
    }
    let possible = || verdicts.iter().copied().chain([Verdict::Unknown]);
    possible().find(|verdict| verdict.name().eq_ignore_ascii_case(word)).ok_or_else(|| {
        let names: Vec<&str> = possible().map(Verdict::name).collect();
        Failure::new(format!("--expect {word}: this command answers {}", names.join(", ")))
    })
}

//! Runs a command on each of its inputs, under the watchdog, and delivers the replies in order.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use cltlb::{Cancellation, Reason, Verdict};

use crate::arguments::{Common, Format};
use crate::delivery::Delivery;
use crate::failure::{Failure, Status, tell};
use crate::input::{Inputs, Source};
use crate::reply::Reply;
use crate::task::{Plan, Task};
use crate::watchdog::{Ending, TICK, supervise};
use crate::{machine, progress};

/// Work that is blocked, as on a silent pipe, would never end.
const WIND_DOWN: Duration = Duration::from_secs(30);

type Job = dyn Fn(&Task) -> Result<Vec<Reply>, Failure> + Sync;

/// Calls `job` for every input of `common`.
///
/// `verdicts` are those the command can give, `UNKNOWN` aside. A command with none writes a
/// document, and takes one input.
pub fn run<R: Into<Vec<Reply>>>(
    common: Common,
    verdicts: &[Verdict],
    job: impl Fn(&Task) -> Result<R, Failure> + Sync + 'static,
) -> Status {
    let json = common.json;
    // Abandoned work may outlive this call, and the process ends right after it.
    let job: &'static Job = Box::leak(Box::new(move |task: &Task| job(task).map(R::into)));
    run_all(common, verdicts, job).unwrap_or_else(|failure| failure.report(json))
}

fn run_all(common: Common, verdicts: &[Verdict], job: &'static Job) -> Result<Status, Failure> {
    let interrupt = Cancellation::new();
    let handle = interrupt.clone();
    // Without a handler Ctrl-C still ends the process, only with no verdict.
    let _ = ctrlc::set_handler(move || handle.cancel());
    let inputs = inputs(&common, &interrupt)?;
    let plan: &'static Plan = Box::leak(Box::new(Plan::new(common, inputs, interrupt)));
    if plan.is_list() && (verdicts.is_empty() || plan.common.style.format == Format::Csv) {
        return Err(Failure::new("this output is for one input at a time"));
    }
    if plan.is_list() && plan.common.proving.proof.is_some() {
        return Err(Failure::new("--proof is for one input at a time; --certify checks many"));
    }
    let mut delivery = Delivery::new(plan, verdicts)?;
    if let [subject] = &plan.inputs.subjects[..] {
        let task = Arc::new(Task::new(plan, subject));
        std::mem::forget(Arc::clone(&task));
        delivery.deliver(subject, attempt(&task, job))?;
    } else {
        run_list(plan, job, &mut delivery)?;
    }
    delivery.finish()
}

/// Lines can be told apart only by reading, which may block or take long, and so is watched.
fn inputs(common: &Common, interrupt: &Cancellation) -> Result<Inputs, Failure> {
    let inputs = Inputs::new(common)?;
    if !common.lines && !inputs.subjects.iter().any(Source::may_be_list) {
        return Ok(inputs);
    }
    let (own, started) = (common.clone(), Instant::now());
    let limit_reached = || {
        let is_late = common.timeout.is_some_and(|timeout| started.elapsed() >= timeout);
        interrupt.is_cancelled().then_some(Reason::Cancelled).or(is_late.then_some(Reason::Timeout))
    };
    match supervise(move || inputs.with_lines(&own), limit_reached) {
        Ending::Finished(inputs) => inputs,
        Ending::Abandoned(reason) => {
            tell(format_args!("UNKNOWN: {reason} before the input was read"));
            Status::Unknown.exit()
        }
        Ending::Crashed => Status::Crashed.exit(),
    }
}

fn run_list(plan: &'static Plan, job: &'static Job, out: &mut Delivery) -> Result<(), Failure> {
    let subjects: &'static [Source] = &plan.inputs.subjects;
    let next = AtomicUsize::new(0);
    let (sender, replies) = mpsc::channel();
    std::thread::scope(|scope| {
        for _ in 0..plan.common.jobs.get().min(subjects.len()) {
            let (sender, next) = (sender.clone(), &next);
            scope.spawn(move || work_through(plan, job, next, &sender));
        }
        drop(sender);
        let delivered = deliver_in_order(replies, subjects, out);
        // If delivery ended early, nobody is left to read what the other jobs would find.
        if !matches!(delivered, Ok(true)) {
            plan.interrupt.cancel();
        }
        delivered.map(drop)
    })
}

/// Takes one input after another from the list, until none is left.
fn work_through(
    plan: &'static Plan,
    job: &'static Job,
    next: &AtomicUsize,
    replies: &mpsc::Sender<(usize, Vec<Reply>)>,
) {
    let mut previous = None;
    loop {
        let index = next.fetch_add(1, Ordering::Relaxed);
        let Some(subject) = plan.inputs.subjects.get(index) else { break };
        if let Some(task) = previous.take() {
            wind_down(task);
        }
        let task = previous.insert(Arc::new(Task::new(plan, subject)));
        if replies.send((index, attempt(task, job))).is_err() {
            break;
        }
    }
    std::mem::forget(previous);
}

/// Frees a task. While memory is short, abandoned work gets time to end first, or the next input
/// would be charged for what it holds.
fn wind_down(task: Arc<Task>) {
    let started = Instant::now();
    while Arc::strong_count(&task) > 1
        && holds_more_than(task.plan.memory_bytes.map(|limit| limit / 2))
        && started.elapsed() < WIND_DOWN
        && !task.plan.interrupt.is_cancelled()
    {
        std::thread::sleep(TICK);
    }
}

/// Whether every reply found a reader.
fn deliver_in_order(
    replies: mpsc::Receiver<(usize, Vec<Reply>)>,
    subjects: &[Source],
    delivery: &mut Delivery,
) -> Result<bool, Failure> {
    let mut early = BTreeMap::new();
    let mut due = 0;
    for (index, reply) in replies {
        early.insert(index, reply);
        while let Some(reply) = early.remove(&due) {
            if !delivery.deliver(&subjects[due], reply)? {
                return Ok(false);
            }
            due += 1;
        }
    }
    Ok(true)
}

fn attempt(task: &Arc<Task>, job: &'static Job) -> Vec<Reply> {
    if task.plan.interrupt.is_cancelled() {
        return task.give_up(&Reason::Cancelled);
    }
    let mut display = progress::Display::new(task);
    let shared = Arc::clone(task);
    let ending = supervise(
        move || job(&shared),
        || {
            display.update();
            limit_reached(task)
        },
    );
    drop(display);
    let reply = match ending {
        Ending::Finished(Ok(reply)) => reply,
        Ending::Finished(Err(failure)) => return task.refuse(&failure, Status::BadInput).into(),
        Ending::Abandoned(reason) => task.give_up(&reason),
        Ending::Crashed => {
            let message = format!("{}: internal error; please report it", task.subject.name());
            return task.refuse(&Failure::new(message), Status::Crashed).into();
        }
    };
    task.tell_stats();
    reply
}

fn limit_reached(task: &Task) -> Option<Reason> {
    if task.plan.interrupt.is_cancelled() {
        Some(Reason::Cancelled)
    } else if task.time_left().is_some_and(|left| left.is_zero()) {
        Some(Reason::Timeout)
    } else {
        holds_more_than(task.plan.memory_bytes).then_some(Reason::Memory)
    }
}

fn holds_more_than(limit: Option<usize>) -> bool {
    limit.zip(machine::resident_bytes()).is_some_and(|(limit, held)| held > limit)
}

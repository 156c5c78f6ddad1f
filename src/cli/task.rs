//! One input, as a command sees it: what to read, and the options under which to ask.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use cltlb::{Cancellation, Formula, Model, Options, Parser, Progress, Property, Question, Syntax};

use crate::arguments::{Common, QuestionArgs};
use crate::failure::{Failure, tell};
use crate::input::{Inputs, Source};
use crate::machine;
use crate::reply::Reply;

const MLTL_NOTE: &str = "this is MLTL by its extension, but is read in the native syntax; MLTL has finite \
    traces (`--finite`), and its `p U[a,b] q` needs `p` only from `a` on, which is `X[a] (p U[0,b-a] q)` here";

/// What the tasks of one command line share.
pub struct Plan {
    pub common: Common,
    pub inputs: Inputs,
    pub interrupt: Cancellation,
    pub memory_bytes: Option<usize>,
    threads: usize,
}

impl Plan {
    pub fn new(common: Common, inputs: Inputs, interrupt: Cancellation) -> Plan {
        let jobs = common.jobs.get().min(inputs.subjects.len());
        let threads = common.threads.map_or_else(|| (machine::cores() / jobs).max(1), usize::from);
        let memory_bytes = common.memory.map(|mebibytes| mebibytes.get().saturating_mul(1 << 20));
        let memory_bytes = memory_bytes.or_else(machine::default_memory_limit);
        Plan { common, inputs, interrupt, memory_bytes, threads }
    }

    /// Whether there are several inputs, which get one line each.
    pub fn is_list(&self) -> bool {
        self.inputs.subjects.len() > 1 || self.common.lines
    }
}

/// The work on one input. It keeps what it has parsed, so that freeing that never delays a reply.
pub struct Task {
    pub plan: &'static Plan,
    pub subject: &'static Source,
    pub started: Instant,
    pub progress: Progress,
    pub has_given_up: AtomicBool,
    /// The question's name and bound, for an `UNKNOWN` that the watchdog has to give.
    announced: Mutex<Option<(&'static str, Option<usize>)>>,
    /// What stderr was told of the input, which its JSON repeats.
    notes: Mutex<Vec<String>>,
    warnings: Mutex<BTreeSet<String>>,
    /// For a model whose properties are checked in turn: each name, and its reply once it has one.
    parts: Mutex<Vec<(String, Option<Reply>)>>,
    model: OnceLock<Model>,
    formula: OnceLock<Formula>,
    property: OnceLock<Property>,
}

impl Task {
    pub fn new(plan: &'static Plan, subject: &'static Source) -> Task {
        Task {
            plan,
            subject,
            started: Instant::now(),
            progress: Progress::default(),
            has_given_up: AtomicBool::new(false),
            announced: Mutex::default(),
            notes: Mutex::default(),
            warnings: Mutex::default(),
            parts: Mutex::default(),
            model: OnceLock::new(),
            formula: OnceLock::new(),
            property: OnceLock::new(),
        }
    }

    /// The formula, and the options for the question that `arguments` and the input ask of it.
    pub fn ask(&self, arguments: &QuestionArgs) -> Result<(&Formula, Options), Failure> {
        if let (false, Ok(question)) =
            (self.syntax_of(self.subject) == Syntax::Zot, arguments.resolve(None))
        {
            self.announce_question(question);
        }
        let formula = self.formula()?;
        let question = arguments.resolve(formula.bound())?;
        self.announce_question(question);
        self.tell_notes(self.subject, formula.note_on(question));
        Ok((formula, self.options().question(question)))
    }

    /// The limits of the command line, with the time that is left. Take them after reading.
    pub fn options(&self) -> Options {
        let mut options = Options::new()
            .threads(self.plan.threads)
            .cancellation(&self.plan.interrupt)
            .progress(&self.progress)
            .prove(self.plan.common.proving.proof.is_some())
            .certify(self.plan.common.proving.certify);
        if let Some(search) = self.plan.common.search {
            options = options.search(search);
        }
        if let Some(left) = self.time_left() {
            options = options.timeout(left);
        }
        if let Some(bytes) = self.plan.memory_bytes {
            options = options.memory_limit(bytes);
        }
        options
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.plan.common.timeout.map(|timeout| timeout.saturating_sub(self.started.elapsed()))
    }

    /// The input as one formula. For a model, that describes its runs that satisfy the property.
    pub fn formula(&self) -> Result<&Formula, Failure> {
        if let Some(formula) = self.formula.get() {
            return Ok(formula);
        }
        let formula = match (self.is_model(), self.has_property()) {
            (true, true) => self.property()?.satisfying_runs(),
            (true, false) => self.model()?.runs(),
            (false, false) => self.plain_formula()?,
            (false, true) => {
                return Err(Failure::new(format!(
                    "{} is not a .kripke, .smv or .vmt model, so give either it or a formula, not \
                     both; to ask whether the file implies P, add the statement `!(P);` to it \
                     and look for UNSAT",
                    self.subject.name()
                )));
            }
        };
        if let Some(model) = self.model.get() {
            self.warn(&model.warnings(&self.options()));
        }
        Ok(self.formula.get_or_init(|| formula))
    }

    /// Whether the input is a model by its notation, or by coming from stdin with a property.
    pub fn is_model(&self) -> bool {
        self.syntax_of(self.subject).is_for_models()
            || self.plan.common.spec.is_some()
            || (*self.subject == Source::Stdin && self.has_property())
    }

    /// Whether the command line gives or names a property.
    pub fn has_property(&self) -> bool {
        self.plan.inputs.property.is_some() || self.plan.common.spec.is_some()
    }

    /// The input as a model, whatever its extension, with the property of the command line.
    pub fn property(&self) -> Result<&Property, Failure> {
        match (self.property.get(), &self.plan.inputs.property, &self.plan.common.spec) {
            (Some(property), ..) => Ok(property),
            (None, Some(source), _) => {
                let model = self.model()?;
                let property = self.parse(source, |parser, text| parser.property(model, text))?;
                self.tell_notes(source, property.notes());
                Ok(self.property.get_or_init(|| property))
            }
            (None, None, Some(name)) => self.own_property(name),
            (None, None, None) => Err(Failure::new("give both a model file and `-f FORMULA`")),
        }
    }

    /// Makes the model's own property of this name the one that the task is about.
    pub fn own_property(&self, name: &str) -> Result<&Property, Failure> {
        let property = self
            .model()?
            .property_named(name)
            .map_err(|error| Failure::within(&self.subject.name(), error))?;
        if property.is_invariant() {
            self.announce("invariant", self.announced().and_then(|(_, bound)| bound));
        }
        Ok(self.property.get_or_init(|| property))
    }

    /// The input as a model, whatever its extension.
    pub fn model(&self) -> Result<&Model, Failure> {
        if let Some(model) = self.model.get() {
            return Ok(model);
        }
        let model = self.parse(self.subject, |parser, text| parser.model(text))?;
        self.tell_notes(self.subject, model.notes());
        Ok(self.model.get_or_init(|| model))
    }

    /// Records which properties are due, in case a limit ends the task before all are answered.
    pub fn expect_parts<'a>(&self, names: impl Iterator<Item = &'a str>) {
        *self.parts() = names.map(|name| (name.to_owned(), None)).collect();
    }

    pub fn keep_part(&self, reply: Reply) {
        if let Some((_, slot)) =
            self.parts().iter_mut().find(|(name, _)| Some(name) == reply.part.as_ref())
        {
            *slot = Some(reply);
        }
    }

    pub fn parts(&self) -> MutexGuard<'_, Vec<(String, Option<Reply>)>> {
        locked(&self.parts)
    }

    pub fn notes(&self) -> Vec<String> {
        locked(&self.notes).clone()
    }

    /// Tells each warning once, however many answers carry it.
    pub fn warn(&self, warnings: &[String]) {
        for warning in
            warnings.iter().filter(|&warning| locked(&self.warnings).insert(warning.clone()))
        {
            tell(format_args!("warning: {}: {warning}", self.subject.name()));
        }
    }

    /// Records what is being asked, in case a limit ends the task before the command can reply.
    pub fn announce(&self, question: &'static str, bound: Option<usize>) {
        *locked(&self.announced) = Some((question, bound));
    }

    pub fn announce_question(&self, question: Question) {
        self.announce(question.name(), question.bound());
    }

    pub fn announced(&self) -> Option<(&'static str, Option<usize>)> {
        *locked(&self.announced)
    }

    fn plain_formula(&self) -> Result<Formula, Failure> {
        let is_mltl = self.subject.has_extension("mltl") && self.plan.common.syntax.is_none();
        self.tell_notes(self.subject, is_mltl.then_some(MLTL_NOTE));
        let formula = self.parse(self.subject, |parser, text| parser.formula(text))?;
        self.tell_notes(self.subject, formula.notes());
        Ok(formula)
    }

    fn parse<T>(
        &self,
        source: &Source,
        parse: impl FnOnce(Parser, &[u8]) -> Result<T, cltlb::Error>,
    ) -> Result<T, Failure> {
        let parser = Parser::new().syntax(self.syntax_of(source)).domain(self.plan.common.domain);
        parse(parser.first_line(source.first_line()), &source.read()?)
            .map_err(|error| Failure::within(&source.whole().name(), error))
    }

    /// With a model's extension, a `--syntax` for formulas is meant for the property.
    fn syntax_of(&self, source: &Source) -> Syntax {
        let own = source.default_syntax();
        self.plan
            .common
            .syntax
            .filter(|given| given.is_for_models() || !own.is_for_models())
            .unwrap_or(own)
    }

    fn tell_notes(&self, source: &Source, notes: impl IntoIterator<Item = impl AsRef<str>>) {
        for note in notes {
            tell(format_args!("note: {}: {}", source.whole().name(), note.as_ref()));
            locked(&self.notes).push(note.as_ref().to_owned());
        }
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

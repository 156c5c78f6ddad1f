//! One input, as a command sees it: what to read, and the options under which to ask.

use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use cltlb::{Cancellation, Formula, Model, Options, Parser, Progress, Property, Question, Syntax};

use crate::arguments::{Common, QuestionArgs};
use crate::failure::{Failure, tell};
use crate::input::{Inputs, Source};
use crate::machine;

/// What the tasks of one command line share.
pub struct Plan {
    pub common: Common,
    pub inputs: Inputs,
    pub interrupt: Cancellation,
    pub memory_bytes: Option<usize>,
    threads: usize,
}

impl Plan {
    pub fn new(common: Common) -> Result<Plan, Failure> {
        let inputs = Inputs::new(&common)?;
        let jobs = common.jobs.get().min(inputs.subjects.len());
        let threads = common.threads.map_or_else(|| (machine::cores() / jobs).max(1), usize::from);
        let memory_bytes = common.memory.map(|mebibytes| mebibytes.get().saturating_mul(1 << 20));
        let memory_bytes = memory_bytes.or_else(machine::default_memory_limit);
        Ok(Plan { common, inputs, interrupt: Cancellation::new(), memory_bytes, threads })
    }

    /// Whether there are several inputs, which get one line each.
    pub fn is_list(&self) -> bool {
        self.inputs.subjects.len() > 1
    }
}

/// The work on one input. It keeps what it has parsed, so that freeing that never delays a reply.
pub struct Task {
    pub plan: &'static Plan,
    pub subject: &'static Source,
    pub started: Instant,
    pub progress: Progress,
    /// The question's name and bound, for an `UNKNOWN` that the watchdog has to give.
    announced: Mutex<Option<(&'static str, Option<usize>)>>,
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
            announced: Mutex::default(),
            formula: OnceLock::new(),
            property: OnceLock::new(),
        }
    }

    /// The formula, and the options for the question that `arguments` and the input ask of it.
    pub fn ask(&self, arguments: &QuestionArgs) -> Result<(&Formula, Options), Failure> {
        if self.syntax_of(self.subject) != Syntax::Zot {
            self.announce_question(arguments.resolve(None)?);
        }
        let formula = self.formula()?;
        let question = arguments.resolve(formula.bound())?;
        self.announce_question(question);
        Ok((formula, self.options().question(question)))
    }

    /// The limits of the command line, with the time that is left. Take them after reading.
    pub fn options(&self) -> Options {
        let mut options = Options::new()
            .threads(self.plan.threads)
            .cancellation(&self.plan.interrupt)
            .progress(&self.progress);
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
        let formula = match (self.is_model(), &self.plan.inputs.property) {
            (true, Some(_)) => self.property()?.satisfying_runs(),
            (true, None) => self.model()?.runs(),
            (false, None) => self.plain_formula()?,
            (false, Some(_)) => {
                return Err(Failure::new(format!(
                    "{} is not a .kripke model, so give either it or a formula, not both; to ask \
                     whether the file implies P, add the statement `!(P);` to it and look for UNSAT",
                    self.subject.name()
                )));
            }
        };
        Ok(self.formula.get_or_init(|| formula))
    }

    /// Whether the input is a model by its extension, or by coming from stdin with a property.
    pub fn is_model(&self) -> bool {
        self.subject.has_model_extension()
            || (*self.subject == Source::Stdin && self.plan.inputs.property.is_some())
    }

    /// The input as a model, whatever its extension, with the property of the command line.
    pub fn property(&self) -> Result<&Property, Failure> {
        if let Some(property) = self.property.get() {
            return Ok(property);
        }
        let Some(source) = &self.plan.inputs.property else {
            let own = self.model()?.properties().next();
            let own = own.ok_or_else(|| Failure::new("give both a model file and `-f FORMULA`"))?;
            return Ok(self.property.get_or_init(|| own));
        };
        let model = self.model()?;
        let property = self.parse(source, |parser, text| parser.property(&model, text))?;
        self.tell_notes(source, property.notes());
        Ok(self.property.get_or_init(|| property))
    }

    /// The input as a model, whatever its extension.
    pub fn model(&self) -> Result<Model, Failure> {
        let model = self.parse(self.subject, |parser, text| parser.model(text))?;
        self.tell_notes(self.subject, model.notes());
        Ok(model)
    }

    /// Records what is being asked, in case a limit ends the task before the command can reply.
    pub fn announce(&self, question: &'static str, bound: Option<usize>) {
        *self.announced.lock().unwrap_or_else(PoisonError::into_inner) = Some((question, bound));
    }

    pub fn announce_question(&self, question: Question) {
        self.announce(question.name(), question.bound());
    }

    pub fn announced(&self) -> Option<(&'static str, Option<usize>)> {
        *self.announced.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn plain_formula(&self) -> Result<Formula, Failure> {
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
        parse(parser, &source.read()?).map_err(|error| Failure::within(&source.name(), error))
    }

    fn syntax_of(&self, source: &Source) -> Syntax {
        self.plan.common.syntax.unwrap_or_else(|| source.default_syntax())
    }

    fn tell_notes(&self, source: &Source, notes: &[String]) {
        for note in notes {
            tell(format_args!("note: {}: {note}", source.name()));
        }
    }
}

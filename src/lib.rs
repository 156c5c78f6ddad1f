//! Decides linear temporal logic with past operators and integer or real constraints.
//!
//! A formula speaks of propositions and of variables that take a value at every instant, as in
//! `x = 0 & G (X x = x + 1)`. Arithmetic is exact, and every witness is checked by an evaluator
//! that shares no code with the search.
//!
//! # Ask about a formula
//!
//! ```
//! use cltlb::{Formula, Options, Verdict};
//!
//! let counter = Formula::parse("x = 0 & G (X x = x + 2)")?;
//! let answer = counter.sat(&Options::new())?;
//! assert_eq!(answer.verdict(), Verdict::Sat);
//!
//! let trace = answer.witness().expect("SAT comes with a witness");
//! assert_eq!(trace.value("x", 1000), Some(2000.into()));
//! println!("{answer}"); // the verdict, what it means, and a table of the trace
//! # Ok::<(), cltlb::Error>(())
//! ```
//!
//! | To ask | Call | Verdicts, `Unknown` aside |
//! | --- | --- | --- |
//! | Can it hold? | [`Formula::sat`] | `Sat`, `Unsat` |
//! | Must it hold? | [`Formula::valid`] | `Valid`, `Invalid` |
//! | Which parts conflict? | [`Formula::core`] | `Sat`, `Unsat` with a [`Core`] |
//! | What else is wrong with them, or with a model? | [`Formula::audit`], [`Model::audit`] | `Clean`, `Flawed` with each [`Finding`] |
//! | Does this trace satisfy it? | [`Formula::eval`], [`Property::eval`] | `True`, `False` |
//! | Can the model get there? | [`Property::reach`] | `Reachable`, `Unreachable` |
//! | Does every run, or some run, satisfy it? | [`Property::check`], [`Property::check_exists`] | `Holds`, `Fails` |
//! | Does an SMV or VMT model have its own properties? | [`Model::check_all`] | `Holds` or `Fails` for each |
//!
//! [`Formula::separate`], [`Formula::automaton`] and [`Formula::explain`] show the steps of the
//! construction.
//!
//! [`Parser`] reads other notations and real variables. [`Builder`] makes a formula without text.
//!
//! # Choose a question, and set limits
//!
//! Whether an infinite trace exists is undecidable with arithmetic, so that question may end only
//! at a limit. [`Question`] has weaker ones that always end. A limit gives [`Verdict::Unknown`]
//! with a [`Reason`]; from a question, an [`Error`] means that the input was at fault.
//!
//! ```
//! use std::time::Duration;
//! use cltlb::{Cancellation, Formula, Options, Question, Reason, Tail, Verdict};
//!
//! let formula = Formula::parse("x = 0 & G (X x = x + 1) & G (x < 5)")?;
//! let stop = Cancellation::new(); // another thread may hold a clone
//! let up_to = |bound| {
//!     Options::new()
//!         .question(Question::Partial { bound, tail: Tail::Consistent })
//!         .timeout(Duration::from_secs(60))
//!         .cancellation(&stop)
//! };
//! assert_eq!(formula.sat(&up_to(4))?.verdict(), Verdict::Sat);
//! assert_eq!(formula.sat(&up_to(5))?.verdict(), Verdict::Unsat);
//!
//! stop.cancel();
//! assert_eq!(formula.sat(&up_to(4))?.reason(), Some(&Reason::Cancelled));
//! # Ok::<(), cltlb::Error>(())
//! ```
//!
//! # Check a model
//!
//! ```
//! use cltlb::{Model, Options, Verdict};
//!
//! let model = Model::parse(
//!     "state closed { X visits = visits }
//!      state open { X visits = visits + 1 }
//!      initial closed { visits = 0 };
//!      closed -> closed, open;
//!      open -> closed;",
//! )?;
//! let options = Options::new();
//! assert_eq!(model.property("G (visits >= 0)")?.check(&options)?.verdict(), Verdict::Holds);
//!
//! let path = model.property("visits = 1")?.reach(None, &options)?;
//! assert_eq!(path.states().expect("it is reachable"), ["closed", "open", "closed"]);
//! # Ok::<(), cltlb::Error>(())
//! ```
//!
//! # Features
//!
//! `cli`, which is on by default, builds the `cltlb` command. With `default-features = false` its
//! dependencies are left out.

mod api;
mod automaton;
mod constraints;
mod decide;
mod induction;
mod logic;
mod proof;
mod report;
mod search;
mod separation;
mod smt;
mod syntax;
mod witness;

pub use api::{Answer, Cancellation, Error, Formula, Model, Options, Parser, Property};
pub use api::{Audit, AuditOptions, Example, Finding};
pub use api::{Automaton, AutomatonOptions, Explanation};
pub use api::{Builder, Core, CorePart, Expr, IntoTerm, Term, Trace, Verdict};
pub use api::{Comparison, Crosscheck, Opinion, Verification};
pub use api::{NormalForm, Separation, SeparationOptions, SeparationStep};
pub use decide::{FindingKind, Progress, Reason, Search};
pub use logic::{Domain, Number, Question, Tail};
pub use proof::Proof;
pub use smt::{Encoding, Solver};
pub use syntax::{MAX_BOUND, MAX_INPUT_BYTES, Syntax, SyntaxError};
pub use witness::{Witness, WitnessError, WitnessKind};

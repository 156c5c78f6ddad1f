//! Writes a script that is satisfiable exactly when the bounded question is.
//!
//! It follows section 6 of the paper and Biere, Heljanko, Junttila, Latvala and Schuppan, "Linear
//! Encodings of Bounded LTL Model Checking". Each gate is defined at the instants 0..=K by its
//! fixpoint equation. The instant K + 1 stands for the start of the loop, and counts only if there
//! is a loop. A gate that is true in a model is true on the trace, and the exact truth values of
//! any lasso or path form a model.

use std::fmt::Write;

use super::circuit::{Circuit, FALSE, Gate, Literal, TRUE};
use super::plan::Plan;
use super::vocabulary::{Encoding, ORIGIN, Vocabulary, sort};
use crate::logic::{Domain, FormulaId, Formulas};

pub(crate) const MAX_SCRIPT_BYTES: usize = 1 << 30;
/// No gate takes fewer bytes at one instant.
const LEAST_BYTES: usize = 16;
const LINES_PER_POLL: usize = 4096;

/// True if the trace is a lasso.
pub(super) const LASSO: &str = "lasso";
/// In `uf`, the start of the loop. In `unrolled`, true at the start of the loop.
pub(super) const LOOP: &str = "loop";
/// In `unrolled`, true from the start of the loop on.
const INSIDE: &str = "inside";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unwritten {
    TooLarge,
    Interrupted,
}

type Written = Result<(), Unwritten>;

pub(crate) struct Script<'a> {
    pub text: String,
    pub(super) vocabulary: Vocabulary<'a>,
}

impl<'a> Script<'a> {
    /// The script for a `bound` of at least 1.
    pub fn new(
        formulas: &'a Formulas,
        root: FormulaId,
        bound: usize,
        encoding: Encoding,
        interrupted: &dyn Fn() -> bool,
    ) -> Result<Script<'a>, Unwritten> {
        let circuit = if formulas.has_windows() {
            let mut chained = formulas.clone();
            let root = chained.with_chains(root, Some(bound)).or(Err(Unwritten::TooLarge))?;
            Circuit::new(&chained, root)
        } else {
            Circuit::new(formulas, root)
        };
        let plan = Plan::new(&circuit, encoding);
        let named = plan.roles.iter().filter(|role| role.named).count();
        if named.saturating_mul(bound) > MAX_SCRIPT_BYTES / LEAST_BYTES {
            return Err(Unwritten::TooLarge);
        }
        let vocabulary = Vocabulary::new(&formulas.symbols, &circuit, bound, encoding);
        let mut out = Output { text: String::new(), lines: 0, interrupted };
        Writer { circuit: &circuit, plan: &plan, words: &vocabulary, bound }.write(&mut out)?;
        Ok(Script { text: out.text, vocabulary })
    }
}

struct Output<'a> {
    text: String,
    lines: usize,
    interrupted: &'a dyn Fn() -> bool,
}

impl Output<'_> {
    fn line(&mut self, line: std::fmt::Arguments) -> Written {
        let _ = writeln!(self.text, "{line}");
        self.lines += 1;
        if self.text.len() > MAX_SCRIPT_BYTES {
            Err(Unwritten::TooLarge)
        } else if self.lines.is_multiple_of(LINES_PER_POLL) && (self.interrupted)() {
            Err(Unwritten::Interrupted)
        } else {
            Ok(())
        }
    }
}

macro_rules! emit {
    ($out:expr, $($text:tt)+) => { $out.line(format_args!($($text)+)) };
}

struct Writer<'a> {
    circuit: &'a Circuit,
    plan: &'a Plan,
    words: &'a Vocabulary<'a>,
    bound: usize,
}

impl Writer<'_> {
    fn write(&self, out: &mut Output) -> Written {
        let (bound, encoding) = (self.bound, self.words.encoding.name());
        emit!(out, "; The bounded question at K = {bound}, in the {encoding} encoding.")?;
        emit!(out, "(set-option :produce-models true)")?;
        emit!(out, "(set-logic {})", self.words.logic())?;
        self.declare_variables(out)?;
        self.choose_loop(out)?;
        for gate in (1..self.circuit.gates.len()).filter(|&gate| self.plan.roles[gate].named) {
            self.define(gate, out)?;
            self.close_loop(gate, out)?;
        }
        for pair in self.circuit.repeating.iter().filter(|pair| !pair.is_exact()) {
            // Both could be false without this, whatever the subformula's real value.
            let [holds, fails] = [pair.holds, pair.fails].map(|side| self.term(side, bound + 1));
            emit!(out, "(assert (=> {LASSO} (or {holds} {fails})))")?;
        }
        for &invariant in &self.circuit.invariants {
            (0..=bound + 1)
                .try_for_each(|at| emit!(out, "(assert {})", self.term(invariant, at)))?;
        }
        if self.plan.needs_loop {
            emit!(out, "(assert {LASSO})")?;
        }
        for &(literal, instants) in self.plan.assertions.iter().rev() {
            for instant in instants.up_to(bound) {
                emit!(out, "(assert {})", self.term(literal, instant))?;
            }
        }
        emit!(out, "(check-sat)")
    }

    fn is_uf(&self) -> bool {
        self.words.encoding == Encoding::Uf
    }

    fn declare_variables(&self, out: &mut Output) -> Written {
        if let Some(domain) = self.words.origin() {
            emit!(out, "(declare-fun {ORIGIN} () {})", sort(domain))?;
        }
        for (&var, variable) in &self.words.variables {
            let sort = sort(self.words.symbols.domain(var));
            self.declare(&variable.symbol, sort, variable.instants.clone(), out)?;
        }
        Ok(())
    }

    fn declare(
        &self,
        symbol: &str,
        of: &str,
        mut instants: impl Iterator<Item = i64>,
        out: &mut Output,
    ) -> Written {
        if self.is_uf() {
            return emit!(out, "(declare-fun {symbol} ({}) {of})", sort(self.words.time()));
        }
        instants
            .try_for_each(|at| emit!(out, "(declare-fun {} () {of})", self.words.at(symbol, at)))
    }

    fn choose_loop(&self, out: &mut Output) -> Written {
        let bound = self.bound;
        if self.is_uf() {
            emit!(out, "(declare-fun {LOOP} () {})", sort(self.words.time()))?;
            return emit!(out, "(define-fun {LASSO} () Bool {})", self.is_instant(LOOP));
        }
        self.declare(LOOP, "Bool", 1..=bound as i64, out)?;
        self.declare(INSIDE, "Bool", 1..=bound as i64, out)?;
        emit!(out, "(assert (= {INSIDE}@1 {LOOP}@1))")?;
        for (before, at) in (1..).zip(2..=bound) {
            emit!(out, "(assert (= {INSIDE}@{at} (or {INSIDE}@{before} {LOOP}@{at})))")?;
            emit!(out, "(assert (not (and {INSIDE}@{before} {LOOP}@{at})))")?;
        }
        emit!(out, "(define-fun {LASSO} () Bool {INSIDE}@{bound})")
    }

    /// That the variable `symbol` is one of 1..=K.
    fn is_instant(&self, symbol: &str) -> String {
        match self.words.time() {
            Domain::Int => format!("(and (<= 1 {symbol}) (<= {symbol} {}))", self.bound),
            Domain::Real => any((1..=self.bound).map(|at| format!("(= {symbol} {at})"))),
        }
    }

    fn define(&self, gate: usize, out: &mut Output) -> Written {
        let (symbol, kind) = (self.symbol(gate), &self.circuit.gates[gate]);
        let last = self.bound + usize::from(self.plan.roles[gate].after);
        let declared = self.is_uf()
            || !matches!(
                kind,
                Gate::And(..) | Gate::Iff(..) | Gate::Constraint(_) | Gate::Yesterday(_)
            );
        if declared {
            self.declare(&symbol, "Bool", 0..=last as i64, out)?;
        }
        for instant in 0..=last {
            let Some(body) = self.definition(gate, instant) else { continue };
            let name = self.words.at(&symbol, instant as i64);
            match declared {
                true => emit!(out, "(assert (= {name} {body}))")?,
                false => emit!(out, "(define-fun {name} () Bool {body})")?,
            }
        }
        Ok(())
    }

    fn close_loop(&self, gate: usize, out: &mut Output) -> Written {
        let (symbol, bound) = (self.symbol(gate), self.bound);
        if self.plan.roles[gate].closes {
            self.tie(&symbol, bound + 1, 0, out)?;
        }
        match self.circuit.gates[gate] {
            Gate::Prop(_) if !self.circuit.loose_props => self.tie(&symbol, bound, 1, out),
            Gate::Until { goal, weak: false, .. } => self.fulfil(gate, goal, out),
            _ => Ok(()),
        }
    }

    /// On a lasso, `symbol` is the same at `instant` as `back` instants before the loop starts.
    fn tie(&self, symbol: &str, instant: usize, back: i64, out: &mut Output) -> Written {
        let late = self.words.at(symbol, instant as i64);
        if self.is_uf() {
            let early = if back == 0 { LOOP.to_owned() } else { format!("(- {LOOP} {back})") };
            return emit!(out, "(assert (=> {LASSO} (= {late} ({symbol} {early}))))");
        }
        (1..=self.bound as i64).try_for_each(|start| {
            emit!(out, "(assert (=> {LOOP}@{start} (= {late} {symbol}@{})))", start - back)
        })
    }

    /// An eventuality that is still owed after K is fulfilled inside the loop.
    fn fulfil(&self, gate: usize, goal: Literal, out: &mut Output) -> Written {
        let owed = self.following(Literal { gate, positive: true }, self.bound);
        if !self.is_uf() {
            let inside = |at| format!("(and {INSIDE}@{at} {})", self.term(goal, at));
            return emit!(out, "(assert (=> {owed} {}))", any((1..=self.bound).map(inside)));
        }
        let when = format!("when{gate}");
        let met = self.signed(goal, |symbol| format!("({symbol} {when})"));
        emit!(out, "(declare-fun {when} () {})", sort(self.words.time()))?;
        emit!(out, "(assert (=> {owed} (and {} (<= {LOOP} {when}) {met})))", self.is_instant(&when))
    }

    /// What a gate equals at an instant; `None` where it is free or only tied to the loop.
    fn definition(&self, gate: usize, at: usize) -> Option<String> {
        let itself = Literal { gate, positive: true };
        Some(match self.circuit.gates[gate] {
            Gate::True | Gate::Prop(_) => return None,
            Gate::Next(_) | Gate::Until { .. } if at > self.bound => return None,
            Gate::Constraint(ref constraint) => self.words.constraint(constraint, at),
            Gate::And(..) | Gate::Iff(..) => self.spelled_out(itself, at),
            Gate::Next(a) => self.following(a, at),
            Gate::Until { keep, goal, .. } => {
                self.expansion(keep, goal, at, self.following(itself, at))
            }
            Gate::Yesterday(_) if at == 0 => self.term(FALSE, at),
            Gate::Yesterday(a) => self.term(a, at - 1),
            Gate::Since { goal, .. } if at == 0 => self.term(goal, at),
            Gate::Since { keep, goal } => self.expansion(keep, goal, at, self.term(itself, at - 1)),
        })
    }

    fn expansion(&self, keep: Literal, goal: Literal, at: usize, rest: String) -> String {
        let kept =
            if keep == TRUE { rest } else { format!("(and {} {rest})", self.term(keep, at)) };
        if goal == FALSE { kept } else { format!("(or {} {kept})", self.term(goal, at)) }
    }

    /// `literal` one instant after `at`, which past the end of a finite path is false.
    fn following(&self, literal: Literal, at: usize) -> String {
        let term = self.term(literal, at + 1);
        if at < self.bound { term } else { format!("(and {LASSO} {term})") }
    }

    fn term(&self, literal: Literal, at: usize) -> String {
        if literal.gate == TRUE.gate || self.plan.roles[literal.gate].named {
            self.signed(literal, |symbol| self.words.at(symbol, at as i64))
        } else {
            self.spelled_out(literal, at)
        }
    }

    fn spelled_out(&self, literal: Literal, at: usize) -> String {
        let (operator, a, b) = match (&self.circuit.gates[literal.gate], literal.positive) {
            (&Gate::And(a, b), true) => ("and", a, b),
            (&Gate::And(a, b), false) => ("or", !a, !b),
            (&Gate::Iff(a, b), true) => ("=", a, b),
            (&Gate::Iff(a, b), false) => ("xor", a, b),
            _ => unreachable!("every other gate has a name"),
        };
        format!("({operator} {} {})", self.term(a, at), self.term(b, at))
    }

    fn signed(&self, literal: Literal, apply: impl FnOnce(&str) -> String) -> String {
        match literal {
            TRUE | FALSE => literal.positive.to_string(),
            Literal { gate, positive: true } => apply(&self.symbol(gate)),
            Literal { gate, positive: false } => format!("(not {})", apply(&self.symbol(gate))),
        }
    }

    fn symbol(&self, gate: usize) -> String {
        match self.circuit.gates[gate] {
            Gate::Prop(prop) => self.words.props[&prop].clone(),
            _ => format!("f{gate}"),
        }
    }
}

/// The disjunction of one or more terms.
fn any(terms: impl Iterator<Item = String>) -> String {
    let terms: Vec<String> = terms.collect();
    if let [only] = &terms[..] { only.clone() } else { format!("(or {})", terms.join(" ")) }
}

//! The queries of a script, answered by an outside SMT solver in one process.

use std::fmt::Write;

use super::Doubt;
use super::script::{Item, Lit, Query, Script, Unknown};
use crate::logic::{Bound, Domain, Number};
use crate::search::Budget;
use crate::smt::{Reply, Solver, Value, number, quoted, sort};

pub(super) fn answer(script: &Script, solver: &Solver, budget: &mut Budget) -> Result<(), Doubt> {
    let queries: Vec<&Query> = script
        .items
        .iter()
        .filter_map(|item| match item {
            Item::Query(query) => Some(query),
            _ => None,
        })
        .collect();
    let (solver, limits) = (solver.incremental(), budget.limits().clone());
    let stop = || limits.reached().map(|_| "a limit was reached".to_owned());
    let run = solver.run(&text(script, None), &stop);
    let mut lines = run.transcript.lines().map(str::trim).filter(|line| !line.is_empty());
    for (position, query) in queries.iter().enumerate() {
        let cause = match (lines.next(), &run.reply) {
            (Some("unsat"), _) => continue,
            (Some("sat"), _) => {
                let values = match solver.run(&text(script, Some(position)), &stop).reply {
                    Reply::Sat(Ok(values)) => values,
                    _ => Vec::new(),
                };
                return Err(script.rejection(
                    query,
                    values.into_iter().map(|value| match value {
                        Value::Truth(holds) => Number::from(i64::from(holds)),
                        Value::Number(number) => number,
                    }),
                ));
            }
            (None, Reply::Failed(cause)) => cause.clone(),
            (line, _) => format!(
                "answered {} about line {}",
                line.map_or("nothing".to_owned(), quoted),
                query.line
            ),
        };
        return Err(limits
            .reached()
            .map_or(Doubt::Unanswered(format!("{solver} {cause}")), Doubt::Stopped));
    }
    match lines.next() {
        Some(extra) => Err(Doubt::Unanswered(format!("{solver} also printed {}", quoted(extra)))),
        None => Ok(()),
    }
}

/// The script in SMT-LIB 2; with `only`, that one query alone, and a request for its model.
fn text(script: &Script, only: Option<usize>) -> String {
    let has = |domain| script.domains.contains(&domain);
    let logic = match (has(Domain::Int), has(Domain::Real)) {
        (false, false) => "QF_UF",
        (true, false) => "QF_LIA",
        (false, true) => "QF_LRA",
        (true, true) => "QF_LIRA",
    };
    let mut out = format!(
        "(set-option :produce-models true)\n(set-logic {logic})\n(declare-fun b0 () Bool)\n(assert b0)\n"
    );
    for (unknown, &domain) in script.domains.iter().enumerate() {
        let _ = writeln!(out, "(declare-fun n{unknown} () {})", sort(domain));
    }
    // An unknown is declared when it is first used, so that early queries stay small.
    let mut is_declared = vec![false; script.booleans.len() + 1];
    is_declared[0] = true;
    let mut spelled = |lits: &[Lit], out: &mut String| {
        let mut words = String::new();
        for &Lit { unknown, sign } in lits {
            if !std::mem::replace(&mut is_declared[unknown as usize], true) {
                let _ = writeln!(out, "(declare-fun b{unknown} () Bool)");
                if let Some(bound) = &script.booleans[unknown as usize - 1] {
                    let _ = writeln!(
                        out,
                        "(assert (= b{unknown} {}))",
                        inequality(bound, &script.domains)
                    );
                }
            }
            let _ = if sign {
                write!(words, " b{unknown}")
            } else {
                write!(words, " (not b{unknown})")
            };
        }
        words
    };
    let mut position = 0;
    for item in &script.items {
        let line = match item {
            Item::Clause(lits) => format!("(assert (or false{}))", spelled(lits, &mut out)),
            Item::Lemma(_, lit) => format!("(assert{})", spelled(&[*lit], &mut out)),
            Item::Query(query) => {
                position += 1;
                if only.is_some_and(|only| only + 1 != position) {
                    continue;
                }
                let check = format!(
                    "(check-sat-assuming ({}))",
                    spelled(&script.assumptions(query), &mut out)
                );
                if only.is_some() {
                    let names: String = script
                        .shown(query)
                        .into_iter()
                        .map(|name| match name.unknown {
                            Unknown::Truth(lit) => spelled(&[lit], &mut out),
                            Unknown::Value(var) => format!(" n{}", var.index()),
                        })
                        .collect();
                    return format!("{out}{check}\n(get-value ({names}))\n");
                }
                check
            }
        };
        let _ = writeln!(out, "{line}");
    }
    out
}

/// With whole coefficients, so that integers need no fractions.
fn inequality(bound: &Bound, domains: &[Domain]) -> String {
    let numbers =
        bound.term.summands().iter().map(|(_, factor)| factor).chain([bound.term.constant()]);
    let term = bound
        .term
        .scaled(&numbers.fold(Number::ONE, |unit, number| unit.gcd(number)).denominator());
    let is_real = bound.variables().any(|read| domains[read.var.index()] == Domain::Real);
    let summands = term.summands().iter().map(|(read, factor)| {
        let unknown = match domains[read.var.index()] {
            Domain::Int if is_real => format!("(to_real n{})", read.var.index()),
            _ => format!("n{}", read.var.index()),
        };
        format!(" (* {} {unknown})", number(factor, is_real))
    });
    format!(
        "(<= (+ {}{}) {})",
        number(term.constant(), is_real),
        summands.collect::<String>(),
        number(&Number::ZERO, is_real)
    )
}

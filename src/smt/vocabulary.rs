//! How a script spells things: its logic, symbols, numbers and constraints.
//!
//! A proposition is `p.NAME` and a variable `v.NAME`, with every byte of the name but letters,
//! digits and `_` written as `%` and two hex digits. No other symbol begins like that, so no name
//! can clash with another, with a symbol of ours, or with one of SMT-LIB's.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::RangeInclusive;

use super::arithmetic::{Arithmetic, Constraint};
use super::circuit::{Circuit, Gate};
use crate::logic::{Domain, Number, PropId, Relation, Shifted, Symbols, VarId};

/// Difference logic has no constraint on one variable, so those are measured from this one.
pub(super) const ORIGIN: &str = "origin";

/// A way to write the bounded question in SMT-LIB 2.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// The paper's: an uninterpreted predicate for each subformula, one variable for the start of
    /// the loop, and one for the instant that fulfils each eventuality.
    #[default]
    Uf,
    /// A plain variable for each name and instant. It is purely Boolean without arithmetic.
    Unrolled,
}

impl Encoding {
    /// `uf` or `unrolled`.
    pub fn name(self) -> &'static str {
        match self {
            Encoding::Uf => "uf",
            Encoding::Unrolled => "unrolled",
        }
    }
}

pub(super) struct Vocabulary<'a> {
    pub symbols: &'a Symbols,
    pub encoding: Encoding,
    pub bound: usize,
    pub props: BTreeMap<PropId, String>,
    pub variables: BTreeMap<VarId, Variable>,
    arithmetic: Arithmetic,
    has_bounds: bool,
}

pub(super) struct Variable {
    pub symbol: String,
    /// The instants that constraints at 0..=K+1 read.
    pub instants: RangeInclusive<i64>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(symbols: &'a Symbols, circuit: &Circuit, bound: usize, encoding: Encoding) -> Self {
        let mut vocabulary = Vocabulary {
            symbols,
            encoding,
            bound,
            props: BTreeMap::new(),
            variables: BTreeMap::new(),
            arithmetic: Arithmetic::default(),
            has_bounds: false,
        };
        for gate in &circuit.gates {
            match gate {
                Gate::Prop(prop) => {
                    vocabulary.props.insert(*prop, escaped("p.", symbols.prop_name(*prop)));
                }
                Gate::Constraint(constraint) => vocabulary.include(constraint),
                _ => {}
            }
        }
        vocabulary
    }

    fn include(&mut self, constraint: &Constraint) {
        self.arithmetic.include(constraint, self.symbols);
        self.has_bounds |= constraint.summands.len() == 1;
        for (read, _) in &constraint.summands {
            let (first, last) =
                (i64::from(read.shift), i64::from(read.shift) + self.bound as i64 + 1);
            let Variable { instants, .. } =
                self.variables.entry(read.var).or_insert_with(|| Variable {
                    symbol: match self.symbols.definition(read.var) {
                        Some(_) => format!("term{}", read.var.index()),
                        None => escaped("v.", self.symbols.var_name(read.var)),
                    },
                    instants: first..=last,
                });
            *instants = first.min(*instants.start())..=last.max(*instants.end());
        }
    }

    /// The smallest of SMT-LIB's logics that has everything the script uses.
    pub fn logic(&self) -> &'static str {
        let Arithmetic { integers, reals, general } = self.arithmetic;
        match (self.encoding, integers, reals, general) {
            (Encoding::Unrolled, false, false, _) => "QF_UF",
            (Encoding::Unrolled, true, false, false) => "QF_IDL",
            (Encoding::Unrolled, true, false, true) => "QF_LIA",
            (Encoding::Unrolled, false, true, false) => "QF_RDL",
            (Encoding::Unrolled, false, true, true) => "QF_LRA",
            (Encoding::Unrolled, true, true, _) => "QF_LIRA",
            (Encoding::Uf, _, false, false) => "QF_UFIDL",
            (Encoding::Uf, _, false, true) => "QF_UFLIA",
            (Encoding::Uf, false, true, _) => "QF_UFLRA",
            (Encoding::Uf, true, true, _) => "QF_UFLIRA",
        }
    }

    /// The sort of instants in the `uf` encoding: reals where the logic has no integers.
    pub fn time(&self) -> Domain {
        if self.arithmetic.reals && !self.arithmetic.integers { Domain::Real } else { Domain::Int }
    }

    /// The sort of [`ORIGIN`], if the script has it.
    pub fn origin(&self) -> Option<Domain> {
        let Arithmetic { general, .. } = self.arithmetic;
        let differences =
            self.encoding == Encoding::Unrolled && !general && !self.arithmetic.is_mixed();
        (differences && self.has_bounds).then(|| self.time())
    }

    /// What `symbol` stands for at `instant`.
    pub fn at(&self, symbol: &str, instant: i64) -> String {
        match self.encoding {
            Encoding::Unrolled => format!("{symbol}@{instant}"),
            Encoding::Uf if instant < 0 => format!("({symbol} (- {}))", -instant),
            Encoding::Uf => format!("({symbol} {instant})"),
        }
    }

    pub fn constraint(&self, constraint: &Constraint, instant: usize) -> String {
        let (left, right) = self.sides(constraint, instant);
        match constraint.relation {
            Relation::Eq => format!("(= {left} {right})"),
            Relation::Ne => format!("(not (= {left} {right}))"),
            Relation::Lt => format!("(< {left} {right})"),
            Relation::Le => format!("(<= {left} {right})"),
            Relation::Gt => format!("(> {left} {right})"),
            Relation::Ge => format!("(>= {left} {right})"),
        }
    }

    /// The two sides in the shape that the logic prescribes.
    fn sides(&self, constraint: &Constraint, instant: usize) -> (String, String) {
        let decimal = constraint.domain == Domain::Real && self.arithmetic.is_mixed();
        let value = |read: Shifted| {
            let value =
                self.at(&self.variables[&read.var].symbol, instant as i64 + i64::from(read.shift));
            let converted = self.symbols.domain(read.var) != constraint.domain;
            if converted { format!("(to_real {value})") } else { value }
        };
        let bound = &constraint.bound;
        let left = match constraint.difference() {
            Some((x, Some(y))) if bound.is_zero() => return (value(x), value(y)),
            Some((x, Some(y))) if self.encoding == Encoding::Uf => {
                let sign = if bound.is_negative() { '-' } else { '+' };
                return (
                    value(x),
                    format!("({sign} {} {})", value(y), number(&bound.abs(), decimal)),
                );
            }
            Some((x, Some(y))) => format!("(- {} {})", value(x), value(y)),
            Some((x, None)) if self.origin().is_some() => format!("(- {} {ORIGIN})", value(x)),
            Some((x, None)) => value(x),
            None => {
                let product = |(read, factor): &(Shifted, Number)| match *factor == Number::ONE {
                    true => value(*read),
                    false => format!("(* {} {})", number(factor, decimal), value(*read)),
                };
                format!(
                    "(+ {})",
                    constraint.summands.iter().map(product).collect::<Vec<_>>().join(" ")
                )
            }
        };
        (left, number(bound, decimal))
    }
}

pub(crate) fn sort(domain: Domain) -> &'static str {
    match domain {
        Domain::Int => "Int",
        Domain::Real => "Real",
    }
}

/// Where a logic has both sorts, only a `decimal` is a real.
pub(crate) fn number(value: &Number, decimal: bool) -> String {
    let point = if decimal { ".0" } else { "" };
    let magnitude = format!("{}{point}", value.numerator().abs());
    let numerator = if value.is_negative() { format!("(- {magnitude})") } else { magnitude };
    if value.is_integer() {
        numerator
    } else {
        format!("(/ {numerator} {}{point})", value.denominator())
    }
}

fn escaped(prefix: &str, name: &str) -> String {
    let mut symbol = prefix.to_owned();
    for byte in name.bytes() {
        if byte.is_ascii_alphanumeric() || byte == b'_' {
            symbol.push(byte.into());
        } else {
            let _ = write!(symbol, "%{byte:02X}");
        }
    }
    symbol
}

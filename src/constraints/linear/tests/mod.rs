//! A solver that audits its own answers, and the tests that use it.

mod chains;
mod oracle;
mod proposals;
mod random;
mod traps;

use std::collections::BTreeMap;

use super::{Column, Conflict, Inequality, Linear};
use crate::logic::{Domain, Number};
use crate::search::Budget;

/// `sum <= limit`, or `<` if strict.
#[derive(Clone, Debug)]
struct Written {
    sum: Vec<(Column, Number)>,
    limit: Number,
    strict: bool,
}

impl Written {
    fn new(sum: &[(Column, i64)], limit: impl Into<Number>) -> Written {
        let sum = sum.iter().map(|&(column, factor)| (column, factor.into())).collect();
        Written { sum, limit: limit.into(), strict: false }
    }

    fn negated(&self) -> Written {
        let sum = self.sum.iter().map(|(column, factor)| (*column, -factor)).collect();
        Written { sum, limit: -&self.limit, strict: !self.strict }
    }

    fn holds(&self, point: &[Number]) -> bool {
        let total = self.sum.iter().fold(Number::ZERO, |sum, (c, by)| sum + &point[c.index()] * by);
        total < self.limit || (total == self.limit && !self.strict)
    }
}

#[derive(Default)]
struct Audited {
    linear: Linear,
    budget: Budget,
    domains: Vec<Domain>,
    written: Vec<Written>,
    asserted: Vec<(Inequality, bool)>,
    /// The first clash that `require` met.
    clash: Option<Conflict>,
}

impl Audited {
    fn column(&mut self, domain: Domain) -> Column {
        self.domains.push(domain);
        self.linear.add_column(domain)
    }

    fn columns<const N: usize>(&mut self, domain: Domain) -> [Column; N] {
        std::array::from_fn(|_| self.column(domain))
    }

    fn add(&mut self, written: Written) -> Inequality {
        let inequality = self.linear.add_inequality(&written.sum, &written.limit, written.strict);
        assert_eq!(inequality.index(), self.written.len());
        self.written.push(written);
        inequality
    }

    fn assert(&mut self, inequality: Inequality, holds: bool) -> Result<(), Conflict> {
        self.asserted.push((inequality, holds));
        self.linear.assert(inequality, holds).inspect_err(|conflict| {
            self.audit(conflict);
            self.asserted.pop();
        })
    }

    fn require(&mut self, written: Written) {
        let inequality = self.add(written);
        let clash = self.assert(inequality, true).err();
        self.clash = self.clash.take().or(clash);
    }

    fn at_most(&mut self, sum: &[(Column, i64)], limit: impl Into<Number>) {
        self.require(Written::new(sum, limit));
    }

    fn at_least(&mut self, sum: &[(Column, i64)], limit: impl Into<Number>) {
        self.require(Written { strict: false, ..Written::new(sum, limit).negated() });
    }

    fn between(&mut self, low: i64, sum: &[(Column, i64)], high: i64) {
        self.at_least(sum, low);
        self.at_most(sum, high);
    }

    fn equal(&mut self, sum: &[(Column, i64)], total: i64) {
        self.between(total, sum, total);
    }

    fn meaning(&self, members: &[(Inequality, bool)]) -> Vec<Written> {
        let read = |&(inequality, holds): &(Inequality, bool)| {
            let written = &self.written[inequality.index()];
            if holds { written.clone() } else { written.negated() }
        };
        members.iter().map(read).collect()
    }

    /// Decides the assertions, and checks the model or the multipliers.
    fn solve(&mut self) -> Result<Vec<Number>, Conflict> {
        if let Some(clash) = &self.clash {
            return Err(clash.clone());
        }
        match self.linear.check_integers(&mut self.budget).unwrap() {
            Some(conflict) => {
                self.audit(&conflict);
                Err(conflict)
            }
            None => {
                let point = self.linear.values();
                assert!(self.meaning(&self.asserted).iter().all(|written| written.holds(&point)));
                assert!(self.asserted.iter().all(|&(i, holds)| self.linear.holds_now(i) == holds));
                let mut typed = point.iter().zip(&self.domains);
                assert!(typed.all(|(value, &domain)| domain == Domain::Real || value.is_integer()));
                Ok(point)
            }
        }
    }

    fn audit(&self, conflict: &Conflict) {
        let asserted: hashbrown::HashSet<_> = self.asserted.iter().collect();
        assert!(conflict.members.iter().all(|member| asserted.contains(member)));
        let Some(multipliers) = &conflict.multipliers else {
            return assert!(self.domains.contains(&Domain::Int));
        };
        assert_eq!(multipliers.len(), conflict.members.len());
        let (mut sum, mut limit, mut strict) = (BTreeMap::new(), Number::ZERO, false);
        let members = self.meaning(&conflict.members).into_iter().zip(&conflict.members);
        for ((mut written, (_, holds)), multiplier) in members.zip(multipliers) {
            assert!(multiplier.is_positive());
            let whole = |(column, factor): &(Column, Number)| {
                self.domains[column.index()] == Domain::Int && factor.is_integer()
            };
            if !holds && written.strict && written.sum.iter().all(whole) {
                (written.limit, written.strict) = (written.limit.ceil() - Number::ONE, false);
            }
            for (column, factor) in &written.sum {
                *sum.entry(*column).or_insert(Number::ZERO) += &(factor * multiplier);
            }
            limit += &(written.limit * multiplier);
            strict |= written.strict;
        }
        assert!(sum.values().all(Number::is_zero));
        assert!(limit.is_negative() || (limit.is_zero() && strict));
    }
}

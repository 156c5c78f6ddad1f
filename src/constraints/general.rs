//! The simplex's copy of the bounds. It gets each when that is first needed.

use super::linear::{Column, Conflict, Inequality, Linear};
use crate::logic::{Domain, Number};

/// `sum <= limit` over unknowns, or `<` if strict.
#[derive(Clone)]
pub(super) struct Row {
    pub sum: Vec<(u32, Number)>,
    pub limit: Number,
    pub strict: bool,
}

impl Row {
    pub fn holds(&self, value: impl Fn(u32) -> Number) -> bool {
        let sum = self
            .sum
            .iter()
            .fold(Number::ZERO, |sum, (unknown, factor)| sum + factor * value(*unknown));
        sum < self.limit || (sum == self.limit && !self.strict)
    }
}

#[derive(Default)]
pub(super) struct General {
    pub linear: Linear,
    /// By unknown.
    columns: Vec<Option<Column>>,
    /// By bound.
    inequalities: Vec<Option<Inequality>>,
    /// By inequality: its bound.
    owners: Vec<u32>,
}

impl General {
    pub fn column(&mut self, unknown: u32, domain: Domain) -> Column {
        self.columns.resize(self.columns.len().max(unknown as usize + 1), None);
        *self.columns[unknown as usize].get_or_insert_with(|| self.linear.add_column(domain))
    }

    #[inline]
    pub fn inequality(&self, bound: usize) -> Option<Inequality> {
        *self.inequalities.get(bound)?
    }

    /// `domains` is by unknown.
    pub fn add(&mut self, bound: usize, row: &Row, domains: &[Domain]) -> Inequality {
        let column = |(unknown, factor): &(u32, Number)| {
            (self.column(*unknown, domains[*unknown as usize]), factor.clone())
        };
        let sum: Vec<(Column, Number)> = row.sum.iter().map(column).collect();
        let inequality = self.linear.add_inequality(&sum, &row.limit, row.strict);
        self.inequalities.resize(self.inequalities.len().max(bound + 1), None);
        self.inequalities[bound] = Some(inequality);
        self.owners.push(bound as u32);
        inequality
    }

    /// The bounds of a conflict, with their truth values.
    pub fn members(&self, conflict: &Conflict) -> impl Iterator<Item = (usize, bool)> {
        conflict
            .members
            .iter()
            .map(|&(inequality, holds)| (self.owners[inequality.index()] as usize, holds))
    }

    /// The value of each column, out of `values` by unknown.
    pub fn point(&self, values: &[Number]) -> Vec<(Column, Number)> {
        self.columns
            .iter()
            .zip(values)
            .filter_map(|(column, value)| Some(((*column)?, value.clone())))
            .collect()
    }

    /// By unknown, of which there are `count`.
    pub fn values(&self, count: usize) -> Vec<Number> {
        let values = self.linear.values();
        let value = |unknown: usize| Some(values[(*self.columns.get(unknown)?)?.index()].clone());
        (0..count).map(|unknown| value(unknown).unwrap_or_default()).collect()
    }
}

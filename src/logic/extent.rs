//! The values that a variable is confined to.

use super::{Domain, Number, Symbols, Term};

/// All values from `least` to `greatest`, or only the listed ones among them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Extent {
    pub least: Number,
    pub greatest: Number,
    /// Sorted integers, with a gap somewhere.
    listed: Option<Vec<Number>>,
}

impl Extent {
    pub fn between(least: Number, greatest: Number) -> Extent {
        Extent { least, greatest, listed: None }
    }

    /// One or more integers.
    pub fn of_members(mut members: Vec<Number>) -> Extent {
        members.sort();
        members.dedup();
        let (least, greatest) = (members[0].clone(), members[members.len() - 1].clone());
        let has_gap = &greatest - &least >= Number::from(members.len() as i64);
        Extent { least, greatest, listed: has_gap.then_some(members) }
    }

    pub fn contains(&self, value: &Number) -> bool {
        match &self.listed {
            Some(listed) => listed.binary_search(value).is_ok(),
            None => (&self.least..=&self.greatest).contains(&value),
        }
    }

    /// The pairs of neighbouring members between which integers are left out.
    pub fn gaps(&self) -> impl Iterator<Item = (&Number, &Number)> {
        let pairs = self.listed.iter().flat_map(|listed| listed.windows(2));
        pairs.map(|pair| (&pair[0], &pair[1])).filter(|(low, high)| *high - *low > Number::ONE)
    }

    /// The integers in it, if there are at most `limit`.
    pub fn members(&self, limit: usize) -> Option<Vec<Number>> {
        if let Some(listed) = &self.listed {
            return (listed.len() <= limit).then(|| listed.clone());
        }
        let first = self.least.ceil();
        let last = (self.greatest.floor() - &first).to_usize().filter(|&last| last < limit)?;
        Some((0..=last as i64).map(|offset| &first + Number::from(offset)).collect())
    }
}

impl Symbols {
    /// A range that holds every value of `term`, if all its variables have one.
    pub fn hull(&self, term: &Term) -> Option<Extent> {
        let (mut least, mut greatest) = (term.constant().clone(), term.constant().clone());
        for (read, factor) in term.summands() {
            let extent = self.extent(read.var)?;
            let (one, other) = (factor * &extent.least, factor * &extent.greatest);
            let (low, high) = if factor.is_positive() { (one, other) } else { (other, one) };
            least += &low;
            greatest += &high;
        }
        Some(Extent::between(least, greatest))
    }

    /// Whether the sorts and coefficients make every value of `term` whole.
    pub fn is_integral(&self, term: &Term) -> bool {
        let mut summands = term.summands().iter();
        term.constant().is_integer()
            && summands.all(|(read, by)| by.is_integer() && self.domain(read.var) == Domain::Int)
    }
}

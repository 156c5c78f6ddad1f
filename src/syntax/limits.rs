//! What an input may ask for. Each limit is checked before the work that it bounds is done.

use super::error::{Fault, Place, SyntaxError};

/// The largest input that is read, in bytes.
pub const MAX_INPUT_BYTES: usize = 256 << 20;

/// The largest bound K of a question.
pub const MAX_BOUND: usize = 10_000_000;

/// Operators and parentheses that may be open at once.
pub(crate) const MAX_NESTING: usize = 10_000_000;

/// Indices, bounds, arguments, conditions and quantifiers that may be open at once. Unlike other
/// nesting, these are read by recursion.
pub(crate) const MAX_DEPTH: usize = 100;

/// The furthest a term may look, and the largest bound of an operator of Zot's.
pub(crate) const MAX_SHIFT: u32 = 1_000_000;

/// The largest bound of a bounded operator.
pub(crate) const MAX_DISTANCE: u64 = 1_000_000_000_000;

/// What bounded operators, abbreviated terms and long numbers may add to an input, in operators.
pub(crate) const MAX_EXPANSION: usize = 5_000_000;

/// Decimal digits in one number, written or computed.
pub(crate) const MAX_DIGITS: usize = 1_000_000;

pub(super) fn check_size(bytes: usize) -> Result<(), SyntaxError> {
    if bytes <= MAX_INPUT_BYTES {
        return Ok(());
    }
    let message = format!("the input is larger than the limit of {} MiB", MAX_INPUT_BYTES >> 20);
    Err(Fault::new(Place::default(), message).locate(""))
}

pub(super) fn check_nesting(depth: usize, place: Place) -> Result<(), Fault> {
    if depth < MAX_NESTING {
        return Ok(());
    }
    Err(Fault::new(place, format!("the nesting is deeper than the limit of {MAX_NESTING}"))
        .help("split the formula into statements"))
}

/// What is left of `MAX_EXPANSION`.
#[derive(Debug)]
pub(super) struct Allowance(usize);

impl Allowance {
    /// A longer text may do more, so that only growth out of proportion is refused.
    pub fn for_text(bytes: usize) -> Allowance {
        Allowance(MAX_EXPANSION + bytes)
    }

    pub fn spend(&mut self, amount: usize, cause: &str, place: Place) -> Result<(), Fault> {
        self.0 = self.0.checked_sub(amount).ok_or_else(|| {
            let limit = format!("the limit of {MAX_EXPANSION} operators");
            Fault::new(place, format!("{cause} expand the input beyond {limit}"))
        })?;
        Ok(())
    }
}

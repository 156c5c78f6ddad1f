//! Why a witness could not be read or judged.

/// Why a witness could not be read or judged. A witness that is merely wrong is no error: the
/// evaluator answers `false`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum WitnessError {
    /// It is not a witness for any formula.
    #[error("malformed witness: {0}")]
    Malformed(String),
    /// It lacks a name or a value that the formula reads, or gives an integer variable a fraction.
    #[error("the witness does not fit the formula: {0}")]
    Mismatch(String),
    /// Judging it would pass one of the evaluator's limits.
    #[error("the witness is too large to check: {0}")]
    TooLarge(String),
    /// A limit or a cancellation ended the check.
    #[error("the check of the witness was interrupted")]
    Interrupted,
}

pub(super) type Result<T> = std::result::Result<T, WitnessError>;

/// Asks whether to stop, once in so much work.
pub(super) struct Watch<'a> {
    interrupted: &'a dyn Fn() -> bool,
    work_left: usize,
}

impl<'a> Watch<'a> {
    /// In operations on machine words.
    const WORK_PER_POLL: usize = 1 << 14;

    pub fn new(interrupted: &'a dyn Fn() -> bool) -> Watch<'a> {
        Watch { interrupted, work_left: Self::WORK_PER_POLL }
    }

    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work_left = self.work_left.saturating_sub(work);
        if self.work_left > 0 {
            return Ok(());
        }
        self.work_left = Self::WORK_PER_POLL;
        if (self.interrupted)() { Err(WitnessError::Interrupted) } else { Ok(()) }
    }
}

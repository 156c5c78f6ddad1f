//! An answer in words, tables and pictures.

use std::fmt;

use super::Answer;
use crate::report;

impl Answer {
    /// What the verdict does and does not prove, in a sentence or two of English.
    pub fn meaning(&self) -> String {
        report::meaning(self)
    }

    /// The verdict, its meaning and a table of the witness, in about `width` columns. What does
    /// not fit is left out; with `usize::MAX` nothing is.
    pub fn report(&self, width: usize) -> String {
        report::text(self, width, false)
    }

    /// As [`report`](Answer::report), but with a line for each instant of the witness, which lists
    /// only what changes there.
    pub fn changes(&self, width: usize) -> String {
        report::text(self, width, true)
    }

    /// The witness as comma-separated values: a row for each instant, a column for each name.
    pub fn witness_csv(&self) -> Option<String> {
        self.witness().map(|witness| report::csv(witness, self.states()))
    }

    /// The witness as a waveform, in an SVG file of its own. A large one is cut short, and says so.
    pub fn witness_svg(&self) -> Option<String> {
        self.witness().map(|witness| report::waveform(witness, self.route.as_ref()))
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.report(report::PROSE_WIDTH).trim_end())
    }
}

impl crate::Witness {
    /// As [`Answer::witness_svg`], without the states of a model.
    pub fn to_svg(&self) -> String {
        report::waveform(self, None)
    }
}

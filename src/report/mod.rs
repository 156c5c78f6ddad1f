//! Results as people and programs read them.

mod alphabet;
mod automaton;
mod changes;
mod csv;
mod drawing;
mod explanation;
mod json;
mod meaning;
mod reasons;
mod source;
mod table;
mod text;
mod waveform;

pub(crate) use alphabet::Alphabet;
pub(crate) use automaton::Diagram;
pub(crate) use csv::csv;
pub(crate) use explanation::{Document, Story};
pub(crate) use meaning::{counted, heading, meaning};
pub(crate) use reasons::Wording;
pub(crate) use source::{source, source_with_sharing};
pub(crate) use text::{PROSE_WIDTH, part_line, text, trace_text, wrapped};
pub(crate) use waveform::waveform;

//! Results as people and programs read them.

mod csv;
mod json;
mod meaning;
mod table;
mod text;

pub(crate) use csv::csv;
pub(crate) use meaning::meaning;
pub(crate) use text::{PROSE_WIDTH, text};

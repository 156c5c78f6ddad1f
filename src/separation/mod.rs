//! Past operators out: in linear size for solving, and by separation for reading.

mod forms;
pub(crate) mod gabbay;
mod lettered;
mod linear;
#[cfg(test)]
pub(crate) mod samples;

pub(crate) use lettered::{Lettered, Spelled, substitute};
pub(crate) use linear::{remove_past, remove_past_mapping};

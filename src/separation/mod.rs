//! Past operators out: in linear size for solving, and by separation for reading.

mod forms;
pub(crate) mod gabbay;
#[cfg(test)]
pub(crate) mod samples;

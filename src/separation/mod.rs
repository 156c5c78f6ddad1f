//! Past operators out: in linear size for solving, and by separation for reading.

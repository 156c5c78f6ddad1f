//! Text to formulas and back, with errors that point at their cause.

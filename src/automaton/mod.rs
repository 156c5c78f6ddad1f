//! The generalized Büchi automaton of a future-only formula, and the searches on it.

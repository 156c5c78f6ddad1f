//! The bounded question in SMT-LIB 2, and outside solvers. It shares no code with the engine.

//! Zot's files are read as Lisp.

pub(super) use crate::syntax::sexpr::{Lexeme, Reader};

//! `cltlb._native`: the library's types and calls, one for one. The package in `python/cltlb`
//! gives them their public form, and `_native.pyi` there declares them.

mod answer;
mod builder;
mod commands;
mod construction;
mod convert;
mod input;
mod options;
mod witness;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{
        answer::{Answer, Audit, Crosscheck, Verification},
        builder::build,
        commands::{
            audit, automaton, check, check_all, core, crosscheck, evaluate, explain, explain_runs,
            reach, sat, separate, smt, valid, verify,
        },
        construction::{Automaton, Explanation, Separation},
        input::{Formula, Model, Parser, Property},
        options::Options,
        witness::Witness,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

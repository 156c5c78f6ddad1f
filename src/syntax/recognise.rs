//! Tells a file's notation from its content.
//!
//! A reader consults this only once it has failed, so no text that is legal changes its meaning.

use super::error::{Fault, Place};
use super::sexpr::{Lexeme, Reader};
use super::{Syntax, smv};

const LISP_FORMS: [&str; 9] = [
    "use-package",
    "in-package",
    "require",
    "load",
    "defvar",
    "defparameter",
    "defconstant",
    "defun",
    "zot",
];
const SMTLIB_COMMANDS: [&str; 8] = [
    "set-info",
    "set-logic",
    "set-option",
    "declare-fun",
    "declare-const",
    "declare-sort",
    "define-fun",
    "define-sort",
];

/// Zot's notation, SMV or VMT, if the text starts as they do.
pub(super) fn notation(text: &str) -> Option<Syntax> {
    let head = |mut reader: Reader<'_>| match [reader.next_token().ok()?, reader.next_token().ok()?]
    {
        [(Lexeme::Open, _), (Lexeme::Atom, head)] => Some(head.of(text).to_lowercase()),
        _ => None,
    };
    let is_lisp = |head: String| {
        let is_zot =
            head.starts_with("asdf:") || head.ends_with(":zot") || head.starts_with("define-");
        is_zot || LISP_FORMS.contains(&head.as_str())
    };
    if smv::is_smv(text) {
        Some(Syntax::Smv)
    } else if head(Reader::smtlib(text, 0))
        .is_some_and(|head| SMTLIB_COMMANDS.contains(&head.as_str()))
    {
        Some(Syntax::Vmt)
    } else {
        head(Reader::new(text)).is_some_and(is_lisp).then_some(Syntax::Zot)
    }
}

pub(super) fn model_as_formula(syntax: Syntax) -> Fault {
    let (kind, name) = match syntax {
        Syntax::Smv => ("an SMV model", "smv"),
        Syntax::Vmt => ("SMT-LIB, as a VMT model is", "vmt"),
        _ => ("a `.kripke` model", "kripke"),
    };
    Fault::new(Place::default(), format!("expected a formula, but this is {kind}"))
        .help(format!("give the file the extension `.{name}`, or use `--syntax {name}`"))
}

/// A fault that names the language of the text, if it is plainly one that is not read.
pub(super) fn foreign_language(text: &str) -> Option<Fault> {
    let starts = |test: &dyn Fn(&str, &str) -> bool| {
        text.lines().map(str::trim).any(|line| {
            let length = line.find(|next: char| !next.is_ascii_alphanumeric() && next != '_');
            let (word, rest) = line.split_at(length.unwrap_or(line.len()));
            test(word, rest.trim_start())
        })
    };
    let is_promela = |word: &str, rest: &str| match word {
        "proctype" | "active" => {
            word == "proctype" && rest.contains('(') || rest.contains("proctype")
        }
        "ltl" | "mtype" => rest.contains('{'),
        "never" | "init" => rest.starts_with('{'),
        _ => false,
    };
    let is_json = text.trim_start().starts_with(['[', '{']);
    let (language, help) = if is_json
        && ["\"reqid\"", "\"fulltext\""].iter().any(|key| text.contains(key))
    {
        (
            "FRET's JSON",
            "copy each requirement's formula, under `semantics`, into a statement of its own",
        )
    } else if starts(&|word, _| word == "INFO") && starts(&|word, _| word == "MAIN") {
        ("TLSF", "`syfco --format ltl` writes it as one formula")
    } else if starts(&is_promela) {
        (
            "Promela",
            "give the formula of an `ltl` block alone, and write a model as `.kripke`, SMV or VMT",
        )
    } else if starts(&|word, rest| matches!(word, "FTSPEC" | "PTSPEC") && rest.is_empty()) {
        (
            "MLTL for R2U2",
            "give its formulas alone; for MLTL's `p U[a,b] q`, write `X[a] (p U[0,b-a] q)`",
        )
    } else {
        return None;
    };
    Some(Fault::new(Place::default(), format!("this is {language}, which is not read")).help(help))
}
